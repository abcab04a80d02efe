test_that("contributions add up to horizon_risk(), held or rebalanced", {
  for (rebalance in c("never", "daily")) {
    model <- european_book(rebalance = rebalance)
    parts <- risk_contributions(model, c(21, 1), c(0.05, 0.01))
    case <- in_given_order(paste(parts$horizon, parts$alpha))
    sums <- unname(rowsum(with(parts, cbind(var_contribution, es_contribution, share)), case))
    expected <- unlist(Map(risk_figures, list(model), c(21, 1), rep(c(0.05, 0.01), each = 2)))
    expect_equal(sums, cbind(matrix(expected, 4, byrow = TRUE), 1), tolerance = 1e-9)
  }
})

test_that("ES contributions match finite differences", {
  model <- european_book()
  amounts <- c(DAX = 5e6, SMI = 3e6, FTSE = -2e6)
  for (horizon in c(1, 10)) {
    step <- if (horizon == 1) 1e-6 else 0.2
    es <- function(asset, factor) {
      amounts[[asset]] <- factor * amounts[[asset]]
      risk_figures(with_positions(model, amounts = amounts), horizon, tolerance = 0.002)[[2]]
    }
    slopes <- vapply(1:3, function(asset) (es(asset, 1 + step) - es(asset, 1 - step)) / step / 2, 0)
    parts <- risk_contributions(model, horizon, 0.025)$es_contribution
    expect_lt(max(abs(parts - slopes)) / sum(parts), if (horizon == 1) 1e-6 else 0.015)
  }
})

test_that("for independent normal days they match the closed forms", {
  prices <- made_up_prices(3, 8000, volatility = c(1, 2, 1.5) / 1000)
  weights <- c(A = 1, B = 0.5, C = -0.5)
  model <- without_clustering(quiet_book(prices, weights, block = 1))
  covariance <- 20 * next_covariance(model)
  slopes <- weights * drop(covariance %*% weights) / sqrt(drop(weights %*% covariance %*% weights))
  parts <- risk_contributions(model, 20, 0.025, tolerance = 0.002)
  depth <- stats::qnorm(0.975)
  expect_lt(max(abs(parts$var_contribution / depth - slopes)), 0.02 * sum(slopes))
  shortfall <- stats::dnorm(depth) / 0.025
  expect_lt(max(abs(parts$es_contribution / shortfall - slopes)), 0.02 * sum(slopes))
  expect_close(parts$var_alone, unname(depth * abs(weights) * sqrt(diag(covariance))), 0.025)
})

test_that("the risk alone is that of a book with nothing else", {
  model <- european_book()
  alone <- function(amounts, horizon) {
    risk_figures(with_positions(model, amounts = amounts), horizon)[[1]]
  }
  parts <- risk_contributions(model, c(10, 1), 0.025)
  expect_close(parts$var_alone[[3]], alone(c(FTSE = -2e6), 10), 0.035)
  expect_equal(parts$var_alone[[6]], alone(c(FTSE = -2e6), 1))
  groups <- risk_contributions(model, 10, 0.025, by = c(DAX = "long", SMI = "long", FTSE = "short"))
  expect_close(groups$var_alone[[1]], alone(c(DAX = 5e6, SMI = 3e6), 10), 0.035)
  expect_equal(groups$es_contribution, as.vector(rowsum(parts$es_contribution[1:3], c(1, 1, 2))))
  expect_identical(groups$position, c(8e6, -2e6))
})

test_that("groups come in any form, and must hold each asset once", {
  model <- european_book()
  ask <- function(by) risk_contributions(model, 1, by = by)
  expected <- ask(c(FTSE = "b", DAX = "a", SMI = "a", CAC = "c"))
  expect_identical(ask(list(a = c("DAX", "SMI"), b = "FTSE")), expected)
  expect_identical(ask(data.frame(x = c("DAX", "SMI", "FTSE"), y = c("a", "a", "b"))), expected)
  expect_data_error(ask(c(DAX = "a", SMI = "a")), "argument", "FTSE")
  expect_data_error(ask(list(a = c("DAX", "SMI", "FTSE"), b = "SMI")), "argument", "SMI")
  for (by in list("group", c("a", "a", "b"), mean)) expect_data_error(ask(by), "argument")
  expect_data_error(risk_contributions(garch_model(2e-6, 0.08, 0.9)), "argument", "portfolio")
})

test_that("value scales the figures, which print in their unit", {
  model <- quiet_book(EuStockMarkets, c(DAX = 1.3, CAC = -0.3))
  shares <- risk_contributions(model, 1)
  money <- risk_contributions(model, 1, value = 1e6)
  expect_equal(as.matrix(money[4:7]), 1e6 * as.matrix(shares[4:7]))
  withr::local_options(width = 120)
  expect_snapshot(print(rbind(shares, money)))
})
