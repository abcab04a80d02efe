jump_returns <- function(days, seed, ...) simulate(jump_model(...), seed = seed, horizon = days)$ret
fit_decimal_jump <- function(returns, drift = 0, ...) {
  fit_jump(returns, units = "decimal", outliers = "keep", drift = drift, ...)
}
jump_estimates <- function(fit) model_coef(fit, "decimal")$value

plain_jump_log_lik <- function(coefficients, returns) {
  names(coefficients)[[1]] <- "drift"
  sum(log(do.call(plain_jump_law, c(1, as.list(coefficients)))$density(returns)))
}

test_that("the estimates maximise the plain likelihood, whose curvature gives the errors", {
  returns <- jump_returns(803, 1, 0.15, 20, 0.97, jump_sd = 0.03)
  fit <- fit_decimal_jump(returns)
  estimates <- jump_estimates(fit)
  expect_equal(fit$fit$log_lik, plain_jump_log_lik(estimates, returns), tolerance = 1e-12)

  errors <- sqrt(diag(fit$fit$vcov))
  expect_named(errors, names(estimates))
  moved <- function(shift) plain_jump_log_lik(estimates + shift * errors, returns)
  expect_lt(max(apply(rbind(diag(5), -diag(5)) / 100, 1, moved)), fit$fit$log_lik)
  correlation <- solve(-optimHess(numeric(5), moved))
  expect_equal(correlation, unname(cov2cor(fit$fit$vcov)), tolerance = 1e-3)
})

test_that("simulated parameters are recovered within their standard errors", {
  truth <- c(mu = 0.08, sigma = 0.15, intensity = 10, recovery = 0.97, jump_sd = 0.03)
  scores <- vapply(1:40, function(seed) {
    fit <- fit_decimal_jump(jump_returns(4000, seed, 0.15, 10, 0.97, drift = 0.08, jump_sd = 0.03))
    (jump_estimates(fit) - truth) / sqrt(diag(fit$fit$vcov))
  }, truth)
  expect_lt(max(abs(rowMeans(scores))), 0.5)
  expect_close(apply(scores, 1, sd), rep(1, 5), 0.3)
})

test_that("rare crashes of one size are found", {
  returns <- jump_returns(5000, 2, 0.16, 0.6, 0.5)
  estimates <- jump_estimates(fit_decimal_jump(returns))
  crashes <- returns[returns < -0.3]
  expect_close(estimates[3:4], c(length(crashes) / 20, exp(mean(crashes))), 1e-3)
  expect_lt(estimates[["jump_sd"]], 0.01)
})

test_that("the likelihood is the same on every vector path, and finite for a far outlier", {
  returns <- c(seq(-3, 3, length.out = 20), -1e4)
  likelihood <- function() {
    objective <- jump_objective(returns)
    c(objective$value(c(0, 0, -3, -1, 2)), objective$gradient(c(0, 0, -3, -1, 2)))
  }
  expect_true(all(is.finite(likelihood())))
  expect_same_on_vector_paths(likelihood, 1e-11)
})

test_that("units, drift and the length of a year change only what they should", {
  returns <- jump_returns(2000, 3, 0.15, 20, 0.97, jump_sd = 0.03)
  fit <- fit_decimal_jump(returns)
  percent <- fit_jump(100 * returns, units = "percent", drift = "sample")
  expect_equal(jump_estimates(percent), jump_estimates(fit), tolerance = 1e-6)
  expect_identical(fit$parameters$drift, 0)
  expect_identical(percent$parameters$drift, jump_estimates(percent)[["mu"]])
  expect_equal(mean(fit$fit$residuals), 0, tolerance = 1e-6)
  expect_equal(log_risk(fit_decimal_jump(returns, days_per_year = 365), 10), log_risk(fit, 10))
  expect_message(fit_jump(returns, units = "decimal"), class = "horizonrisk_message_drift")
})

test_that("the S&P 500 since 1950 has many small jumps, and each asset gets its own fit", {
  prices <- read_shared("data", "sp500_close_1950_2015.csv")
  fit <- quietly(fit_jump(prices))
  expect_identical(fit$fit$nobs, nrow(prices) - 1L)
  expect_gt(jump_estimates(fit)[["intensity"]], 24)
  returns <- stats::na.omit(fit$fit$data$ret)
  expect_close(horizon_risk(fit, 1, 0.01)$var, -unname(quantile(returns, 0.01)), 0.15)

  halves <- data.frame(asset = rep(c("early", "late"), each = 8000), ret = returns[1:16000])
  expect_named(fit_decimal_jump(halves)$models, c("early", "late"))
})

test_that("data that cannot identify jumps gets a warning", {
  for (seed in 1:5) {
    expect_warning(
      fit_decimal_jump(jump_returns(1000, seed, 0.16, 0, 1)), "normal law",
      class = "horizonrisk_warning_identification"
    )
  }
  expect_warning(
    fit_decimal_jump(c(jump_returns(1000, 1, 0.16, 0, 1), -0.2)), "standard error",
    class = "horizonrisk_warning_identification"
  )
  expect_warning(
    fit <- fit_decimal_jump(-jump_returns(2000, 1, 0.16, 10, 0.96, jump_sd = 0.02)),
    class = "horizonrisk_warning_boundary"
  )
  expect_identical(fit$parameters$recovery, 1)
})

test_that("stale prices do not collapse the volatility", {
  returns <- jump_returns(1000, 1, 0.16, 0, 1)
  returns[seq(1, 1000, length.out = 700)] <- 0
  expect_error(
    maximise_jump_likelihood(returns / 0.01, NULL), "700 of the 1000",
    class = "horizonrisk_error_fit"
  )
})

test_that("short data and bad options are refused", {
  returns <- jump_returns(200, 1, 0.16, 0, 1)
  expect_error(fit_decimal_jump(returns[1:50]), "short", class = "horizonrisk_error")
  expect_error(fit_decimal_jump(rep(0.001, 200)), class = "horizonrisk_error")
  expect_error(fit_decimal_jump(returns, "mean"), "drift", class = "horizonrisk_error_argument")
  expect_error(fit_decimal_jump(returns, NA), "drift", class = "horizonrisk_error_argument")
})
