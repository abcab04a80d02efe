three_assets <- function(days = 500) {
  dates <- as.Date("2022-12-01") + seq_len(days)
  dates <- dates[format(dates, "%u") < "6"]
  walk <- function() random_walk(length(dates), 0.01)
  data.frame(date = dates, ZED = walk(), ALP = walk(), MID = walk())
}

test_that("every rebalancing rule matches keeping the books", {
  withr::local_seed(1)
  x <- three_assets()
  labels <- list(
    always = x$date, daily = x$date, weekly = format(x$date, "%G%V"), monthly = months(x$date),
    quarterly = quarters(x$date), yearly = format(x$date, "%Y"), never = rep(1, nrow(x))
  )
  for (weights in list(c(0.5, 0.3, 0.2), c(1.2, -0.5, 0.3), c(0.3, 0, 0.2), c(0.5, -0.5, 0))) {
    for (rule in names(labels)) {
      last <- c(labels[[rule]][-1] != labels[[rule]][-nrow(x)], TRUE)
      value <- value_by_bookkeeping(as.matrix(x[-1]), weights, last)
      portfolio <- quietly(portfolio_data(x, weights, rebalance = rule))
      expect_equal(portfolio$time, x$date)
      expect_close(portfolio$price, value, 1e-11)
      expect_equal(portfolio$ret, c(NA, diff(log(value))))
    }
  }
})

test_that("names, order and layout do not matter", {
  withr::local_seed(2)
  x <- three_assets(60)
  expected <- quietly(portfolio_data(x, c(0.7, 0.3, 0)))
  long <- data.frame(
    date = x$date, symbol = rep(names(x)[-1], each = nrow(x)), close = unlist(x[-1])
  )
  for (data in list(x, long[sample(nrow(long)), ], quietly(market_data(x)))) {
    expect_equal(quietly(portfolio_data(data, c(ALP = 0.3, ZED = 0.7))), expected)
  }
  one_row <- rbind(c(ALP = 0.3, ZED = 0.7))
  for (weights in list(one_row, t(one_row), as.data.frame(one_row))) {
    expect_equal(quietly(portfolio_data(x, weights)), expected)
  }
  undated <- quietly(portfolio_data(as.matrix(x[-1]), c(0.7, 0.3, 0), rebalance = TRUE))
  expect_equal(undated$price, expected$price)
  expect_error(
    quietly(portfolio_data(as.matrix(x[-1]), c(0.7, 0.3, 0), rebalance = "monthly")), "dates",
    class = "horizonrisk_error_argument"
  )
})

test_that("returns give the same portfolio as prices, first return included", {
  withr::local_seed(3)
  x <- three_assets(200)
  returns <- data.frame(date = x$date[-1], diff(log(as.matrix(x[-1]))))
  for (rule in c("daily", "monthly", "never")) {
    build <- function(data) quietly(portfolio_data(data, c(0.5, 0.3, 0.2), rebalance = rule))
    expect_equal(build(returns), build(x)[-1, ])
  }
})

test_that("a split that was dropped, or that the returns leave out, stays out", {
  withr::local_seed(7)
  x <- three_assets(90)
  expected <- quietly(portfolio_data(x, c(ZED = 0.5, ALP = 0.5)))
  long <- quietly(market_data(x))
  long <- as.data.frame(long)[c("asset", "time", "price", "ret")]
  long$price <- long$price / ifelse(long$asset == "ZED" & long$time >= x$date[30], 2, 1)
  expect_equal(quietly(portfolio_data(long, c(ZED = 0.5, ALP = 0.5))), expected)
  expect_warning(
    dropped <- quietly(portfolio_data(long[1:3], c(ZED = 0.5, ALP = 0.5), outliers = "drop")),
    class = "horizonrisk_warning_outlier"
  )
  expect_equal(dropped$ret[-30], expected$ret[-30])
  expect_lt(abs(dropped$ret[30]), 0.03)
})

test_that("intraday bars make a portfolio with its own realized variance", {
  withr::local_seed(4)
  a <- prices_on(c("2024-03-08", "2024-03-11"), 300 * 0:78)
  b <- prices_on(c("2024-03-08", "2024-03-11"), 300 * 0:78)
  wide <- data.frame(time = a$time, A = a$price, B = b$price)
  for (rule in c("daily", "always")) {
    last <- rule == "always" | seq_len(158) == 79
    value <- value_by_bookkeeping(as.matrix(wide[-1]), c(0.6, 0.4), last)
    days <- realized_variance(quietly(portfolio_data(wide, c(0.6, 0.4), rebalance = rule)))
    expect_equal(days$rv, colSums(diff(log(matrix(value, ncol = 2)))^2))
  }
  bars <- rbind(cbind(bars_between(a), symbol = "A"), cbind(bars_between(a), symbol = "B"))
  days <- quietly(realized_variance(portfolio_data(bars, c(A = 0.6, B = 0.4))))
  expect_equal(days[c("rv", "n")], realized_variance(a)[c("rv", "n")])
})

test_that("cash, borrowing and a dropped variance are announced", {
  withr::local_seed(5)
  x <- quietly(market_data(three_assets(60)))
  expect_silent(portfolio_data(x, rep(1 / 3, 3)))
  expect_message(portfolio_data(x, c(ZED = 0.5)), "cash", class = "horizonrisk_message_weights")
  expect_warning(portfolio_data(x, c(ZED = 2)), "borrowed", class = "horizonrisk_warning_weights")
  x$rv <- 1e-4 * exp(rnorm(nrow(x), sd = 0.3))
  quietly(expect_message(
    portfolio <- portfolio_data(x, c(ZED = 1)), "realized_variance",
    class = "horizonrisk_message_dropped"
  ))
  expect_named(portfolio, c("time", "price", "ret"))
})

test_that("a portfolio that is wiped out is an error with the date", {
  x <- data.frame(
    date = as.Date("2024-01-01") + 0:4, A = c(100, 110, 121, 134, 140), B = 50 + 0:4 / 100
  )
  expect_error(
    quietly(portfolio_data(x, c(A = -3, B = 4), rebalance = "never")), "2024-01-04",
    class = "horizonrisk_error_ruin"
  )
})

test_that("bad weights are refused", {
  withr::local_seed(6)
  x <- quietly(market_data(three_assets(60)))
  bad <- list(
    c(0.5, 0.5), c(ZED = 0.5, NOPE = 0.5), c(ZED = 0.5, 0.5), c(ZED = 0.5, ZED = 0.5),
    c(50, 30, 20), c(0, 0, 0), c(0.5, NA, 0.5), "equal", NULL
  )
  for (weights in bad) {
    expect_error(portfolio_data(x, weights), "weights", class = "horizonrisk_error_argument")
  }
  expect_error(portfolio_data(x), "weights", class = "horizonrisk_error_argument")
  expect_error(
    portfolio_data(x, c(ZED = 1), rebalance = "often"), "rebalance",
    class = "horizonrisk_error_argument"
  )
})
