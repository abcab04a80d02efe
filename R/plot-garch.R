#' Plot GARCH aggregation
#'
#' Draws the h-day volatilities of [horizon_volatility()] through time, or the parameters of
#' [aggregate_garch()] against the horizon.
#'
#' @param object A result of [horizon_volatility()] or [aggregate_garch()], or some of its rows.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param measures Which of `"scaled"`, `"forecast"` and `"drost_nijman"` to draw. By default, all.
#' @return A ggplot, to which you can add layers, scales and labels.
#' @examples
#' volatility <- horizon_volatility(fit_garch(example_data()), horizon = 63)
#' autoplot(volatility, measures = c("scaled", "forecast"))
#' autoplot(aggregate_garch(garch_model(5e-6, 0.1, 0.85), horizon = 1:120))
#' @export
autoplot.horizonrisk_horizon_volatility <- function(object, ..., measures = NULL) {
  call <- current_env()
  measures <- measures %||% names(volatility_labels)
  if (!is.character(measures) || length(measures) == 0) {
    abort_argument("the names of volatility columns", measures, "measures", call)
  }
  for (measure in measures) check_choice(measure, names(volatility_labels), "measures", call)
  measures <- intersect(names(volatility_labels), measures)
  check_plot(object, c("horizon", measures), ...)
  rows <- volatility_rows(object, measures)
  drawn <- levels(rows$.measure)
  colours <- rlang::set_names(risk_colours[c("orange", "blue", "black")], volatility_labels)
  ggplot2::ggplot(rows, ggplot2::aes(.data$time, .data$.value, colour = .data$.measure)) +
    ggplot2::geom_line(linewidth = 0.35, na.rm = TRUE) +
    ggplot2::facet_wrap(
      ggplot2::vars(.data$.panel),
      ncol = ceiling(nlevels(rows$.panel) / 5), scales = "free_y"
    ) +
    ggplot2::scale_colour_manual(
      NULL,
      values = colours[drawn], guide = ggplot2::guide_legend(override.aes = list(linewidth = 1))
    ) +
    ggplot2::scale_y_continuous(labels = percent_labels, limits = c(0, NA)) +
    ggplot2::labs(
      title = "Volatility over the horizon, through time",
      x = if (has_dates(rows)) "Date" else "Day", y = "Standard deviation"
    ) +
    theme_risk()
}

volatility_labels <- c(
  scaled = "Square-root rule", forecast = "Daily model's forecast", drost_nijman = "Drost-Nijman"
)

# One row per time and measure, without the measures that are missing throughout.
volatility_rows <- function(volatility, measures) {
  rows <- plain_tibble(volatility)
  keys <- Filter(function(key) length(unique(key)) > 1, list(rows[["model"]], rows[["asset"]]))
  rows$.panel <- in_given_order(join_labels(c(keys, list(horizon_labels(rows$horizon)))))
  rows$time <- rows[["time"]] %||% stats::ave(rows$horizon, rows$.panel, FUN = seq_along)
  known <- measures[vapply(rows[measures], function(values) !all(is.na(values)), NA)]
  if (length(known) > 0) measures <- known
  long <- vctrs::vec_rep(rows[c("time", ".panel")], length(measures))
  long$.measure <- in_given_order(rep(unname(volatility_labels[measures]), each = nrow(rows)))
  long$.value <- unlist(rows[measures], use.names = FALSE)
  long
}

#' @rdname autoplot.horizonrisk_horizon_volatility
#' @export
autoplot.horizonrisk_aggregate_garch <- function(object, ...) {
  panels <- c(alpha = "Reaction (alpha)", beta = "Memory (beta)", kurtosis = "Kurtosis")
  check_plot(object, c("horizon", names(panels)), ...)
  rows <- arrange_series(
    vctrs::vec_rep(plain_tibble(object), length(panels)), rep(unname(panels), each = nrow(object))
  )
  rows$value <- unlist(object[names(panels)], use.names = FALSE)
  scales <- if (length(unique(rows$horizon)) == 1) "free_x" else "free_y"
  plot_by_horizon(rows, "value", "Value") +
    ggplot2::facet_wrap(ggplot2::vars(.data$.panel), scales = scales) +
    ggplot2::labs(title = "The GARCH model of non-overlapping h-day returns")
}
