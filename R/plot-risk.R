#' Plot risk against the horizon
#'
#' Draws the result of [horizon_risk()], with a colour for each model and a panel for each `alpha`.
#' Many assets get a panel each, and a single horizon is drawn as dots. An interval for
#' estimation error is a band, or a bar at a single horizon. The subtitle gives the side, the
#' measure and the date. [Stacked results][stacking] that differ in these get a colour each, and
#' positions of different sizes are drawn as shares of their value.
#'
#' @param object A result of [horizon_risk()], or some of its rows.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param type `"var"` draws Value-at-Risk beside the square-root rule, `"es"` draws Expected
#'   Shortfall, and `"ratio"` draws VaR divided by the rule.
#'
#' @return A ggplot, to which you can add layers, scales and labels.
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' states <- list(
#'   calm = with_state(model, variance = 0.006^2),
#'   stressed = with_state(model, variance = 0.02^2)
#' )
#' risk <- horizon_risk(states, horizon = 1:252)
#' autoplot(risk)
#' autoplot(risk, type = "ratio") + ggplot2::scale_x_log10()
#' @export
autoplot.horizonrisk_risk <- function(object, ..., type = c("var", "es", "ratio")) {
  type <- check_choice(type, c("var", "es", "ratio"))
  check_plot(object, c("horizon", type), ...)
  check_meaning_kept(object, c("loss", "value", "money", "side", "measure"), current_env())
  rows <- arrange_series(object, alpha_labels(object[["alpha"]]))
  if (type == "ratio") {
    plot <- plot_by_horizon(rows, "ratio", "VaR / square-root rule", reference = 1)
    return(plot + ggplot2::labs(title = "Above 1, the square-root rule understates the risk"))
  }
  meaning <- common_meaning(object)
  each <- row_meaning(object)
  if (varies(each$value) || varies(each$money)) {
    rows <- as_shares(rows, each, current_env())
    meaning[c("value", "money")] <- list(1, FALSE)
  }
  attr(rows, "level") <- unique(stats::na.omit(each$level))
  plot_loss(rows, type, meaning)
}

# Positions of different sizes share an axis only as shares of their value.
as_shares <- function(rows, meaning, call) {
  if (any(meaning$money & meaning$value == 1, na.rm = TRUE)) {
    abort_risk(
      c(
        "{.arg object} stacks a portfolio's money with other units, which cannot share an axis.",
        i = "Plot each on its own, or use {.code type = \"ratio\"}."
      ),
      class = "argument", call = call
    )
  }
  losses <- is_loss_column(names(rows)) & vapply(rows, is.numeric, NA)
  rows[losses] <- lapply(rows[losses], `/`, meaning$value)
  rows
}

plot_loss <- function(rows, type, meaning) {
  value <- if (is.na(meaning$value)) 1 else meaning$value
  money <- isTRUE(is_money(meaning))
  share <- if (identical(meaning$holding, "portfolio")) "(% of portfolio)" else "(% of position)"
  axis <- paste(
    if (identical(meaning$loss, "log")) "Log loss" else "Loss",
    if (value != 1) paste("on", money_labels(value)) else if (money) "in money" else share
  )
  labels <- if (money) money_labels else percent_labels
  rule <- if (type == "var" && is.numeric(rows[["var_sqrt"]])) "var_sqrt"
  limits <- c(0, if (!any(is.finite(rows[[type]]))) value)
  single <- length(unique(rows$horizon)) == 1
  plot_by_horizon(rows, type, axis, labels, rule) +
    (if (single) ggplot2::expand_limits(x = limits) else ggplot2::expand_limits(y = limits)) +
    ggplot2::labs(title = if (type == "var") "Value-at-Risk" else "Expected Shortfall")
}

alpha_labels <- function(alpha) if (is.numeric(alpha)) paste(percent_labels(alpha), "tail")
