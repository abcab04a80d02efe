prices <- sample_prices()

test_that("rows are sorted and exact repeats dropped", {
  expected <- tidy_quietly(prices)
  expect_equal(tidy_quietly(prices[40:1, ]), expected)
  shuffled <- prices[withr::with_seed(1, sample(c(1:40, 5, 5, 9))), ]
  expect_message(data <- market_data(shuffled), "3 repeated", class = "horizonrisk_message")
  expect_equal(data, expected)
  expect_equal(tidy_quietly(rbind(data.frame(date = prices$date[3], close = NA), prices)), expected)
})

test_that("two different rows for one day are an error", {
  clash <- rbind(prices, data.frame(date = prices$date[3], close = 1201))
  expect_data_error(market_data(clash), "repeats", "2024-01-10")
  clash$date <- paste(clash$date, rep(c("00:00", "15:10"), c(40, 1)))
  expect_data_error(market_data(clash), "repeats", "41")
})

test_that("trades that share a stamp keep their order, also newest first", {
  trades <- data.frame(
    time = as.POSIXct("2024-01-08 10:00", "UTC") + c(0, 1, 1, 1, 2, 3),
    price = c(10, 10.01, 10.02, 10.01, 10.03, 10.02)
  )
  expect_identical(market_data(trades)$price, trades$price)
  expect_identical(market_data(trades[6:1, ])$price, trades$price)
})

test_that("bars keep their open, and realized measures their columns", {
  time <- as.POSIXct("2024-01-08 10:00", "UTC") + 60 * 1:40
  bars <- data.frame(time, Open = prices$close - 0.1, Close = prices$close)
  expect_identical(tidy_quietly(bars[c(1:40, 7), ])$open, bars$Open)
  days <- cbind(plain_example(2:60), bipower = 1e-4, n = 78L, thin = FALSE)
  expect_equal(as.list(tidy_quietly(days))[names(days)], as.list(days))
})
