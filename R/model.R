# What a model is, and the generics that a family implements. Questions use nothing else.
# Everything here is in decimals and days. R is the log return over the horizon. Questions check
# their arguments first, so methods get sorted, distinct, valid horizons and probabilities.

model_format_version <- 1L
longest_daily_horizon <- 2520

# `family` lists class suffixes, most specific first. `name` labels the model in results.
# `state` is where forecasts start. `fit` is NULL, or the value of new_fit().
new_model <- function(family, name, parameters, state = NULL, fit = NULL) {
  structure(
    list(
      format_version = model_format_version,
      name = name, parameters = parameters, state = state, fit = fit
    ),
    class = c(paste0("horizonrisk_", family), "horizonrisk_model")
  )
}

# `data` is the market data used; `fitted`, `residuals` and `volatility` (the forecast of each
# row's return volatility from the rows before) have one value per row, NA where there is none.
# `vcov` is for the decimal coefficients, with their names. `...` is the family's own.
new_fit <- function(data, vcov, log_lik, nobs, fitted, residuals, volatility, ...) {
  list(
    data = data, vcov = vcov, log_lik = log_lik, nobs = nobs,
    fitted = fitted, residuals = residuals, volatility = volatility, ...
  )
}

check_model <- function(model, arg = caller_arg(model), call = caller_env()) {
  check_supplied(model, arg, call)
  if (!is_model(model) || !is.list(model) || !is.numeric(model$format_version)) {
    abort_argument("a model, such as `fit_garch()` or `har_model()` returns", model, arg, call)
  }
  if (!isTRUE(model$format_version <= model_format_version)) {
    abort_risk(
      c("{.arg {arg}} was saved by a later version of horizonrisk.", i = "Update the package."),
      class = "format", call = call
    )
  }
  model
}

abort_unsupported <- function(model, what, call) {
  abort_risk(
    "This model has no {what}.",
    body = c(i = paste0("It is: ", model_title(model), ".")),
    class = "unsupported", call = call
  )
}

# Description ----

# One line, such as "HAR model of log variance".
model_title <- function(model) UseMethod("model_title")

#' @export
model_title.default <- function(model) model$name

# The named coefficients in "decimal" or "percent" units. Each is linear in its decimal value:
# `value` holds the coefficients and `slope` what their standard errors are multiplied by.
model_coef <- function(model, units) UseMethod("model_coef")

#' @export
model_coef.default <- function(model, units) list(value = numeric(), slope = numeric())

# Named lines for print(), such as c(Drift = "0% a day", Start = "1.2% daily volatility").
model_details <- function(model) UseMethod("model_details")

#' @export
model_details.default <- function(model) character()

# NULL for one series. For a portfolio, whose paths are gains as a share of its capital: that
# `capital`, and whether it is `money`.
model_book <- function(model) UseMethod("model_book")

#' @export
model_book.default <- function(model) NULL

# The days in one step of the model, which is where the square-root rule starts from.
model_period <- function(model) UseMethod("model_period")

#' @export
model_period.default <- function(model) 1

check_horizon <- function(model, horizon, call) UseMethod("check_horizon")

#' @export
check_horizon.default <- function(model, horizon, call) {
  horizon <- check_numbers(horizon, min = 1, max = longest_daily_horizon, whole = TRUE, call = call)
  period <- model_period(model)
  if (any(horizon %% period != 0)) {
    abort_risk(
      "{.arg horizon} must be a multiple of the model's period of {period} days.",
      class = "argument", call = call
    )
  }
  horizon
}

# Paths ----

# All that a family must supply: its step, good for this many days, as src/paths/step.h or
# process_in_r() defines it. From that the path engine answers every question about returns.
path_process <- function(model, days, call) UseMethod("path_process")

#' @export
path_process.default <- function(model, days, call) {
  abort_unsupported(model, "paths to follow", call)
}

# Warns if the model's sample cannot show a loss as rare as `alpha`.
warn_beyond_sample <- function(model, alpha) UseMethod("warn_beyond_sample")

#' @export
warn_beyond_sample.default <- function(model, alpha) invisible()

# Whether the step can advance many starts on the same draws. If so, state_at_origins() gives the
# model a start after each of the rows `origins` of `data`, and results have rows for each.
shares_origins <- function(model) UseMethod("shares_origins")

#' @export
shares_origins.default <- function(model) FALSE

state_at_origins <- function(model, data, origins) UseMethod("state_at_origins")

# Solvers: faster answers about the law of R. NULL leaves the question to the path engine ----

# A list of matrices, one row per horizon and one column per probability `p`:
#   quantile   q with P(R <= q) = p
#   es_log     E[-R | R <= q]
#   es_simple  E[1 - exp(R) | R <= q]
#   error      the absolute numerical error of q
# The method works until error <= tolerance * abs(q) or its budget ends; the question warns.
# Above p = 0.5 the two shortfalls may be NaN. Near q = 0 a fifth of R's standard deviation
# stands in for abs(q).
law_tail <- function(model, horizon, p, tolerance) UseMethod("law_tail")

