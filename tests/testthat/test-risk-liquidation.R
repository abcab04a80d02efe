test_that("for independent normal days the ES and the cascade match the closed forms", {
  prices <- made_up_prices(3, 8000, volatility = c(1, 2, 1.5) / 2000)
  weights <- c(A = 1, B = 0.5, C = -0.5)
  days <- c(A = 40, B = 20, C = 10)
  model <- without_clustering(quiet_book(prices, weights, block = 1))
  closed_form <- function(left) {
    held <- t(vapply(0:39, function(day) weights * left(day), weights))
    sqrt(sum(held %*% next_covariance(model) * held)) * stats::dnorm(stats::qnorm(0.025)) / 0.025
  }
  at_once <- liquidation_risk(model, days, tolerance = 0.002)
  expect_close(c(at_once$es, at_once$es_sqrt), rep(closed_form(function(day) day < days), 2), 0.015)
  evenly <- liquidation_risk(model, days, pace = "evenly", tolerance = 0.002)
  expect_close(evenly$es, closed_form(function(day) pmax(1 - day / days, 0)), 0.015)
  expect_identical(evenly$ratio, evenly$es / at_once$es_sqrt)
})

test_that("one time for all is the held book's risk at that horizon", {
  for (days in c(1, 10)) {
    found <- liquidation_risk(european_book(rebalance = "daily"), days)
    expect_close(c(found$var, found$es), risk_figures(european_book(), days), 1e-4)
  }
  expect_close(found$ratio, 1, 1e-4)
})

test_that("a hedge that is lifted early leaves the rest exposed", {
  prices <- made_up_prices(1)
  prices$twin <- prices$A
  model <- quiet_book(prices, amounts = c(A = 1, twin = -1))
  together <- liquidation_risk(model, 20)
  expect_lt(abs(together$es), 1e-7)
  expect_identical(together$ratio, NA_real_)
  expect_gt(liquidation_risk(model, c(A = 20, twin = 1))$es, 0.05)
})

test_that("days come by asset, by group or in a table, and none is left out", {
  positions <- data.frame(asset = c("A", "B", "C"), amount = c(5, 3, -2), group = c("x", "x", "y"))
  model <- quiet_book(made_up_prices(3), positions)
  ask <- function(days) liquidation_risk(model, days, c(0.05, 0.025), tolerance = 0.02)
  expected <- ask(c(C = 2, A = 5, B = 3))
  expect_lt(expected$es[[1]], expected$es[[2]])
  expect_identical(ask(c(x = 5, y = 2, B = 3)), expected)
  expect_identical(ask(data.frame(days = c(5, 3, 2), name = c("A", "B", "C"))), expected)
  expect_output(print(expected), "in money")
  expect_data_error(ask(c(A = 5, B = 3)), "argument", "leaves out C")
  expect_data_error(ask(c(A = 5, B = 3, c = 2)), "asset", "C for c")
  for (days in list(0, 2.5, c(5, 3, 2), NA, "5")) expect_data_error(ask(days), "argument")
})

test_that("value turns weights into money, and cannot multiply money again", {
  shares <- quiet_book(EuStockMarkets, c(DAX = 0.5, SMI = 0.3, FTSE = -0.2))
  money <- european_book()
  expect_close(liquidation_risk(shares, 1, value = 1e7)$es, liquidation_risk(money, 1)$es, 1e-4)
  for (ask in c(horizon_risk, risk_contributions, liquidation_risk)) {
    expect_data_error(ask(money, 1, value = 1e7), "argument", "already in money")
  }
})
