#' @rdname critical_drift
#' @param object The result of `critical_drift()`.
#' @param ... Must be empty.
#' @export
autoplot.horizonrisk_critical_drift <- function(object, ...) {
  check_plot(object, c("horizon", "alpha", "drift"), ...)
  if (!any(is.finite(object$drift))) {
    abort_risk(
      c("{.arg object} has no finite critical drift to draw.", i = "Ask for shorter horizons."),
      class = "argument"
    )
  }
  rows <- plain_tibble(object)
  keys <- c(rows[intersect(c("model", "asset"), names(rows))], list(alpha_labels(rows$alpha)))
  rows$series <- in_given_order(join_labels(keys))
  finite <- rows[is.finite(rows$drift), ]
  count <- tabulate(finite$series)[finite$series]
  ggplot2::ggplot(finite, ggplot2::aes(.data$horizon, .data$drift, colour = .data$series)) +
    ggplot2::geom_line(data = finite[count > 1, ], linewidth = 0.7) +
    ggplot2::geom_point(data = finite[count <= 12, ], show.legend = any(count <= 12)) +
    geom_infinite_var(rows[is.infinite(rows$drift), ]) +
    scale_risk_colours(nlevels(rows$series), limits = levels(rows$series)) +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(
      title = "The drift at which the square-root rule is right",
      subtitle = "With a drift below the curve, the rule understates VaR",
      x = horizon_axis_title, y = "Critical drift (a year)", colour = NULL,
      caption = if (nrow(finite) < nrow(rows)) infinite_var_caption
    ) +
    theme_risk()
}

infinite_var_caption <- "From a dotted line on, ruin is so likely that the log VaR is infinite."

# A line at the first `horizon` of each `series` among `rows`, whose VaR is infinite.
geom_infinite_var <- function(rows) {
  if (nrow(rows) == 0) {
    return(NULL)
  }
  rows <- rows[order(rows$horizon), ]
  ggplot2::geom_vline(
    ggplot2::aes(xintercept = .data$horizon, colour = .data$series),
    data = rows[!duplicated(rows$series), ], linetype = "dotted", linewidth = 0.6,
    show.legend = FALSE
  )
}
