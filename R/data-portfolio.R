#' Combine assets into a portfolio
#'
#' Turns the daily or intraday prices of several assets into the value of one portfolio, which
#' starts at 100. Trading costs, interest and borrowing fees are left out.
#'
#' @section Calendars that differ:
#' The portfolio runs from the first day on which every asset has a price to the last.
#'
#' * `calendar = "common"` keeps the days on which every asset has a price. The next return spans a
#'   day that is left out, so no gain or loss goes missing.
#' * `calendar = "union"` keeps the days on which any asset has one, and a closed market stands at
#'   its last price. Such days understate variance and correlation.
#'
#' Intraday stamps need not line up: at each one, every asset stands at its latest price. A day
#' starts once all the assets that trade on it have done so, which keeps overnight moves out of the
#' returns within the day. Days follow the clock of `tz`.
#'
#' @section Prices and returns:
#' An asset's daily returns are used in preference to its prices, as they may hold dividends or
#' leave out a split. Where a return is missing, or rows have been taken out before it, the prices
#' give the move, so a fall across a suspension counts in full. Such a move gives a warning if it is
#' the size of a split. Only `outliers = "drop"` leaves one out.
#'
#' @section Realized variance:
#' A portfolio's realized variance depends on how its assets move together, so it cannot be made
#' from theirs, and an `rv` column is dropped. Combine intraday prices and pass the result to
#' [realized_variance()], or use [fit_garch()] on the daily portfolio.
#'
#' @param x Prices or returns of the assets, wide or long, in any form that [market_data()] takes,
#'   or a named list with a table for each asset.
#' @param weights Each asset's share of the portfolio's value, negative for a short position. With
#'   names, such as `c(SPY = 0.6, TLT = 0.4)`, other assets are left out. Without, there is one for
#'   each asset in the order of `x`. Whatever they leave short of 1 is held in cash, and any excess
#'   is borrowed.
#' @param ... Passed to [market_data()].
#' @param rebalance When the holdings go back to `weights`: at the last price of each day
#'   (`"daily"`), week, month, quarter or year, at every row (`"always"`), or `"never"`, which buys
#'   and holds. `TRUE` means `"always"` and `FALSE` means `"never"`.
#' @param calendar Which days to keep: see below.
#' @param tz The time zone whose calendar days apply to intraday prices. By default, the stamps'.
#' @return Market data with `time`, `price` (the portfolio's value) and `ret`, and `open` if the
#'   assets are intraday bars. A portfolio that loses all its value has no log return, so that is an
#'   error, which gives the date.
#' @examples
#' prices <- data.frame(
#'   date = as.Date("2024-01-29") + 0:4,
#'   stocks = c(100, 102, 99, 101, 104),
#'   bonds = c(50, 49.9, 50.2, 50.1, 50)
#' )
#' portfolio_data(prices, c(stocks = 0.6, bonds = 0.4))
#' portfolio_data(prices, c(stocks = 1.3, bonds = -0.3), rebalance = "never")
#' @export
portfolio_data <- function(x, weights, ..., rebalance = "daily", calendar = c("common", "union"),
                           tz = NULL) {
  call <- current_env()
  check_supplied(x)
  weights <- check_weights(weights)
  rebalance <- check_rebalance(rebalance)
  calendar <- check_choice(calendar, c("common", "union"))
  assets <- portfolio_assets(x, data_options(list(..., tz = tz), call), call)
  weights <- match_weights(weights, names(assets), call)
  if (!is.null(names(assets))) assets <- assets[names(weights)]

  aligned <- line_up_assets(assets, calendar, tz, call)
  dated <- inherits(aligned$time, c("Date", "POSIXct"))
  periods <- rebalancing_periods(aligned$rows, rebalance, dated, call)
  columns <- portfolio_columns(aligned$series, weights, aligned$rows, periods)
  if (!is.null(aligned$time)) columns <- c(list(time = aligned$time), columns)
  check_solvent(columns, call)
  report_portfolio(weights, had_rv = "rv" %in% unlist(lapply(assets, names)))
  zoneless <- is_zoneless(assets[[1]])
  report_long_gaps(columns)
  report_stale_assets(assets)
  structure(new_market_data(columns), zoneless = if (zoneless) TRUE)
}

# The return across a gap is kept, so that the returns add up to the portfolio's value.
report_long_gaps <- function(columns) {
  rows <- seq_along(columns$ret)
  series <- c(columns, list(row = rows, group = rep(1L, length(rows))))
  report_gaps(series)
}

# The reader has taken out their returns, but the portfolio's value must follow their prices.
report_stale_assets <- function(assets) {
  is_stale <- function(one) {
    length(which(is.na(one$ret[-1]) & diff(one[["price"]] %||% NA) == 0)) >= 5
  }
  stale <- names(Filter(is_stale, assets))
  if (length(stale) > 0) {
    warn_risk(
      c(
        "The portfolio's returns lack the risk of {name_some(stale)} while the price stands still.",
        i = "{.fn fit_portfolio} allows for such days."
      ),
      class = "stale"
    )
  }
}

