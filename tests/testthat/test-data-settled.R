past <- plain_example(2:501)
day <- max(past$time) + 1:3
new_rows <- function(x, sample, ...) quietly(fit_data(x, ..., need = "any", .settled = sample))
decimal <- tidy_quietly(past)
percent <- tidy_quietly(data.frame(date = past$time, r = 100 * past$ret, rv = 1e4 * past$rv),
  returns = "r"
)
prices <- tidy_quietly(sample_prices())

test_that("new rows have the units, type and columns of the fit", {
  expect_equal(expect_no_warning(new_rows(-0.07, percent))$ret, -0.0007)
  expect_equal(expect_no_warning(new_rows(-0.30, decimal))$ret, -0.30)
  expect_equal(new_rows(-0.30, decimal, units = "percent")$ret, -0.003)
  expect_equal(new_rows(c(1.2, 1.3, 1.25), percent)$ret, c(0.012, 0.013, 0.0125))
  row <- new_rows(data.frame(date = day[1], close = 5, r = -0.07, rv = 0.05), percent)
  expect_equal(as.list(row)[c("ret", "rv")], list(ret = -0.0007, rv = 5e-6))
  expect_equal(new_rows(0.004, decimal, bare = "rv")$rv, 0.004)
  simple <- tidy_quietly(past$ret, return_type = "simple")
  expect_equal(new_rows(-0.2, simple)$ret, log(0.8))
})

test_that("rows cut from market data keep their decimals", {
  for (rows in list(percent[499:500, ], percent[500:499, ], as.data.frame(percent)[499:500, ])) {
    expect_equal(expect_no_warning(new_rows(rows, percent))$ret, past$ret[499:500])
  }
  expect_equal(new_rows(past[500, ], percent)$rv, past$rv[500])
  expect_equal(new_rows(past[500, ], percent)$ret, past$ret[500])
  with_data_warning(new_rows(data.frame(time = day[1], ret = 0.01), percent), "units", "percent")
})

test_that("units that make the new values absurd are not passed in silence", {
  expect_data_error(new_rows(c(0.5, -1.2, 0.8), decimal), "units")
  expect_data_error(new_rows(-1.2, decimal), "units")
  with_data_warning(new_rows(c(0.005, -0.012, 0.008), percent), "units", "Read as percent")
  with_data_warning(new_rows(1.3, decimal, bare = "rv"), "units", "rv_units")
  many <- with_data_warning(new_rows(past$ret, percent), "units", "read in decimal")
  expect_equal(many$ret, past$ret)
})

test_that("a fit from prices takes prices, or returns in decimals", {
  expect_equal(expect_no_warning(new_rows(-0.02, prices))$ret, -0.02)
  expect_equal(with_data_warning(new_rows(-0.3, prices), "units", "decimal")$ret, -0.3)
  expect_equal(expect_no_warning(new_rows(100 * past$ret, prices))$ret, past$ret)
  expect_identical(new_rows(800, prices)$price, 800)
  expect_identical(new_rows(data.frame(date = day[1], x = 800), prices)$price, 800)
  halved <- data.frame(date = day[1:2], close = c(1200, 600))
  expect_equal(with_data_warning(new_rows(halved, prices), "outlier", "split")$ret[2], log(0.5))
})

test_that("one row of a wide table has the fit's assets, date order and decimal mark", {
  x <- sample_prices()
  text <- sub(".", ",", x$close, fixed = TRUE)
  wide <- tidy_quietly(data.frame(Tag = format(x$date, "%d/%m/%Y"), A.Kurs = text, B.Kurs = text))
  row <- new_rows(data.frame(Tag = "04/03/2024", A.Kurs = "1,204", B.Kurs = "1.204"), wide)
  expect_identical(row$asset, c("A", "B"))
  expect_identical(row$time, as.Date(c("2024-03-04", "2024-03-04")))
  expect_identical(row$price, c(1.204, 1204))
  expect_identical(new_rows(data.frame(Tag = "04/03/2024", B.Kurs = 3), wide)$asset, "B")
})

test_that("the zone and the days in a year travel with the data", {
  rv <- data.frame(date = as.Date("2024-01-01") + 0:99, rv = 365 * past$rv[1:100])
  coin <- tidy_quietly(rv, rv_units = "annualised")
  expect_identical(data_days_per_year(coin), 365)
  expect_identical(data_days_per_year(coin[2:3, ]), 365)
  expect_identical(data_days_per_year(without_record(coin)), 365)
  expect_identical(data_days_per_year(decimal), 252)
  expect_identical(data_days_per_year(tidy_quietly(past$ret)), 252)
  sunday_first <- transform(sample_prices(41), date = date - 1)
  expect_identical(data_days_per_year(tidy_quietly(sunday_first)), 252)
  expect_equal(new_rows(rv[3, ], coin, bare = "rv")$rv, past$rv[3])
  epochs <- transform(sample_prices(), date = as.double(date) * 86400 - 9 * 3600)
  tokyo <- tidy_quietly(epochs, tz = "Asia/Tokyo")
  expect_identical(new_rows(epochs[3, ], tokyo)$time, tokyo$time[3])
})

test_that("a few rows that were read on their own still take the fit's units", {
  read <- function(ret, ...) read_lines_quietly(c("date,ret", paste0(day[[1]], ",", ret)), ...)
  expect_equal(new_rows(read(-0.02), percent)$ret, -0.0002)
  expect_equal(new_rows(read(-0.30), decimal)$ret, -0.30)
  expect_message(fit_data(read(-0.30), .settled = decimal), "again, as decimal")
  expect_equal(new_rows(read(-0.02, units = "decimal"), percent)$ret, -0.02)
  expect_equal(new_rows(read("-0.3%"), decimal)$ret, -0.003)
  expect_equal(new_rows(read(-1.2), prices)$ret, -0.012)
  three <- tidy_quietly(data.frame(date = day, r = c(0.03, -0.6, 0.02) / 20), returns = "r")
  expect_equal(new_rows(three[2, ], decimal)$ret, -0.03)
  expect_equal(suppressWarnings(new_rows(three[2, ], percent))$ret, -0.0003)
})

test_that("new prices from another field or asset are pointed out", {
  row <- function(name) stats::setNames(data.frame(as.Date("2024-03-04"), 1200), c("date", name))
  spy <- tidy_quietly(stats::setNames(sample_prices(), c("date", "SPY")))
  with_data_warning(new_rows(row("Open"), prices), "columns", "Open")
  with_data_warning(new_rows(row("QQQ"), spy), "columns", "QQQ")
  expect_no_warning(new_rows(row("QQQ"), spy, price = "QQQ"))
  for (name in c("SPY", "price", "Last")) expect_no_warning(new_rows(row(name), spy))
})
