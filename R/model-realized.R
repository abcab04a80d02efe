#' Models of log realized variance, from parameters
#'
#' Log daily variance \eqn{h} is a weighted sum of its past plus a normal shock, and returns are
#' normal given the variance. [fit_har()] and its siblings estimate these models from data.
#'
#' With \eqn{\eta} and \eqn{\xi} independent standard normal shocks and \eqn{\rho} the leverage,
#' \deqn{h_t = \mu + \sum_s w_s (h_{t-s} - \mu) + \omega \eta_t, \qquad
#'   \sigma_t^2 = \mathrm{scale} \cdot e^{h_t},}
#' \deqn{r_t = \mathrm{drift} + \sigma_t (\rho \eta_t + \sqrt{1 - \rho^2} \xi_t) -
#'   \rho \frac{\omega}{2} E[\sigma_t \mid \mathrm{past}].}
#' The last term keeps the expected return at `drift`. The models differ in their weights:
#'
#' * `ar_model()` puts `phi` on yesterday.
#' * `har_model()` puts each `phi` on the mean of the last `lags` days.
#' * `fi_model()` is fractionally integrated: \eqn{w_1 = d} and
#'   \eqn{w_{s+1} = w_s (s - d) / (s + 1)}, so the whole past counts. From `d = 0.5` on it is not
#'   stationary, but shocks still die out.
#'
#' The model starts at its long-run level `mu`; [with_state()] moves the start.
#'
#' @param mu The long-run level of log daily variance. In percent units it is `log(1e4)` higher
#'   than in decimals.
#' @param phi The autoregressive coefficient, or for `har_model()` one for each of `lags`. They
#'   must make a stationary model.
#' @param d The memory parameter, between 0 and 1.
#' @param omega The standard deviation of the daily shock to log variance.
#' @param ... Must be empty: the later arguments are matched by name.
#' @param lags The increasing lengths, in days, of the averages. The longest allowed is 504.
#' @param scale The variance of returns as a multiple of realized variance. Above 1 it adds the
#'   overnight variance that intraday prices miss.
#' @param leverage The correlation of the return shock with the same day's variance shock.
#' @param drift The expected daily log return.
#' @param units The units of `mu` and `drift`: `"decimal"` or `"percent"`.
#' @return A model, for [horizon_risk()] and the other questions.
#' @examples
#' har_model(mu = -0.47, phi = c(0.44, 0.34, 0.18), omega = 0.51, units = "percent")
#' fi_model(mu = log(0.01^2), d = 0.59, omega = 0.51, scale = 1.3, leverage = -0.35)
#' @name realized_models
NULL

#' @rdname realized_models
#' @export
ar_model <- function(mu, phi, omega, ..., scale = 1, leverage = 0, drift = 0,
                     units = c("decimal", "percent")) {
  check_dots(...)
  memory <- list(phi = check_number(phi, above = -1, below = 1), lags = 1)
  new_realized("ar", check_realized(mu, omega, scale, leverage, drift, units), memory)
}

#' @rdname realized_models
#' @export
har_model <- function(mu, phi, omega, ..., lags = c(1, 5, 22), scale = 1, leverage = 0, drift = 0,
                      units = c("decimal", "percent")) {
  check_dots(...)
  lags <- check_lags(lags)
  memory <- list(phi = check_har_phi(phi, lags), lags = lags)
  new_realized("har", check_realized(mu, omega, scale, leverage, drift, units), memory)
}

#' @rdname realized_models
#' @export
fi_model <- function(mu, d, omega, ..., scale = 1, leverage = 0, drift = 0,
                     units = c("decimal", "percent")) {
  check_dots(...)
  memory <- list(d = check_number(d, above = 0, below = 1))
  new_realized("fi", check_realized(mu, omega, scale, leverage, drift, units), memory)
}

# What percent units add to log variance.
percent_log_variance <- log(1e4)

new_realized <- function(family, common, memory) {
  new_model(
    c(family, "realized"), toupper(family), c(common, memory),
    state = list(history = numeric())
  )
}

