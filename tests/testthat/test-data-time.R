times_from <- function(..., options = list()) {
  table <- data.frame(...)
  table$close <- 100 + seq_len(nrow(table)) / 100
  do.call(tidy_quietly, c(list(table), options))$time
}
days <- trading_days(10)
seconds <- as.double(days) * 86400

test_that("numbers are read as serials, packed dates and epochs", {
  packed <- as.integer(format(days, "%Y%m%d"))
  stamps <- c(list(as.double(days) + 25569, packed), lapply(1000^(0:3), `*`, seconds))
  for (date in stamps) expect_identical(times_from(date), days)
  expect_identical(times_from(date = seconds * rep(c(1e3, 1e6), each = 5)), days)
  expect_identical(times_from(year = 2024, month = 1, day = c(8:12, 15:19)), days)
  expect_identical(times_from(day = 10:1), as.double(1:10))
})

test_that("a daily stamp keeps its own calendar day", {
  withr::local_timezone("America/Los_Angeles")
  for (clock in c(" 00:00:00+09:00", "T23:30:00-0500", "+01:00", " 16:00:00 America/New_York")) {
    expect_identical(times_from(date = paste0(days, clock)), days)
  }
  tokyo <- as.POSIXct(format(days), "Asia/Tokyo")
  expect_identical(times_from(date = tokyo), days)
  expect_identical(times_from(date = as.POSIXct(paste(days, "23:00"))), days)
  expect_identical(times_from(date = as.double(tokyo)), days)
  expect_identical(times_from(date = as.double(tokyo), options = list(tz = "Asia/Tokyo")), days)
})

test_that("intraday stamps come in one column or two", {
  expected <- as.POSIXct("2024-01-15 11:55", "UTC") + c(0, 300, 4200)
  clock <- format(expected, "%H:%M:%S")
  same <- function(...) expect_equal(times_from(...), expected)
  same(stamp = format(expected, "%d.%m.%Y %H:%M"))
  same(stamp = paste("1/15/2024", c("11:55 AM", "12:00 PM", "1:05 pm")))
  same(stamp = format(expected, "%Y%m%d %H%M%S"))
  same(time = as.double(format(expected, "%Y%m%d%H%M")))
  same(time = as.double(expected) / 86400 + 25569)
  same(date = "2024.01.15", time = clock)
  same(date = 20240115, time = c(115500, 120000, 130500))
  same(date = as.Date("2024-01-15"), time = c(1155, 1200, 1305))
  same(date = as.Date("2024-01-15"), time = data.table::as.ITime(clock))
  same(a = "2024-01-15", b = clock, options = list(time = c("a", "b")))
  fine <- times_from(time = c("2024-01-15 09:30:00.125", "2024-01-15 09:30:00,5"))
  expect_equal(as.double(fine) %% 60, c(0.125, 0.5))
  expect_data_error(times_from(time = c("2024-01-15 09:30", "2024-01-15 29:30")), "time")
})

test_that("zones hold across a change of the clocks", {
  text <- paste(rep(c("2024-03-08", "2024-03-11"), each = 2), c("09:30:00", "16:00:00"))
  expected <- as.POSIXct(text, "America/New_York")
  expect_equal(times_from(time = text, options = list(tz = "America/New_York")), expected)
  expect_equal(times_from(time = paste0(text, rep(c("-05:00", "-04:00"), each = 2))), expected)
  odd <- times_from(time = paste0(text, "+05:45"))
  expect_equal(odd, as.POSIXct(text, "UTC") - 5.75 * 3600)
  expect_data_error(times_from(time = text, options = list(tz = "New York")), "argument")
})
