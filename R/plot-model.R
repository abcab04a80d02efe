#' Plot a model
#'
#' Shows how a fit tracked its data, or what a model says about risk.
#'
#' @param object A model, or a fit to several assets.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param type `"volatility"` draws each day's forecast of volatility over what happened: the size
#'   of the return or, without returns, realized volatility. `"residuals"` sets the standardized
#'   residuals against normal quantiles. `"risk"` draws [horizon_risk()] up to a year, and is the
#'   default for a model made from parameters.
#'
#' @return A ggplot, to which you can add layers, scales and labels.
#' @examples
#' fit <- fit_har(example_data())
#' autoplot(fit)
#' autoplot(fit, type = "residuals")
#' @export
autoplot.horizonrisk_model <- function(object, ..., type = c("volatility", "residuals", "risk")) {
  call <- current_env()
  check_dots(...)
  first <- models_in(object, call)[[1]]
  if (missing(type) && all(is.na(first$fit$volatility))) type <- "risk"
  type <- check_choice(type, c("volatility", "residuals", "risk"))
  if (type == "risk") {
    return(autoplot(horizon_risk(object, unique(nearest_multiple(1:252, model_period(first))))))
  }
  fit_part(first, type, if (type == "volatility") "volatility forecasts" else "residuals")
  rows <- augment(object)
  rows$.panel <- in_given_order(if (is_panel(object)) rows$asset else "")
  plot <- if (type == "volatility") plot_volatility(rows, first) else plot_residuals(rows)
  plot + ggplot2::labs(title = model_title(first))
}

#' @export
autoplot.horizonrisk_panel <- autoplot.horizonrisk_model

plot_volatility <- function(rows, model) {
  dated <- inherits(rows[["time"]], c("Date", "POSIXct"))
  if (!dated) rows$time <- stats::ave(seq_len(nrow(rows)), rows$.panel, FUN = seq_along)
  period <- model_period(model)
  has_returns <- !all(is.na(rows[["ret"]]))
  rows$outcome <- if (has_returns) abs(rows$ret) else sqrt(rows$rv)
  rows$.series <- factor("")
  outcome <- if (has_returns) "the size of each return" else "realized volatility"
  series_plot(rows, ggplot2::aes(.data$time), scales = "free_y") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$outcome), rows[!is.na(rows$outcome), ],
      colour = "grey78", linewidth = 0.25
    ) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$.volatility), rows[!is.na(rows$.volatility), ],
      linewidth = 0.4
    ) +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::labs(
      x = if (dated) "Date" else "Observation",
      y = if (period == 1) "Daily volatility" else paste0(period, "-day volatility"),
      caption = paste0("The line is the forecast made beforehand, and grey is ", outcome, ".")
    )
}

plot_residuals <- function(rows) {
  rows <- rows[!is.na(rows$.std.resid), ]
  normal_scores <- function(x) stats::qnorm(stats::ppoints(length(x)))[order(order(x))]
  rows$normal <- stats::ave(rows$.std.resid, rows$.panel, FUN = normal_scores)
  rows$.series <- factor("")
  series_plot(rows, ggplot2::aes(.data$normal, .data$.std.resid)) +
    ggplot2::geom_abline(colour = "grey40", linetype = "dashed", linewidth = 0.4) +
    ggplot2::geom_point(size = 0.8) +
    ggplot2::labs(x = "Normal quantile", y = "Standardized residual")
}
