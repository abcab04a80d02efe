test_that("the worst periods are those that a search of all of them finds", {
  prices <- three_assets(200)
  amounts <- c(C = 2e6, A = 5e6, B = -3e6)
  worst <- quietly(worst_periods(prices, c(7, 1), amounts = amounts, n = 6))
  expect_named(worst, c("horizon", "start", "end", "loss"))
  for (horizon in c(1, 7)) {
    open <- seq_len(200 - horizon)
    own <- worst[worst$horizon == horizon, ]
    for (i in 1:6) {
      losses <- loss_between(prices, amounts, open, open + horizon)
      from <- open[[which.max(losses)]]
      expect_equal(own$loss[[i]], max(losses))
      expect_equal(c(own$start[[i]], own$end[[i]]), prices$date[from + c(0, horizon)])
      open <- open[abs(open - from) >= horizon]
    }
  }
})

test_that("weights, amounts, quantities and cash describe the same book", {
  prices <- three_assets(100)
  loss <- function(...) quietly(worst_periods(prices, ...))$loss
  money <- loss(amounts = c(A = 600, B = -200))
  expect_equal(1000 * loss(weights = c(A = 0.6, B = -0.2)), money)
  expect_equal(loss(amounts = c(A = 600, cash = 50, C = 0, B = -200)), money)
  held <- data.frame(asset = c("A", "B"), quantity = c(600, -200) / unlist(prices[100, 2:3]))
  expect_equal(loss(weights = held), money)
  expect_data_error(worst_periods(prices, weights = c(A = 0.5, b = 0.5)), "asset", "matches: B")
})

test_that("without positions each asset is taken alone", {
  prices <- three_assets(100)
  worst <- quietly(worst_periods(prices, 5, n = 1))
  expect_equal(worst$asset, c("A", "B", "C"))
  expect_equal(worst$loss[[2]], max(loss_between(prices, c(B = 1), 1:95, 6:100)))
  crash <- worst_periods(example_data(), 1, n = 1)
  expect_equal(crash$end, as.Date("2020-03-16"))
})

test_that("no move is lost: not the first return, nor one across a day that an asset lacks", {
  returns <- c(-0.05, 0.01, -0.02, 0.01)
  worst <- quietly(worst_periods(returns, 1, units = "decimal", n = Inf))
  expect_equal(worst$loss, -expm1(sort(returns)))
  expect_equal(worst$end[1:2], c(1, 3))

  prices <- three_assets(100)
  prices$A[50:100] <- 0.75 * prices$A[50:100]
  gap <- replace(prices, "B", list(replace(prices$B, 50, NA)))
  worst <- suppressWarnings(quietly(worst_periods(gap, 1, weights = c(A = 0.5, B = 0.5), n = 1)))
  expect_equal(worst$loss, loss_between(prices, c(A = 0.5, B = 0.5), 49, 51))
})

test_that("an asset that cuts the history short is named, and too few days are refused", {
  prices <- three_assets(400)
  assets <- list(old = prices[c("date", "A")], young = prices[301:400, c("date", "B")])
  with_data_warning(
    worst_periods(assets, weights = c(old = 0.5, young = 0.5)), "calendar", "300 days .* young"
  )
  expect_data_error(worst_periods(prices[1:10, 1:2], 10), "short")
  expect_data_error(worst_periods(prices, n = 0), "argument")
})

test_that("the result prints and plots in its own unit", {
  prices <- three_assets(100)
  shares <- quietly(worst_periods(prices, weights = c(A = 1), n = 2))
  money <- quietly(worst_periods(prices, amounts = c(A = 1e6), n = 2))
  expect_snapshot({
    shares
    money
    rbind(shares, money)
  })
  expect_equal(ggplot2::layer_data(autoplot(money))$xmax, money$loss)
  expect_error(autoplot(rbind(shares, money)), class = "horizonrisk_error_argument")
})
