calm_garch <- function() garch_model(2e-6, 0.08, 0.9)
calm_returns <- function(days, seed = 1) simulate(calm_garch(), seed = seed, horizon = days)$ret

test_that("crashes that never come or cost nothing change nothing", {
  base <- horizon_risk(calm_garch(), c(1, 21))
  for (model in list(with_crashes(calm_garch(), 0, 0), with_crashes(calm_garch(), 3, 1))) {
    expect_identical(as.list(horizon_risk(model, c(1, 21)))[-1], as.list(base)[-1])
    expect_identical(variance_moments(model, 21)$sd, variance_moments(calm_garch(), 21)$sd)
  }
})

test_that("the state moves as the volatility model's does", {
  returns <- calm_returns(1000)
  fit <- fit_garch(returns, units = "decimal")
  moves <- list(
    list(variance = 4e-4), list(quantile = 0.9), list(data = returns[1:500], units = "decimal")
  )
  for (move in moves) {
    moved <- function(model) rlang::exec(with_state, model, !!!move)
    expect_identical(base_model(moved(with_crashes(fit, 0.1, 0.8))), moved(fit))
  }
})

test_that("persistence and the response to shocks are the volatility model's", {
  crashing <- with_crashes(calm_garch(), 0.1, 0.8)
  expect_equal(unname(persistence(crashing)), 0.98)
  response <- function(model) impulse_response(model, 1:5)$response
  expect_identical(response(crashing), response(calm_garch()))
})

test_that("variance moments and density include the crashes, as simulation does", {
  crashing <- with_crashes(ar_model(log(1e-4), 0.8, 0.4), 10, 0.95)
  moments <- variance_moments(crashing, 10)
  paths <- simulate(crashing, nsim = 4e4, seed = 1, horizon = 10)
  variation <- rowsum(paths$variance, paths$path)
  expect_close(c(mean(variation), sd(variation)), c(moments$mean, moments$sd), 0.02)

  law <- variance_density(crashing, 10)
  integral <- function(y) sum(diff(law$variance) * (y[-1] + y[-length(y)]) / 2)
  expect_close(integral(law$density), 1, 0.01)
  expect_close(integral(law$density * law$variance), moments$mean, 0.01)
  expect_error(
    variance_density(with_crashes(calm_garch(), 1, 0), 10),
    class = "horizonrisk_error_unsupported"
  )
})

test_that("a weekly model keeps its period, and crashes their yearly rate", {
  weekly <- fit_garch(calm_returns(5000), units = "decimal", period = 5)
  crashing <- with_crashes(weekly, 5, 0.1)
  expect_error(horizon_risk(crashing, 7), "multiple", class = "horizonrisk_error_argument")
  paths <- simulate(crashing, nsim = 2000, seed = 1, horizon = 50)
  expect_close(mean(paths$ret < -1), 1 - exp(-5 * 5 / 250), 0.1)
})

test_that("a fit with crashes prints, tidies and keeps its standard errors", {
  fit <- fit_garch(calm_returns(1000), units = "decimal")
  crashing <- with_crashes(fit, 1 / 25, 0.7)
  expect_identical(coef(crashing), c(coef(fit), intensity = 0.04, recovery = 0.7))
  expect_identical(tidy(crashing)$std.error, c(tidy(fit)$std.error, NA, NA))
  expect_identical(logLik(crashing), logLik(fit))
  expect_output(print(crashing), "one every 25 years")
})

test_that("each asset of a panel gets the crashes", {
  returns <- data.frame(asset = rep(c("a", "b"), each = 800), ret = calm_returns(1600))
  panel <- fit_garch(returns, units = "decimal")
  risk <- horizon_risk(with_crashes(panel, 1, 0.8), 10, 0.01)
  expect_identical(risk$asset, c("a", "b"))
  expect_identical(risk$var[[2]], horizon_risk(with_crashes(panel$models$b, 1, 0.8), 10, 0.01)$var)
})

test_that("a backtest forecasts with the crashes from each day's state", {
  returns <- market_data(calm_returns(520), units = "decimal")
  fit_crashing <- function(data) with_crashes(fit_garch(data), 1, 0.8)
  test <- backtest_risk(returns, list(crashes = fit_crashing), horizon = 5, window = 500, step = 5)
  moved <- with_state(fit_crashing(returns[1:500, ]), data = returns[1:505, ])
  expect_equal(test$var[[2]], horizon_risk(moved, 5, 0.01)$var, tolerance = 1e-3)
})

test_that("historical simulation takes crashes too, and keeps its warning", {
  returns <- calm_returns(500)
  crashing <- with_crashes(fit_historical(returns, units = "decimal"), 1, 0)
  left <- 1 - 0.95 * exp(4 / 250)
  expect_close(log_risk(crashing, 4, 0.05)$var, -2 * unname(quantile(returns, left)), 1e-3)
  expect_warning(horizon_risk(crashing, 1, 1e-3), class = "horizonrisk_warning_short")
})

test_that("bad arguments are refused by name", {
  refused <- function(code, name) expect_error(code, name, class = "horizonrisk_error_argument")
  refused(with_crashes("garch", 1, 0.5), "model")
  refused(with_crashes(intensity = 1, recovery = 0.5), "model")
  refused(with_crashes(calm_garch(), -1, 0.5), "intensity")
  refused(with_crashes(calm_garch(), 1, 75), "recovery")
  refused(with_crashes(calm_garch(), 1), "recovery")
  refused(with_crashes(calm_garch(), 1, 0.5, days = 252), "days")
  refused(with_crashes(with_crashes(calm_garch(), 1, 0), 1, 0.5), "ruin")
  refused(horizon_risk(with_crashes(calm_garch(), 500, 0.99), 2520), "limit")
})
