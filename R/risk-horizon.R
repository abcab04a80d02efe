#' Value-at-Risk and Expected Shortfall by horizon
#'
#' How much can a position lose over the next `horizon` days, and how far off is the one-day
#' figure times the square root of time?
#'
#' @section Shorts and losses along the way:
#' With `R` the log return, a short position loses `exp(R) - 1`, or `R` as a log loss. Its simple ES
#' is infinite under most models, so it counts a price as at most ten times the price at the VaR.
#' VaR and log losses need no such cap. For a portfolio, `side = "short"` reverses every position.
#'
#' A margin call or a stop-loss comes on the worst day, not the last. `measure = "within"` is the
#' worst loss at any close up to the horizon, and `"drawdown"` is the largest fall from an earlier
#' peak, the start included. Only closes count. A simple drawdown is a share of the peak for a long
#' position in one asset, and of the starting capital otherwise. A portfolio's has no limit, so its
#' ES counts it as at most ten times the VaR plus nine times the gross positions. These take whole
#' days up to 2,520, and every model but [fit_historical()].
#'
#' @param model A model, a portfolio, a fit to several assets, or a named list of them. The names
#'   fill the `model` column.
#' @param horizon Horizons in trading days: whole numbers up to 2,520. A jump model also takes
#'   fractions, and a model with a longer `period` takes multiples of it. Repeats are dropped.
#' @param alpha Tail probabilities: 0.01 gives the loss that is exceeded one time in a hundred.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param loss With `R` the log return over the horizon, `"simple"` is the share of the position
#'   that is lost, `1 - exp(R)`, and `"log"` is `-R`.
#' @param value The worth of the position. Losses are multiplied by it. A portfolio of amounts or
#'   quantities is in money already, and takes none.
#' @param tolerance The relative numerical error to work towards. `NULL` is the method's own: 0.001
#'   where the model has a solver, and 0.005 where paths are simulated, as they are for the
#'   multiscale and portfolio models and for losses along the way. You get a warning if it cannot
#'   be reached, unless the VaR is so near zero that a relative error means little.
#' @param method `"auto"` uses the fastest method, and gives the same digits every time.
#'   `"simulate"` draws plain paths from R's seed, as a check. Its error is set by `paths`, and is
#'   held against `tolerance` only if you give one.
#' @param paths The number of paths for `method = "simulate"`. At least 10 must fall in the tail.
#'   The default is 100,000: fewer beyond 252 horizons, and more for an `alpha` below 0.001.
#' @param side Whether the position is long or short.
#' @param measure The loss at the `"end"` of the horizon, the worst `"within"` it, or the largest
#'   `"drawdown"`.
#' @param level For a fit to one series, the confidence level of an interval for
#'   [estimation error][estimation_error], such as 0.9.
#' @param resamples The number of simulated histories that the interval comes from.
#'
#' @return A tibble with a row for each model, asset, `alpha` and `horizon`. It holds decimals
#'   (0.02 is 2%), and prints as percent or, with `value`, as money.
#'
#'   | Column | Meaning |
#'   |---|---|
#'   | `var` | Value-at-Risk: the loss that is exceeded with probability `alpha` |
#'   | `es` | Expected Shortfall: the mean loss in that tail |
#'   | `var_sqrt` | The one-day VaR times the square root of `horizon` |
#'   | `ratio` | `var / var_sqrt`. Above 1, the square-root rule understates the risk |
#'   | `error` | The relative numerical error of `var` |
#'   | `as_of` | The last day that the forecast has seen, or `NA` if it starts from no date |
#'   | `var_lower`, `var_upper`, `es_lower`, `es_upper` | With `level`, the ends of the intervals |
#'
#'   A negative loss is a gain. `ratio` is `NA` where `var_sqrt` is zero or infinite. `error` is
#'   one standard error for a sampling method and an estimate for a grid. It is about arithmetic
#'   alone: use `level` for how well the data pins the figure down, and [backtest_risk()] for how
#'   well the model describes the market. You get a warning if the assets of one result are more
#'   than a week apart in `as_of`. Some models add columns, which their help pages describe.
#' @seealso [autoplot.horizonrisk_risk()] to draw the result, [with_state()] to start from a calm
#'   or a stressed market, and [scaling_law()] to sum it up as one exponent.
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' horizon_risk(model)
#' horizon_risk(model, horizon = 10, alpha = 0.025, value = 5e6)
#' horizon_risk(model, horizon = 10, alpha = 0.01, side = "short", measure = "within")
#'
#' states <- list(calm = with_state(model, variance = 0.005^2), usual = model)
#' autoplot(horizon_risk(states, horizon = 1:252))
#' @export
horizon_risk <- function(model, horizon = c(1, 5, 10, 21, 63, 126, 252), alpha = c(0.01, 0.05), ...,
                         loss = c("simple", "log"), value = 1, tolerance = NULL,
                         method = c("auto", "simulate"), paths = NULL, side = c("long", "short"),
                         measure = c("end", "within", "drawdown"), level = NULL,
                         resamples = 199) {
  call <- current_env()
  check_dots(...)
  default_horizon <- missing(horizon)
  alpha <- unique(check_alpha(alpha))
  loss <- check_choice(loss, c("simple", "log"))
  side <- check_choice(side, c("long", "short"))
  measure <- check_choice(measure, c("end", "within", "drawdown"))
  exposure <- new_exposure(side, measure, loss)
  value <- check_number(value, above = 0)
  simulated <- check_choice(method, c("auto", "simulate")) == "simulate"
  tolerance <- check_tolerance(tolerance)
  paths <- check_paths(paths, simulated, call)
  interval <- check_interval_request(level, resamples, call)
  models <- as_model_list(model, call)
  holding <- describe_holding(models, call)
  check_value_wanted(value != 1, holding$money, call)

  question <- function(one) {
    days <- if (default_horizon) nearest_multiple(horizon, model_period(one)) else horizon
    days <- unique(check_horizon(one, days, call))
    check_memory(16 * length(days) * length(alpha), "Ask for fewer horizons or alphas.", call)
    find_tail <- if (simulated) {
      function(horizon, p) simulated_losses(one, horizon, p, exposure, paths, tolerance, call)
    } else {
      function(horizon, p) loss_tail(one, horizon, p, exposure, tolerance, call)
    }
    rows <- risk_rows(one, days, alpha, find_tail, exposure, call)
    if (!is.null(interval)) {
      rows <- c(rows, interval_columns(one, loss_solver(days, alpha, exposure), interval, call))
    }
    scale_losses(rows, value * (model_book(one)$capital %||% 1))
  }
  risk <- ask_models(
    models, question, "risk",
    loss = loss, value = value, side = side, measure = measure, level = interval$level,
    holding = holding$kind, money = holding$money, random = simulated
  )
  warn_mixed_dates(risk)
  settle_accuracy(risk, simulated)
}

