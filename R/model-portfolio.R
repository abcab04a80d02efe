# The portfolio model. Matrices have a column for each asset that is not cash.
#   parameters  the `assets`; the blend; each one's level, leverage, drift and `centre`; the
#               `long_run` mean of z z'; the past days made `white`; rebalance, block and calendar
#   state       the filters' `averages`; the `recent` mean of z z' and today's `correlation`; the
#               past days' shocks `z` under it, whose moves are abs(z + `offset`)
#   positions   the value of value_positions()
#   fit         each of the `assets`' market data, and their `returns` at the times in `data`

is_portfolio <- function(model) inherits(model, "horizonrisk_portfolio")

check_portfolio <- function(model, call) {
  check_supplied(model, call = call)
  if (!is_portfolio(model)) {
    abort_argument("a portfolio, as `fit_portfolio()` returns", model, "model", call)
  }
  check_model(model, call = call)
}

#' @export
model_book.horizonrisk_portfolio <- function(model) model$positions[c("capital", "money")]

# Each modelled asset's share of the capital.
risky_weights <- function(model) {
  positions <- model$positions
  positions$position[match(model$parameters$assets, positions$asset)] / positions$capital
}

# What src/portfolio_glue.cpp needs of the assets that are `held`, by place or by flag. `trading` is
# the book's own rebalancing, or a pace at which each asset is closed over its `days`.
book_inputs <- function(model, held = risky_weights(model) != 0,
                        trading = model$parameters$rebalance, days = 1) {
  parameters <- model$parameters
  weight <- risky_weights(model)
  each <- c(
    parameters[c("level", "leverage", "drift")],
    list(offset = model$state$offset, weight = weight, days = rep_len(days, length(weight)))
  )
  c(
    lapply(each, `[`, held),
    lapply(model$state[c("averages", "z")], function(x) x[, held, drop = FALSE]),
    list(blend = parameters$blend, block = parameters$block, trading = trading)
  )
}

#' @export
path_process.horizonrisk_portfolio <- function(model, days, call) {
  cpp_portfolio_process(book_inputs(model))
}

#' @export
warn_beyond_sample.horizonrisk_portfolio <- function(model, alpha) {
  warn_few_shocks(nrow(model$state$z), alpha)
}

# Tomorrow's expected move of each asset, from the model or from its book_inputs().
next_scales <- function(parameters, averages) {
  tomorrow <- matrix(NA_real_, 1, ncol(averages))
  drop(cpp_portfolio_filter(parameters, averages, tomorrow)$scales)
}

# Each position's gain tomorrow on each past day, as a share of the capital.
first_day_gains <- function(book) {
  by_column <- function(x) rep(x, each = nrow(book$z))
  logs <- by_column(book$drift) + by_column(next_scales(book, book$averages)) * book$z
  by_column(book$weight) * expm1(logs)
}

# The engine's days are changes in the gain, and simulate() gives log returns on the capital.
#' @export
draw_paths.horizonrisk_portfolio <- function(model, days, paths, call) {
  ret <- NextMethod()$ret
  worth <- rep(1, paths)
  for (day in seq_len(days)) {
    before <- worth
    worth <- pmax(before + ret[day, ], 0) * (before > 0)
    ret[day, ] <- ifelse(before > 0, log(worth / before), 0)
  }
  if (any(worth == 0)) {
    warn_risk(
      c(
        "{count_of(sum(worth == 0), 'path')} lost all the capital, with a log return of -Inf.",
        i = "{.fn horizon_risk} gives the size of such losses."
      ),
      class = "ruin"
    )
  }
  list(ret = ret, variance = array(NA_real_, dim(ret)))
}

#' Try other positions in the same assets
#'
#' Shows what a trade would do to a portfolio's risk, with no new fit. The positions given replace
#' the old ones, so an asset that they do not name is no longer held.
#'
#' @param model A portfolio, from [fit_portfolio()].
#' @param weights,amounts The new positions, as for [fit_portfolio()]. They can name only assets
#'   that the fit had, if only with a position of zero, and cash.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @return The portfolio with its new positions, and the same start.
#' @examples
#' book <- fit_portfolio(EuStockMarkets, amounts = c(DAX = 5e6, SMI = 3e6, CAC = 0))
#' hedged <- with_positions(book, amounts = c(DAX = 5e6, SMI = 3e6, CAC = -4e6))
#' horizon_risk(list(now = book, hedged = hedged), horizon = 10, alpha = 0.01)
#' @export
with_positions <- function(model, weights = NULL, ..., amounts = NULL) {
  call <- current_env()
  check_dots(...)
  check_portfolio(model, call)
  given <- check_positions(weights, amounts, call)
  positions <- reposition(model, given, latest_assets(model), call)
  report_leverage(positions)
  model$positions <- positions
  model
}

# Every modelled asset has a position, and keeps its group unless it is given another.
reposition <- function(model, given, assets, call) {
  old <- model$positions
  named <- names(given$values)
  check_known_assets(
    named[!is_cash_name(named)], names(assets), given$arg, call,
    where = "the fit, which has only the assets that its own positions named"
  )
  given$values <- name_positions(given, names(assets), call)
  unheld <- setdiff(names(assets), names(given$values))
  given$values <- c(given$values, rlang::rep_named(unheld, 0))
  groups <- old$group[match(names(given$values), old$asset)]
  if (!is.null(given$group)) groups[seq_along(given$group)] <- given$group
  given["group"] <- list(groups[seq_along(given$values)])
  positions <- value_positions(given, last_prices(assets), call)
  check_some_risk(positions, model$parameters$assets, call)
  positions
}

check_some_risk <- function(positions, risky, call) {
  if (all(positions$position[positions$asset %in% risky] == 0)) {
    abort_data(
      c(
        "The portfolio holds only cash, or assets whose returns are constant, and so has no risk.",
        i = "Check the positions, and that the right columns of prices were read."
      ),
      "constant", call
    )
  }
}

report_leverage <- function(positions) {
  if (positions$money) {
    return(invisible())
  }
  net <- signif(sum(positions$position), 3)
  gross <- signif(sum(abs(positions$position)), 3)
  if (gross > 2 * largest_net_weight) {
    warn_risk(
      c(
        "The positions are worth {money_labels(gross)} times the capital.",
        i = "In {.arg weights}, write 60% as 0.6. Give money as {.arg amounts}."
      ),
      class = "weights"
    )
  } else if (net != 1) {
    rest <- if (net > 1) "the excess over 1 is borrowed" else "the rest is held in cash"
    text <- sprintf("The weights add up to %s, so %s, at no interest.", round(net, 6), rest)
    inform_plainly(text, class = "weights")
  }
}
