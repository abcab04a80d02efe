bars <- sample_bars()
truth <- range_of_bars(bars)

test_that("the range is the log true range, found by name, by shape or as told", {
  data <- tidy_quietly(bars)
  expect_named(data, c("time", "price", "ret", "range"))
  expect_equal(data$range, truth)
  expect_equal(tidy_quietly(bars[40:1, ])$range, truth)
  expect_equal(tidy_quietly(unname(bars))$range, truth)
  for (names in list(
    c("Datum", "Erster", "Hoch", "Tief", "Schlusskurs"), c("t", "o", "h", "l", "c"),
    c("date", "PX_OPEN", "PX_HIGH", "PX_LOW", "PX_LAST"),
    c("date", "1. open", "2. high", "3. low", "4. close")
  )) {
    expect_equal(tidy_quietly(stats::setNames(bars, names))$range, truth)
  }
  odd <- stats::setNames(bars, c("date", "a", "top", "bottom", "b"))
  expect_equal(tidy_quietly(odd, price = "b", high = "top", low = 4)$range, truth)
  expect_data_error(market_data(odd, price = "b", high = "top"), "argument", "both")
  expect_data_error(market_data(odd, price = "b", high = 2:3, low = 4), "argument", "each")
  yearly <- cbind(bars[c(1, 5)], "52 week high" = 200, "52 week low" = 90)
  expect_named(tidy_quietly(yearly), c("time", "price", "ret"))
})

test_that("highs and lows go with the raw close, across a split", {
  raw <- bars
  raw[1:20, -1] <- 2 * raw[1:20, -1]
  raw$`Adj Close` <- 0.9 * bars$Close
  expect_equal(tidy_quietly(raw)$range, truth)
  expect_equal(tidy_quietly(unname(raw))$range, truth)
  expect_equal(tidy_quietly(cbind(raw, adjHigh = 0.9 * bars$High))$range, truth)
  adjusted <- transform(bars, Close = 0.9 * Close)
  expect_null(with_data_warning(market_data(adjusted), "range", "outside")[["range"]])
})

test_that("wide and long tables keep each asset's range", {
  other <- sample_bars(seed = 2)
  both <- c(truth, range_of_bars(other))
  wide <- data.frame(date = bars$Date, AAPL = bars[-1], LOW = other[-1], X.Close = bars$Open)
  expect_equal(tidy_quietly(wide)$range, c(both, rep(NA, 40)))
  long <- rbind(cbind(bars, ticker = "a"), cbind(other, ticker = "b"))
  expect_equal(tidy_quietly(long[order(long$Date), ])$range, both)
  cells <- cbind(bars[c(1, 5)], other[5], bars[3], other[3], bars[4], other[4])
  lines <- c(
    "Price,Close,Close,High,High,Low,Low", "Ticker,A,B,A,B,A,B", "Date,,,,,,",
    do.call(paste, c(unname(cells), sep = ","))
  )
  expect_equal(read_lines_quietly(lines)$range, both)
})

test_that("a faulty high or low costs that day's range and nothing else", {
  bad <- bars
  bad$High[c(3, 6, 9, 12)] <- c(bad$Low[3], NA, 10 * bad$High[9], 0.99 * bad$Low[12])
  bad$Low[15] <- 0
  bad$Low <- replace(format(bad$Low, digits = 15), 18, "9x9")
  data <- expect_no_warning(tidy_quietly(bad))
  expect_equal(data$range, replace(truth, 3 * 1:6, NA))
  expect_equal(data$price, bars$Close)
})

test_that("the range survives slices, a second reading and a file", {
  data <- tidy_quietly(bars)
  expect_identical(market_data(data[5:9, ]), data[5:9, ])
  expect_equal(tidy_quietly(data[40:1, ])$range, truth)
  file <- withr::local_tempfile()
  utils::write.csv(data, file)
  expect_equal(quietly(read_market_data(file))$range, truth)
  in_money <- data.frame(time = data$time, ret = data$ret, range = bars$High - bars$Low)
  expect_named(tidy_quietly(in_money), c("time", "ret"))
  data$range <- 100 * data$range
  expect_true(all(is.na(tidy_quietly(data)$range)))
})

test_that("one new row's range is completed once its return is known", {
  row <- tidy_quietly(bars[40, ])
  expect_identical(row$range, NA_real_)
  expect_equal(complete_range(row, log(bars$Close[40] / bars$Close[39])), truth[[40]])
  long <- tidy_quietly(cbind(bars[c(39, 40), ], ticker = c("a", "b")))
  expect_equal(complete_range(long[2, ], log(bars$Close[40] / bars$Close[39])), truth[[40]])
})

test_that("highs and lows of the next row's return are left out, where they are so", {
  long <- sample_bars(900)
  led <- long
  led[301:600, c("High", "Low")] <- long[302:601, c("High", "Low")]
  data <- with_data_warning(market_data(led), "range", "next row's return")
  expect_true(all(is.na(data$range[301:600])))
  sound <- c(1:260, 640:900)
  expect_equal(data$range[sound], range_of_bars(long)[sound])
  expect_no_warning(tidy_quietly(long))
})

test_that("real files keep a sound range and lose a leading one", {
  file <- shared_file("data", "panel", "stock-GS.csv.gz")
  gs <- stats::setNames(utils::read.csv(file), c("Date", "High", "Low", "Close"))
  expected <- range_of_bars(transform(gs, High = pmax(High, Close), Low = pmin(Low, Close)))
  expected[gs$High <= gs$Low] <- NA
  expect_equal(quietly(read_market_data(file))$range, expected)
  file <- shared_file("data", "vendor", "yahoo_gbpjpy_range_leads.csv")
  expect_null(with_data_warning(read_market_data(file), "range", "1000 rows")[["range"]])
})
