# The jump paper draws surfaces. These are families of lines through them.

jump_figure_years <- c(10, 20, 30, 40, 50)

# Days up to 60, closing in on each horizon at which ruin becomes as likely as `alpha`.
jump_figure_horizons <- function(crash_years, alpha = 0.01) {
  ruin <- -log1p(-alpha) * 250 * crash_years
  days <- c(seq(1, 60, by = 0.25), outer(ruin, c(1 - 10^seq(-1.5, -4, by = -0.25), 1 + 1e-9)))
  sort(unique(days[days <= 60]))
}

# `risk` has a factor `series`, with a line for each level.
plot_jump_ratio <- function(risk, x, x_label, legend, subtitle) {
  infinite <- is.infinite(risk$var)
  setting <- "1% VaR as a log loss, with 15.84% volatility a year."
  ggplot2::ggplot(risk[!infinite, ], ggplot2::aes(.data[[x]], .data$ratio, colour = .data$series)) +
    geom_unit_ratio() +
    ggplot2::geom_line(linewidth = 0.7) +
    geom_infinite_var(risk[infinite, ]) +
    scale_risk_colours(nlevels(risk$series)) +
    ggplot2::scale_y_continuous(breaks = pretty) +
    ggplot2::labs(
      subtitle = subtitle, x = x_label, y = "VaR / square-root rule", colour = legend,
      caption = paste(c(setting, if (any(infinite)) infinite_var_caption), collapse = "\n")
    ) +
    theme_risk()
}

jump_ruin_risk <- function(drift) {
  risk <- jump_paper_risk(jump_figure_horizons(jump_figure_years), jump_figure_years, drift = drift)
  risk$series <- factor(risk$crash_years)
  risk
}

plot_jump_ruin <- function(risk, subtitle) {
  plot_jump_ratio(risk, "horizon", horizon_axis_title, "Years between crashes", subtitle)
}

jump_figure_ruin <- function() {
  plot_jump_ruin(jump_ruin_risk(drift = 0), "A crash takes everything; no drift")
}

jump_figure_size <- function() {
  loss <- c(seq(0, 0.2, by = 0.005), seq(0.25, 1, by = 0.05))
  risk <- jump_paper_risk(10, jump_figure_years, recovery = 1 - loss)
  risk$loss <- 1 - risk$recovery
  risk$series <- factor(risk$crash_years)
  plot_jump_ratio(
    risk, "loss", "Share of value lost in a crash", "Years between crashes", "Ten-day VaR; no drift"
  ) +
    ggplot2::scale_x_continuous(labels = percent_labels)
}

jump_figure_partial <- function() {
  loss <- c(0.05, 0.1, 0.15, 0.25, 1)
  risk <- jump_paper_risk(jump_figure_horizons(25), crash_years = 25, recovery = 1 - loss)
  risk$series <- in_given_order(percent_labels(1 - risk$recovery))
  plot_jump_ratio(
    risk, "horizon", horizon_axis_title, "Share of value lost in a crash",
    "A crash every 25 years; no drift"
  )
}

# The paper's text and its caption give different parameters, so both are drawn.
jump_figure_critical <- function() {
  drifts <- function(source, crash_years, alpha) {
    label <- sprintf("%s: a crash every %d years", source, crash_years)
    model <- rlang::set_names(list(jump_paper_model(crash_years)), label)
    critical_drift(model, jump_figure_horizons(crash_years, alpha), alpha)
  }
  autoplot(vctrs::vec_rbind(drifts("Text", 25, 0.01), drifts("Caption", 55, 1 / 250))) +
    geom_reference(yintercept = jump_paper_drift) +
    ggplot2::annotate(
      "text",
      x = 40, y = jump_paper_drift, vjust = 1.6, size = 3.2, colour = "grey30",
      label = paste("S&P 500 drift:", percent_labels(jump_paper_drift))
    )
}

jump_figure_drift <- function() {
  risk <- jump_ruin_risk(jump_paper_drift)
  # The dip below one is too shallow to see on the scale of the whole range.
  early <- risk[risk$horizon <= 30 & risk$ratio <= 1.02, ]
  risk$view <- "Up to 60 days"
  early$view <- "Close-up of the first 30 days"
  both <- rbind(risk, early)
  both$view <- in_given_order(both$view)
  plot_jump_ruin(both, "A crash takes everything; drift of 5.48% a year") +
    ggplot2::facet_wrap(ggplot2::vars(.data$view), scales = "free")
}

jump_figure_ten_days <- function() {
  risk <- jump_paper_risk(10, crash_years = 10:50, drift = c(jump_paper_drift, 0))
  risk$series <- in_given_order(percent_labels(risk$drift))
  plot_jump_ratio(
    risk, "crash_years", "Years between crashes", "Drift a year",
    "Ten-day VaR; a crash takes everything"
  )
}
