test_that("volatility has a panel per horizon and a line per measure that exists", {
  rows <- horizon_volatility(fit_garch(garch_data(garch_returns(1000, 1, alpha = 0.05))), c(10, 63))
  lines <- ggplot2::layer_data(autoplot(rows))
  expect_length(unique(lines$PANEL), 2)
  expect_equal(sort(lines$y), sort(c(rows$scaled, rows$drost_nijman, rows$forecast)))
  expect_equal(ggplot2::layer_data(autoplot(rows, measures = "forecast"))$y, rows$forecast)
  rows$drost_nijman <- NA_real_
  expect_length(unique(ggplot2::layer_data(autoplot(rows))$colour), 2)
  for (measures in list("actual", 1, character(), NA_character_)) {
    expect_error(autoplot(rows, measures = measures), "measures", class = "horizonrisk_error")
  }
  expect_error(autoplot(rows[0, ]), class = "horizonrisk_error")
})

test_that("aggregated parameters are drawn against the horizon, or as dots", {
  model <- garch_model(5e-6, 0.1, 0.85)
  rows <- aggregate_garch(model, 1:30)
  expect_equal(ggplot2::layer_data(autoplot(rows))$y, c(rows$alpha, rows$beta, rows$kurtosis))
  expect_equal(
    ggplot2::layer_data(autoplot(rows[10, ]))$x,
    c(rows$alpha[10], rows$beta[10], rows$kurtosis[10])
  )
})
