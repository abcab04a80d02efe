# The jump diffusion's law written out term by term, with none of the package's code.
plain_jump_law <- function(horizon, sigma, intensity, recovery, drift = 0, jump_sd = 0,
                           max_jumps = Inf) {
  years <- horizon / 250
  count <- 0:(stats::qpois(1e-30, intensity * years, lower.tail = FALSE) + 1)
  weight <- stats::dpois(count, intensity * years)
  count <- pmin(count, max_jumps)
  mean <- drift * years + count * log(recovery)
  sd <- sqrt(sigma^2 * years + count * jump_sd^2)
  cdf <- function(at, ...) vapply(at, function(x) sum(weight * stats::pnorm(x, mean, sd, ...)), 0)
  list(
    cdf = cdf,
    survival = function(at) cdf(at, lower.tail = FALSE),
    density = function(at) vapply(at, function(x) sum(weight * stats::dnorm(x, mean, sd)), 0),
    es_log = function(q, p) {
      sum(weight * (sd^2 * stats::dnorm(q, mean, sd) - mean * stats::pnorm(q, mean, sd))) / p
    },
    es_simple = function(q, p) {
      1 - sum(weight * exp(mean + sd^2 / 2 + stats::pnorm(q, mean + sd^2, sd, log.p = TRUE))) / p
    }
  )
}

log_uniform <- function(low, high) exp(stats::runif(1, log(low), log(high)))

log_risk <- function(model, horizon, alpha = 0.01, ...) {
  horizon_risk(model, horizon, alpha, loss = "log", ...)
}

# Equation 7 of the paper, as a VaR.
ruin_var <- function(horizon, sigma, intensity, alpha, drift = 0) {
  years <- horizon / 250
  -sigma * sqrt(years) * stats::qnorm(1 - (1 - alpha) * exp(intensity * years)) - drift * years
}

ruin_horizon <- function(intensity, alpha) -250 * log1p(-alpha) / intensity
