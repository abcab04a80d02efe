#' Integrated variance: its moments and density
#'
#' Integrated variance is the variance of returns summed over the days of a horizon. It is not
#' known today: its mean sets the width of the return distribution, and its spread fattens the
#' tails. `variance_moments()` gives both in closed form, and `variance_density()` its density.
#'
#' @inheritParams horizon_risk
#' @param at Decimal variances at which to evaluate. By default each horizon gets its own grid.
#'
#' @return A tibble in decimal variance, where 1e-4 is a volatility of 1%. `variance_moments()` has
#'   `model`, `horizon`, `mean` and `sd`, which are `Inf` where the moment does not exist.
#'   `variance_density()` has `model`, `horizon`, `variance` and `density`. Both print in percent
#'   squared and have a method for [autoplot()][autoplot.horizonrisk_return_density].
#' @examples
#' model <- har_model(mu = -0.47, phi = c(0.44, 0.34, 0.18), omega = 0.51, units = "percent")
#' variance_moments(model, horizon = c(1, 21, 252))
#' autoplot(variance_density(model, horizon = c(21, 252)))
#' @export
variance_moments <- function(model, horizon) {
  ask_by_horizon(model, horizon, law_variance_moments, c("mean", "sd"), "variance_moments")
}

#' @rdname variance_moments
#' @export
variance_density <- function(model, horizon, ..., at = NULL) {
  call <- current_env()
  check_dots(...)
  check_supplied(horizon)
  if (!is.null(at)) at <- check_numbers(at, min = 0)
  question <- function(one) {
    days <- unique(check_horizon(one, horizon, call))
    check_memory(8 * length(days) * max(length(at), 500), "Ask for fewer horizons or points.", call)
    pieces <- lapply(days, function(day) variance_density_rows(one, day, at, call))
    rows <- as.list(vctrs::vec_rbind(!!!pieces))
    check_solved(rows, rows$horizon, call)
    rows
  }
  ask_models(model, question, "variance_density")
}

variance_density_rows <- function(model, horizon, at, call) {
  positive <- if (any(at > 0)) sorted_distinct(at[at > 0])
  law <- law_variance_density(model, horizon, positive, call)
  if (!is.null(at)) {
    law <- list(variance = at, density = c(0, law$density)[match(at, c(0, positive))])
  }
  vctrs::data_frame(horizon = horizon, variance = law$variance, density = pmax(law$density, 0))
}

#' How long a shock to volatility lasts
#'
#' `impulse_response()` follows a shock of size 1 through the days after it: a shock to log
#' variance in the models of realized variance, and to variance in GARCH. `persistence()` sums the
#' memory up in one number.
#'
#' @inheritParams horizon_risk
#'
#' @return `impulse_response()` gives a tibble, with a method for
#'   [autoplot()][autoplot.horizonrisk_return_density]. Beside `model` and `horizon` it has:
#'   * `response`: what is left of the shock after `horizon` days.
#'   * `cumulative`: the sum of the responses so far, the day of the shock included.
#'   * `standardized`: that sum divided by the number of steps in `horizon`.
#'
#'   `persistence()` gives a number, or a named vector for several models or assets. It is `phi`
#'   for AR, the largest eigenvalue of the companion matrix for HAR, `d` for the fractional model,
#'   and `alpha + gamma / 2 + beta` for GARCH. Under `d` a shock fades by a power law and under the
#'   others exponentially, so compare those families by their responses.
#' @examples
#' models <- list(
#'   AR = ar_model(mu = log(1e-4), phi = 0.85, omega = 0.55),
#'   FI = fi_model(mu = log(1e-4), d = 0.59, omega = 0.51)
#' )
#' persistence(models)
#' impulse_response(models, horizon = c(1, 21, 252))
#' autoplot(impulse_response(models, horizon = 1:252))
#' @export
impulse_response <- function(model, horizon) {
  columns <- c("response", "cumulative", "standardized")
  ask_by_horizon(model, horizon, law_impulse_response, columns, "impulse_response")
}

#' @rdname impulse_response
#' @export
persistence <- function(model) {
  call <- current_env()
  question <- function(one) list(persistence = unname(model_persistence(one, call)))
  rows <- ask_models(model, question, "persistence")
  keys <- list(if (rlang::is_bare_list(model)) rows$model, rows[["asset"]])
  labels <- join_labels(keys[lengths(keys) > 0])
  rlang::set_names(rows$persistence, if (length(labels) > 0) labels)
}

# `law` is a generic that takes the model, sorted horizons and the call, and returns `columns`.
ask_by_horizon <- function(model, horizon, law, columns, class, call = caller_env()) {
  check_supplied(horizon, call = call)
  question <- function(one) {
    days <- unique(check_horizon(one, horizon, call))
    sorted <- sorted_distinct(days)
    answer <- law(one, sorted, call)[columns]
    check_solved(answer, sorted, call)
    c(list(horizon = days), lapply(answer, `[`, match(days, sorted)))
  }
  ask_models(model, question, class, call = call)
}
