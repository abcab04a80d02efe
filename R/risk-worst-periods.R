#' The worst losses in history
#'
#' Finds the periods in which today's positions would have lost most, so that a model's figure can
#' be set beside what history did. No model is used.
#'
#' The positions are taken at the close of `start` and held to the close of `end`. The worst period
#' is found first, then the worst that shares no day's return with it, and so on. There may be fewer
#' than `n` in a short history.
#'
#' A portfolio's days are those on which all its assets have a price, and a move across any other
#' day counts in full. An asset with a short history therefore hides the earlier crises, and you get
#' a warning if over a year is lost so. All prices must be in one currency.
#'
#' @param data Daily prices or returns, in any form that [market_data()] takes, or a named list with
#'   a table for each asset. A bare vector is returns.
#' @param horizon The lengths of the periods, in trading days.
#' @param ... Passed to [market_data()], such as `units`.
#' @param weights,amounts The positions, as [fit_portfolio()] takes them. With neither, each asset
#'   is taken alone, as a long position.
#' @param n How many periods to find at each horizon.
#' @return A tibble of `horizon`, `start`, `end` and the simple `loss`, the worst first, with a
#'   column `asset` where several are taken alone. `loss` is money for amounts and quantities, and
#'   otherwise a decimal share of the capital. A negative loss is a gain. Without dates, `start` and
#'   `end` are row numbers. `start` is `NA` for a period that begins with the first row's return.
#' @seealso [with_state()] for the risk as it stood on one of these days.
#' @examples
#' worst <- worst_periods(example_data(), horizon = c(1, 10))
#' worst
#' autoplot(worst)
#'
#' worst_periods(EuStockMarkets, amounts = c(DAX = 4e6, SMI = 3e6, FTSE = -2e6), n = 3)
#' @export
worst_periods <- function(data, horizon = 10, ..., weights = NULL, amounts = NULL, n = 5) {
  call <- current_env()
  check_supplied(data)
  horizon <- unique(check_numbers(horizon, min = 1, max = longest_daily_horizon, whole = TRUE))
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  is_book <- !is.null(weights %||% amounts)
  held <- if (is_book) held_names(weights, amounts, call)
  data <- history_data(data, ..., .held = held, call = call)
  if (is_book) {
    return(book_worst_periods(book_history(data, weights, amounts, call), horizon, n, call))
  }
  alone <- function(one) {
    worst_rows(c(price_history(list(one), call), weights = 1), horizon, n, call)
  }
  rows <- if (has_many_assets(data)) {
    stack_columns(map_assets(split_assets(data), alone, call)$values, "asset")
  } else {
    alone(data)
  }
  new_result(rows, "worst_periods", loss = "simple", value = 1)
}

book_worst_periods <- function(book, horizon, n, call) {
  rows <- worst_rows(book, horizon, n, call)
  rows$loss <- rows$loss * book$capital
  if (!is.null(book$unshared)) {
    warn_risk(
      c(
        "The search leaves out {count_of(book$unshared$days, 'day')} of history with no price for
         {name_some(book$unshared$assets)}, and may miss worse periods.",
        i = "Fill such an asset's past from a similar one, or leave it out."
      ),
      class = "calendar"
    )
  }
  new_result(
    rows, "worst_periods",
    loss = "simple", value = 1, holding = "portfolio", money = if (book$money) TRUE
  )
}

worst_rows <- function(history, horizon, n, call) {
  days <- nrow(history$levels) - 1
  if (days < max(horizon)) {
    abort_data(
      "{.arg data} is too short: it has {days} day{?s} of returns, and {.arg horizon} is
       {max(horizon)}.",
      "short", call
    )
  }
  vctrs::vec_rbind(!!!lapply(horizon, function(span) {
    losses <- held_losses(history, seq_len(days - span + 1), span)
    from <- worst_apart(losses, span, n)
    vctrs::data_frame(
      horizon = span, start = history$time[from], end = history$time[from + span],
      loss = losses[from]
    )
  }))
}

# The places of up to `n` of the largest `losses`, each at least `span` from any larger one chosen.
worst_apart <- function(losses, span, n) {
  free <- rep(TRUE, length(losses))
  chosen <- integer()
  for (place in order(losses, decreasing = TRUE)) {
    if (!free[[place]]) next
    chosen[[length(chosen) + 1]] <- place
    if (length(chosen) == n) break
    free[max(place - span + 1, 1):min(place + span - 1, length(free))] <- FALSE
  }
  chosen
}

#' @export
print.horizonrisk_worst_periods <- function(x, ..., n = NULL) {
  heading <- c("Worst periods in history, from close to close", describe_loss(common_meaning(x)))
  formats <- function(rows) {
    loss <- risk_formats(with_attributes_of(vctrs::data_frame(rows, var = 0), rows))$var
    list(loss = loss, start = format_exact, end = format_exact)
  }
  print_result(x, paste(heading, collapse = ": "), formats, n)
}
