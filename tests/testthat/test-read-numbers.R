prices_from <- function(cells, ...) {
  tidy_quietly(data.frame(close = cells), outliers = "keep", ...)$price
}

test_that("marks, currencies and padding are read", {
  spellings <- list(
    c("1,234.5", "999"), c("1.234,5", "999"), c("1 234,5", "999,0"), c("1'234.5", "999"),
    c("1\u202f234,50\u00a0\u20ac", "999 \u20ac"), c("$1,234.50", " $ 999 "),
    c("1.2345E+03", "9.99e2"),
    c("1234,5 EUR", "999 EUR"), c("R$ 1.234,50", "R$ 999"), c("=\"1234.5\"", "'999"),
    c("\uff11\uff12\uff13\uff14\uff0e\uff15", "+999")
  )
  for (cells in spellings) expect_equal(prices_from(cells), c(1234.5, 999))
  expect_equal(prices_from(c("1,23,456.5", "1,23,000")), c(123456.5, 123000))
  expect_equal(prices_from(factor(c("20.5", "10.5"))), c(20.5, 10.5))
})

test_that("percent signs and ways of writing a loss are read", {
  data <- tidy_quietly(data.frame(ret = c("0.03%", "(0.02%)", "\u22120.01 %", "0.04-", "0")[-4]))
  expect_equal(data$ret, c(3, -2, -1, 0) * 1e-4)
  expect_equal(tidy_quietly(data.frame(ret = c("1,5-", "2,5")))$ret, c(-0.015, 0.025))
  expect_data_error(market_data(data.frame(ret = c("1%", "-0.02"))), "number", "percent")
})

test_that("three digits after a mark are settled by the table, or not at all", {
  expect_equal(prices_from(c("1.234", "1.236")), c(1.234, 1.236))
  expect_equal(prices_from(c("998", "1.002")), c(998, 1002))
  expect_equal(prices_from(c("998", "1,002")), c(998, 1002))
  expect_data_error(prices_from(c("71,200", "71,900")), "ambiguous", "decimal_mark")
  expect_equal(prices_from(c("71,200", "71,900"), decimal_mark = ","), c(71.2, 71.9))
  beside <- function(close, change) tidy_quietly(data.frame(close, change))$price
  expect_equal(beside(c("71,200", "71,900"), c("0.5%", "1.0%")), c(71200, 71900))
  expect_equal(beside(c("71.200", "71.900"), c("0,5%", "1,0%")), c(71200, 71900))
})

test_that("words are missing values, but a broken number is an error", {
  gaps <- c("", "null", ".", "#N/A", "#N/A N/A", "#DIV/0!", "NaN", "-", "n.a.", "holiday", NA)
  read <- with_data_warning(prices_from(c("10.5", gaps, "10.7")), "missing", "11 missing")
  expect_equal(read, c(10.5, 10.7))
  for (cell in c("1O.5", "10.5.1", "10,5", "0x1A", "1.2K", "{1 + 1}")) {
    expect_data_error(prices_from(c("10.25", "10.75", cell)), "number", "row\\s3")
  }
})
