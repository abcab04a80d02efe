#' Jump diffusion: normal returns with occasional crashes
#'
#' The log price is a Brownian motion with drift, and crashes arrive at random, as a Poisson
#' process. Each crash multiplies the position's value by `recovery`. Risk is exact to rounding at
#' any horizon, be it a fraction of a day or a century.
#'
#' Over `t` years with `n` crashes, the log return is normal with mean
#' `drift * t + n * log(recovery)` and variance `sigma^2 * t + n * jump_sd^2`. Crashes are not
#' compensated, so they lower the expected return.
#'
#' VaR rises steeply at the horizon where the chance of a crash passes `alpha`. With `recovery = 0`
#' it is from there on the whole position: 1 as a simple loss and `Inf` as a log loss. The log
#' Expected Shortfall is then `Inf` at every horizon.
#'
#' [horizon_risk()] adds two normal approximations to the loss at the end:
#' * `var_mean_corrected` is the square-root rule corrected for the drift. It ignores crashes.
#' * `var_normal_limit` is the VaR of a normal return with the model's mean and variance, crashes
#'   included. It is the limit at long horizons.
#'
#' For [variance_moments()] and [simulate()], variance is quadratic variation: that of the
#' diffusion plus the squared log size of each crash.
#'
#' @param sigma Annual volatility between crashes, as a decimal: 0.16 for 16%.
#' @param intensity Expected number of crashes a year: `1 / 25` for one every 25 years.
#' @param recovery The share of value that is left after a crash, from 0 (total ruin) to 1.
#' @param ... Must be empty.
#' @param drift Annual drift of the log price between crashes, as a decimal.
#' @param jump_sd Standard deviation of the log size of a crash, which is normal around
#'   `log(recovery)`.
#' @param max_jumps The most crashes that can happen within a horizon.
#' @param days_per_year Trading days in a year.
#' @return A model, for [horizon_risk()] and the other questions.
#' @references Danielsson, J. and Zigrand, J.-P. (2005). On time-scaling of risk and the
#'   square-root-of-time rule. London School of Economics. The two approximations are its
#'   equations 4 and 6.
#' @seealso [fit_jump()], [critical_drift()], [with_crashes()] and `vignette("jump-diffusion")`.
#' @export
#' @examples
#' model <- jump_model(sigma = 0.16, intensity = 1 / 25, recovery = 0.75)
#' horizon_risk(model, horizon = c(0.5, 10, 60, 250, 2500), alpha = 0.01)
jump_model <- function(sigma, intensity, recovery, ..., drift = 0, jump_sd = 0, max_jumps = Inf,
                       days_per_year = 250) {
  check_dots(...)
  call <- current_env()
  new_jump_model(c(
    list(
      sigma = check_jump_decimal(sigma, min = 1e-8, call = call),
      drift = check_jump_decimal(drift, call = call),
      jump_sd = check_jump_decimal(jump_sd, min = 0, call = call),
      max_jumps = check_number(max_jumps, min = 0, whole = TRUE, infinite = TRUE)
    ),
    check_crashes(intensity, recovery, days_per_year, most_expected_jumps, call)
  ))
}

# The number of Poisson terms grows with the square root of this.
most_expected_jumps <- 1e6

new_jump_model <- function(parameters, fit = NULL) new_model("jump", "jump", parameters, fit = fit)

# No asset has a volatility or drift past 500%, so such a figure is in percent.
check_jump_decimal <- function(x, min = NULL, arg = caller_arg(x), call = caller_env()) {
  value <- check_number(x, min = min, arg = arg, call = call)
  if (abs(value) > 5) {
    abort_risk(
      c(
        "{.arg {arg}} is a decimal and must be at most 5 in size, not {value}.",
        i = if (abs(value) <= 500) "For {value}%, use {.code {arg} = {value / 100}}."
      ),
      class = "argument", call = call
    )
  }
  value
}

check_crashes <- function(intensity, recovery, days_per_year, most_per_year, call) {
  list(
    intensity = check_number(intensity, min = 0, max = most_per_year, call = call),
    recovery = check_number(recovery, min = 0, max = 1, call = call),
    days_per_year = check_days_per_year(days_per_year, call)
  )
}

check_days_per_year <- function(days_per_year, call) {
  check_number(days_per_year, min = 1, max = 366, call = call)
}

# The parameters per day, with the size of a jump in logs.
jump_process <- function(parameters) {
  year <- parameters$days_per_year
  list(
    drift = (parameters$drift %||% 0) / year,
    sigma = (parameters$sigma %||% 0) / sqrt(year),
    intensity = parameters$intensity / year,
    jump_mean = log(parameters$recovery),
    jump_sd = parameters$jump_sd %||% 0,
    max_jumps = parameters$max_jumps %||% Inf
  )
}

