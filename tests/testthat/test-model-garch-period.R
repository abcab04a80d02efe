returns <- garch_returns(3003, seed = 5)
weekly <- colSums(matrix(returns[-(1:3)], 5))

test_that("a period fits the non-overlapping returns that end on the last day", {
  fit <- fit_garch(garch_data(returns), period = 5, drift = 1e-4)
  direct <- fit_garch(garch_data(weekly), drift = 5e-4)
  expect_equal(coef(fit), coef(direct))
  expect_equal(nobs(fit), 600)
  expect_equal(residuals(fit), residuals(direct))
  expect_equal(horizon_risk(fit, c(5, 20))$var, horizon_risk(direct, c(1, 4))$var)
  expect_equal(variance_moments(fit, 20)$sd, variance_moments(direct, 4)$sd)
  draw <- function(model, horizon) simulate(model, seed = 1, horizon = horizon)$ret
  expect_equal(draw(fit, 20), draw(direct, 4))
  expect_equal(with_state(fit, data = garch_data(returns))$state, fit$state)
  expect_error(horizon_risk(fit, 7), "multiple", class = "horizonrisk_error_argument")
})

test_that("weekly rows count as five days each", {
  rows <- garch_data(weekly, seq(as.Date("2001-01-05"), by = "week", length.out = 600))
  for (period in c(5, 10)) {
    expect_equal(
      coef(fit_garch(rows, period = period)), coef(fit_garch(garch_data(returns), period = period))
    )
  }
  expect_error(fit_garch(rows, period = 7), "5 trading days", class = "horizonrisk_error_data")
  expect_error(fit_garch(rows, period = 2), class = "horizonrisk_error_data")
})

test_that("monthly and quarterly rows count as 21 and 63 days", {
  spaced <- function(by) data.frame(time = seq(as.Date("2001-01-01"), by = by, length.out = 40))
  expect_equal(rows_per_period(spaced("month"), 21, NULL), 1)
  expect_equal(rows_per_period(spaced("month"), 252, NULL), 12)
  expect_equal(rows_per_period(spaced("quarter"), 63, NULL), 1)
})
