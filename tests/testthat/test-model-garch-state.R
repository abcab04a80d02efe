returns <- garch_returns(600, seed = 3, alpha = 0.03, gamma = 0.1)
days <- seq(as.Date("2020-01-06"), by = "day", length.out = 840)
dated <- garch_data(returns, days[seq_along(days) %% 7 %in% 1:5])
start_of <- function(model) variance_moments(model, model_period(model))$mean
after_days <- function(model, count) {
  data <- dated[1:count, ]
  suppressWarnings(with_state(model, data = data), classes = "horizonrisk_warning_short")
}

test_that("new data is filtered from the long-run variance, passing over missing returns", {
  model <- garch_model(2e-6, 0.03, 0.9, gamma = 0.1, drift = 1e-3)
  expected <- plain_garch_variances(returns[1:20] - 1e-3, 2e-6, 0.03, 0.9, 0.1, 1e-4)
  expect_close(start_of(after_days(model, 20)), expected[21], 1e-12)
  gappy <- data.frame(ret = c(NA, returns[1:9], NA, returns[10:20]))
  expect_close(garch_next_variances(model, gappy, 1:22), expected[c(1:10, 10:21)], 1e-12)
})

test_that("an integrated model starts from the mean square of the returns it has seen", {
  model <- after_days(garch_model(1e-8, 0.06, 0.94), 30)
  expected <- plain_garch_variances(returns[1:30], 1e-8, 0.06, 0.94, 0, mean(returns[1:30]^2))
  expect_close(start_of(model), expected[31], 1e-12)
})

test_that("no origin sees a later row", {
  models <- list(
    garch_model(2e-6, 0.08, 0.9), garch_model(1e-8, 0.01, 0.99),
    fit_garch(dated, asymmetric = TRUE), fit_garch(dated, period = 3)
  )
  origins <- c(40, 14, 15, 16, 599)
  for (model in models) {
    start_after <- function(n) after_days(model, n)$state$variance
    expect_identical(garch_next_variances(model, dated, origins), vapply(origins, start_after, 0))
  }
})

test_that("a fit's own data leaves its start alone, and the days that follow carry it on", {
  fit <- fit_garch(dated[1:595, ])
  expect_identical(with_state(fit, data = dated[1:595, ])$state, fit$state)
  continued <- with_state(fit, data = dated[596:600, ])
  expect_close(start_of(continued), start_of(with_state(fit, data = dated)), 1e-12)
  expect_close(start_of(with_state(fit, quantile = 1)), max(augment(fit)$.volatility)^2, 1e-12)
})

test_that("a start must be one variance, or at least a period of returns", {
  model <- garch_model(2e-6, 0.08, 0.9)
  expect_error(with_state(model, variance = c(1e-4, 2e-4)), class = "horizonrisk_error_argument")
  expect_error(with_state(model, variance = 1e-300), class = "horizonrisk_error_argument")
  expect_error(
    with_state(fit_garch(dated, period = 3), data = dated[1:2, ]), "at least 3",
    class = "horizonrisk_error_data"
  )
})
