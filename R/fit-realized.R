#' Fit a model of log realized variance
#'
#' `fit_ar()` and `fit_har()` use least squares. `fit_fi()` takes `d` from [long_memory()], centres
#' the model on the sample median, and takes `omega` from the errors of one-day forecasts that use
#' the whole history. See [realized_models] for the equations. Forecasts start from the last day.
#'
#' @section Missing days:
#' A row without variance keeps its place, so that lags stay aligned. The regressions skip it, and
#' average over the days of each lag that are known. `d` is estimated with the gap interpolated. In
#' the model's state the day holds its own forecast.
#'
#' @section Limits:
#' A fit needs 30 days beyond its longest lag, and warns below 100. An AR or HAR estimate that is
#' not stationary is an error, and one close to that a warning. An estimate of `d` outside 0.01 to
#' 0.99 is moved to the nearer end, with a warning.
#'
#' Give `fit_fi()` many years. A short sample that holds a crisis looks like a random walk, with a
#' `d` near 1, and its long-horizon risk is then far too large: six months of [example_data()] up
#' to March 2020 put the one-year 1% VaR at the whole position. A `d` above 0.8 gives a warning.
#'
#' @section Standard errors and residuals:
#' AR and HAR have the usual least-squares standard errors, carried to `mu` by the delta method.
#' In the fractional model that of `mu` is the spread of a sample's mean under the fitted model,
#' which does not shrink with the sample from `d = 0.5` on. `fitted()`, `residuals()` and `logLik()`
#' describe the one-day forecasts of log decimal variance.
#'
#' @param data Anything that [market_data()] takes, with realized variance. A bare vector is
#'   realized variance.
#' @param ... Passed to [market_data()]: `units`, `rv_units` and the names of columns.
#' @inheritParams realized_models
#' @param overnight Whether to scale realized variance up to the variance of the returns, which
#'   adds the overnight moves. By default it is on when `data` has returns.
#' @param leverage Whether to estimate the correlation between the standardised return and the
#'   same day's variance shock. By default it is on when `data` has returns.
#' @param drift The expected daily log return in forecasts, as a decimal whatever the units of
#'   `data`, or `"sample"` for the mean return.
#' @param method The estimator of `d`: see [long_memory()].
#' @param power With `n` days, `d` is estimated from the lowest `n^power` frequencies.
#' @return A fitted model, or a panel of them if `data` has several assets.
#' @examples
#' spx <- example_data()
#' fit_har(spx)
#'
#' # Variance alone, as in the realized-variance paper
#' fit_fi(spx, overnight = FALSE, leverage = FALSE)
#' @export
fit_har <- function(data, ..., lags = c(1, 5, 22), overnight = NULL, leverage = NULL, drift = 0) {
  call <- current_env()
  lags <- check_lags(lags)
  options <- check_return_options(overnight, leverage, drift)
  data <- fit_data(data, ..., bare = "rv", call = call)
  fit_realized("har", data, c(options, list(lags = lags)), call)
}

#' @rdname fit_har
#' @export
fit_ar <- function(data, ..., overnight = NULL, leverage = NULL, drift = 0) {
  call <- current_env()
  options <- check_return_options(overnight, leverage, drift)
  data <- fit_data(data, ..., bare = "rv", call = call)
  fit_realized("ar", data, c(options, list(lags = 1)), call)
}

#' @rdname fit_har
#' @export
fit_fi <- function(data, ..., method = c("local_whittle", "exact_whittle", "gph"), power = 0.6,
                   overnight = NULL, leverage = NULL, drift = 0) {
  call <- current_env()
  method <- check_choice(method, memory_methods)
  power <- check_number(power, above = 0, below = 1)
  options <- check_return_options(overnight, leverage, drift)
  data <- fit_data(data, ..., bare = "rv", call = call)
  fit_realized("fi", data, c(options, list(method = method, power = power)), call)
}

check_return_options <- function(overnight, leverage, drift, call = caller_env()) {
  list(
    overnight = if (!is.null(overnight)) check_flag(overnight, call = call),
    leverage = if (!is.null(leverage)) check_flag(leverage, call = call),
    drift = check_fit_drift(drift, call)
  )
}

fit_realized <- function(family, data, options, call) {
  fit_each_asset(data, call = call, function(one) {
    estimate <- estimate_realized(family, one, options, call)
    model <- estimate$model
    model$fit <- new_realized_fit(model, one, estimate$dynamics, estimate$residuals, options)
    state_from_data(model, one, call)
  })
}

