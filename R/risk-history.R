# What today's positions would have made or lost in the past.

# The door for the daily prices or returns of a portfolio's assets, in a table or a list of them.
history_data <- function(data, ..., .held = NULL, call) {
  check_supplied(data, "data", call)
  if (is_bare_series(data)) {
    return(fit_data(data, ..., call = call))
  }
  assets <- book_assets(data, data_options(list(...), call), call, held = .held)
  fit_data(stack_market_data(assets), call = call)
}

stack_market_data <- function(assets) {
  if (is.null(names(assets))) {
    return(assets[[1]])
  }
  record <- data_record(assets[[1]])
  record$warnings <- unique(unlist(lapply(assets, function(one) data_record(one)$warnings)))
  rows <- lapply(assets, function(one) as.list(one)[names(one) != "asset"])
  new_market_data(stack_columns(rows, "asset"), record)
}

# The positions and their past:
#   capital, money   as in book_positions()
#   shares, groups   each position's share of the capital and its group, if any, named by asset
#   weights, data    the shares and the market data of the assets at risk: not cash, and not zero
#   and the parts of price_history()
book_history <- function(data, weights, amounts, call) {
  assets <- split_assets(data)
  given <- book_positions(weights, amounts, assets, call)
  shares <- rlang::set_names(given$position / given$capital, given$asset)
  weights <- shares[shares != 0 & !given$cash]
  if (length(weights) == 0) {
    abort_risk("The positions are all cash, which has no risk.", class = "argument", call = call)
  }
  if (!is.null(names(assets))) assets <- assets[names(weights)]
  book <- list(
    capital = given$capital, money = given$money, shares = shares,
    groups = if (!is.null(given$group)) rlang::set_names(given$group, given$asset),
    weights = weights, data = stack_market_data(assets)
  )
  book <- c(book, price_history(assets, call))
  colnames(book$levels) <- names(weights)
  book
}

# The closes that all the `assets` share: their `time`, as dates or row numbers, and a matrix of the
# log `levels`. Returns with no price before them start from a close whose date is NA.
price_history <- function(assets, call) {
  aligned <- line_up_assets(assets, "common", NULL, call)
  days <- aligned$rows$time
  levels <- vapply(aligned$series, function(one) log(prices_at(one, days, FALSE)$close), days)
  time <- aligned$time %||% days
  lead_in <- lead_in_returns(aligned$series, days[[1]])
  if (!is.null(lead_in)) {
    levels <- rbind(levels[1, ] - lead_in, levels)
    time <- c(if (is.object(time)) time[NA_integer_] else time[[1]] - 1L, time)
  }
  list(time = time, levels = levels, unshared = unshared_history(aligned$series, days))
}

# Where one asset's history is over a year longer than what all share: the `assets` that cut it
# short, by starting last or ending first.
unshared_history <- function(series, days) {
  ends <- vapply(series, function(one) range(one$time), c(0, 0))
  before <- max(vapply(series, function(one) sum(one$time < days[[1]]), 0))
  after <- max(vapply(series, function(one) sum(one$time > max(days)), 0))
  if (before + after > 252) {
    limits <- before > 21 & ends[1, ] == max(ends[1, ]) | after > 21 & ends[2, ] == min(ends[2, ])
    list(assets = names(series)[limits], days = before + after)
  }
}

# The share of the capital lost by buying the `weights` at each of the closes `from` and holding
# them for `horizon` closes. It is NA where that runs past the end.
held_losses <- function(history, from, horizon) {
  levels <- history$levels
  to <- replace(from + horizon, from + horizon > nrow(levels), NA)
  -drop(expm1(levels[to, , drop = FALSE] - levels[from, , drop = FALSE]) %*% history$weights)
}

# Market data with a row for each close, for a portfolio that goes back to its weights every day. A
# day that costs all the capital has a return of -Inf.
history_series <- function(history) {
  losses <- held_losses(history, seq_len(nrow(history$levels) - 1), 1)
  columns <- list(time = history$time, ret = c(NA, log1p(-pmin(losses, 1))))
  # The close before a first return has no known date, and market data needs one.
  if (is.na(columns$time[[1]])) columns$time[[1]] <- columns$time[[2]] - 1
  new_market_data(columns)
}

check_series_solvent <- function(series, call) {
  ruin <- match(-Inf, series[["ret"]])
  if (!is.na(ruin)) {
    abort_risk(
      c(
        "The portfolio loses all its capital at {format(series$time[[ruin]])}, so it has no series
         of log returns.",
        i = "Check that day's prices, or use {.fn fit_portfolio}."
      ),
      class = "ruin", call = call
    )
  }
  series
}
