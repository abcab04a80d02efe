#' Fit one model to all the assets of a portfolio
#'
#' Each asset has its own [multiscale][fit_multiscale()] volatility, from its closes. A simulated
#' day is a past day of the whole market, rescaled to today's volatilities and given today's
#' correlations, so crashes hit many assets at once as they did then. [horizon_risk()] answers for
#' the whole book, [risk_contributions()] splits the answer by position, and [liquidation_risk()]
#' gives each position its own time to close.
#'
#' **All prices and amounts must be in one currency.** Convert them first, day by day, or the risk
#' of the exchange rates is left out. So are interest, borrowing fees and trading costs.
#'
#' @section Capital and losses:
#' With `weights`, results are shares of a capital of 1. With `amounts` they are money, and the
#' capital is the book's net value or, where that is under a tenth of the gross value, the gross.
#' The capital matters only to log losses, to returns and to daily rebalancing.
#'
#' A loss can pass the capital. It is then reported in full as a simple loss, and is infinite as a
#' log loss. A rebalanced book that has lost its capital stops trading.
#'
#' A short's mean loss in the tail can be infinite. So with shorts worth `S` and longs worth `L`,
#' ES counts a loss as at most the larger of `10 * VaR + 9 * S` and `L + 9 * S`, which is roughly a
#' tenfold rise in every short. `side = "short"` takes the other side of each of the book's
#' positions, as they are held or rebalanced.
#'
#' @section Real books:
#' * Only the assets that the positions name are modelled or warned of. A position of zero keeps an
#'   asset in the model for [with_positions()]. One that has no prices is an error.
#' * Cash has no risk. It is an asset whose price never moves, or one without prices that is called
#'   "cash" or "cash and equivalents".
#' * An asset that was listed late, suspended for over two weeks, or has stopped trading does not
#'   shorten the others' history. Its missing days are filled by a regression on the other assets,
#'   plus its own residuals. It needs 20 returns, and gives a warning with fewer than 125.
#' * A move across a suspension counts as one day's. A price that is unchanged for 20 days counts as
#'   suspended. An asset whose prices end early keeps its last volatility, with a warning.
#' * If only the last few days lack an asset's price, the forecast starts before them, and warns.
#' * The same asset may come twice, and there may be more assets than days.
#'
#' @section What it answers:
#' [return_quantile()], [return_density()] and [simulate()] give log returns on the capital. A
#' simulated path that loses it all has a return of `-Inf` that day, and of 0 after.
#' [tidy()], [coef()] and [augment()] have each asset's figures, and [summary()] its volatility.
#' The book has no single variance, so [variance_moments()] and the like refuse it, as do
#' [with_crashes()] and `horizon_risk(level = )`.
#'
#' `with_state(data = )` takes new days, one at a time or together. Weights and amounts stay as they
#' were given, and quantities are valued at the new prices. `with_state(date = )` is a stress test:
#' today's positions, with the volatilities and correlations of that day. An asset that was not yet
#' listed is then as far above its usual volatility as the others are on average.
#'
#' @param data Daily prices or returns of the assets, wide or long, in any form that [market_data()]
#'   takes, or a named list with a table for each asset. The longest needs 125 days.
#' @param weights Each asset's share of the capital, negative for a short. The rest is cash or
#'   borrowing. It is a named vector, or a table of names and numbers. A table from
#'   [read_positions()] may hold amounts or quantities instead, as its heading says. Quantities are
#'   valued at the last prices.
#' @param ... Passed to [market_data()].
#' @param amounts In place of `weights`, the money in each asset.
#' @param rebalance `"never"` holds the positions over the horizon. `"daily"` restores their shares
#'   of the capital at each close.
#' @param block The mean length of the runs of past days that a path draws. Runs carry the lag
#'   between markets that close at different hours.
#' @param calendar `"common"` leaves out a day on which some market is closed, and the next return
#'   spans it. `"union"` keeps it, with that market at its last price, which understates
#'   correlations.
#' @param drift The daily log return expected of every asset, as a decimal, or `"sample"` for each
#'   asset's own mean.
#' @return A model.
#' @seealso `vignette("portfolio")` for a worked example and the model's limits, and
#'   `vignette("methods")` for its equations.
#' @examples
#' book <- fit_portfolio(EuStockMarkets, amounts = c(DAX = 5e6, SMI = 3e6, FTSE = -2e6))
#' book
#' horizon_risk(book, horizon = c(1, 10, 63), alpha = 0.01)
#' risk_contributions(book, horizon = 10)
#' @export
fit_portfolio <- function(data, weights = NULL, ..., amounts = NULL,
                          rebalance = c("never", "daily"), block = 5,
                          calendar = c("common", "union"), drift = 0) {
  call <- current_env()
  check_supplied(data)
  given <- check_positions(weights, amounts, call)
  settings <- list(
    rebalance = check_choice(rebalance, c("never", "daily")),
    block = check_number(block, min = 1, max = longest_daily_horizon),
    calendar = check_choice(calendar, c("common", "union")), drift = check_fit_drift(drift)
  )
  assets <- book_assets(data, data_options(list(...), call), call, held = names(given$values))
  check_columns_read(names(given$values), data, assets, call)
  positions <- value_positions(given, held_prices(assets, given), call)
  priced <- positions$asset[!positions$cash]
  assets <- if (is.null(names(assets))) rlang::set_names(assets, priced) else assets[priced]
  check_book_rows(assets, call)
  risky <- !vapply(assets, is_riskless, NA)
  report_riskless(names(assets)[!risky], positions, call)

  returns <- book_returns(assets[risky], settings$calendar, call)
  check_book_sample(returns$ret, call)
  report_book_calendar(returns$notes, settings$calendar)
  warn_assets_behind(assets[risky], returns)
  warn_new_assets(returns$ret)
  report_leverage(positions)
  estimate_portfolio(assets, returns, positions, settings)
}