# The `dynamics` are `mu`, `omega`, `memory` (the family's own parameters), `fitted` for each day,
# and `vcov` of `mu` and the memory coefficients. Log variance is NA where missing.
estimate_realized <- function(family, data, options, call) {
  h <- log(data$rv)
  dynamics <- if (family == "fi") {
    estimate_fi(h, options$method, options$power, call)
  } else {
    estimate_har(h, options$lags, call)
  }
  residuals <- h - dynamics$fitted
  returns <- estimate_return_terms(data, residuals, options, call)
  model <- new_realized(family, c(dynamics[c("mu", "omega")], returns), dynamics$memory)
  list(model = model, dynamics = dynamics, residuals = residuals)
}

new_realized_fit <- function(model, data, dynamics, residuals, options) {
  omega <- dynamics$omega
  used <- sum(!is.na(residuals))
  terms <- names(model_coef(model, "decimal")$value)
  last <- length(terms)
  vcov <- matrix(0, last, last, dimnames = list(terms, terms))
  vcov[-last, -last] <- dynamics$vcov
  vcov[last, last] <- omega^2 / (2 * (used - last + 1))
  new_fit(
    data, vcov,
    log_lik = -used / 2 * (log(2 * pi * sum(residuals^2, na.rm = TRUE) / used) + 1),
    nobs = used, fitted = dynamics$fitted, residuals = residuals,
    volatility = sqrt(model$parameters$scale * exp(dynamics$fitted + omega^2 / 2)),
    options = options
  )
}

# The scale, leverage and drift, which tie variance to returns.
estimate_return_terms <- function(data, residuals, options, call) {
  ret <- data[["ret"]]
  has_returns <- !all(is.na(ret))
  wanted <- c(
    overnight = options$overnight %||% has_returns,
    leverage = options$leverage %||% has_returns,
    drift = identical(options$drift, "sample")
  )
  if (any(wanted)) check_paired_returns(ret, residuals, names(which(wanted)), call)
  paired <- !is.na(ret) & !is.na(data$rv)
  list(
    scale = if (wanted[["overnight"]]) overnight_scale(ret[paired], data$rv[paired]) else 1,
    leverage = if (wanted[["leverage"]]) shock_correlation(ret / sqrt(data$rv), residuals) else 0,
    drift = if (wanted[["drift"]]) mean(ret, na.rm = TRUE) else options$drift
  )
}

overnight_scale <- function(ret, rv) sum((ret - mean(ret))^2) / sum(rv)

shock_correlation <- function(standardized, residuals) {
  paired <- !is.na(standardized + residuals)
  # Returns that are one multiple of volatility throughout carry no shock.
  if (is_constant_series(standardized[paired])) {
    return(0)
  }
  max(min(stats::cor(standardized[paired], residuals[paired]), 0.999), -0.999)
}

fewest_realized_days <- 30
switched_off <- c(
  overnight = "overnight = FALSE", leverage = "leverage = FALSE", drift = "drift = 0"
)

check_paired_returns <- function(ret, residuals, arguments, call) {
  known <- ret[!is.na(ret + residuals)]
  cause <- if (all(is.na(ret))) {
    "{.arg data} has none"
  } else if (length(known) < fewest_realized_days) {
    "only {length(known)} usable day{?s} {?has/have} both, of the {fewest_realized_days} needed"
  } else if (is_constant_series(known)) {
    "those in {.arg data} are constant"
  }
  if (!is.null(cause)) {
    abort_risk(
      c(
        paste0("Estimating {.arg {arguments}} takes returns beside the variance, but ", cause, "."),
        i = "Give prices or returns too, or set {.code {switched_off[arguments]}}."
      ),
      class = "data", call = call
    )
  }
}

is_constant_series <- function(x) max(x) - min(x) <= 1e-10 * max(abs(x))

# `usable` counts the days that have a variance and the lags to forecast it from.
check_variance_sample <- function(h, usable, call) {
  if (usable < fewest_realized_days) {
    abort_risk(
      c(
        "{.arg data} is too short: this model needs at least {fewest_realized_days} usable days.",
        x = "It has {sum(!is.na(h))} day{?s} of variance, and {usable} after the lags.",
        i = "Give a longer series. A few years is a sound minimum."
      ),
      class = c("short", "data"), call = call
    )
  }
  if (is_constant_series(exp(h[!is.na(h)]))) {
    abort_risk(
      c(
        "The variance in {.arg data} is constant, so it has no dynamics to fit.",
        i = "Check that {.arg rv} names the right column."
      ),
      class = c("constant", "data"), call = call
    )
  }
  if (usable < 100) {
    warn_risk(
      c(
        "{.arg data} is short: estimates from {usable} usable days are unreliable.",
        i = "A few years is a sound minimum."
      ),
      class = "short"
    )
  }
}
