test_that("a list of tables gives the same portfolio as one table", {
  withr::local_seed(1)
  time <- as.Date("2024-01-01") + 0:19
  a <- data.frame(time, price = random_walk(20, 0.01))
  b <- data.frame(time, price = random_walk(20, 0.01))[-5, ]
  expected <- quietly(portfolio_data(vctrs::vec_rbind(A = a, B = b, .names_to = "asset"), 3:2 / 5))
  expect_equal(quietly(portfolio_data(list(B = b, A = a), c(A = 0.6, B = 0.4))), expected)
  expect_equal(quietly(portfolio_data(list(a, market_data(b)), c(0.6, 0.4))), expected)

  expect_error(portfolio_data(list(A = a, A = b), 3:2 / 5), class = "horizonrisk_error_argument")
  expect_error(portfolio_data(a, c(0.6, 0.4)), "one asset", class = "horizonrisk_error_argument")
  expect_error(
    portfolio_data(list(A = a, B = prices_on("2024-01-02")), c(0.6, 0.4)), "stamps",
    class = "horizonrisk_error_calendar"
  )
})

test_that("undated rows are never paired out of step", {
  withr::local_seed(2)
  x <- cbind(A = random_walk(20, 0.01), B = random_walk(20, 0.01))
  for (holes in list(1, 5, c(5, 32))) {
    expect_error(
      suppressWarnings(quietly(portfolio_data(replace(x, holes, NA), c(0.5, 0.5)))), "lined up",
      class = "horizonrisk_error_calendar"
    )
  }
})

test_that("stamps without a zone stay so, for realized_variance()", {
  withr::local_seed(3)
  prices <- prices_on("2024-03-08", 300 * -60:120)
  x <- data.frame(time = format(prices$time), A = prices$price, B = prices$price)
  portfolio <- quietly(portfolio_data(x, c(0.5, 0.5)))
  expect_equal(
    realized_variance(portfolio, session = cash_session, tz = new_york)$rv,
    realized_variance(prices, session = cash_session)$rv
  )
})
