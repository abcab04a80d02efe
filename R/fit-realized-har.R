# Least squares for the HAR model, of which AR is the case with the single lag 1.

estimate_har <- function(h, lags, call) {
  centre <- mean(h, na.rm = TRUE)
  design <- cbind(1, lagged_means(h - centre, lags))
  usable <- stats::complete.cases(design, h)
  check_variance_sample(h, sum(usable), call)
  regression <- cpp_least_squares(design[usable, ], h[usable] - centre)
  if (is.null(regression) || regression$sigma < 1e-8) {
    abort_risk(
      c(
        "The variance in {.arg data} is constant or follows an exact pattern: it has no shocks.",
        i = "Check that {.arg rv} names the right column, and that {.arg lags} suit its length."
      ),
      class = c("constant", "data"), call = call
    )
  }
  beta <- regression$coefficients
  covariance <- matrix(regression$covariance, length(beta))
  phi <- beta[-1]
  reversion <- 1 - sum(phi)
  mu <- centre + beta[[1]] / reversion
  check_mean_reversion(phi, lags, mu, sqrt(sum(covariance[-1, -1])), h, call)
  jacobian <- diag(length(beta))
  jacobian[1, ] <- c(1, rep(mu - centre, length(phi))) / reversion
  # Arithmetic on NA may give NaN, and is slow in a matrix product.
  fitted <- rep(NA_real_, length(h))
  fitted[usable] <- centre + design[usable, ] %*% beta
  list(
    mu = mu, omega = regression$sigma, memory = list(phi = phi, lags = lags), fitted = fitted,
    vcov = jacobian %*% covariance %*% t(jacobian)
  )
}

# For each day and lag, the mean of the known values among that many days before.
lagged_means <- function(x, lags) {
  known <- !is.na(x)
  sums <- cumsum(c(0, replace(x, !known, 0)))
  counts <- cumsum(c(0, known))
  means <- matrix(NA_real_, length(x), length(lags))
  day <- which(seq_along(x) > max(lags))
  for (i in seq_along(lags)) {
    first <- day - lags[[i]]
    means[day, i] <- (sums[day] - sums[first]) / (counts[day] - counts[first])
  }
  means
}

# `std_error` is that of sum(phi).
check_mean_reversion <- function(phi, lags, mu, std_error, h, call) {
  cause <- "The coefficients sum to {signif(sum(phi), 4)} (standard error {signif(std_error, 2)})."
  remedy <- "Look for a trend or a change of units in {.arg data}, or give a longer series."
  beyond <- max(mu - max(h, na.rm = TRUE), min(h, na.rm = TRUE) - mu)
  if (!is_stationary(har_weights(phi, lags)) || beyond > 10) {
    abort_risk(
      c("The fit is not stationary: log variance has no long-run level.", x = cause, i = remedy),
      class = "stationarity", call = call
    )
  }
  if (1 - sum(phi) < max(0.01, std_error) || beyond > 0) {
    warn_risk(
      c(
        "The fit is near the stationarity boundary, so long horizons are unreliable.",
        x = cause, i = remedy
      ),
      class = "boundary"
    )
  }
}
