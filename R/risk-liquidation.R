#' The risk of closing a portfolio, when each position takes its own time
#'
#' A large or illiquid position cannot be sold in a day, and a hedge that is lifted early leaves
#' the rest exposed. This follows the book until every position is closed, and sets its ES beside
#' that of the Basel liquidity-horizon formula. Positions are not rebalanced on the way, and selling
#' is taken not to move prices.
#'
#' With the distinct `days` as `D[1] < D[2] < ...` and `D[0] = 0`, the Basel figure is
#' `sqrt(sum(ES[j]^2 * (D[j] - D[j - 1]) / 10))`, where `ES[j]` is the 10-day ES of the positions
#' held for `D[j]` days or more. It is exact for independent normal days, small moves and
#' `pace = "at_once"`, and it does not change with `pace`.
#'
#' @inheritParams risk_contributions
#' @param days The trading days that each position takes to close, up to 2,520: one number for all,
#'   a vector named by asset or by the positions' groups, or a table of names and days.
#'   Cash needs none.
#' @param pace `"at_once"` holds each position in full and closes it on its last day. `"evenly"`
#'   closes an equal number of its units at each close until then.
#' @param tolerance The relative numerical error to work towards. `NULL` is 0.005.
#' @return A tibble with a row for each `alpha`. `var` and `es` are simple losses by the time that
#'   the book is closed, `es_sqrt` is the Basel figure, and `ratio` is `es / es_sqrt`: above 1, the
#'   formula understates the risk. `error` is the relative numerical error of `var`, and `as_of`
#'   the last day that the forecast has seen.
#' @references Basel Committee on Banking Supervision (2019). *Minimum capital requirements for
#'   market risk*, MAR33.4.
#' @examples
#' book <- fit_portfolio(EuStockMarkets, amounts = c(DAX = 5e6, SMI = 3e6, FTSE = -4e6))
#' liquidation_risk(book, days = c(DAX = 20, SMI = 40, FTSE = 10))
#' liquidation_risk(book, days = c(DAX = 20, SMI = 40, FTSE = 10), pace = "evenly")
#' @export
liquidation_risk <- function(model, days, alpha = 0.025, ..., pace = c("at_once", "evenly"),
                             value = 1, tolerance = NULL) {
  call <- current_env()
  check_dots(...)
  check_portfolio(model, call)
  check_supplied(days)
  days <- check_days_to_close(days, model, call)
  alpha <- unique(check_alpha(alpha))
  pace <- check_choice(pace, c("at_once", "evenly"))
  value <- check_number(value, above = 0)
  check_value_wanted(value != 1, model$positions$money, call)
  tolerance <- check_tolerance(tolerance) %||% engine_tolerance
  warn_beyond_sample(model, alpha)

  held <- risky_weights(model) != 0
  tail_of <- function(book, horizon) {
    levels <- sorted_distinct(alpha)
    exposure <- new_exposure(loss = "simple")
    process <- cpp_portfolio_process(book)
    tail <- cpp_path_tails(process, horizon, levels, exposure, tolerance, engine_seed)
    check_solved(tail[c("var", "es")], horizon, call)
    lapply(tail, `[`, match(alpha, levels))
  }
  book <- book_inputs(model, held, pace, days)
  steps <- sorted_distinct(days[held])
  tail <- tail_of(book, max(steps))
  stages <- map_steps(steps, function(step) {
    tail_of(book_inputs(model, held & days >= step, "never"), basel_days)$es
  })
  es_sqrt <- sqrt(drop(do.call(cbind, stages)^2 %*% diff(c(0, steps))) / basel_days)
  rows <- list(
    alpha = alpha, var = tail$var, es = tail$es, es_sqrt = es_sqrt,
    ratio = ifelse(is_negligible(es_sqrt, book), NA_real_, tail$es / es_sqrt),
    error = settle_book_accuracy(tail, rep(max(steps), length(alpha)), tolerance, book),
    as_of = rep(model_as_of(model), length(alpha))
  )
  new_book_result(scale_losses(rows, value * model$positions$capital), "liquidation", model, value)
}

basel_days <- 10

# The days of each modelled asset. An asset's own come before its group's.
check_days_to_close <- function(days, model, call) {
  if (is.data.frame(days)) days <- days_in_table(days)
  names <- names(days)
  days <- check_numbers(days, min = 1, max = longest_daily_horizon, whole = TRUE, call = call)
  assets <- model$parameters$assets
  if (is.null(names) && length(days) == 1) {
    return(rep(days, length(assets)))
  }
  if (is.null(names) || anyDuplicated(names) > 0) {
    abort_risk(
      "{.arg days} must be one number, or have a different name for each asset.",
      class = "argument", call = call
    )
  }
  positions <- model$positions
  known <- c(positions$asset, unique(stats::na.omit(positions$group)))
  check_known_assets(names, known, "days", call, where = "the portfolio")
  place <- match(assets, names)
  groups <- positions$group[match(assets, positions$asset)]
  if (!is.null(groups)) place[is.na(place)] <- match(groups, names)[is.na(place)]
  lacking <- assets[is.na(place) & risky_weights(model) != 0]
  if (length(lacking) > 0) {
    abort_risk("{.arg days} leaves out {name_some(lacking)}.", class = "argument", call = call)
  }
  replace(days[place], is.na(place), 1)
}

# Any other table is left as it is, to be refused.
days_in_table <- function(table) {
  numeric <- unname(vapply(table, is.numeric, NA))
  if (!identical(sort(numeric), c(FALSE, TRUE))) {
    return(table)
  }
  stats::setNames(table[[which(numeric)]], asset_names(table[[which(!numeric)]]))
}

#' @export
print.horizonrisk_liquidation <- function(x, ..., n = NULL) {
  heading <- c("Risk until each position is closed", describe_loss(common_meaning(x)))
  print_result(x, paste(heading, collapse = ": "), risk_formats, n)
}
