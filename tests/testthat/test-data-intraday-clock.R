test_that("intervals are read in their usual spellings", {
  spellings <- list(
    "5 min", "5min", "5 Minutes", "5m", "5-min", "300 secs", "300s", "300000 ms",
    as.difftime(5, units = "mins")
  )
  expect_equal(vapply(spellings, check_interval, 0), rep(300, 9))
  expect_equal(vapply(c("hour", "0.5 h"), check_interval, 0, USE.NAMES = FALSE), c(3600, 1800))
})

test_that("a session is placed around the midnight that starts its day", {
  expect_equal(check_session(c("9:30", "16:00:30")), c(34200, 57630))
  expect_equal(check_session(c("18:00", "17:00")), c(-6, 17) * 3600)
  expect_equal(check_session(c("18:00", "00:00")), c(18, 24) * 3600)
  expect_equal(check_session(c("00:00", "24:00")), check_session(NULL))
  expect_equal(check_session(c("00:00", "00:00")), check_session(NULL))
})

test_that("clock times that are skipped or repeated have one instant", {
  utc <- function(text) as.double(as.POSIXct(text, tz = "UTC"))
  expect_equal(
    clock_to_instant(utc(c("2024-03-10 02:30", "2024-03-10 03:00", "2024-11-03 01:30")), new_york),
    utc(c("2024-03-10 07:30", "2024-03-10 07:00", "2024-11-03 05:30"))
  )
})

test_that("local days agree with R's, also where the clocks change at midnight", {
  time <- as.double(as.POSIXct("2017-01-01", tz = "UTC")) + 1800 * 0:17520
  for (tz in c(new_york, "America/Sao_Paulo", "Pacific/Auckland", "Australia/Lord_Howe", "UTC")) {
    expect_equal(local_day(time, tz), as.double(as.Date(.POSIXct(time), tz = tz)))
  }
})
