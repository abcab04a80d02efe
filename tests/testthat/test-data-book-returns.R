returns_of <- function(prices, calendar = "common") {
  assets <- suppressWarnings(quietly(book_assets(prices, data_options(list(), NULL), NULL)))
  book_returns(assets, calendar, NULL)
}

whole_moves <- function(prices) {
  vapply(prices[-1], function(x) diff(log(stats::na.omit(x)[c(1, sum(!is.na(x)))])), 0)
}

test_that("on either calendar no move goes missing, and complete days are aligned_returns()'s", {
  prices <- made_up_prices(3, 200)
  prices$A[c(10, 50, 51)] <- prices$B[c(50, 120)] <- NA
  assets <- split_assets(suppressWarnings(quietly(market_data(prices))))
  for (calendar in c("common", "union")) {
    found <- returns_of(prices, calendar)
    expect_identical(nrow(found$ret), c(common = 195L, union = 199L)[[calendar]])
    expect_equal(colSums(found$ret), whole_moves(prices))
    expect_equal(found[c("time", "ret")], quietly(aligned_returns(assets, calendar, NULL)))
  }
})

test_that("a suspension costs the others no day, and its move counts in full", {
  prices <- made_up_prices(2, 200)
  prices$B[101:200] <- 0.8 * prices$B[101:200]
  move <- log(prices$B[[101]] / prices$B[[60]])
  for (filling in c(NA, prices$B[[60]])) {
    prices$B[61:100] <- filling
    found <- returns_of(prices)
    expect_identical(colSums(is.na(found$ret)), c(A = 0, B = 40))
    expect_equal(found$ret[[100, "B"]], move)
    expect_identical(found$notes$suspended, "B")
  }
})

test_that("prices that end, or stand still to the end, are not calm days", {
  prices <- made_up_prices(2, 200)
  for (filling in c(NA, prices$B[[185]])) {
    prices$B[186:200] <- filling
    found <- returns_of(prices)
    expect_identical(which(is.na(found$ret[, "B"])), 185:199)
    expect_warning(warn_dead_assets(found$notes), format(prices$date[[185]]))
  }
})

test_that("a calendar that loses many days gives a warning", {
  prices <- made_up_prices(2, 300)
  prices$B[seq(2, 299, 3)] <- NA
  notes <- returns_of(prices)$notes
  expect_warning(quietly(report_book_calendar(notes, "common")), "33%")
  expect_no_warning(quietly(report_book_calendar(returns_of(prices, "union")$notes, "union")))
})
