# A model in percent units, from tomorrow's `variance` if that is given.
percent_garch <- function(omega, alpha, beta, ..., variance = NULL, innovations = NULL) {
  model <- garch_model(omega, alpha, beta, ..., units = "percent")
  model$parameters["innovations"] <- list(innovations)
  if (!is.null(variance)) model$state$variance <- variance * 1e-4
  model
}

# Skewed residuals with one crash.
crash_innovations <- function() {
  z <- stats::qt(stats::ppoints(999), 8)
  smooth_innovations(c(-11, ifelse(z < 0, 1.15 * z, z)))
}

# The density and distribution function of a model's innovations, from their definitions.
innovation_truth <- function(model) {
  df <- model$parameters$df
  smoothed <- model$parameters$innovations
  scale <- sqrt(1 - 2 / df)
  if (is.null(smoothed)) {
    return(list(
      density = function(z) stats::dt(z / scale, df) / scale,
      cdf = function(z) stats::pt(z / scale, df)
    ))
  }
  mix <- function(f) {
    function(z) drop(f(outer(z, smoothed$centres, "-"), sd = smoothed$width) %*% smoothed$weights)
  }
  list(density = mix(stats::dnorm), cdf = mix(stats::pnorm))
}

# In pieces, so that no peak is missed.
integrate_between <- function(f, breaks) {
  piece <- function(from, to) {
    stats::integrate(f, from, to, rel.tol = 1e-10, abs.tol = 1e-15, subdivisions = 1000)$value
  }
  sum(mapply(piece, utils::head(breaks, -1), breaks[-1]))
}

trapezium_area <- function(x, y) sum(diff(x) * (y[-1] + y[-length(y)]) / 2)
