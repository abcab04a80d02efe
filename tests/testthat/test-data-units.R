noise <- withr::with_seed(1, stats::rt(500, 5) / sqrt(5 / 3))

test_that("percent and decimal returns give the same data, and the units are stated once", {
  for (sd in c(0.003, 0.01, 0.04)) {
    expect_equal(tidy_quietly(100 * sd * noise)$ret, sd * noise)
    expect_equal(tidy_quietly(sd * noise)$ret, sd * noise)
  }
  expect_match(capture_messages(data <- market_data(noise)), "percent")
  expect_silent(market_data(data))
  expect_silent(market_data(noise, units = "percent"))
})

test_that("returns that could be either are asked about, unless something settles it", {
  unclear <- 0.08 * noise
  expect_data_error(market_data(unclear), "units", "units")
  expect_equal(tidy_quietly(unclear, units = "percent")$ret, unclear / 100)
  named <- data.frame(`Return (%)` = unclear, check.names = FALSE)
  expect_equal(tidy_quietly(named)$ret, unclear / 100)
  coin <- data.frame(date = as.Date("2020-01-01") + 1:500, ret = unclear)
  expect_equal(tidy_quietly(coin, outliers = "keep")$ret, unclear)
  expect_equal(tidy_quietly(data.frame(ret = unclear, rv = 6e-7))$ret, unclear / 100)
  expect_data_error(market_data(cbind(a = noise, b = noise / 100)), "units")
  expect_data_error(market_data(100 * noise), "units", "basis")
})

test_that("one wild value does not change the units", {
  data <- with_data_warning(market_data(replace(noise / 100, 9, 30)), "outlier", "row 9")
  expect_equal(data$ret[-9], noise[-9] / 100)
})

test_that("stated units are followed, with a warning if they are implausible", {
  with_data_warning(market_data(noise / 100, units = "percent"), "units", "Check")
  with_data_warning(market_data(noise, units = "decimal"), "units", "Check")
})

test_that("simple returns are declared, or recognised from the prices", {
  simple <- noise / 100
  expect_equal(tidy_quietly(noise, return_type = "simple")$ret, log1p(simple))
  both <- data.frame(close = cumprod(1 + simple / 10), ret = 10 * simple)
  expect_equal(tidy_quietly(both)$ret, log1p(simple / 10))
  expect_data_error(market_data(both, units = "decimal"), "units", "prices")
  expect_data_error(market_data(c(simple, -1), return_type = "simple"), "units", "501")
})

test_that("one kind of series given as another is an error that says so", {
  example <- example_data()[2:300, ]
  expect_data_error(market_data(example$price, returns = 1), "shape", "prices")
  expect_data_error(market_data(example$price / 1e3, returns = 1, units = "percent"), "shape")
  expect_data_error(market_data(exp(example$ret), returns = 1), "shape", "gross")
  expect_data_error(market_data(example$rv, returns = 1), "shape", "variances")
  expect_data_error(market_data(example$ret, price = 1), "shape", "returns")
  expect_data_error(market_data(log(example$rv), rv = 1), "shape", "logarithms")
  expect_data_error(market_data(example$price, rv = 1), "shape", "prices")
})
