#' Check and tidy market data
#'
#' The one door for data: it finds the columns, puts the rows in order, turns everything into
#' decimals and says what it assumed. Every `fit_*()` function passes its data through it.
#'
#' @section Columns:
#' Columns that are not named are found by their usual names in the main European languages,
#' Chinese, Japanese and Korean, with the adjusted close preferred, and otherwise by their values.
#' Several columns of one kind, or names such as `SPY.Close` and `QQQ.Close`, are several assets,
#' and a constant price among them is cash. The message names any other column of numbers that was
#' left out, bar the usual opens and volumes. Bids and asks give their midpoint.
#' Returns come from the prices unless there is a column of returns, and models use the returns: so
#' after correcting a price in the result, call `market_data(x, price = "price")`.
#'
#' @section Highs and lows:
#' `range` is the log true range: the log of the highest over the lowest of the day's high, low and
#' close and the close before. Where the price is an adjusted close, the high and low are measured
#' against the raw close. It is `NA` where the high is not above the low, where it passes the day's
#' move by 0.5, and where the close lies outside them day after day. Highs and lows that belong to
#' the next row's return, as in some vendors' currency files, are left out with a warning; it takes
#' some 50 to 100 such rows to tell.
#'
#' @section Units:
#' Returns are decimal if they are below about 0.05 a day, and percent if above 0.18. In between,
#' prices beside them, the column's name or weekend trading must settle it, or it is an error. A
#' pegged currency in percent can fall below 0.05, and needs `units`.
#'
#' The units of `rv` are those that fit the returns beside it. On its own it is decimal variance
#' below 0.0015, and percent squared from 0.15 to 40 if it varies as much as a variance does. An
#' annualised variance on its own can fall in either range and be read as daily: below 0.0015 for a
#' quiet asset or a short, calm sample, and above 0.15 for a volatile one. So give `rv_units` for
#' annualised figures. A year has 252 days, or 365 if the rows cover all seven days.
#'
#' @section Faults in the data:
#' * Rows are sorted and exact repeats dropped. Two different rows for one day are an error,
#'   whereas trades may share a stamp.
#' * Missing values, and prices or variances that are not positive, are left out with a warning. A
#'   row that only lacks its price is dropped as a holiday. A missing return or variance stays as
#'   `NA`, so that the other days keep their places.
#' * A negative price has a warning of its own, unless it is CRSP's mark for a bid-ask midpoint.
#' * Five or more unchanged prices at the end, if the series is not usually so still, are taken for
#'   an asset that has stopped trading, and 20 or more before then for a suspension. Their returns
#'   are `NA`, with a warning, unless `outliers` is `"keep"`.
#' * Prices that move like a variance, or are named and sized like yields, give a warning. Yields
#'   under a name such as `Close` cannot be told from a cheap share.
#' * A gap of over 14 days gives a warning, unless it is a holiday of up to three weeks that comes
#'   back in other years. The return across it is `NA` if the missing days could add up to it. One
#'   that is over three times their usual move, or over 31% down within five weeks, is kept.
#' * A variance a thousand times from its neighbours, or a move like an unadjusted split or a bad
#'   tick, gives a warning with the dates: see `outliers`. A move is taken as real if the day's high
#'   and low are far apart too: by a sixth of it, and three times the recent daily move.
#'
#' @param x A data frame, matrix, xts, zoo, ts or vector; wide or long.
#' @param ... Must be empty.
#' @param time The name or number of the column of dates or stamps. Give two for a date and a time
#'   of day, or three for year, month and day.
#' @param price,returns,rv The names or numbers of the columns of prices, returns and realized
#'   variance. Several are the assets of a wide table. A vector is column 1.
#' @param asset The name or number of the column that tells assets apart in a long table.
#' @param units `"decimal"` or `"percent"`: the units of the returns, or of a variance on its own.
#' @param rv_units `"decimal"` or `"percent"` for a daily variance; `"annualised"` or
#'   `"annualised_percent"`; or, for its square root, `"volatility"`, `"volatility_percent"`,
#'   `"annualised_volatility"` or `"annualised_volatility_percent"`.
#' @param return_type `"log"` or `"simple"`. Returns are taken as log returns unless the prices
#'   beside them, or a name such as `pct_change`, show otherwise.
#' @param outliers What to do with suspect variances and moves: `"warn"` and keep them, `"keep"`
#'   them quietly, or `"drop"` them.
#' @param tz The time zone of intraday stamps, from [OlsonNames()]. Without it, stamps that have no
#'   zone keep their clock time and are labelled UTC. Daily stamps keep their own calendar day,
#'   except that those in UTC, if not at midnight, take their day in `tz`.
#' @param date_order `"dmy"`, `"mdy"` or `"ymd"`, for dates whose order the column does not settle.
#' @param decimal_mark `"."` or `","`, for numbers whose mark the table does not settle.
#' @param high,low The names or numbers of the columns of daily highs and lows, one for each price.
#' @return A tibble with those of these columns that are known, in time order within each asset:
#'   `asset`, `time` (a date, or a date-time for intraday rows), `price`, `ret` (the decimal log
#'   return, missing for the first price) and `rv` (the decimal daily variance). Intraday bars keep
#'   their `open`, and the columns of [realized_variance()] are kept too. Daily highs and lows
#'   give a last column, `range`.
#' @seealso [read_market_data()] for files, and [describe_data()].
#' @examples
#' prices <- data.frame(
#'   Date = c("15/01/2024", "12/01/2024", "11/01/2024"),
#'   Close = c("1,204.50", "1,198.25", "1,210.00")
#' )
#' market_data(prices)
#'
#' # Four assets, side by side
#' market_data(EuStockMarkets)
#'
#' market_data(c(0.4, -1.2, 0.3), returns = 1, units = "percent", return_type = "simple")
#' @export
market_data <- function(x, ..., time = NULL, price = NULL, returns = NULL, rv = NULL,
                        asset = NULL, units = NULL, rv_units = NULL, return_type = NULL,
                        outliers = c("warn", "keep", "drop"), tz = NULL, date_order = NULL,
                        decimal_mark = NULL, high = NULL, low = NULL) {
  call <- current_env()
  check_supplied(x)
  check_dots(...)
  if (missing(outliers)) outliers <- NULL
  as_market_data(x, data_options(mget(names(data_option_checks)), call), "x", call)
}