#' @export
law_tail.default <- function(model, horizon, p, tolerance) NULL

# Likewise a short position's `var` and `es` as the `loss` asked for, and the absolute `error`.
law_short_tail <- function(model, horizon, alpha, loss, tolerance) UseMethod("law_short_tail")

# A function(horizon, at) for any one of these horizons, which returns a list of vectors:
#   cdf, survival, density  of R at `at`
#   excess_log              E[max(at - R, 0)]
#   excess_simple           E[max(1 - exp(R - at), 0)]
#   error                   the absolute numerical error of cdf
# Each step up in `refinement`, from 0 to 4, cuts the error at least by half.
law_evaluator <- function(model, horizon, refinement) UseMethod("law_evaluator")

#' @export
law_evaluator.default <- function(model, horizon, refinement) NULL

finest_refinement <- 4

# Further columns of horizon_risk(), as a named list, for paired `horizon` and `alpha`.
risk_columns <- function(model, horizon, alpha, exposure) UseMethod("risk_columns")

#' @export
risk_columns.default <- function(model, horizon, alpha, exposure) list()

# law_tail() for forecasts made after each of the rows `origins` of one asset's `data`, with the
# parameters as they are. The matrices have a row per origin and horizon, horizon varying fastest.
# A family overrides this when its origins can share work.
law_tail_from <- function(model, data, origins, horizon, p, tolerance) UseMethod("law_tail_from")

#' @export
law_tail_from.default <- function(model, data, origins, horizon, p, tolerance) {
  tails <- lapply(origins, function(origin) {
    seen <- vctrs::vec_slice(data, seq_len(origin))
    law_tail(state_from_data(model, seen, call = NULL), horizon, p, tolerance)
  })
  if (!is.null(tails[[1]])) stack_tails(tails)
}

stack_tails <- function(tails, parts = c("quantile", "es_log", "es_simple", "error")) {
  lapply(rlang::set_names(parts), function(part) do.call(rbind, lapply(tails, `[[`, part)))
}

# Plain simulation, seeded from R's stream. By default it is the step's ----

# A list of matrices `ret` and `variance`, one row per step of the model and one column per path.
draw_paths <- function(model, days, paths, call) UseMethod("draw_paths")

# R on each path (rows) at each horizon (columns), without keeping the days between.
draw_totals <- function(model, horizon, paths, call) UseMethod("draw_totals")

# A seed for the C++ generators: a whole number below 2^52.
draw_seed <- function() sum(floor(stats::runif(2) * 2^26) * c(1, 2^26))

# Variance ----

# Vectors `mean` and `sd` of the variance of returns summed over each horizon.
law_variance_moments <- function(model, horizon, call) UseMethod("law_variance_moments")

# Vectors `variance` and `density` for one horizon, at `at` or, if that is NULL, on a fitting grid.
law_variance_density <- function(model, horizon, at, call) UseMethod("law_variance_density")

#' @export
law_variance_density.default <- function(model, horizon, at, call) {
  abort_unsupported(model, "density of integrated variance", call)
}

# Vectors `response`, `cumulative` and `standardized` for each horizon.
law_impulse_response <- function(model, horizon, call) UseMethod("law_impulse_response")

#' @export
law_impulse_response.default <- function(model, horizon, call) {
  abort_unsupported(model, "volatility shocks to respond to", call)
}

model_persistence <- function(model, call) UseMethod("model_persistence")

#' @export
model_persistence.default <- function(model, call) {
  abort_unsupported(model, "volatility persistence", call)
}

# The start: each returns the model with a new state ----

state_from_variance <- function(model, variance, call) UseMethod("state_from_variance")

#' @export
state_from_variance.default <- function(model, variance, call) {
  abort_unsupported(model, "variance state to move", call)
}

# The daily variances in a fit's sample, from which with_state(quantile = ) picks a level.
sample_variances <- function(model, call) UseMethod("sample_variances")

#' @export
sample_variances.default <- function(model, call) {
  abort_unsupported(model, "variance state to move", call)
}

# `data` is one asset's checked market data.
state_from_data <- function(model, data, call) UseMethod("state_from_data")

# About how many of the latest days a start rests on, or 0 if a family need not be told of fewer.
days_remembered <- function(model) UseMethod("days_remembered")

#' @export
days_remembered.default <- function(model) 0

# What a bare vector means to this family: "returns" or "rv".
bare_input <- function(model) UseMethod("bare_input")

#' @export
bare_input.default <- function(model) "returns"

nearest_multiple <- function(days, period) period * pmax(1, round(days / period))
