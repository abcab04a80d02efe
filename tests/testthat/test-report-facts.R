test_that("the causes of the gap multiply to the ratio", {
  model <- with_state(garch_model(1e-5, 0.1, 0.8), variance = 4e-4)
  risk <- horizon_risk(model, c(1, 10, 63), 0.01)
  causes <- ratio_causes(model, risk, "GARCH")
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
    yesterday <- volatility_today(with_state(fit, data = data[-800, ]))
    expect_equal(yesterday$today, utils::tail(yesterday$history$volatility, 1))
  }
})

test_that("the first model is the one that fit_auto() chooses", {
  data <- example_data()[2001:2800, ]
  for (columns in list(c("ret", "rv"), "ret", "rv")) {
    part <- quietly(market_data(data[c("time", columns)]))
    expect_equal(quietly(report_fitters(part)[[1]](part)), quietly(fit_auto(part)))
  }
})

test_that("the jump model is given no trend", {
  model <- quietly(centred_jump(example_data()[2001:2800, ]))
  law <- return_density(model, 250)
  middle <- law$ret[-1] - diff(law$ret) / 2
  expect_lt(abs(weighted.mean(middle, diff(law$cdf))), 5e-4)
})