check_columns <- function(most) {
  function(x, arg, call) {
    valid <- (is.character(x) || is.numeric(x)) &&
      all(length(x) >= 1, length(x) <= most, !is.na(x), !duplicated(x))
    if (!valid) abort_argument("the name or number of a column", x, arg, call)
    as.vector(x)
  }
}

check_among <- function(...) function(x, arg, call) check_choice(x, c(...), arg, call)

data_option_checks <- list(
  time = check_columns(3), price = check_columns(Inf), returns = check_columns(Inf),
  rv = check_columns(Inf), asset = check_columns(1),
  units = function(x, arg, call) check_units(x, arg, call),
  rv_units = function(x, arg, call) {
    if (rlang::is_string(x)) x <- sub("annualized", "annualised", x, fixed = TRUE, useBytes = TRUE)
    check_choice(x, rownames(variance_units), arg, call)
  },
  return_type = check_among("log", "simple"), outliers = check_among("warn", "keep", "drop"),
  tz = function(x, arg, call) check_clock_zone(x, arg, call),
  date_order = check_among("dmy", "mdy", "ymd"), decimal_mark = check_among(".", ","),
  high = check_columns(Inf), low = check_columns(Inf)
)

# market_data()'s arguments, checked. Each has its entry, NULL if not given, so that `$` is exact.
data_options <- function(given, call) {
  names <- rlang::names2(given)
  unknown <- !names %in% names(data_option_checks)
  do.call(check_dots, c(lapply(given[unknown], is.null), list(call = call)))
  if (anyDuplicated(names) > 0) {
    abort_risk("{.arg {names[duplicated(names)]}} is given twice.", class = "argument", call = call)
  }
  lapply(rlang::set_names(names(data_option_checks)), function(name) {
    if (!is.null(given[[name]])) data_option_checks[[name]](given[[name]], name, call)
  })
}

as_market_data <- function(x, options, arg, call) {
  reread <- if (is_unsettled(x, options$sample)) read_as_sample(x, options, call)
  if (!is.null(reread)) {
    return(reread)
  }
  if (is_intact_data(x) && asks_nothing_new(x, options)) {
    return(x)
  }
  table <- as_table(x, arg, call)
  table$trusted <- is_market_data(x)
  # A data frame made from market data keeps its record.
  if (is.list(x) && !is.null(attr(x, "record", exact = TRUE))) table$earlier <- x
  data <- tidy_table(table, options, call)
  if (is_zoneless(x) && is.null(options$tz)) attr(data, "zoneless") <- TRUE
  data
}

# Options that repeat how market data was read do not convert it a second time.
asks_nothing_new <- function(x, options) {
  given <- Filter(length, options[names(data_option_checks)])
  record <- attr(x, "record", exact = TRUE)
  is_settled <- function(name) {
    settled <- c(record$settled[[name]], if (name %in% c("units", "rv_units")) "decimal")
    all(given[[name]] %in% settled)
  }
  all(vapply(names(given), is_settled, NA))
}
