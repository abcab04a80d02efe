#' Daily realized variance from intraday prices
#'
#' Samples each day's bars or trades on a regular grid and adds up the squared log returns. The
#' result is daily market data, ready for [fit_har()] and the other fits.
#'
#' @section Sampling:
#' The grid starts at the session's open, or at midnight, and each point takes the last price at or
#' before it. Of several prices with one stamp the last counts. A day runs from its first price to
#' its last, so a half day just has fewer returns, and no return crosses the overnight gap. A pause
#' within the session, such as a lunch break, is spanned by one return.
#'
#' A market that trades round the clock has no gap. If one day opens as the other closes, and the
#' prices either side are at most 30 minutes or one bar apart, the new day starts from the old
#' one's close.
#'
#' @section Bars:
#' Rows with an open as well as a close are bars, and the day's first return starts from the first
#' bar's open. They are taken to be stamped at their start, as most vendors' are, unless more of
#' them are stamped at the session's close than at its open. A message says which. Without an open,
#' each price is taken to hold at its stamp. `stamp` overrides both rules.
#'
#' @section Time zones:
#' Days and `session` follow the clock of `tz`, daylight saving included. Stamps that have a zone
#' are converted to that clock, and stamps without one are taken to be on it already. Many readers
#' label stamps without a zone as UTC. If such stamps fit `session` as they stand but not once
#' converted, they are left as they stand, with a warning.
#'
#' @param x Intraday prices of one asset or many, in any form that [market_data()] takes.
#' @param ... Passed to [market_data()], such as `time`, `price` and `asset` to name columns.
#'   Its rules for long gaps and `outliers` apply to the daily rows too.
#' @param every The sampling interval: text such as `"30 sec"`, `"5 min"` or `"1 hour"`, or a
#'   [difftime]. If the bars are longer their own length is used, with a warning.
#' @param session The opening and closing times, such as `c("09:30", "16:00")`. Prices outside are
#'   left out. A session that crosses midnight, such as `c("18:00", "17:00")`, is dated by its
#'   close, and equal times give a 24-hour day that ends then. `NULL` uses whole calendar days.
#' @param tz The market's time zone, such as `"America/New_York"`. By default, that of the stamps.
#' @param stamp Whether a row is stamped at the `"start"` or the `"end"` of its bar. A trade counts
#'   as `"end"`.
#' @param subsample The number of evenly staggered grids to average `rv` and `bipower` over. With
#'   one-minute prices, `every = "5 min"` and `subsample = 5` use every price and give a steadier
#'   estimate.
#' @param thin_below A day is thin if it has a new price in fewer intervals than this share of the
#'   median day's. The default passes a half day in New York.
#' @return Market data with a row for each asset and day that has a price in the session:
#'
#'   * `asset`, if `x` names assets, and `time`, the date.
#'   * `price`, the session's last price, and `ret`, the log return from the close before.
#'   * `rv`, the sum of squared returns within the session. It is missing on a day with one price.
#'   * `bipower`, \eqn{\pi / 2} times the sum of products of adjacent absolute returns, which a jump
#'     hardly moves. It is missing on a day with fewer than two returns.
#'   * `n`, the number of returns, counting the zero return of an interval with no new price.
#'   * `thin`, whether the day has too few prices for `rv` to be trusted.
#' @seealso [portfolio_data()] for the realized variance of a portfolio.
#' @examples
#' # Three days of simulated one-minute prices, with 1% volatility a day
#' opens <- as.POSIXct("2024-03-04 09:30", tz = "America/New_York") + 86400 * 0:2
#' prices <- data.frame(time = rep(opens, each = 391) + 60 * 0:390)
#' prices$price <- 100 * exp(cumsum(rnorm(nrow(prices), sd = 0.01 / sqrt(390))))
#'
#' realized_variance(prices)
#' realized_variance(prices, every = "10 min", session = c("10:00", "15:30"), subsample = 10)
#' @export
realized_variance <- function(x, ..., every = "5 min", session = NULL, tz = NULL,
                              stamp = c("auto", "start", "end"), subsample = 1, thin_below = 0.5) {
  call <- current_env()
  check_supplied(x)
  options <- data_options(list(..., tz = tz), call)
  settings <- list(
    every = check_interval(every), session = check_session(session), tz = options$tz,
    stamp = check_choice(stamp, c("auto", "start", "end")),
    subsample = check_number(subsample, min = 1, max = 3600, whole = TRUE),
    thin_below = check_number(thin_below, min = 0, max = 1)
  )
  ticks <- intraday_ticks(x, options, call)
  measure <- function(one) measure_asset(one, settings, call)
  named <- !is.null(names(ticks))
  assets <- if (named) map_assets(ticks, measure, call)$values else lapply(ticks, measure)
  days <- vctrs::vec_rbind(!!!lapply(assets, `[[`, "days"), .names_to = if (named) "asset")
  report_sampling(lapply(assets, `[[`, "plan"), settings)
  report_thin_days(days)
  new_market_data(screen_days(as.list(days), options$outliers %||% "warn"))
}

measure_asset <- function(ticks, settings, call) {
  plan <- sampling_plan(ticks, settings, call)
  measures <- cpp_realized_measures(
    ticks$time, ticks$price, ticks$open %||% double(), plan$calendar$open, plan$calendar$close,
    every = plan$every, grids = settings$subsample,
    stamp = match(plan$stamp, c("instant", "start", "end")) - 1L,
    bar = plan$bar, longest_pause = max(plan$bar, longest_trading_pause)
  )
  measures <- vctrs::new_data_frame(c(list(day = plan$calendar$day), measures))
  measures <- vctrs::vec_slice(measures, measures$rows > 0)
  check_sampled(measures, ticks, plan$tz, call)
  list(days = daily_rows(measures, settings$thin_below), plan = plan)
}

longest_trading_pause <- 30 * 60

check_sampled <- function(measures, ticks, tz, call) {
  if (nrow(measures) == 0) {
    abort_risk(
      c(
        "No price in {.arg x} falls within {.arg session}.",
        i = "The first is at {format(.POSIXct(ticks$time[1], tz), '%H:%M')} on the session's clock.
             Check {.arg session} and {.arg tz}."
      ),
      class = "session", call = call
    )
  }
  if (all(measures$n == 0)) abort_not_intraday(call)
}

daily_rows <- function(measures, thin_below) {
  typical <- stats::median(measures$fresh[measures$fresh > 0])
  vctrs::data_frame(
    time = .Date(measures$day),
    price = measures$price,
    ret = c(NA, diff(log(measures$price))),
    rv = replace(measures$rv, measures$n < 1, NA),
    bipower = replace(measures$bipower, measures$n < 2, NA),
    n = as.integer(measures$n),
    thin = measures$fresh < max(thin_below * typical, 1)
  )
}

report_thin_days <- function(days) {
  thin <- which(days$thin)
  if (length(thin) > 0) {
    inform_risk(
      c(
        "{length(thin)} day{?s} {?is/are} thin, with few prices, first
         {paste(c(days[['asset']][thin[1]], format(days$time[thin[1]])), collapse = ' on ')}.",
        i = "To leave thin days out, keep the rows where {.field thin} is `FALSE`."
      ),
      class = "thin"
    )
  }
}

# Treats long gaps and suspect values in derived `columns` as market_data() does in daily rows.
screen_days <- function(columns, outliers) {
  rows <- seq_along(columns$ret)
  group <- vctrs::vec_group_id(columns[["asset"]] %||% integer(length(rows)))
  series <- c(columns, list(row = rows, group = c(group)))
  treat_outliers(screen_gaps(series), outliers)[names(columns)]
}
