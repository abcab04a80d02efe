#' Plot a portfolio's contributions, or its risk until it is closed
#'
#' For contributions, a bar is each position's part of the book's risk, the largest first. Hedges
#' point left. With `type = "var"`, a ring marks the VaR that the position would have alone, so the
#' gap between ring and bar is what diversification takes away.
#'
#' @param object The result of [risk_contributions()] or [liquidation_risk()].
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param type Whether to draw the contributions to VaR or to ES.
#' @param n The most positions to draw. The heading gives the sum of the rest.
#' @return A ggplot, to which you can add layers, scales and labels.
#' @examples
#' book <- fit_portfolio(EuStockMarkets, c(DAX = 0.6, SMI = 0.4, CAC = 0.3, FTSE = -0.3))
#' autoplot(risk_contributions(book, horizon = 10))
#' autoplot(liquidation_risk(book, days = c(DAX = 10, SMI = 40, CAC = 20, FTSE = 10)))
#' @export
autoplot.horizonrisk_contributions <- function(object, ..., type = c("var", "es"), n = 20) {
  type <- check_choice(type, c("var", "es"))
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  column <- paste0(type, "_contribution")
  check_plot(object, c("horizon", "alpha", column), ...)
  axis <- book_axis(object, current_env())
  if (is.null(object[["asset"]])) {
    abort_risk("{.arg object} lacks the column {.field asset}.", class = "argument")
  }
  case <- list(horizon_labels(object$horizon), alpha_labels(object$alpha))
  rows <- vctrs::data_frame(
    asset = as.character(object$asset), loss = object[[column]],
    alone = if (type == "var") object[["var_alone"]] %||% NA_real_ else NA_real_,
    .panel = book_panels(object, case, as.character(object$asset))
  )
  rows <- largest_positions(rows, n, axis$labels)
  kinds <- c("Adds risk", "Hedge")
  rows$kind <- factor(kinds[1 + (rows$loss < 0)], kinds)
  alone <- rows[!is.na(rows$alone), ]
  ggplot2::ggplot(rows, ggplot2::aes(.data$loss, .data$asset)) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$kind), width = 0.7, orientation = "y") +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40", linewidth = 0.4) +
    ggplot2::geom_point(ggplot2::aes(.data$alone), alone, shape = 21, size = 2, fill = "white") +
    ggplot2::scale_fill_manual(
      NULL,
      values = rlang::set_names(risk_colours[c("blue", "green")], kinds)
    ) +
    book_frame(object, axis) +
    ggplot2::labs(
      title = paste("Contributions to", if (type == "var") "VaR" else "Expected Shortfall"),
      caption = if (nrow(alone) > 0) "A ring is the VaR that the position would have alone."
    )
}

#' @rdname autoplot.horizonrisk_contributions
#' @export
autoplot.horizonrisk_liquidation <- function(object, ...) {
  figures <- c(var = "VaR", es = "Expected Shortfall", es_sqrt = "Basel square-root ES")
  check_plot(object, c("alpha", names(figures)), ...)
  axis <- book_axis(object, current_env())
  rows <- vctrs::data_frame(
    figure = factor(rep(figures, each = nrow(object)), rev(figures)),
    loss = unlist(.subset(object, names(figures)), use.names = FALSE),
    .panel = rep(book_panels(object, list(alpha_labels(object$alpha)), ""), length(figures))
  )
  ggplot2::ggplot(rows, ggplot2::aes(.data$loss, .data$figure, fill = .data$figure)) +
    ggplot2::geom_col(width = 0.6, orientation = "y", show.legend = FALSE) +
    ggplot2::scale_fill_manual(values = unname(risk_colours[c("grey", "blue", "sky")])) +
    book_frame(object, axis) +
    ggplot2::labs(title = "Risk until each position is closed")
}

book_axis <- function(result, call) {
  check_meaning_kept(result, c("value", "money"), call, "object")
  money <- is_money(row_meaning(result))
  if (varies(money)) {
    abort_risk(
      c("{.arg object} stacks money with shares of a portfolio.", i = "Plot each on its own."),
      class = "argument", call = call
    )
  }
  if (isTRUE(money[[1]])) {
    list(title = "Loss in money", labels = money_labels)
  } else {
    list(title = "Loss (% of portfolio)", labels = percent_labels)
  }
}

# A panel for each `case`. Results that were stacked get their own, so that no bars are added up.
book_panels <- function(result, case, bar) {
  as_of <- result[["as_of"]]
  kinds <- list(meaning_phrases(result), if (varies(as_of)) format(as_of))
  panel <- join_labels(c(case, Filter(length, kinds)))
  turn <- stats::ave(seq_along(panel), paste(panel, bar), FUN = seq_along)
  in_given_order(if (any(turn > 1)) paste0(panel, " (", turn, ")") else panel)
}

book_frame <- function(result, axis) {
  list(
    ggplot2::facet_wrap(".panel"),
    ggplot2::scale_x_continuous(labels = axis$labels),
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)),
    ggplot2::labs(x = axis$title, y = NULL, subtitle = as_sentence(describe_as_of(result))),
    theme_risk(),
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(), plot.margin = ggplot2::margin(6, 24, 6, 6)
    )
  )
}

# Keeps the `n` largest either way, with `asset` as a factor that puts the riskiest on top. The sum
# of hundreds of others would dwarf them as a bar, so it goes in each panel's heading.
largest_positions <- function(rows, n, labels) {
  by_asset <- function(x) vapply(split(x, in_given_order(rows$asset)), sum, 0, na.rm = TRUE)
  kept <- by_asset(rows$loss)[utils::head(order(-by_asset(abs(rows$loss))), n)]
  shown <- rows$asset %in% names(kept)
  if (!all(shown)) {
    rest <- split(rows$loss[!shown], rows$.panel[!shown])
    sums <- labels(signif(vapply(rest, sum, 0), 3))
    others <- paste0("\nNot drawn: ", count_of(lengths(rest), "other"), ", with ", sums)
    levels(rows$.panel) <- paste0(levels(rows$.panel), ifelse(lengths(rest) > 0, others, ""))
  }
  rows$asset <- factor(rows$asset, names(sort(kept)))
  rows[shown, ]
}