# The parameters that the three models share, in decimals.
check_realized <- function(mu, omega, scale, leverage, drift, units, call = caller_env()) {
  percent <- check_units(units, call = call) == "percent"
  mu <- check_number(mu, min = -50, max = 20, call = call)
  parameters <- list(
    mu = if (percent) mu - percent_log_variance else mu,
    omega = check_number(omega, min = 0, max = 5, call = call),
    scale = check_number(scale, min = 1e-6, max = 1e6, call = call),
    leverage = check_number(leverage, above = -1, below = 1, call = call),
    drift = check_daily_drift(drift, if (percent) 0.01 else 1, call)
  )
  if (length(units) > 1 && exp(mu / 2) > 0.2) {
    warn_risk(
      c(
        "{.arg mu} = {mu} means a daily volatility of {percent_labels(signif(exp(mu / 2), 3))}.",
        i = "If it is the log of a variance in percent squared, set {.code units = \"percent\"}.",
        i = "If it is meant, set {.code units = \"decimal\"}."
      ),
      class = "units"
    )
  }
  parameters
}

check_lags <- function(lags, call = caller_env()) {
  lags <- check_numbers(lags, min = 1, max = 504, whole = TRUE, call = call)
  if (is.unsorted(lags, strictly = TRUE)) {
    abort_risk(
      "{.arg lags} must increase, as in {.code c(1, 5, 22)}.",
      class = "argument", call = call
    )
  }
  lags
}

check_har_phi <- function(phi, lags, call = caller_env()) {
  phi <- check_numbers(phi, size = length(lags), call = call)
  if (!is_stationary(har_weights(phi, lags))) {
    abort_risk(
      c(
        "{.arg phi} must make a stationary model, but with these values shocks never die out.",
        i = "They sum to {signif(sum(phi), 4)}. Positive values must sum to less than 1."
      ),
      class = "argument", call = call
    )
  }
  phi
}

#' @export
model_title.horizonrisk_ar <- function(model) "AR(1) model of log variance"

#' @export
model_title.horizonrisk_har <- function(model) {
  sprintf("HAR(%s) model of log variance", toString(model$parameters$lags))
}

#' @export
model_title.horizonrisk_fi <- function(model) "Fractional model of log variance"

#' @export
model_coef.horizonrisk_realized <- function(model, units) {
  parameters <- model$parameters
  phi <- parameters[["phi"]]
  value <- c(
    mu = parameters$mu + if (units == "percent") percent_log_variance else 0,
    stats::setNames(as.double(phi), sprintf("phi%d", seq_along(phi))),
    d = parameters[["d"]],
    omega = parameters$omega
  )
  list(value = value, slope = stats::setNames(rep(1, length(value)), names(value)))
}

#' @export
model_details.horizonrisk_realized <- function(model) {
  parameters <- model$parameters
  volatility <- function(h) percent_labels(signif(sqrt(parameters$scale * exp(h)), 3))
  c(
    `Overnight scale` = format(parameters$scale, digits = 3),
    Leverage = format(parameters$leverage, digits = 3),
    Drift = paste(percent_labels(signif(parameters$drift, 3)), "a day"),
    Start = sprintf(
      "%s median daily volatility, against %s in the long run",
      volatility(realized_mean_path(model, 1)), volatility(parameters$mu)
    )
  )
}

#' @export
bare_input.horizonrisk_realized <- function(model) "rv"

#' @export
state_from_variance.horizonrisk_realized <- function(model, variance, call) {
  variance <- check_numbers(variance, above = 0, call = call)
  if (length(variance) == 1) variance <- rep(variance, 1000)
  model$state <- list(history = log(variance) - model$parameters$mu)
  model
}

#' @export
state_from_data.horizonrisk_realized <- function(model, data, call) {
  model$state <- list(history = realized_history(model, data, call))
  model
}

#' @export
sample_variances.horizonrisk_realized <- function(model, call) {
  rv <- model$fit$data[["rv"]]
  if (is.null(rv)) abort_unsupported(model, "sample to take a quantile of", call)
  rv[!is.na(rv)]
}

# The fractional model remembers every day, and its last year holds most of the weight.
#' @export
days_remembered.horizonrisk_realized <- function(model) max(model$parameters$lags %||% 252)