without_jump_drift <- function(model) {
  model$parameters$drift <- 0
  model
}

jump_days_per_year <- function(model) model$parameters$days_per_year

#' @export
model_title.horizonrisk_jump <- function(model) "Jump diffusion"

#' @export
model_coef.horizonrisk_jump <- function(model, units) {
  value <- c(
    mu = model$fit$mu %||% model$parameters$drift,
    unlist(model$parameters[c("sigma", "intensity", "recovery", "jump_sd")])
  )
  slope <- ifelse(units == "percent" & names(value) != "intensity", 100, 1)
  list(value = value * slope, slope = rlang::set_names(slope, names(value)))
}

#' @export
model_details.horizonrisk_jump <- function(model) {
  parameters <- model$parameters
  c(
    Volatility = paste(percent_labels(signif(parameters$sigma, 4)), "a year between crashes"),
    Drift = paste(percent_labels(signif(parameters$drift, 4)), "a year between crashes"),
    Crashes = describe_crashes(parameters),
    Cap = if (is.finite(parameters$max_jumps)) paste(parameters$max_jumps, "within a horizon"),
    Year = paste(parameters$days_per_year, "days")
  )
}

describe_crashes <- function(parameters) {
  intensity <- parameters$intensity
  if (intensity == 0) {
    return("none")
  }
  rate <- if (intensity < 1) {
    paste("one every", signif(1 / intensity, 3), "years")
  } else {
    paste(signif(intensity, 3), "a year")
  }
  size <- if (isTRUE(parameters$jump_sd > 0)) "with a median loss of" else "each a loss of"
  paste0(rate, ", ", size, " ", percent_labels(signif(1 - parameters$recovery, 3)))
}

#' @export
check_horizon.horizonrisk_jump <- function(model, horizon, call) {
  horizon <- check_numbers(horizon, min = 1e-9, max = 1e7, call = call)
  check_expected_jumps(model$parameters, horizon, most_expected_jumps, call)
  horizon
}

check_expected_jumps <- function(parameters, horizon, limit, call) {
  expected <- jump_process(parameters)$intensity * max(horizon)
  if (expected > limit) {
    abort_risk(
      c(
        "{.arg horizon} holds {signif(expected, 3)} expected crashes, and the limit is {limit}.",
        i = "Shorten it, or lower {.arg intensity}, which counts crashes a year."
      ),
      class = "argument", call = call
    )
  }
}

#' @export
law_tail.horizonrisk_jump <- function(model, horizon, p, tolerance) {
  cpp_jump_tails(jump_process(model$parameters), horizon, p)
}

#' @export
law_evaluator.horizonrisk_jump <- function(model, horizon, refinement) {
  process <- jump_process(model$parameters)
  function(horizon, at) {
    law <- cpp_jump_points(process, horizon, at)
    c(law, list(error = 1e-14 * law$cdf))
  }
}

# Returns are independent, so there is no state for data to move.
#' @export
state_from_data.horizonrisk_jump <- function(model, data, call) model

#' @export
law_tail_from.horizonrisk_jump <- function(model, data, origins, horizon, p, tolerance) {
  rows <- rep(seq_along(horizon), length(origins))
  lapply(law_tail(model, horizon, p, tolerance), function(part) part[rows, , drop = FALSE])
}

#' @export
risk_columns.horizonrisk_jump <- function(model, horizon, alpha, exposure) {
  if (exposure$measure != "end") {
    return(list())
  }
  process <- jump_process(model$parameters)
  long <- exposure$side == "long"
  to_loss <- if (long) as_loss else as_short_loss
  z <- stats::qnorm(alpha, lower.tail = long)
  centre <- process$drift * horizon
  variance <- process$sigma^2 * horizon
  jumps <- sum_over_jumps(process, horizon, process$jump_mean, process$jump_sd^2)
  limit <- centre + jumps$mean + z * sqrt(variance + jumps$variance)
  limit[is.nan(limit)] <- NA # total ruin has no normal limit from above
  list(
    var_mean_corrected = to_loss(centre + z * sqrt(variance), exposure$loss),
    var_normal_limit = to_loss(limit, exposure$loss)
  )
}

#' @export
law_variance_moments.horizonrisk_jump <- function(model, horizon, call) {
  process <- jump_process(model$parameters)
  jumps <- squared_jump_moments(process, horizon)
  list(mean = process$sigma^2 * horizon + jumps$mean, sd = sqrt(jumps$variance))
}
