read_rows <- function(..., amount = NULL) {
  quietly(read_positions(local_lines(c(...)), amount = amount))
}

test_that("shorts that are marked in a way that is not read give a warning", {
  warns <- function(code) expect_warning(code, "read as long", class = "horizonrisk_warning_side")
  warns(read_rows("Ticker,Type,Value", "A,Long equity,15", "B,Short equity,7"))
  warns(read_rows("Ticker,Short?,Value", "A,No,15", "B,Yes,7"))
  warns(read_rows("Ticker,Value long,Value short", "A,15,0", "B,0,7", amount = 2))
  expect_warning(warns(read_rows("Ticker,Value", "A,15", "Short positions,", "B,7")), "Left out")
  expect_silent(read_rows("Ticker,Type,Value", "A,Long equity,15", "B,Short equity,-7"))
  expect_silent(read_rows("Ticker,Short?,Value", "A,No,15", "B,No,7"))
  expect_silent(read_rows("Ticker,Short name,Value", "A,Short-term bonds,15", "C,Other,7"))
})

test_that("contracts with a multiplier give a warning", {
  expect_warning(read_rows("Ticker,Quantity,Multiplier", "ES,10,50"), "not multiplied")
  expect_silent(read_rows("Ticker,Quantity,Multiplier", "A,10,1"))
})

test_that("the holdings of several days or books are not added up in silence", {
  rows <- c("2020-12-10,A,0.6", "2020-12-10,B,0.4", "2020-12-11,A,0.5", "2020-12-11,B,0.5")
  for (header in c("As of,Ticker,Value", "Book,Ticker,Value", "Account,Ticker,Weight")) {
    expect_warning(read_rows(header, rows), "differ in", class = "horizonrisk_warning_lots")
  }
  expect_silent(read_rows("Trade date,Ticker,Value", rows))
  expect_silent(read_rows("Account,Ticker,Value", rows))
  expect_silent(read_rows("Date,Ticker,Value", rows[c(1, 4)]))
})
