lm_har <- function(h, lags) {
  past <- embed(h, max(lags) + 1)
  means <- vapply(lags, function(lag) {
    rowMeans(past[, 1 + seq_len(lag), drop = FALSE], na.rm = TRUE)
  }, past[, 1])
  lm(today ~ means, list(today = past[, 1], means = means))
}

test_that("estimates, standard errors and likelihood are those of lm()", {
  whole <- example_spx[1:1500, ]
  for (data in list(whole, without_variance(whole, c(100, 500:510, 1500)))) {
    for (lags in list(1, c(1, 5, 22), c(2, 10))) {
      fit <- fit_har(data, lags = lags)
      expected <- lm_har(log(data$rv), lags)
      beta <- unname(coef(expected))
      slopes <- seq_along(beta)[-1]
      expect_equal(fit$parameters$phi, beta[slopes])
      expect_equal(fit$parameters$mu, beta[[1]] / (1 - sum(beta[slopes])))
      expect_equal(fit$parameters$omega, sigma(expected))
      expect_equal(unname(fit$fit$vcov[slopes, slopes]), unname(vcov(expected)[slopes, slopes]))
      expect_equal(fit$fit$log_lik, c(logLik(expected)))
      expect_equal(fit$fit$nobs, nobs(expected))
    }
  }
})

test_that("the standard error of mu is that of nonlinear least squares", {
  spx <- example_spx
  h <- log(spx$rv)
  days <- list(today = h[-1], before = h[-length(h)])
  expected <- nls(today ~ mu + phi1 * (before - mu), days, list(mu = -9, phi1 = 0.5))
  expect_equal(fit_ar(spx)$fit$vcov[1:2, 1:2], vcov(expected), tolerance = 1e-5)
})

test_that("the S&P 500 gives the reference coefficients", {
  rv <- read_shared("data", "spx_2000_2020.csv")$rv5
  expect_close(quietly(fit_ar(rv))$parameters$phi, 0.82376747, 1e-7)
  expect_close(quietly(fit_har(rv))$parameters$phi, c(0.37532897, 0.42398952, 0.14912329), 1e-7)
})

test_that("an explosive estimate is an error, and a random walk a warning", {
  withr::local_seed(1)
  explosive <- exp(-11 + 0.1 * 1.02^(1:200) + rnorm(200, sd = 0.01))
  walk <- exp(-9.5 + cumsum(rnorm(2000, sd = 0.05)))
  for (fit in list(fit_ar, fit_har)) {
    expect_error(quietly(fit(explosive)), "stationary", class = "horizonrisk_error_stationarity")
    expect_warning(quietly(fit(walk)), "boundary", class = "horizonrisk_warning_boundary")
  }
})
