test_that("bars give the same days as the prices that they were made from", {
  withr::local_seed(1)
  prices <- prices_on(c("2024-03-08", "2024-03-11"))
  expected <- realized_variance(prices, session = cash_session)
  starts <- bars_between(prices)
  ends <- transform(starts, time = time + 60)
  expect_message(
    expect_equal(realized_variance(starts, session = cash_session), expected), "start",
    class = "horizonrisk_message_stamp"
  )
  expect_message(
    expect_equal(realized_variance(ends, session = cash_session), expected), "end",
    class = "horizonrisk_message_stamp"
  )
  expect_equal(expect_silent(realized_variance(ends, stamp = "end")), expected)
})

test_that("a bar that starts at the close, or ends at the open, is outside the session", {
  withr::local_seed(2)
  prices <- prices_on("2024-03-08", 300 * -6:84)
  expected <- realized_variance(prices[7:85, ])
  starts <- bars_between(prices)
  ends <- transform(starts, time = time + 300)
  expect_equal(realized_variance(starts, session = cash_session, stamp = "start"), expected)
  expect_equal(realized_variance(ends, session = cash_session, stamp = "end"), expected)
  expect_equal(
    realized_variance(starts[c("time", "close")], session = cash_session, stamp = "start"),
    realized_variance(prices[8:85, ])
  )
})

test_that("an interval finer than the bars gives way to theirs", {
  withr::local_seed(3)
  prices <- prices_on("2024-03-08", 900 * 0:26)
  expect_warning(
    days <- realized_variance(prices), "15 min",
    class = "horizonrisk_warning_interval"
  )
  expect_equal(days, realized_variance(prices, every = "15 min"))
})

test_that("stamps are converted to the market's clock, or taken to be on it", {
  withr::local_seed(4)
  for (tz in c(new_york, "Australia/Sydney", "Asia/Kolkata", "Europe/Berlin")) {
    prices <- prices_on(as.Date("2024-03-08") + c(0, 3, 14, 25, 31), 300 * -2:80, tz = tz)
    measure <- function(stamps) {
      prices$time <- stamps
      quietly(realized_variance(prices, session = cash_session, tz = tz))
    }
    expected <- realized_variance(prices, session = cash_session)
    expect_equal(expected$n, rep(78L, 5))
    expect_equal(measure(.POSIXct(as.double(prices$time), "UTC")), expected)
    expect_equal(measure(.POSIXct(as.double(prices$time), "Asia/Tokyo")), expected)
    expect_equal(measure(format(prices$time, "%Y-%m-%d %H:%M:%S%z")), expected)
    expect_equal(measure(format(prices$time)), expected)
    expect_warning(
      expect_equal(measure(as.POSIXct(format(prices$time), tz = "UTC")), expected),
      class = "horizonrisk_warning_zone"
    )
  }
})

test_that("daily rows are refused", {
  daily <- data.frame(time = as.Date("2024-03-01") + 0:19, price = 100 + sin(1:20))
  stamped <- transform(daily, time = as.POSIXct(paste(time, "16:00"), tz = new_york))
  for (x in list(daily, stamped, stamped[c(1, 1:20), ], daily["price"])) {
    expect_error(quietly(realized_variance(x)), "several", class = "horizonrisk_error_frequency")
  }
})