# One result has one unit, so books in money cannot share it with figures that are shares.
describe_holding <- function(models, call) {
  books <- lapply(models, model_book)
  money <- vapply(books, function(book) isTRUE(book$money), NA)
  if (any(money) && !all(money)) {
    abort_risk(
      c(
        "{.val {names(models)[money][[1]]}} is in money, and {.val {names(models)[!money][[1]]}} in
         shares of its value.",
        i = "Ask them one at a time, or give every portfolio {.arg amounts}."
      ),
      class = "argument", call = call
    )
  }
  list(kind = if (all(lengths(books) > 0)) "portfolio", money = if (all(money)) TRUE)
}

check_value_wanted <- function(given, money, call) {
  if (given && isTRUE(money)) {
    abort_risk(
      "Leave out {.arg value}: the positions are already in money.",
      class = "argument", call = call
    )
  }
}

risk_rows <- function(model, horizon, alpha, find_tail, exposure, call) {
  period <- model_period(model)
  tail <- tail_in_order(find_tail, c(period, horizon), alpha, c("var", "es"), call)
  count <- length(horizon)
  one_step <- rep(tail$var[1, ], each = count)
  tail <- lapply(tail, function(part) as.vector(part[-1, ]))
  horizon <- rep.int(horizon, length(alpha))
  alpha <- rep(alpha, each = count)

  var_sqrt <- sqrt(horizon / period) * one_step
  ratio <- tail$var / var_sqrt
  ratio[var_sqrt == 0 | is.infinite(var_sqrt)] <- NA
  c(
    list(horizon = horizon, alpha = alpha, var = tail$var, es = tail$es),
    list(var_sqrt = var_sqrt, ratio = ratio),
    tail[c("error", ".judged_error", ".tolerance")],
    risk_columns(model, horizon, alpha, exposure),
    list(as_of = rep(model_as_of(model), length(horizon)))
  )
}

# The same rows for any model, at any tolerance.
loss_solver <- function(horizon, alpha, exposure) {
  function(model, tolerance) {
    find_tail <- function(horizon, p) loss_tail(model, horizon, p, exposure, tolerance, call = NULL)
    lapply(tail_in_order(find_tail, horizon, alpha, c("var", "es"), call = NULL), as.vector)
  }
}

scale_losses <- function(rows, value) {
  if (value != 1) {
    money <- is_loss_column(names(rows))
    rows[money] <- lapply(rows[money], `*`, value)
  }
  rows
}

# A family's own columns count as losses when they are named like var_sqrt: var_* or es_*.
is_loss_column <- function(name) {
  name %in% c("var", "es") | startsWith(name, "var_") | startsWith(name, "es_")
}
