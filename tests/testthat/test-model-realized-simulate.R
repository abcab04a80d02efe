test_that("the shocks backed out of paths are standard normal and independent", {
  withr::local_seed(1)
  history <- rnorm(30)
  normality <- function(z) chisq.test(tabulate(ceiling(100 * pnorm(z)), 100))$p.value
  for (model in realized_trio(scale = 1.3, leverage = -0.6, drift = 1e-3)) {
    omega <- model$parameters$omega
    draws <- draw_paths(with_state(model, variance = exp(history - 9.7)), 45, 2000, NULL)
    deviation <- rbind(matrix(history, 30, 2000), log(draws$variance / 1.3) + 9.7)
    lags <- outer(31:75, 1:75, "-")
    forecast <- matrix(c(0, defined_weights(model, 75))[pmax(lags, 0) + 1], 45) %*% deviation
    eta <- (deviation[31:75, ] - forecast) / omega
    correction <- -0.6 * omega / 2 * sqrt(1.3) * exp((forecast - 9.7) / 2 + omega^2 / 8)
    xi <- ((draws$ret - 1e-3 + correction) / sqrt(draws$variance) + 0.6 * eta) / 0.8

    limit <- 4 / sqrt(length(eta))
    expect_gt(normality(eta), 1e-3)
    expect_gt(normality(xi), 1e-3)
    expect_lt(abs(cor(c(eta), c(xi))), limit)
    expect_lt(abs(cor(c(eta), c(forecast))), limit)
    expect_lt(abs(cor(c(eta[-1, ])^2, c(eta[-45, ])^2)), limit)
    expect_lt(abs(cor(c(eta)^2, c(xi)^2)), limit)
    expect_lt(abs(cor(c(eta[, -1]), c(eta[, -2000]))), limit)
  }
})

test_that("models driven by one seed have exactly the same shocks", {
  deviations <- function(model) {
    log(withr::with_seed(1, draw_paths(model, 75, 1, NULL))$variance[, 1]) + 9.7
  }
  eta <- deviations(ar_model(-9.7, 0, 1))
  for (model in realized_trio()) {
    shocks <- model$parameters$omega * eta
    expect_equal(deviations(model), continue_by_hand(model, numeric(), shocks))
  }
})

test_that("leverage leaves the expected return at the drift", {
  withr::local_seed(2)
  totals <- draw_totals(realized_trio(leverage = -0.8, drift = 5e-4)$har, 21, 1e5, NULL)
  expect_lt(abs(mean(totals) - 21 * 5e-4), 4 * sd(totals) / sqrt(1e5))
})

test_that("totals are the sums of the paths, on any thread count and vector path", {
  model <- realized_trio(leverage = -0.3)$fi
  totals <- function() withr::with_seed(3, draw_totals(model, c(1, 10, 63), 1203, NULL))
  ret <- withr::with_seed(3, draw_paths(model, 63, 1203, NULL))$ret
  expect_equal(totals(), t(apply(ret, 2, cumsum))[, c(1, 10, 63)])
  expect_same_on_threads(totals)
  # The normal draws are made in single precision.
  expect_same_on_vector_paths(totals, 1e-6)
})

test_that("requests that are too large are refused", {
  models <- realized_trio()
  expect_error(simulate(models$fi, horizon = 1e6), "100,000", class = "horizonrisk_error_size")
  expect_error(draw_paths(models$ar, 2520, 1e7, NULL), class = "horizonrisk_error_size")
  expect_error(draw_totals(models$ar, 1:252, 1e9, NULL), class = "horizonrisk_error_size")
})
