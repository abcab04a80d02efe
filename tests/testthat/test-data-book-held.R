# A split in C on row 100 and in A on row 150, and a hole in C.
faulty_prices <- function() {
  prices <- made_up_prices(days = 200)
  prices$C[100:200] <- prices$C[100:200] / 2
  prices$A[150:200] <- prices$A[150:200] / 2
  prices$C[[20]] <- NA
  prices
}

test_that("a book is warned only of the assets that it holds, in any form of table", {
  wide <- faulty_prices()
  long <- data.frame(
    date = wide$date, ticker = rep(c("C", "B", "A"), each = 200), close = unlist(wide[4:2])
  )
  listed <- lapply(wide[-1], function(close) data.frame(date = wide$date, close = close))
  for (data in list(wide, long, listed)) {
    expect_silent(quiet_book(data, c(B = 0.5, Cash = 0.5)))
    expect_silent(quietly(worst_periods(data, weights = c(B = 1))))
    said <- capture_warnings(quiet_book(data, c(A = 0.5, B = 0.5)))
    expect_length(said, 1)
    expect_match(one_line(said), paste("on 1 row:", wide$date[[150]]))
  }
  expect_match(one_line(capture_warnings(quiet_book(long, c(A = 1)))), "(A, row 550)", fixed = TRUE)
})

test_that("the assets that are not held still settle the units", {
  ret <- 100 * diff(log(as.matrix(made_up_prices(days = 300)[-1])))
  ret[, "B"] <- ret[, "B"] / 8
  ret[10, "C"] <- NA
  returns <- data.frame(date = trading_days(299), ret)
  whole <- suppressWarnings(quietly(market_data(returns)))
  book <- expect_silent(quiet_book(returns, c(B = 1)))
  expect_identical(book$fit$assets$B$ret, whole$ret[whole$asset == "B"])
})
