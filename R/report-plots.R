# The report's pictures. Their headings are in the page.

plot_report_curves <- function(facts) {
  rows <- arrange_series(facts$curves)
  rule <- rows[rows$model == facts$label, ]
  axis <- if (is.null(facts$book)) "VaR (% of position)" else "VaR (% of portfolio)"
  plot_by_horizon(rows, "var", axis, percent_labels) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$var_sqrt), rule,
      colour = "black", linetype = "22", linewidth = 0.6
    ) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::guides(colour = ggplot2::guide_legend(ncol = 3, byrow = TRUE)) +
    ggplot2::labs(
      subtitle = NULL, caption = paste("Dotted: the square-root rule on the", facts$label, "model.")
    )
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

plot_report_backtest <- function(forecasts, label, brief) {
  longest <- forecasts$horizon == max(forecasts$horizon)
  span <- horizon_words(max(forecasts$horizon), brief)
  autoplot(forecasts[forecasts$model == label & longest, ]) +
    ggplot2::labs(title = NULL, subtitle = NULL, y = paste("Loss over", span)) +
    ggplot2::theme(strip.text = ggplot2::element_blank())
}

plot_report_contributions <- function(rows) {
  rows$place <- factor(rev(seq_len(nrow(rows))))
  colours <- ifelse(rows$es_contribution < 0, risk_colours[["green"]], risk_colours[["blue"]])
  names <- cli::ansi_strtrim(encodeString(rows$asset), 22, ellipsis = "...")
  ggplot2::ggplot(rows, ggplot2::aes(.data$es_contribution, .data$place)) +
    ggplot2::geom_col(fill = colours, width = 0.7, orientation = "y") +
    ggplot2::scale_x_continuous(labels = percent_labels) +
    ggplot2::scale_y_discrete(labels = rlang::set_names(as.character(names), rows$place)) +
    ggplot2::labs(x = "Contribution to ES (% of portfolio)", y = NULL) +
    theme_risk() +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank())
}
