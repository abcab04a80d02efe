test_that("the causes of the gap multiply to the ratio", {
  model <- with_state(garch_model(1e-5, 0.1, 0.8), variance = 4e-4)
  risk <- horizon_risk(model, c(1, 10, 63), 0.01)
  causes <- ratio_causes(model, risk)
  expect_equal(causes$volatility * causes$shape * causes$compounding, risk$ratio)
  expect_equal(causes$volatility^2, 0.25 + 0.75 * (1 - 0.9^risk$horizon) / (0.1 * risk$horizon))
  expect_equal(
    causes$volatility * causes$shape,
    horizon_risk(model, c(1, 10, 63), 0.01, loss = "log")$ratio
  )
})

test_that("today's volatility is on the scale of its history", {
  data <- example_data()[2001:2800, ]
  for (fit in list(fit_har(data), fit_garch(data))) {
    yesterday <- volatility_today(with_state(fit, data = data[-800, ]), 252)
    expect_equal(yesterday$today, utils::tail(yesterday$history$volatility, 1))
  }
})

test_that("the first model is the multiscale one, or fit_auto()'s where that cannot be fitted", {
  data <- example_data()[2001:2800, ]
  expect_first <- function(columns, rows, fit) {
    part <- quietly(market_data(data[rows, c("time", columns)]))
    expect_equal(quietly(report_fitters(part)[[1]](part)), quietly(fit(part)))
  }
  expect_first(c("ret", "rv"), 1:800, fit_multiscale)
  expect_first("ret", 1:125, fit_multiscale)
  expect_first("rv", 1:800, fit_auto)
  expect_first(c("ret", "rv"), 1:124, fit_auto)
})

test_that("each fit of the backtest sees all the days before it", {
  data <- as_returns(garch_days(900))
  seen <- NULL
  spy <- function(window) {
    seen <<- rbind(seen, match(range(window$time), data$time))
    fit_historical(window)
  }
  report_backtest(list(data = data), list(spy = spy), list(year = 252, horizon = 1, alpha = 0.05))
  expect_equal(seen, unname(cbind(1, seq(500, 899, by = 63))))
})

test_that("the jump model is given no trend", {
  model <- quietly(centred_jump(example_data()[2001:2800, ]))
  law <- return_density(model, 250)
  middle <- law$ret[-1] - diff(law$ret) / 2
  expect_lt(abs(weighted.mean(middle, diff(law$cdf))), 5e-4)
})
