#' Value-at-Risk and Expected Shortfall by horizon
#'
#' How much can a position lose over the next `horizon` days, and how far off is the one-day
#' figure times the square root of time?
#'
#' @param model A model, a fit to several assets, or a named list of them. The names fill the
#'   `model` column.
#' @param horizon Horizons in trading days: whole numbers up to 2,520. A jump model also takes
#'   fractions, and a model with a longer `period` takes multiples of it. Repeats are dropped.
#' @param alpha Tail probabilities: 0.01 gives the loss that is exceeded one time in a hundred.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param loss With `R` the log return over the horizon, `"simple"` is the share of the position
#'   that is lost, `1 - exp(R)`, and `"log"` is `-R`.
#' @param value The worth of the position. Losses are multiplied by it.
#' @param tolerance The relative numerical error to work towards. You get a warning if it cannot
#'   be reached, unless the VaR is so near zero that a relative error means little.
#' @param method `"auto"` uses the model's own fast method, and gives the same digits every time.
#'   `"simulate"` draws plain paths from R's seed, as an independent check. Its error is set by
#'   `paths`, and is held against `tolerance` only if you give one.
#' @param paths The number of paths for `method = "simulate"`. At least 10 must fall in the tail.
#'   The default is 100,000: fewer beyond 252 horizons, and more for an `alpha` below 0.001.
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
#'
#'   A negative loss is a gain. `ratio` is `NA` where `var_sqrt` is zero or infinite. `error` is
#'   one standard error for a sampling method and an estimate for a grid. It says how well the
#'   model was solved, not how well the model describes the market: for that, backtest it.
#'   Some models add columns, which their help pages describe.
#' @seealso [autoplot.horizonrisk_risk()] to draw the result, [with_state()] to start from a calm
#'   or a stressed market, and [scaling_law()] to sum it up as one exponent.
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' horizon_risk(model)
#' horizon_risk(model, horizon = 10, alpha = 0.025, value = 5e6)
#'
#' states <- list(calm = with_state(model, variance = 0.005^2), usual = model)
#' autoplot(horizon_risk(states, horizon = 1:252))
#' @export
horizon_risk <- function(model, horizon = c(1, 5, 10, 21, 63, 126, 252), alpha = c(0.01, 0.05), ...,
                         loss = c("simple", "log"), value = 1, tolerance = 1e-3,
                         method = c("auto", "simulate"), paths = NULL) {
  call <- current_env()
  check_dots(...)
  default_horizon <- missing(horizon)
  alpha <- unique(check_alpha(alpha))
  loss <- check_choice(loss, c("simple", "log"))
  value <- check_number(value, above = 0)
  simulated <- check_choice(method, c("auto", "simulate")) == "simulate"
  binding <- !simulated || !missing(tolerance)
  tolerance <- check_tolerance(tolerance)
  paths <- check_paths(paths, simulated, call)

  question <- function(one) {
    period <- model_period(one)
    days <- if (default_horizon) nearest_multiple(horizon, period) else horizon
    days <- unique(check_horizon(one, days, call))
    check_memory(16 * length(days) * length(alpha), "Ask for fewer horizons or alphas.", call)
    find_tail <- if (simulated) {
      function(horizon, p) simulated_tail(one, horizon, p, paths, call)
    } else {
      function(horizon, p) tail_for_loss(one, horizon, p, tolerance, loss)
    }
    risk_rows(one, days, alpha, find_tail, loss, value, call)
  }
  risk <- ask_models(model, question, "risk", loss = loss, value = value, random = simulated)
  settle_accuracy(risk, if (binding) tolerance else Inf, simulated)
}

risk_rows <- function(model, horizon, alpha, find_tail, loss, value, call) {
  period <- model_period(model)
  tail <- tail_in_order(find_tail, c(period, horizon), alpha, call)
  count <- length(horizon)
  one_step <- rep(as_loss(tail$quantile[1, ], loss), each = count)
  tail <- lapply(tail, function(part) as.vector(part[-1, ]))
  horizon <- rep.int(horizon, length(alpha))
  alpha <- rep(alpha, each = count)

  var <- as_loss(tail$quantile, loss)
  var_sqrt <- sqrt(horizon / period) * one_step
  ratio <- var / var_sqrt
  ratio[var_sqrt == 0 | is.infinite(var_sqrt)] <- NA
  rows <- c(
    list(
      horizon = horizon, alpha = alpha, var = var,
      es = if (loss == "simple") tail$es_simple else tail$es_log,
      var_sqrt = var_sqrt, ratio = ratio
    ),
    tail_errors(tail, loss),
    risk_columns(model, horizon, alpha, loss)
  )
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

# The simple loss magnifies the relative error of a gain, so gains may need a second, finer pass.
tail_for_loss <- function(model, horizon, p, tolerance, loss) {
  tail <- law_tail(model, horizon, p, tolerance)
  gains <- which(tail$quantile > 0)
  if (loss == "log" || length(gains) == 0) {
    return(tail)
  }
  gain <- tail$quantile[gains]
  stretch <- gain / -expm1(-gain)
  relative <- tail$error[gains] / gain
  spoiled <- which(relative <= tolerance & relative * stretch > tolerance)
  if (length(spoiled) == 0) tail else law_tail(model, horizon, p, tolerance / max(stretch))
}
