prices <- sample_prices(60)

test_that("a long gap is reported, and has no return across it", {
  data <- with_data_warning(market_data(prices[-(21:40), ]), "gap", "2024-03-04")
  expect_identical(which(is.na(data$ret)), c(1L, 21L))
})

test_that("a crash across a gap is kept", {
  for (factor in c(0.6, 0.75)) {
    fallen <- transform(prices, close = close * rep(c(1, factor), each = 30))[-(21:40), ]
    data <- with_data_warning(market_data(fallen, outliers = "keep"), "gap", "one day's")
    expect_equal(data$ret, c(NA, diff(log(fallen$close))))
  }
  # Two years of ordinary days can add up to as much.
  later <- transform(prices, date = date + rep(c(0, 728), each = 30))
  later$close[31:60] <- 0.7 * later$close[31:60]
  data <- with_data_warning(market_data(later), "gap", "left out")
  expect_identical(which(is.na(data$ret)), c(1L, 31L))
})

test_that("a closure that comes back each year is a holiday", {
  x <- sample_prices(1100)
  without <- function(starts) {
    x[!x$date %in% (rep(as.Date(starts), each = 16) + 0:15), ]
  }
  closed <- without(c("2024-02-05", "2025-01-27", "2026-02-16", "2027-02-01"))
  expect_equal(expect_no_warning(tidy_quietly(closed))$ret, c(NA, diff(log(closed$close))))
  holed <- without(c("2024-02-05", "2025-05-26", "2026-09-14", "2027-02-01"))
  with_data_warning(market_data(holed), "gap", "4 long gaps")
})
