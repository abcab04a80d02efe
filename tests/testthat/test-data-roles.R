prices <- sample_prices()
other <- sample_prices(seed = 2)$close
with_columns <- function(...) data.frame(date = prices$date, ..., check.names = FALSE)

test_that("the close is found under its usual names", {
  names <- c(
    "Close", "CLOSE*", "<CLOSE>", "Close/Last", "PX_LAST", "4. close", "ClosePrice", "SPY.Close",
    "Close (USD)", "Schlusskurs", "Zuletzt", "Dernier", "Cours de cl\u00f4ture", "\u00daltimo",
    "Cierre", "Chiusura", "Fechamento", "Slotkoers", "Zamkni\u0119cie", "Settle", "Last Price"
  )
  for (name in names) {
    x <- with_columns(`Open Price` = other, `Prev Close` = other, `Change %` = other - 1200)
    x[[name]] <- prices$close
    expect_prices(tidy_quietly(x), prices)
  }
})

test_that("the adjusted close is preferred", {
  for (name in c("Adj Close", "adjClose", "Adj. Close**", "SPY.Adjusted", "5. adjusted close")) {
    x <- stats::setNames(with_columns(other, prices$close), c("Date", "Close", name))
    expect_prices(tidy_quietly(x), prices)
    expect_equal(tidy_quietly(x, price = "close")$price, other)
  }
})

test_that("names with a ticker make a wide table, paired by ticker", {
  rv <- exp(withr::with_seed(1, stats::rnorm(40, -9.2, 0.7)))
  x <- with_columns(
    LOW.Open = 1, LOW.Close = prices$close, F.Close = other, rv_F = 2 * rv, rv_LOW = rv
  )
  data <- tidy_quietly(x)
  expect_identical(unique(data$asset), c("LOW", "F"))
  expect_equal(data$rv, c(rv, 2 * rv))
  tickers <- with_columns(MID = other, LEAD = other, LOW = other, F = other)
  expect_identical(unique(tidy_quietly(tickers)$asset), names(tickers)[-1])
  expect_identical(unique(tidy_quietly(tickers, price = c("F", "MID"))$asset), c("F", "MID"))
})

test_that("unnamed series are told by their values", {
  example <- example_data()[2:300, ]
  expect_named(tidy_quietly(example$price), c("price", "ret"))
  expect_named(tidy_quietly(example$ret), "ret")
  expect_named(tidy_quietly(example$rv), "rv")
  expect_equal(tidy_quietly(data.frame(SPX = example$price, rv = example$rv))$price, example$price)
  expect_named(tidy_quietly(data.frame(open = example$price, rv = example$rv)), "rv")
  expect_prices(tidy_quietly(with_columns(SPX = prices$close, Volume = 1e6 * other)), prices)
  expect_prices(tidy_quietly(with_columns(bid = prices$close - 1, ask = prices$close + 1)), prices)
  expect_data_error(market_data(data.frame(a = example$price, b = example$ret)), "ambiguous")
  expect_data_error(market_data(exp(example$ret)), "ambiguous")
})

test_that("constants, counters and sizes are not taken for prices", {
  expect_prices(tidy_quietly(with_columns(OBS_VALUE = prices$close, DECIMALS = 2)), prices)
  lettered <- with_columns(v = other^2, o = other, c = prices$close, h = 2 * other, l = other / 2)
  expect_prices(tidy_quietly(lettered), prices)
  stamp <- 1704708000 + 1:40
  size <- withr::with_seed(1, stats::rexp(40))
  trades <- read_lines_quietly(paste(3e9 + 1:40, prices$close, size, 1000 * stamp, sep = ","))
  expect_equal(list(as.double(trades$time), trades$price), list(stamp, prices$close))
  quotes <- read_lines_quietly(paste(stamp, prices$close - 0.1, prices$close + 0.1, 0, sep = ","))
  expect_equal(quotes$price, prices$close)
  late <- tidy_quietly(data.frame(close = prices$close, window_start = 1e9 * stamp))
  expect_equal(as.double(late$time), stamp)
})

test_that("prices at the level of spreadsheet serials are not dates", {
  data <- tidy_quietly(cbind(30 * prices$close, 30 * other))
  expect_named(data, c("asset", "price", "ret"))
})

test_that("a column that is not there, or not numbers, is an error", {
  expect_data_error(market_data(prices, price = "{oops}"), "columns", "close")
  expect_data_error(market_data(prices, rv = 7), "columns")
  expect_data_error(market_data(prices, price = "date"), "columns", "numbers")
  expect_data_error(market_data(prices, price = prices$close), "argument")
  expect_data_error(market_data(prices, ti = "date"), "argument", "ti")
})

test_that("an asset whose name holds a field's is still an asset, or is named as left out", {
  wide <- function(...) {
    columns <- lapply(seq_along(c(...)), function(seed) sample_prices(40, seed)$close)
    stats::setNames(data.frame(prices$date, columns), c("date", ...))
  }
  for (name in c("RV", "RET", "Total Return Fund", "High Yield", "Low Vol")) {
    expect_identical(unique(tidy_quietly(wide("A", name, "B"))$asset), c("A", name, "B"))
  }
  expect_message(market_data(wide("A Close", "B Adj Close", "B Close")), "left out: A Close\\.")
  funds <- rbind(cbind(prices, fund = 1), cbind(sample_prices(40, 2), fund = 2))
  expect_identical(unique(tidy_quietly(funds)$asset), c("1", "2"))
})

test_that("a table with a column for each day is refused as such", {
  days <- sample_prices(30)
  across <- data.frame(ticker = c("A", "B"), rbind(days$close, rev(days$close)))
  names(across)[-1] <- format(days$date)
  expect_data_error(market_data(across), "columns", "Transpose")
})
