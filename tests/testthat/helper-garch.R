# Plain versions of the GARCH recursion and likelihood, which share no code with the package.

# The variance of each shock and of the one after the last.
plain_garch_variances <- function(shocks, omega, alpha, beta, gamma, first) {
  variances <- c(first, numeric(length(shocks)))
  for (t in seq_along(shocks)) {
    weight <- alpha + gamma * (shocks[t] < 0)
    variances[t + 1] <- omega + weight * shocks[t]^2 + beta * variances[t]
  }
  variances
}

# Each return's log-density, for named coefficients as coef() gives them.
plain_garch_log_densities <- function(returns, coefficients) {
  p <- utils::modifyList(list(gamma = 0, df = Inf), as.list(coefficients))
  shocks <- returns - p$mu
  first <- p$omega + (p$alpha + p$gamma / 2 + p$beta) * mean(shocks^2)
  variances <- plain_garch_variances(shocks, p$omega, p$alpha, p$beta, p$gamma, first)
  scale <- sqrt(variances[seq_along(shocks)] * (1 - 2 / p$df))
  stats::dt(shocks / scale, p$df, log = TRUE) - log(scale)
}

plain_garch_log_lik <- function(returns, coefficients) {
  sum(plain_garch_log_densities(returns, coefficients))
}

garch_returns <- function(days, seed, omega = 2e-6, alpha = 0.08, beta = 0.9, ...) {
  model <- with_state(garch_model(omega, alpha, beta, ...), variance = 1e-4)
  simulate(model, seed = seed, horizon = days)$ret
}

garch_data <- function(returns, time = NULL) {
  as_returns(vctrs::data_frame(time = time, ret = returns))
}

# A model whose innovations have a long left tail.
skewed_garch_model <- function(...) {
  model <- garch_model(...)
  weights <- c(0.1, 0.6, 0.3)
  centres <- c(-2, 0, 2 / 3)
  spread <- sqrt(sum(weights * centres^2) + 0.4)
  model$parameters$innovations <- list(
    centres = centres / spread, weights = weights, width = sqrt(0.4) / spread
  )
  model
}

# fGarch's asymmetric form is alpha (|e| - gamma e)^2.
fgarch_coefficients <- function(percent_returns, asymmetric, student) {
  fit <- suppressWarnings(fGarch::garchFit(
    if (asymmetric) ~ aparch(1, 1) else ~ garch(1, 1), percent_returns,
    delta = 2, include.delta = FALSE, cond.dist = if (student) "std" else "norm", trace = FALSE
  ))
  p <- utils::modifyList(list(gamma1 = 0, shape = Inf), as.list(fit@fit$coef))
  c(
    mu = p$mu / 100, omega = p$omega / 1e4, alpha = p$alpha1 * (1 - p$gamma1)^2, beta = p$beta1,
    gamma = 4 * p$alpha1 * p$gamma1, df = p$shape
  )
}
