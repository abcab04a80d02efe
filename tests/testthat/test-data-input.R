test_that("every container gives the same result", {
  skip_if_not_installed("xts")
  a <- sample_prices()
  wide <- data.frame(date = a$date, B = a$close, A = sample_prices(seed = 2)$close)
  values <- as.matrix(wide[-1])
  long <- data.frame(date = a$date, ticker = rep(c("B", "A"), each = 40), close = c(values))
  expected <- tidy_quietly(long)
  expect_named(expected, c("asset", "time", "price", "ret"))
  expect_equal(expected$ret, c(rbind(NA, diff(log(values)))))
  containers <- list(
    wide, tibble::as_tibble(wide), data.table::as.data.table(wide), as.list(wide), as.matrix(wide),
    `rownames<-`(values, format(a$date)), data.frame(values, row.names = format(a$date)),
    xts::xts(values, a$date), zoo::zoo(values, a$date), long[order(long$date), ],
    xts::xts(values, as.POSIXct(format(a$date), "Asia/Tokyo")),
    stats::setNames(long, c("when", "which", "Close"))
  )
  for (x in containers) expect_equal(tidy_quietly(x), expected)
  expect_true(all.equal(tidy_quietly(wide), expected))
  for (x in list(values, stats::ts(values), zoo::zoo(values))) {
    expect_equal(tidy_quietly(x), expected[-2])
  }
  singles <- lapply(list(xts::xts, zoo::zoo, stats::setNames), function(f) f(a$close, a$date))
  for (x in singles) expect_equal(tidy_quietly(x), tidy_quietly(a))
})

test_that("a monthly series keeps its dates", {
  monthly <- tidy_quietly(stats::ts(101:106, start = c(2020, 11), frequency = 12))
  expect_identical(monthly$time, seq(as.Date("2020-11-01"), by = "month", length.out = 6))
})

test_that("what is not data gets a classed error", {
  bad <- list(
    NULL, "a.csv", letters, mean, list(), list(1, 2), numeric(), data.frame(), NA, c(TRUE, FALSE),
    rep(NA_real_, 5), array(1, c(2, 2, 2)), Sys.Date() + 0:3, 1i, globalenv(), sample_prices()[0, ],
    sample_prices()[1], data.frame(close = I(list(1, 2))), data.frame(close = c(0, -1))
  )
  for (x in bad) expect_error(tidy_quietly(x), class = "horizonrisk_error")
  expect_data_error(market_data(), "argument")
})
