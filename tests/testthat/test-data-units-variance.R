written_as <- function(rv) {
  list(
    decimal = rv, percent = 1e4 * rv, annualised = 252 * rv, annualised_percent = 252e4 * rv,
    volatility = sqrt(rv), volatility_percent = 100 * sqrt(rv),
    annualised_volatility = sqrt(252 * rv), annualised_volatility_percent = 100 * sqrt(252 * rv)
  )
}

test_that("every unit is recognised from the returns beside it, for calm and wild assets", {
  for (size in c(0.4, 1, 2.5)) {
    x <- transform(plain_example(), ret = size * ret, rv = size^2 * rv)
    for (written in written_as(x$rv)) {
      given <- transform(x, rv = written, ret = if (size == 1) ret else 100 * ret)
      expect_equal(tidy_quietly(given)$rv, x$rv)
    }
  }
})

test_that("variance alone is recognised or asked about, and rv_units settles it", {
  rv <- example_data()$rv
  written <- written_as(rv)
  for (units in names(written)) {
    x <- data.frame(rv = written[[units]])
    expect_equal(expect_silent(market_data(x, rv_units = units))$rv, rv)
    if (units %in% c("decimal", "percent")) {
      expect_equal(tidy_quietly(x)$rv, rv)
      expect_equal(market_data(x, units = units)$rv, rv)
    } else {
      expect_data_error(market_data(x), "units", "rv_units")
    }
  }
  expect_equal(market_data(data.frame(rv = 252 * rv), rv_units = "annualized")$rv, rv)
})

test_that("a market that never closes has a year of 365 days", {
  x <- transform(plain_example(), time = as.Date("2020-01-01") + 1:1000)
  expect_equal(tidy_quietly(transform(x, rv = sqrt(365 * rv)))$rv, x$rv)
})

test_that("a variance that does not fit the returns is an error, or a warning if stated", {
  x <- plain_example()
  expect_data_error(market_data(transform(x, rv = rv / 1000)), "units", "rv_units")
  with_data_warning(market_data(x, rv_units = "percent"), "units", "rv_units")
})
