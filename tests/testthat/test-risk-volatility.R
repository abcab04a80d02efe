model <- garch_model(5e-6, 0.1, 0.85)
returns <- garch_returns(405, seed = 2, 5e-6, 0.1, 0.85)

test_that("each measure follows its definition", {
  rows <- horizon_volatility(model, 10, data = returns, units = "decimal")
  expect_named(rows, c("model", "horizon", "time", "scaled", "drost_nijman", "forecast"))
  expect_equal(rows$time, 1:405)
  daily <- plain_garch_variances(returns, 5e-6, 0.1, 0.85, 0, 1e-4)[1:405]
  expect_close(rows$scaled, sqrt(10 * daily), 1e-12)
  expect_close(rows$forecast, sqrt(1e-3 + (daily - 1e-4) * (1 - 0.95^10) / 0.05), 1e-12)
  blocks <- colSums(matrix(returns[1:400], 10))
  weak <- plain_garch_variances(blocks, 80.25261215 * 5e-6, 0.091740053, 0.506996886, 0, 1e-3)
  expect_close(rows$drost_nijman, rep(sqrt(weak), each = 10)[1:405], 1e-8)
  expect_output(print(rows), "3.16%")
})

test_that("a row uses only earlier returns, even when the horizon outlasts the data", {
  volatility <- function(x) horizon_volatility(model, c(7, 500), data = garch_data(x))
  changed <- volatility(replace(returns, 200, -0.08))
  expect_identical(changed[changed$time <= 200, ], volatility(returns)[changed$time <= 200, ])
  expect_equal(unique(changed$drost_nijman[changed$horizon == 500]), sqrt(500 * 1e-4))
})

test_that("a fit uses its own dated sample, and at one step the measures agree", {
  for (period in c(1, 5)) {
    data <- example_data()[1:2000, ]
    fit <- fit_garch(data, period = period)
    rows <- horizon_volatility(fit, period)
    expect_equal(max(rows$time), max(data$time))
    expect_equal(rows$scaled, fit$fit$volatility[!is.na(fit$fit$volatility)])
    expect_equal(rows$forecast, rows$scaled)
    expect_equal(utils::tail(rows$drost_nijman, 100), utils::tail(rows$scaled, 100))
    expect_equal(horizon_volatility(fit, period, data = data), rows)
  }
})

test_that("each asset of a panel gets its own rows", {
  other <- garch_returns(405, seed = 8, 5e-6, 0.1, 0.85)
  both <- market_data(
    data.frame(asset = rep(c("a", "b"), each = 405), ret = c(returns, other)),
    units = "decimal"
  )
  panel <- fit_garch(both)
  rows <- horizon_volatility(panel, 5, data = both)
  expect_equal(rows, horizon_volatility(panel, 5))
  alone <- horizon_volatility(fit_garch(garch_data(other)), 5)
  expect_equal(rows$scaled[rows$asset == "b"], alone$scaled)
  expect_error(horizon_volatility(model, 5, data = both), "several", class = "horizonrisk_error")
})

test_that("an asymmetric model keeps the measures that exist", {
  asymmetric <- garch_model(5e-6, 0.05, 0.85, gamma = 0.1)
  expect_warning(
    rows <- horizon_volatility(asymmetric, 10, data = garch_data(returns)), "asymmetric",
    class = "horizonrisk_warning_unsupported"
  )
  expect_true(all(is.na(rows$drost_nijman)))
  before <- with_state(asymmetric, data = garch_data(returns[-405]))
  expect_equal(rows$forecast[[405]]^2, variance_moments(before, 10)$mean)
})

test_that("bad requests are refused", {
  fit <- fit_garch(garch_data(returns))
  expect_error(horizon_volatility(model, 10), "data", class = "horizonrisk_error_argument")
  expect_error(horizon_volatility(fit, 2521), "horizon", class = "horizonrisk_error_argument")
  expect_error(horizon_volatility(fit, dat = returns), "dat", class = "horizonrisk_error_argument")
  expect_error(horizon_volatility(jump_model(0.15, 0.04, 0)), "GARCH", class = "horizonrisk_error")
  expect_error(
    horizon_volatility(list(fit, fit_garch(example_data()))), "dated",
    class = "horizonrisk_error_data"
  )
})
