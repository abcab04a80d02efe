prices <- sample_prices(60)

test_that("a row without a usable price is left out, and the next return spans it", {
  x <- prices
  x$close[c(5, 9, 20, 30)] <- c(NA, 0, -Inf, Inf)
  data <- with_data_warning(market_data(x), "missing", "4 missing.*2024-01-12")
  expect_prices(data, prices[-c(5, 9, 20, 30), ])
  expect_equal(data$ret[5], log(prices$close[6] / prices$close[4]))
})

test_that("a missing return or variance keeps its place", {
  x <- plain_example(2:101)
  x$rv[c(10, 11)] <- c(0, -1)
  x$ret[20] <- -99.99
  data <- with_data_warning(market_data(x), "missing", "1 missing return.*2 missing")
  expect_identical(data$time, x$time)
  expect_identical(list(which(is.na(data$rv)), which(is.na(data$ret))), list(10:11, 20L))
  alone <- with_data_warning(market_data(x[c("time", "rv")]), "missing", "2000-01-18")
  expect_identical(alone$rv, data$rv)
})

test_that("a two-day return is never paired with one day's variance", {
  x <- data.frame(close = example_data()$price[1:50], rv = example_data()$rv[1:50])
  x$close[10] <- NA
  data <- with_data_warning(market_data(x), "missing", "row 10")
  expect_identical(which(is.na(data$ret)), c(1L, 10L, 11L))
})

test_that("padding and a first missing return are no faults", {
  wide <- data.frame(date = prices$date, A = prices$close, B = replace(prices$close, 1:20, NA))
  expect_identical(nrow(expect_silent(tidy_quietly(wide))), 100L)
  expect_silent(tidy_quietly(c(NA, diff(log(prices$close)))))
})

test_that("weekends filled with Friday's price are left out", {
  date <- seq(min(prices$date), max(prices$date), by = "day")
  filled <- data.frame(date, close = prices$close[findInterval(date, prices$date)])
  expect_prices(with_data_warning(market_data(filled), "missing", "22 weekend"), prices)
})

test_that("a variance far from its neighbours is reported, and can be left out", {
  x <- plain_example(2:201)
  x$rv[c(50, 51)] <- 1e-9
  kept <- with_data_warning(market_data(x), "outlier", format(x$time[51]))
  expect_identical(kept$rv, x$rv)
  dropped <- with_data_warning(market_data(x, outliers = "drop"), "outlier", "left out")
  expect_identical(dropped$rv, replace(x$rv, 50:51, NA))
  expect_silent(tidy_quietly(x, outliers = "keep"))
})

test_that("splits and bad ticks are reported, and real crashes are not", {
  for (ratio in c(1.5, 2, 10, 0.1)) {
    split <- transform(prices, close = close / ifelse(seq_along(close) >= 30, ratio, 1))
    with_data_warning(market_data(split), "outlier", "split.*2024-02-16")
  }
  tick <- transform(prices, close = replace(close, 30, close[30] * 1.25))
  data <- with_data_warning(market_data(tick, outliers = "drop"), "outlier", "tick.*2024-02-16")
  expect_identical(which(is.na(data$ret)), c(1L, 30L, 31L))
  crash <- transform(prices, close = close * ifelse(seq_along(close) >= 30, 0.795, 1))
  expect_silent(tidy_quietly(crash))
})

test_that("a change of units within a column is reported", {
  x <- plain_example(2:401)[c("time", "ret")]
  x$ret[1:300] <- 100 * x$ret[1:300]
  with_data_warning(market_data(x, units = "percent", outliers = "keep"), "units", "changes size")
})

test_that("highs and lows tell a real shock from a split or a bad tick", {
  bars <- sample_bars(60)[-2]
  scaled <- function(factor, rows) replace(bars, -1, bars[-1] * ifelse(1:60 %in% rows, factor, 1))
  widened <- function(x, rows, by) replace(x, "High", x$High * ifelse(1:60 %in% rows, by, 1))
  with_data_warning(market_data(scaled(0.5, 30:60)), "outlier", "split")
  crash <- widened(scaled(0.5, 30:60), 30, 1.2)
  kept <- expect_no_warning(tidy_quietly(crash, outliers = "drop"))
  expect_equal(kept$ret[-1], diff(log(crash$Close)))
  with_data_warning(market_data(widened(scaled(0.1, 30:60), 30, 1.2)), "outlier", "split")

  expect_no_warning(tidy_quietly(widened(scaled(0.75, 30), 30:31, 1.2)))
  # A vendor may stretch the day's low to a wrong close, but the next day is as calm as ever.
  with_data_warning(market_data(widened(scaled(0.75, 30), 30, 1.33)), "outlier", "straight back")
})

test_that("real crashes and holidays pass quietly, and a change of currency does not", {
  read <- function(name) read_market_data(shared_file("data", "panel", paste0(name, ".csv.gz")))
  for (name in c("crypto-BTC", "stock-HON", "index-SSEC")) expect_no_warning(quietly(read(name)))
  with_data_warning(read("index-AEX"), "outlier", "1999-01-04")
})
