# The realized-variance paper's figures. Those of the index can be drawn for the user's data.

realized_figures <- function() {
  moments <- "Integrated variance divided by the horizon"
  ratio <- "VaR against the square-root rule"
  list(
    realized_figure("The response to a volatility shock", figure_responses),
    realized_figure("The density of integrated variance", figure_densities),
    realized_figure(moments, figure_moments),
    realized_figure(moments, figure_moments, "low"),
    realized_figure(moments, figure_moments, "high"),
    realized_figure(ratio, figure_ratios),
    realized_figure(ratio, figure_ratios, "low"),
    realized_figure(ratio, figure_ratios, "high"),
    realized_figure(ratio, figure_ratios, state = "high"),
    realized_figure(ratio, figure_ratios, state = "low")
  )
}

realized_figure <- function(title, draw, stock = "index", state = "median") {
  subject <- function(name) paste0(name, realized_states[[state]]$label)
  labelled <- function(models, source) {
    draw(models) + ggplot2::labs(title = title, subtitle = subject(source))
  }
  from_paper <- function() {
    labelled(published_models(stock, state), paste("Estimates for", realized_subjects[[stock]]))
  }
  from_either <- function(data, index = NULL, call) {
    if (is.null(data)) {
      return(from_paper())
    }
    series <- index_series(paper_sample(data, index, call), call)
    labelled(fitted_models(series, state), paste("Estimates for", describe_days(series)))
  }
  list(
    title = paste0(title, ", for ", subject(realized_subjects[[stock]])), need = "rv",
    compute = if (stock == "index") from_either else from_paper
  )
}

figure_responses <- function(models) {
  autoplot(impulse_response(models, 1:252), type = "standardized") +
    ggplot2::scale_x_log10(breaks = realized_horizons) +
    ggplot2::labs(x = "Horizon (trading days, log scale)")
}

figure_densities <- function(models) {
  autoplot(variance_density(models, realized_horizons)) +
    ggplot2::theme(plot.margin = ggplot2::margin(5.5, 14, 5.5, 5.5))
}

figure_moments <- function(models) autoplot(variance_moments(models, 1:252))

figure_ratios <- function(models) {
  autoplot(horizon_risk(models, 1:252, tolerance = realized_tolerance), type = "ratio") +
    ggplot2::labs(caption = "Above 1, the rule understates the risk. VaR is the simple loss.")
}
