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

test_that("rows may turn from weekly to daily, or back", {
  days <- trading_days(3000, "2001-01-01")
  price <- 100 * exp(cumsum(returns[-(1:3)]))
  prices_at <- function(rows) market_data(data.frame(time = days[rows], price = price[rows]))
  fridays <- seq(5, 3000, by = 5)
  expected <- fit_garch(prices_at(fridays), period = 5)
  for (daily in list(5:1500, 101:3000, 1001:1100, 5:50)) {
    fit <- fit_garch(prices_at(sort(union(fridays, daily))), period = 5)
    expect_equal(coef(fit), coef(expected))
    expect_equal(fit$state, expected$state)
  }

  mixed <- prices_at(c(5:203, seq(205, 400, by = 5), 401:433))
  origins <- c(150, 199:204, 238:246)
  alone <- function(origin) state_from_data(expected, mixed[1:origin, ], NULL)$state$variance
  expect_equal(garch_next_variances(expected, mixed, origins), vapply(origins, alone, 0))
})

test_that("holidays are not taken for weekly rows, nor short weeks for daily ones", {
  expect_identical(unique(row_spans(example_spx, 5)), 1)
  week <- (as.double(example_spx$time) + 3) %/% 7
  expect_identical(unique(row_spans(example_spx[!duplicated(week, fromLast = TRUE), ], 5)), 5)
})
