#' Plot the worst periods in history
#'
#' Draws a bar for each period, the worst at the top, and a panel for each asset and horizon.
#'
#' @param object The value of [worst_periods()], or some of its rows.
#' @param ... Must be empty.
#' @return A ggplot.
#' @examples
#' autoplot(worst_periods(example_data(), horizon = c(1, 21)))
#' @export
autoplot.horizonrisk_worst_periods <- function(object, ...) {
  check_plot(object, c("horizon", "loss"), ...)
  check_meaning_kept(object, "money", current_env())
  money <- common_meaning(object)$money
  if (is.na(money) || !all(c("start", "end") %in% names(object))) {
    abort_risk(
      "{.arg object} must have {.field start} and {.field end}, and all its losses in one unit.",
      class = "argument"
    )
  }
  rows <- plain_tibble(object)
  panels <- list(rows[["asset"]], meaning_phrases(object), horizon_labels(rows$horizon))
  rows$.panel <- in_given_order(join_labels(Filter(length, panels)))
  rows$.place <- factor(rank(rows$loss, ties.method = "last"))
  start <- ifelse(is.na(rows$start), "the start", as.character(rows$start))
  periods <- paste0(if (is.numeric(rows$end)) "rows ", start, " to ", rows$end)
  ggplot2::ggplot(rows, ggplot2::aes(.data$loss, .data$.place)) +
    ggplot2::geom_col(fill = risk_colours[["blue"]], width = 0.7, orientation = "y") +
    ggplot2::facet_wrap(".panel", scales = "free_y", ncol = 1 + (nlevels(rows$.panel) > 3)) +
    ggplot2::scale_x_continuous(labels = if (money) money_labels else percent_labels) +
    ggplot2::scale_y_discrete(labels = rlang::set_names(periods, rows$.place)) +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::labs(
      title = "Worst periods in history", x = if (money) "Loss in money" else "Loss (% of value)",
      y = NULL
    ) +
    theme_risk() +
    ggplot2::theme(panel.grid.major.y = ggplot2::element_blank())
}