# A column called "Close" makes a wide table look like one asset's, and its other columns go unread.
check_columns_read <- function(named, data, assets, call) {
  read <- names(assets) %||% data_record(assets[[1]])$columns
  unread <- setdiff(intersect(named[!is_cash_name(named)], colnames(data)), read)
  if (length(unread) > 0) {
    abort_data(
      c(
        "No asset was read from the {cli::qty(unread)}column{?s} {name_some(unread)} of
         {.arg data}.",
        i = "Name the assets' columns as {.arg price} or {.arg returns}."
      ),
      "columns", call
    )
  }
}

report_riskless <- function(riskless, positions, call) {
  check_some_risk(positions, setdiff(positions$asset[!positions$cash], riskless), call)
  if (length(riskless) > 0) {
    inform_risk(
      "Took {name_some(riskless)} as cash, with no risk, since the returns are constant.",
      class = "cash"
    )
  }
}

check_book_sample <- function(ret, call) {
  if (nrow(ret) + 1 < fewest_multiscale_days) {
    abort_data(
      c(
        "{.arg data} is too short: it has {nrow(ret) + 1} day{?s} on the assets' calendar, and a
         portfolio needs at least {fewest_multiscale_days}.",
        i = "Use a longer history."
      ),
      "short", call
    )
  }
  check_overlap(ret, call)
  still <- colSums(ret != 0, na.rm = TRUE) == 0
  if (any(still)) {
    abort_data(
      "The returns of {name_some(colnames(ret)[still])} are all zero on the days that are kept.",
      "constant", call
    )
  }
}

warn_new_assets <- function(ret) {
  days <- colSums(!is.na(ret)) + 1
  new <- days[days < fewest_multiscale_days]
  if (length(new) > 0) {
    warn_risk(
      c(
        "There are few days for {name_some(sprintf('%s (%d)', names(new), new))}, so the volatility
         and correlations are rough.",
        i = "Lengthen the history with that of a similar asset."
      ),
      class = "short"
    )
  }
}

estimate_portfolio <- function(assets, returns, positions, settings) {
  blend <- multiscale_blend("close")
  centre <- colMeans(returns$ret, na.rm = TRUE)
  found <- cpp_portfolio_estimate(blend, less_by_column(returns$ret, centre))
  parameters <- c(
    list(assets = names(centre), blend = blend, centre = unname(centre)),
    found[c("level", "leverage")], settings
  )
  drift <- if (is.character(settings$drift)) centre else settings$drift
  parameters$drift <- rep_len(unname(drift), length(centre))
  days <- standardize_days(parameters, returns$ret)
  parameters <- c(parameters, cpp_portfolio_whiten(days$z))
  fit <- list(
    assets = assets, data = vctrs::data_frame(time = returns$time), nobs = nrow(returns$ret),
    leverage_variance = found$leverage_variance, returns = returns$ret
  )
  state <- portfolio_state(parameters, days$averages, parameters$long_run, days$z)
  model <- new_model("portfolio", "portfolio", parameters, state, fit)
  model$positions <- positions
  model
}
