long_prices <- function(...) {
  quietly(market_data(vctrs::vec_rbind(..., .names_to = "asset")))
}

test_that("days that an asset lacks are spanned or filled, and the ends trimmed", {
  monday <- as.Date("2024-01-08")
  x <- long_prices(
    A = data.frame(time = monday + c(0:4, 7), price = c(99, 100, 102, 104, 103, 105)),
    B = data.frame(time = monday + c(1, 3, 4), price = c(50, 49, 51))
  )
  expect_message(
    common <- portfolio_data(x, c(0.5, 0.5), rebalance = "never"), "2 days.*1 day",
    class = "horizonrisk_message_calendar"
  )
  expect_equal(common$time, monday + c(1, 3, 4))
  expect_equal(common$price, c(100, 101, 102.5))

  union <- quietly(portfolio_data(x, c(0.5, 0.5), rebalance = "never", calendar = "union"))
  expect_equal(union$time, monday + 1:4)
  expect_equal(union$price, c(100, 101, 101, 102.5))
  expect_equal(nrow(portfolio_data(x, c(A = 1, B = 0))), 6)
})

test_that("an asset that opens late does not bring its overnight move into the day", {
  dates <- c("2024-03-07", "2024-03-08")
  flat <- function(seconds, levels) {
    transform(prices_on(dates, seconds), price = rep(levels, each = length(seconds)))
  }
  x <- long_prices(A = flat(60 * 0:390, c(100, 102)), B = flat(1000 + 70 * 0:300, c(50, 55)))
  portfolio <- portfolio_data(x, c(0.5, 0.5))
  expect_equal(format(portfolio$time[1], "%H:%M:%S"), "09:46:40")
  days <- realized_variance(portfolio)
  expect_equal(days$rv, c(0, 0))
  expect_equal(days$price, c(100, 106))
})

test_that("assets that never overlap are an error", {
  x <- long_prices(
    A = data.frame(time = as.Date("2024-01-08") + 0:3, price = 100:103),
    B = data.frame(time = as.Date("2024-02-05") + 0:3, price = 100:103)
  )
  for (calendar in c("common", "union")) {
    expect_error(
      portfolio_data(x, c(0.5, 0.5), calendar = calendar), "overlap",
      class = "horizonrisk_error_calendar"
    )
  }
})
