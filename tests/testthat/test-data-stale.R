x <- sample_prices(120)

test_that("unchanged prices at the end are no calm market, however many", {
  for (run in c(5, 30, 110)) {
    stale <- transform(x, close = close[pmin(1:120, 120 - run)])
    words <- paste(run, "rows, from", x$date[121 - run])
    data <- with_data_warning(market_data(stale), "stale", words)
    expect_equal(data$ret, c(NA, diff(log(x$close))[seq_len(119 - run)], rep(NA, run)))
    expect_prices(data, stale)
  }
  expect_identical(tidy_quietly(stale, outliers = "keep")$ret[11:120], numeric(110))
  with_data_warning(market_data(c(diff(log(x$close)), numeric(9)), returns = 1), "stale", "9 rows")
  sticky <- transform(x, close = close[pmin(1:120 %/% 5 * 5 + 1, 111)])
  expect_no_warning(tidy_quietly(sticky))
})

test_that("nor is a standstill that has ended, unless the price is pegged", {
  for (rows in list(2:40, 50:80, 60:119)) {
    filled <- transform(x, close = replace(close, rows, close[[rows[[1]] - 1]]))
    data <- with_data_warning(market_data(filled), "stale", paste(length(rows), "rows, from"))
    expect_equal(data$ret, replace(c(NA, diff(log(filled$close))), rows, NA))
  }
  pegged <- transform(x, close = close[c(rep(1:3, c(50, 40, 29)), 4)])
  expect_false(anyNA(expect_no_warning(tidy_quietly(pegged))$ret[-1]))
})

test_that("a portfolio says that it counts such days", {
  stale <- suppressWarnings(tidy_quietly(transform(x, close = close[pmin(1:120, 90)])))
  assets <- list(A = stale, B = sample_prices(120, 2))
  with_data_warning(portfolio_data(assets, c(0.5, 0.5)), "stale", "lack the risk of A")
})
