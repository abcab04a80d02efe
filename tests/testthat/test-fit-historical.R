test_that("VaR is the sample quantile and ES the mean beyond it, scaled by the root", {
  days <- garch_days(777)
  fit <- fit_historical(as_returns(days))
  for (alpha in c(0.01, 0.05)) {
    quantile <- quantile(days$ret, alpha, names = FALSE)
    worst <- days$ret[days$ret <= quantile]
    risk <- horizon_risk(fit, c(1, 9), alpha, loss = "log")
    expect_equal(c(risk$var, risk$es), -c(1, 3) * rep(c(quantile, mean(worst)), each = 2))
    expect_equal(risk$ratio, c(1, 1))
    expect_equal(horizon_risk(fit, 9, alpha)$es, mean(1 - exp(3 * worst)))
  }
  percent <- quietly(fit_historical(100 * days$ret, units = "percent"))
  expect_equal(horizon_risk(percent)[1:8], horizon_risk(fit)[1:8])
})

test_that("the distribution function inverts the quantiles, and the density has mass one", {
  fit <- fit_historical(as_returns(garch_days(300)))
  p <- c(0.004, 0.3, 0.99)
  expect_equal(return_density(fit, 4, at = return_quantile(fit, 4, p)$ret)$cdf, p)
  evaluate <- law_evaluator(fit, 4, 0)
  expect_identical(evaluate(4, c(-1, 1))$cdf, c(0, 1))
  expect_equal(sum(evaluate(4, seq(-0.3, 0.3, by = 1e-5))$density) * 1e-5, 1, tolerance = 1e-6)
  returns <- 2 * fit$fit$data$ret
  law <- evaluate(4, -0.01)
  expect_equal(law$excess_log, mean(pmax(-0.01 - returns, 0)))
  expect_equal(law$excess_simple, mean(pmax(1 - exp(returns + 0.01), 0)))
})

test_that("new data replaces the sample, up to the length fitted", {
  data <- as_returns(garch_days(500))
  moved <- with_state(fit_historical(data[1:200, ]), data = data)
  expect_identical(horizon_risk(moved), horizon_risk(fit_historical(data[301:500, ])))

  data$ret[c(100, 220)] <- NA
  expect_warning(fit <- fit_historical(data[1:200, ]), class = "horizonrisk_warning_missing")
  arguments <- list(fit, data, c(200L, 220L, 450L), c(1, 10), c(0.01, 0.05), 1e-3)
  expect_identical(do.call(law_tail_from, arguments), do.call(law_tail_from.default, arguments))
})

test_that("simulation draws on the sample", {
  withr::local_seed(1)
  data <- as_returns(garch_days(500))
  fit <- fit_historical(data)
  expect_true(all(simulate(fit, 3, horizon = 5)$ret %in% data$ret))
  simulated <- horizon_risk(fit, 4, 0.05, method = "simulate", paths = 1e5)
  expect_close(simulated$var, horizon_risk(fit, 4, 0.05)$var, 0.02)
})

test_that("too little data is an error, or a warning for the alpha asked", {
  data <- as_returns(garch_days(300))
  expect_error(fit_historical(data[1:99, ]), "100", class = "horizonrisk_error_short")
  expect_warning(
    horizon_risk(fit_historical(data), alpha = 0.001),
    class = "horizonrisk_warning_short"
  )
  data$ret <- 0
  expect_error(fit_historical(data), "constant", class = "horizonrisk_error")
})
