#' Plot a backtest's losses against its VaR
#'
#' There is a panel for each model, side and horizon. Each loss is drawn at the origin of its
#' forecast, and the breaches are marked.
#'
#' @param object The value of [backtest_risk()], or some of its rows.
#' @param ... Must be empty.
#' @param alpha The tail probability to show. By default, the smallest.
#' @param asset The asset to show, if there are several. By default, the first.
#' @param rule `"model"` for the forecast VaR, or `"sqrt"` for the scaled one-day VaR.
#' @return A ggplot.
#' @examples
#' backtest <- backtest_risk(example_data(), fit_historical, horizon = c(1, 10), window = 500)
#' autoplot(backtest)
#' @export
autoplot.horizonrisk_backtest <- function(object, ..., alpha = NULL, asset = NULL,
                                          rule = c("model", "sqrt")) {
  check_dots(...)
  rule <- check_choice(rule, backtest_rules)
  rows <- check_backtest(object)
  assets <- unique(rows[["asset"]])
  if (!is.null(assets)) {
    asset <- check_choice(asset %||% assets, assets, "asset")
    rows <- rows[rows$asset == asset, ]
  } else if (!is.null(asset)) {
    abort_argument("`NULL`, as the backtest has one asset", asset, "asset", current_env())
  }
  alpha <- check_number(alpha %||% min(rows$alpha), arg = "alpha")
  if (!alpha %in% rows$alpha) {
    abort_argument(paste("one of", toString(unique(rows$alpha))), alpha, "alpha", current_env())
  }
  rows <- rows[rows$alpha == alpha, ]
  if (rule == "sqrt") rows$var <- rows$var_sqrt
  rows$hit <- rows$loss > rows$var
  if (varies(rows$side)) rows$model <- paste0(rows$model, ", ", rows$side)
  rows$model <- in_given_order(rows$model)
  rows$days <- factor(rows$horizon, labels = count_of(sort(unique(rows$horizon)), "day"))

  colours <- c(Loss = "grey70", VaR = risk_colours[["blue"]], Breach = risk_colours[["vermilion"]])
  ggplot2::ggplot(rows, ggplot2::aes(.data$origin, .data$loss)) +
    ggplot2::geom_point(ggplot2::aes(colour = "Loss"), size = 0.25, na.rm = TRUE) +
    ggplot2::geom_line(ggplot2::aes(y = .data$var, colour = "VaR"), linewidth = 0.4, na.rm = TRUE) +
    ggplot2::geom_point(ggplot2::aes(colour = "Breach"), rows[which(rows$hit), ], size = 1) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), breach_labels(rows),
      hjust = 0, vjust = 0, size = 3, colour = "grey20"
    ) +
    ggplot2::facet_grid(days ~ model, scales = "free_y") +
    ggplot2::scale_colour_manual(NULL, values = colours, limits = names(colours)) +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(
      linetype = c(0, 1, 0), shape = c(16, NA, 16), size = 1.5
    ))) +
    ggplot2::labs(
      title = paste0(
        if (!is.null(asset)) paste0(asset, ": "), "Losses against the ", percent_labels(alpha),
        " VaR", if (rule == "sqrt") " of the square-root rule"
      ),
      subtitle = describe_exposure(common_meaning(object)),
      x = if (is.numeric(rows$origin)) "Day of the forecast" else "Date of the forecast",
      y = "Loss that followed (% of value)"
    ) +
    theme_risk()
}

# The count and rate of breaches, for the bottom left of each panel.
breach_labels <- function(rows) {
  rows <- rows[!is.na(rows$hit), ]
  panels <- vctrs::vec_split(rows$hit, rows[c("model", "days")])
  labels <- panels$key
  labels$label <- vapply(panels$val, function(hit) {
    sprintf("%d breached (%.1f%%)", sum(hit), 100 * mean(hit))
  }, "")
  labels$origin <- min(rows$origin)
  lowest <- tapply(rows$loss, rows$days, function(loss) min(loss) - 0.12 * diff(range(loss)))
  labels$loss <- as.vector(lowest[labels$days])
  labels
}
