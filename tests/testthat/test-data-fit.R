test_that("a bare vector means what the model says", {
  x <- plain_example(2:101)
  expect_named(quietly(fit_data(x$ret, bare = "returns")), "ret")
  expect_named(quietly(fit_data(x$rv, bare = "rv")), "rv")
  expect_data_error(fit_data(sample_prices()$close, bare = "returns"), "shape", "prices")
  expect_data_error(fit_data(x$ret, bare = "rv"), "shape", "returns")
  expect_named(quietly(fit_data(sample_prices()$close, price = 1)), c("price", "ret"))
  expect_named(quietly(fit_data(EuStockMarkets[, "DAX"])), c("price", "ret"))
})

test_that("a missing column and an unknown argument are errors", {
  expect_data_error(fit_data(sample_prices(), bare = "rv"), "columns", "realized_variance")
  expect_data_error(fit_data(example_data()[c("time", "rv")]), "columns", "returns")
  expect_data_error(fit_data(example_data(), unit = "percent"), "argument", "unit")
})

test_that("weekly, monthly and intraday rows are named, with what to use", {
  prices <- as.data.frame(example_data())[c("time", "price")]
  weekly <- prices[seq(1, 1000, 5), ]
  expect_data_error(fit_data(weekly), "frequency", "weekly(.|\n)*period = 5")
  expect_identical(nrow(fit_data(weekly, .period = 5)), 200L)
  expect_data_error(fit_data(prices[seq(1, 2000, 21), ]), "frequency", "monthly")
  weekly$time <- as.POSIXct("2024-01-08", "UTC") + 300 * 1:200
  expect_data_error(fit_data(weekly, .period = 5), "frequency", "realized_variance")
})

test_that("market data and its slices pass as they are", {
  data <- with_data_warning(market_data(within(plain_example(), rv[5] <- 0)), "missing", "1")
  for (rows in list(data, data[1:30, ], vctrs::vec_slice(data, 4:6), utils::tail(data, 1))) {
    expect_identical(expect_silent(fit_data(rows, need = "any")), rows)
  }
  percent <- tidy_quietly(100 * data$ret)
  expect_identical(fit_data(percent, units = "percent"), percent)
})

test_that("market data that was edited or reordered is checked again", {
  data <- example_data()[1:500, ]
  expect_equal(fit_data(data[500:1, ]), data)
  expect_equal(quietly(fit_data(rbind(data, data))), data)
  expect_equal(fit_data(data[c("time", "price", "rv")]), data)
  edit <- function(name, values) `[[<-`(data, name, value = values)
  expect_equal(quietly(fit_data(edit("ret", 100 * data$ret))), data)
  expect_equal(quietly(fit_data(edit("rv", sqrt(data$rv)))), data)
  expect_equal(quietly(fit_data(edit("time", format(data$time)))), data)
  with_data_warning(fit_data(edit("rv", replace(data$rv, 9, 0))), "missing", "row 9")
  expect_error(fit_data(edit("ret", data$price)), class = "horizonrisk_error")
  expect_error(fit_data(data[0, ]), class = "horizonrisk_error")
})

test_that("a weekly asset among daily ones is left out, and not taken for daily", {
  prices <- as.data.frame(example_spx)[1:600, c("time", "price")]
  mixed <- tidy_quietly(rbind(
    cbind(prices, asset = "a"), cbind(prices[seq(1, 600, 5), ], asset = "slow"),
    cbind(prices, asset = "b")
  ))
  expect_warning(kept <- fit_data(mixed), "slow", class = "horizonrisk_warning_frequency")
  expect_identical(kept$asset, rep(c("a", "b"), each = 600))
  expect_identical(expect_silent(fit_data(mixed, .period = 5)), mixed)
})

test_that("a price appended without its return is not passed over in silence", {
  data <- example_spx[1:500, c("time", "price", "ret")]
  longer <- tibble::add_row(data, time = example_spx$time[501], price = example_spx$price[501])
  with_data_warning(fit_data(longer), "missing", "row 501")
})

test_that("every fifth daily return is not taken for a weekly one", {
  thinned <- example_spx[seq(1, 1000, 5), ]
  expect_data_error(fit_data(thinned, .period = 5), "frequency", "too small")
  weekly <- quietly(fit_data(thinned, price = "price", .period = 5))
  expect_equal(weekly$ret[-1], diff(log(thinned$price)))
})

test_that("a stretch of weekly rows among daily ones is pointed out", {
  x <- sample_prices(200)[c(1:150, seq(155, 200, 5)), ]
  with_data_warning(fit_data(x), "frequency", paste(x$date[[150]], "to", x$date[[160]]))
  expect_no_warning(quietly(fit_data(x, .period = 5)))
})
