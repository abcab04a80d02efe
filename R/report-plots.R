# The report's pictures. Their headings are in the page.

plot_report_curves <- function(facts) {
  rows <- arrange_series(facts$curves)
  rule <- rows[rows$model == facts$label, ]
  plot_by_horizon(rows, "var", "VaR (% of position)", percent_labels) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$var_sqrt), rule,
      colour = "black", linetype = "22", linewidth = 0.6
    ) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 3, byrow = TRUE)) +
    ggplot2::labs(caption = paste("Dotted: the square-root rule on the", facts$label, "model."))
}

plot_report_volatility <- function(volatility) {
  ggplot2::ggplot(volatility$history, ggplot2::aes(.data$time, .data$volatility)) +
    ggplot2::geom_line(colour = risk_colours[["blue"]], linewidth = 0.3) +
    geom_reference(yintercept = volatility$today) +
    ggplot2::annotate(
      "point", max(volatility$history$time), volatility$today,
      colour = risk_colours[["vermilion"]], size = 2.5
    ) +
    ggplot2::scale_y_continuous(labels = percent_labels, limits = c(0, NA)) +
    ggplot2::labs(
      x = if (is.numeric(volatility$history$time)) "Day" else "Date", y = "Annual volatility",
      caption = "The dot and the dashed line mark today."
    ) +
    theme_risk()
}

plot_report_backtest <- function(forecasts, label) {
  longest <- forecasts$horizon == max(forecasts$horizon)
  autoplot(forecasts[forecasts$model == label & longest, ]) +
    ggplot2::labs(title = NULL, y = paste("Loss over", horizon_words(max(forecasts$horizon)))) +
    ggplot2::theme(strip.text = ggplot2::element_blank())
}
