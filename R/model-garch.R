#' A GARCH model from its parameters
#'
#' GARCH(1,1) and its asymmetric (GJR) form. The daily log return is \eqn{drift + e_t}, with
#' \eqn{e_t = \sigma_t z_t} and
#' \deqn{\sigma_{t+1}^2 = \omega + (\alpha + \gamma 1\{e_t < 0\}) e_t^2 + \beta \sigma_t^2.}
#' The innovations \eqn{z_t} are independent, with unit variance.
#'
#' The model starts at its long-run variance, `omega / (1 - alpha - gamma / 2 - beta)`. The
#' persistence `alpha + gamma / 2 + beta` may be at most 1. At exactly 1 there is no long-run
#' variance, so give the model a start with [with_state()] before asking it for a forecast.
#'
#' @param omega The constant in the variance equation, above 0.
#' @param alpha The weight on the last squared shock, at least 0.
#' @param beta The weight on the last variance, at least 0.
#' @param ... Must be empty. Later arguments are matched by name.
#' @param gamma The extra weight on a negative shock, at least `-alpha`.
#' @param df The degrees of freedom of Student t innovations, above 2. `Inf` gives normal ones.
#' @param drift The expected log return per day.
#' @param units The units of the returns that `omega` and `drift` describe. With `"percent"`,
#'   `omega` is in percent squared. Results are decimals either way.
#' @return A model, for [horizon_risk()] and the other questions.
#' @seealso [fit_garch()] to estimate the parameters, and `vignette("garch")`.
#' @examples
#' garch_model(omega = 0.05, alpha = 0.1, beta = 0.85, units = "percent")
#' garch_model(2e-6, 0.02, 0.9, gamma = 0.12, df = 7)
#' @export
garch_model <- function(omega, alpha, beta, ..., gamma = 0, df = Inf, drift = 0,
                        units = c("decimal", "percent")) {
  check_dots(...)
  units_given <- !missing(units)
  unit <- if (check_units(units) == "percent") 0.01 else 1
  alpha <- check_number(alpha, min = 0)
  parameters <- list(
    omega = check_number(omega, above = 0) * unit^2,
    alpha = alpha,
    beta = check_number(beta, min = 0),
    gamma = check_number(gamma, min = -alpha),
    df = check_number(df, above = 2, infinite = TRUE),
    drift = check_daily_drift(drift, unit),
    period = 1,
    innovations = NULL
  )
  check_garch_persistence(parameters)
  check_garch_variance(parameters$omega, "omega", current_env())
  variance <- garch_long_run_variance(parameters)
  if (!units_given) warn_if_percent(max(variance, parameters$omega, na.rm = TRUE))
  new_garch(parameters, variance)
}

new_garch <- function(parameters, variance, fit = NULL) {
  name <- if (is_asymmetric(parameters, fit)) "gjr" else "garch"
  new_model("garch", name, parameters, list(variance = variance), fit)
}

is_asymmetric <- function(parameters, fit) fit$asymmetric %||% (parameters$gamma != 0)

# A persistence this close to 1 is 1. That covers rounding, and the limit at which a fit stops.
persistence_rounding <- 1e-7

check_garch_persistence <- function(parameters, call = caller_env()) {
  persistence <- garch_growth(parameters)$mean
  if (persistence > 1 + 1e-12) {
    abort_risk(
      c(
        "The persistence {.code alpha + gamma / 2 + beta} must be at most 1, not {persistence}.",
        i = "Above 1 the expected variance grows without limit."
      ),
      class = "argument", call = call
    )
  }
}

# Far outside any market, and far inside what can be squared without overflow.
check_garch_variance <- function(variance, arg, call) {
  check_number(variance, min = 1e-50, max = 1e50, arg = arg, call = call)
}

warn_if_percent <- function(variance) {
  if (variance > 0.25^2) {
    warn_risk(
      c(
        "Read as decimals, these parameters put daily volatility at
         {percent_labels(signif(sqrt(variance), 3))}.",
        i = "Set {.code units = \"percent\"} if {.arg omega} is in percent squared, or
             {.code units = \"decimal\"} to confirm."
      ),
      class = "units"
    )
  }
}

# NA where there is none.
garch_long_run_variance <- function(parameters) {
  reversion <- 1 - garch_growth(parameters)$mean
  if (reversion > persistence_rounding) parameters$omega / reversion else NA_real_
}

# The next period's variance, which an integrated model lacks until it is given one.
garch_start <- function(model, call) {
  if (is.na(model$state$variance)) {
    abort_risk(
      c(
        "A GARCH model with a persistence of 1 has no long-run variance to start from.",
        i = "Give it a start with {.code with_state(model, variance = )} or
             {.code with_state(model, data = )}."
      ),
      class = "state", call = call
    )
  }
  model$state$variance
}

#' @export
check_horizon.horizonrisk_garch <- function(model, horizon, call) {
  garch_start(model, call)
  NextMethod()
}

#' @export
model_period.horizonrisk_garch <- function(model) model$parameters$period

#' @export
model_persistence.horizonrisk_garch <- function(model, call) {
  model$parameters$alpha + model$parameters$gamma / 2 + model$parameters$beta
}

#' @export
model_title.horizonrisk_garch <- function(model) {
  parameters <- model$parameters
  innovations <- if (is.finite(parameters$df)) "Student t" else "normal"
  paste0(
    if (is_asymmetric(parameters, model$fit)) "GJR-", "GARCH(1,1) model",
    if (parameters$period > 1) sprintf(" of %d-day returns", parameters$period),
    " with ", if (is.null(parameters$innovations)) innovations else "empirical", " innovations"
  )
}

# What shocks are measured from in data: a fit's estimate, which forecasts do not use.
garch_mean <- function(model) model$fit$mu %||% model$parameters$drift

#' @export
model_coef.horizonrisk_garch <- function(model, units) {
  parameters <- model$parameters
  value <- c(
    mu = garch_mean(model), unlist(parameters[c("omega", "alpha", "beta")]),
    gamma = if (is_asymmetric(parameters, model$fit)) parameters$gamma,
    df = if (is.finite(parameters$df)) parameters$df
  )
  unit <- if (units == "percent") 100 else 1
  slope <- rlang::set_names(c(unit, unit^2, rep(1, length(value) - 2)), names(value))
  list(value = value * slope, slope = slope)
}

#' @export
model_details.horizonrisk_garch <- function(model) {
  parameters <- model$parameters
  describe <- function(variance, otherwise) {
    if (is.na(variance)) {
      return(otherwise)
    }
    paste(percent_labels(signif(sqrt(variance), 3)), period_name(parameters$period), "volatility")
  }
  c(
    Drift = paste(percent_labels(signif(parameters$drift / parameters$period, 3)), "a day"),
    Start = describe(model$state$variance, "not set; see with_state()"),
    `Long run` = describe(garch_long_run_variance(parameters), "none, as shocks never fade")
  )
}

#' @export
path_process.horizonrisk_garch <- function(model, days, call) {
  cpp_garch_process(model$parameters, garch_start(model, call))
}
