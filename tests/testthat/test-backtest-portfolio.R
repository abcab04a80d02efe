book_weights <- c(A = 0.9, B = -0.4, C = 0.3)

both_kinds <- list(book = fit_portfolio, series = fit_multiscale)

backtest_book <- function(prices, models = both_kinds, ...) {
  quietly(backtest_risk(
    prices, models, c(1, 5), 0.05, ...,
    weights = book_weights, window = 250, refit_every = 20, step = 10, tolerance = 0.01
  ))
}

test_that("the loss is that of the portfolio held from each origin, on either side", {
  prices <- three_assets(300)
  long <- backtest_book(prices, fit_historical)
  expect_equal(long$origin, prices$date[long$row])
  expect_equal(long$loss, loss_between(prices, book_weights, long$row, long$row + long$horizon))
  expect_equal(backtest_book(prices, fit_historical, side = "short")$loss, -long$loss)
  undated <- backtest_book(as.matrix(prices[-1]), fit_historical)
  expect_equal(c(undated[c("row", "var", "loss")]), c(long[c("row", "var", "loss")]))
})

test_that("a fitter with weights sees the assets, and any other the portfolio's series", {
  prices <- three_assets(300)
  prices$C[1:20] <- NA
  seen <- list()
  models <- list(
    assets = function(data, weights) {
      seen$assets <<- c(seen$assets, list(data))
      expect_equal(weights, book_weights)
      fit_portfolio(data, weights)
    },
    series = function(data) {
      seen$series <<- c(seen$series, list(data))
      fit_historical(data)
    }
  )
  spans <- function(data) match(range(data$time[!is.na(data$ret)]), prices$date)
  backtest_book(prices, models)
  expect_equal(lapply(seen$assets, spans), list(c(22, 271), c(42, 291)))
  expect_equal(seen$series[[2]]$ret, log1p(-loss_between(prices, book_weights, 41:290, 42:291)))
  seen <- list()
  backtest_book(prices, models, expanding = TRUE)
  expect_equal(lapply(seen$assets, spans), list(c(2, 271), c(2, 291)))
})

test_that("a forecast is that of the last fit, given the days since", {
  prices <- three_assets(275)
  fit <- quietly(fit_portfolio(prices[1:251, ], book_weights))
  for (side in c("long", "short")) {
    backtest <- backtest_book(prices, fit_portfolio, side = side, expanding = TRUE)
    for (row in c(251, 261)) {
      model <- quietly(with_state(fit, data = prices[1:row, ]))
      risk <- horizon_risk(model, c(1, 5), 0.05, side = side)
      own <- backtest[backtest$row == row, ]
      expect_close(c(own$var, own$es), c(risk$var, risk$es), c(1e-6, 0.035))
    }
  }
})

test_that("a later day changes no earlier forecast, to the bit", {
  prices <- three_assets(290)
  changed <- prices
  changed$A[262:290] <- 0.85 * changed$A[262:290]
  forecasts <- c("var", "es", "var_sqrt", "es_sqrt")
  for (expanding in c(FALSE, TRUE)) {
    before <- backtest_book(prices, expanding = expanding)
    after <- backtest_book(changed, expanding = expanding)
    earlier <- before$row < 262
    expect_false(anyNA(before$var))
    expect_identical(c(after[earlier, forecasts]), c(before[earlier, forecasts]))
    expect_true(all(after$es[before$row == 271] > before$es[before$row == 271]))
  }
})

test_that("the results are the same under another plan", {
  prices <- three_assets(430)
  alone <- backtest_book(prices)
  local_workers("multisession")
  expect_identical(backtest_book(prices), alone)
})

test_that("a loss beyond the capital is reported, and a fitter may not change the unit", {
  prices <- three_assets(300)
  prices$B[262:300] <- 1.3 * prices$B[262:300]
  run <- function(models) {
    quietly(backtest_risk(prices, models, 1, 0.05, weights = c(B = -4), window = 250, step = 10))
  }
  expect_gt(max(run(fit_portfolio)$loss), 1)
  expect_error(run(fit_historical), "loses all its capital", class = "horizonrisk_error_fit")
  in_money <- function(data, weights) fit_portfolio(data, amounts = 1e6 * weights)
  expect_error(run(in_money), "positions from", class = "horizonrisk_error_fit")
})
