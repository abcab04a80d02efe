positions_in <- function(weights = NULL, amounts = NULL) {
  prices <- c(AAPL = 200, "BRK-B" = 400, VOD.L = 0.7, FUND = NA)
  value_positions(check_positions(weights, amounts, NULL), prices, NULL)
}

test_that("vectors, lists and tables give the same positions", {
  expected <- positions_in(c(AAPL = 0.7, VOD.L = -0.2))
  expect_identical(expected$position, c(0.7, -0.2))
  expect_identical(expected$capital, 1)
  expect_false(expected$money)
  expect_identical(positions_in(list(AAPL = 0.7, VOD.L = -0.2)), expected)
  expect_identical(positions_in(data.frame(AAPL = 0.7, VOD.L = -0.2)), expected)
  table <- data.frame(w = c(0.7, -0.2), ticker = factor(c("AAPL", "VOD.L")))
  expect_identical(positions_in(table), expected)
  expect_true(positions_in(amounts = table)$money)
})

test_that("a table's heading says what its numbers are", {
  table <- tibble::tibble(asset = c("AAPL", "BRK-B"), quantity = c(10, -1), group = c("a", "b"))
  held <- positions_in(table)
  expect_identical(held$position, c(2000, -400))
  expect_identical(held$capital, 1600)
  expect_identical(held$group, c("a", "b"))
  expect_true(positions_in(data.frame(asset = "AAPL", Amount = 5))$money)
  expect_error(positions_in(amounts = data.frame(a = "AAPL", weight = 1)), "column of weights")
  expect_error(positions_in(data.frame(asset = "FUND", quantity = 1)), "without prices")
})

test_that("a hedged book's capital is its gross value", {
  expect_identical(positions_in(amounts = c(AAPL = 100, FUND = -95))$capital, 195)
  expect_identical(positions_in(amounts = c(AAPL = -100))$capital, 100)
})

test_that("lots are added up, and cash needs no prices", {
  expect_message(held <- positions_in(amounts = c(AAPL = 1, FUND = 0, AAPL = 2)), "lots of AAPL")
  expect_identical(held$position, c(3, 0))
  expect_message(held <- positions_in(c(AAPL = 0.5, Cash = 0.5)), "as cash")
  expect_identical(held$cash, c(FALSE, TRUE))
})

test_that("an asset without prices is an error that lists near matches", {
  error <- expect_error(
    positions_in(c(APLA = 0.2, brk.b = 0.2, "VOD LN Equity" = 0.2, "{zzz}" = 0.1)),
    class = "horizonrisk_error_asset"
  )
  for (text in c("AAPL for APLA", "BRK-B for brk.b", "VOD.L for VOD LN Equity", "{zzz}")) {
    expect_match(one_line(conditionMessage(error)), text, fixed = TRUE)
  }
})

test_that("unusable positions are refused", {
  bad <- list(
    NULL, c(AAPL = NA), c(AAPL = 0), c(AAPL = 60, FUND = 40), c(AAPL = 1, 2), c(0.5, 0.5), "AAPL",
    data.frame(a = "AAPL", b = 1, c = 2), data.frame(asset = "AAPL", weight = "1"), data.frame()
  )
  for (weights in bad) expect_error(positions_in(weights), class = "horizonrisk_error_argument")
  expect_error(positions_in(c(AAPL = 1), c(AAPL = 1)), "exactly one")
})

test_that("cash is known by a broker's names for it", {
  names <- c("CASH", "Cash & Cash Investments", "Cash and cash equivalents", "EUR cash", "Cashco")
  expect_identical(is_cash_name(names), c(TRUE, TRUE, TRUE, FALSE, FALSE))
})

test_that("one column of prices is the held asset's, unless it is named for another", {
  prices <- made_up_prices(assets = 2, days = 200)[1:2]
  book_on <- function(label, ...) quiet_book(stats::setNames(prices, c("date", label)), c(...))
  for (label in c("KO", "KO.Close", "Adj Close", "PX_LAST", "Close (USD)", "NAV")) {
    expect_identical(book_on(label, KO = 0.9, Cash = 0.1)$parameters$assets, "KO")
  }
  for (label in c("MSFT", "MSFT.Close")) {
    expect_error(book_on(label, KO = 1), "KO, not in the prices", class = "horizonrisk_error_asset")
  }
  expect_data_error(worst_periods(prices, weights = c(KO = 1)), "asset", "not in the prices")
})