check_weights <- function(weights, call = caller_env()) {
  check_supplied(weights, call = call)
  if (is.list(weights) && all(lengths(weights) == 1)) weights <- unlist(weights)
  if (is.array(weights)) weights <- drop(weights)
  values <- check_numbers(weights, call = call)
  labels <- names(weights)
  if (!is.null(labels) && (!rlang::is_named(weights) || anyDuplicated(labels) > 0)) {
    abort_risk(
      "{.arg weights} must have a different name for each asset, or no names.",
      class = "argument", call = call
    )
  }
  if (all(values == 0)) {
    abort_risk("{.arg weights} must not all be zero.", class = "argument", call = call)
  }
  if (abs(sum(values)) > largest_net_weight) {
    abort_risk(
      c(
        "{.arg weights} are shares of the portfolio's value, but add up to {sum(values)}.",
        i = "Write 60% as 0.6, and divide amounts of money by their total."
      ),
      class = "argument", call = call
    )
  }
  rlang::set_names(values, labels)
}

# More than this is far likelier to be percent or money than leverage.
largest_net_weight <- 10

check_rebalance <- function(rebalance, call = caller_env()) {
  if (rlang::is_bool(rebalance)) {
    return(if (rebalance) "always" else "never")
  }
  choices <- c("always", "daily", "weekly", "monthly", "quarterly", "yearly", "never")
  check_choice(rebalance, choices, call = call)
}

# The weights that are not zero, named by asset.
match_weights <- function(weights, assets, call) {
  if (is.null(assets)) {
    return(check_lone_weight(weights, call))
  }
  if (is.null(names(weights))) {
    if (length(weights) != length(assets)) {
      abort_risk(
        c(
          "{.arg weights} has {length(weights)} value{?s}, but {.arg x} has {length(assets)}
           asset{?s}.",
          i = "Give one weight for each of {.val {assets}}, or name the weights."
        ),
        class = "argument", call = call
      )
    }
    names(weights) <- assets
    if (length(unique(weights)) > 1) {
      inform_risk("Weights: {paste(assets, signif(weights, 4), sep = ' = ')}.", class = "weights")
    }
  }
  check_known_assets(names(weights), assets, "weights", call)
  weights[weights != 0]
}

check_lone_weight <- function(weights, call, arg = "weights") {
  if (length(weights) > 1) {
    abort_risk(
      c(
        "{.arg {arg}} has {length(weights)} values, but the data was read as one asset.",
        i = "Name the assets' columns as {.arg price}, or the column of their names as
             {.arg asset}."
      ),
      class = "argument", call = call
    )
  }
  weights
}

# Between rebalancings the holdings are fixed, so the value is linear in the prices. One asset is
# lined up at a time, which keeps memory to a few columns however many there are.
portfolio_columns <- function(series, weights, rows, periods) {
  size <- length(periods)
  ends_period <- c(periods[-1] != periods[-size], TRUE)
  # Places in c(start, rows): where each period's holdings were bought, and each row's period.
  bought <- c(1, which(ends_period) + 1)
  period <- cumsum(c(TRUE, ends_period[-size]))
  lead_in <- lead_in_returns(series, rows$time[1])
  has_open <- all(vapply(series, function(one) "open" %in% names(one), NA))

  growth <- open_growth <- 1
  for (k in seq_along(series)) {
    prices <- prices_at(series[[k]], rows$time, has_open)
    cost <- c(prices$close[1] / exp(lead_in[k] %||% 0), prices$close)[bought[period]]
    growth <- growth + weights[[k]] * (prices$close / cost - 1)
    if (has_open) open_growth <- open_growth + weights[[k]] * (prices$open / cost - 1)
  }
  capital <- 100 * cumprod(c(1, growth[ends_period]))[period]
  value <- capital * growth
  ret <- diff(log(pmax(c(if (is.null(lead_in)) NA else 100, value), 0)))
  c(list(price = value, ret = ret), if (has_open) list(open = capital * open_growth))
}

check_solvent <- function(columns, call) {
  row <- which(!(is.finite(columns$price) & columns$price > 0))[1]
  if (is.na(row)) {
    return(invisible())
  }
  lost <- isTRUE(columns$price[row] <= 0)
  abort_risk(
    c(
      paste(
        if (lost) "The portfolio loses all its value" else "The portfolio grows out of range",
        if (is.object(columns[["time"]])) "at {format(columns$time[row])}," else "at row {row},",
        "and has no log return from there on."
      ),
      i = "Check that day's prices, use smaller {.arg weights}, or {.arg rebalance} more often."
    ),
    class = "ruin", call = call
  )
}

report_portfolio <- function(weights, had_rv) {
  total <- signif(sum(weights), 6)
  if (total > 1) {
    warn_risk(
      c(
        "{.arg weights} add up to {total}, so the excess over 1 is borrowed, at no interest.",
        i = "If you meant no leverage, divide them by their sum."
      ),
      class = "weights"
    )
  } else if (total < 1) {
    inform_risk(
      "{.arg weights} add up to {total}, so the rest is held in cash, at no interest.",
      class = "weights"
    )
  }
  if (had_rv) {
    inform_risk(
      c(
        "Dropped {.field rv}: a portfolio's realized variance cannot be made from its assets'.",
        i = "Combine intraday prices and then call {.fn realized_variance}, or use {.fn fit_garch}."
      ),
      class = "dropped"
    )
  }
}
