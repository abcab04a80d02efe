#' @export
autoplot.horizonrisk_long_memory <- function(object, ...) {
  check_dots(...)
  labels <- c(local_whittle = "Local Whittle", exact_whittle = "Exact local Whittle", gph = "GPH")
  rows <- tibble::as_tibble(object)
  rows$method <- in_given_order(unname(labels[rows$method]))
  rows$margin <- stats::qnorm(0.975) * rows$std_error
  ggplot2::ggplot(rows, ggplot2::aes(factor(.data$frequencies), .data$d, colour = .data$method)) +
    ggplot2::geom_hline(yintercept = 0.5, colour = "grey40", linetype = "dashed", linewidth = 0.4) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$d - .data$margin, ymax = .data$d + .data$margin),
      position = ggplot2::position_dodge(0.4)
    ) +
    (if ("asset" %in% names(rows)) ggplot2::facet_wrap("asset")) +
    scale_risk_colours(nlevels(rows$method)) +
    ggplot2::labs(
      title = "Long memory", x = "Frequencies used", y = "d, with a 95% interval", colour = NULL,
      caption = "Above the dashed line the series is not stationary."
    ) +
    theme_risk()
}
