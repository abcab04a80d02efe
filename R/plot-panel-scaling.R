#' @export
autoplot.horizonrisk_panel_scaling <- function(object, ...) {
  check_dots(...)
  rows <- check_whole_scaling(object)
  rows$model <- in_given_order(rows$model)
  rows$level <- in_given_order(percent_labels(rows$alpha))
  margin <- stats::qt(0.975, rows$assets - 1) * rows$exponent_se
  rows$lower <- rows$exponent - margin
  rows$upper <- rows$exponent + margin
  ggplot2::ggplot(rows, ggplot2::aes(.data$persistence, .data$exponent, colour = .data$level)) +
    ggplot2::geom_hline(yintercept = 0.5, colour = "grey40", linetype = "dashed", linewidth = 0.4) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$level),
      alpha = 0.15, colour = NA
    ) +
    ggplot2::geom_line() +
    ggplot2::geom_point(ggplot2::aes(y = .data$own_exponent), size = 1.4) +
    ggplot2::facet_wrap("model", scales = "free_x") +
    scale_risk_colours(
      nlevels(rows$level),
      name = "Tail probability", aesthetics = c("colour", "fill")
    ) +
    ggplot2::labs(
      title = "How fast VaR grows with the horizon, by persistence",
      x = "Persistence of volatility", y = "Exponent of the horizon",
      caption = paste(
        "Points are assets, and lines the regression with its 95% band.",
        "The square-root rule is 0.5."
      )
    ) +
    theme_risk()
}
