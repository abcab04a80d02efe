test_that("the plot marks the breaches of the asset, alpha and rule asked for", {
  data <- garch_assets(c(a = 400, b = 400))
  backtest <- backtest_risk(data, fit_historical, c(1, 10), c(0.05, 0.1), window = 200)
  marked <- function(...) sort(ggplot2::layer_data(autoplot(backtest, ...), 3)$y)
  rows <- backtest[backtest$asset == "a" & backtest$alpha == 0.05, ]
  expect_equal(marked(), sort(rows$loss[rows$hit]))
  rows <- backtest[backtest$asset == "b" & backtest$alpha == 0.1, ]
  expect_equal(
    marked(asset = "b", alpha = 0.1, rule = "sqrt"), sort(rows$loss[rows$loss > rows$var_sqrt])
  )
  expect_error(autoplot(backtest, asset = "c"), "asset", class = "horizonrisk_error_argument")
  expect_error(autoplot(backtest, alpha = 0.01), "0.05", class = "horizonrisk_error_argument")
})

test_that("a backtest with no dates and no breach can be drawn", {
  backtest <- withr::with_seed(1, normal_backtest(50, scales = c(high = 10)))
  expect_identical(ggplot2::layer_data(autoplot(backtest), 4)$label, "0 breached (0.0%)")
})
