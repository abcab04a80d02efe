# Closed forms for GARCH. The variance obeys v[t + 1] = omega + A v[t], where the growth factor
# A = (alpha + gamma 1{z < 0}) z^2 + beta is independent of v[t].

# E[z^2] and E[z^4] over gains and over losses.
innovation_moments <- function(parameters) {
  smoothed <- parameters$innovations
  if (is.null(smoothed)) {
    kurtosis <- if (parameters$df > 4) 3 + 6 / (parameters$df - 4) else Inf
    return(list(second = c(0.5, 0.5), fourth = c(kurtosis, kurtosis) / 2))
  }
  sides <- vapply(c(1, -1), function(side) {
    x <- side * smoothed$centres / smoothed$width
    above <- stats::pnorm(x)
    density <- stats::dnorm(x)
    second <- (x^2 + 1) * above + x * density
    fourth <- (x^4 + 6 * x^2 + 3) * above + (x^3 + 5 * x) * density
    c(sum(smoothed$weights * second), sum(smoothed$weights * fourth)) * smoothed$width^c(2, 4)
  }, numeric(2))
  list(second = sides[1, ], fourth = sides[2, ])
}

# The mean and variance of A. With skewed innovations the mean is not alpha + gamma / 2 + beta.
garch_growth <- function(parameters) {
  moments <- innovation_moments(parameters)
  weights <- parameters$alpha + c(0, parameters$gamma)
  reaction <- sum(weights * moments$second)
  list(
    mean = reaction + parameters$beta,
    variance = sum((weights^2 * moments$fourth)[weights > 0]) - reaction^2
  )
}

#' @export
law_variance_moments.horizonrisk_garch <- function(model, horizon, call) {
  steps <- horizon / model_period(model)
  growth <- garch_growth(model$parameters)
  inflow <- c(garch_start(model, call), rep(model$parameters$omega, max(steps) - 1))
  means <- cpp_decaying_sum(inflow, growth$mean)
  list(mean = cumsum(means)[steps], sd = integrated_variance_sd(means, growth)[steps])
}

# Every term is positive, so nothing cancels however near 1 the persistence is.
integrated_variance_sd <- function(means, growth) {
  count <- length(means)
  if (is.infinite(growth$variance)) {
    return(c(0, rep(Inf, count - 1)))
  }
  inflow <- c(0, growth$variance * means[-count]^2)
  variances <- cpp_decaying_sum(inflow, growth$variance + growth$mean^2)
  with_running_total <- cpp_decaying_sum(variances, growth$mean)
  sqrt(cumsum(variances + 2 * growth$mean * c(0, with_running_total[-count])))
}

# How much of a unit shock to the variance is expected to remain, counting the shock's own step.
#' @export
law_impulse_response.horizonrisk_garch <- function(model, horizon, call) {
  steps <- horizon / model_period(model)
  responses <- garch_growth(model$parameters)$mean^(0:max(steps))
  cumulative <- cumsum(responses)[steps + 1]
  list(response = responses[steps + 1], cumulative = cumulative, standardized = cumulative / steps)
}
