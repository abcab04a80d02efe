prices <- sample_prices()
iso <- format(prices$date)
body <- paste(iso, prices$close, sep = ",")
open <- round(c(1200, prices$close[-40]) * 1.001, 2)
bars <- cbind(
  o = open, h = pmax(open, prices$close) + 2, l = pmin(open, prices$close) - 2, c = prices$close
)
join <- function(...) do.call(paste, c(as.data.frame(cbind(...)), sep = ","))

test_that("titles, comments, blank rows and footers are passed over", {
  layouts <- list(
    c("Prices, daily, since 2024", "", "Date,Close", body, "", "Copyright March 2024, the vendor"),
    c("Start Date,45299", "Downloaded,2024-03-05", ",", ",SPX Index", "Dates,PX_LAST", body),
    c("2024-03-05", "Date,Close", ",USD", body, "Total,48000.5", "Average,1200"),
    c("# made by a script", "# Date,Close", body[1:9], "# a note, 5", "", body[-(1:9)]),
    c("Date,Close", body[1:9], "Date,Close", body[-(1:9)], ",", ","),
    c("My prices", body),
    c(",", ",Date,Close", paste0(",", body)),
    c("Date,7203", body),
    c(",0", body),
    body
  )
  for (lines in layouts) expect_prices(expect_silent(read_lines_quietly(lines)), prices)
})

test_that("row names are not taken for data", {
  file <- withr::local_tempfile()
  utils::write.csv(prices, file)
  expect_prices(quietly(read_market_data(file)), prices)
  utils::write.table(prices, file)
  expect_prices(quietly(read_market_data(file)), prices)
  dated <- data.frame(bars[, 1:3], Close = prices$close, row.names = iso)
  utils::write.table(dated, file, sep = ",")
  expect_prices(quietly(read_market_data(file)), prices)
})

test_that("several header rows give fields and assets", {
  one <- c("Price,Close,High,Volume", "Ticker,SPY,SPY,SPY", "Date,,,", join(body, 2000, 5))
  expect_prices(read_lines_quietly(one), prices)
  rows <- join(iso, open, open / 2, prices$close, prices$close / 2)
  by_field <- c("Price,Open,Open,Close,Close", "Ticker,^GSPC,BRK-B,^GSPC,BRK-B", "Date,,,,", rows)
  rows <- join(iso, open, prices$close, open / 2, prices$close / 2)
  merged <- c(",^GSPC,,BRK-B,", "Date,Open,Close,Open,Close", rows)
  for (lines in list(by_field, merged)) {
    data <- read_lines_quietly(lines)
    expect_identical(data$asset, rep(c("^GSPC", "BRK-B"), each = 40))
    expect_equal(data$price, c(prices$close, prices$close / 2))
  }
  expect_data_error(read_lines_quietly(merged[-1]), "ambiguous", "price = 3")
})

test_that("blocks side by side keep their own dates", {
  later <- trading_days(40, "2024-01-22")
  lines <- c("A,,,B,", "Date,PX_LAST,,Date,PX_LAST", join(body, "", format(later), open))
  data <- read_lines_quietly(lines)
  expect_identical(data$time, c(prices$date, later))
  expect_equal(data$price, c(prices$close, open))
})

test_that("without a header the close is found from the bars, in any usual order", {
  for (order in c("ohlc", "lhoc", "ochl", "cohl")) {
    lines <- join(iso, bars[, strsplit(order, "")[[1]]], 1000 + 1:40)
    expect_prices(read_lines_quietly(lines), prices)
    expect_prices(read_lines_quietly(rev(lines)), prices)
  }
  adjusted <- read_lines_quietly(join(iso, bars, prices$close * 0.9, 1000))
  expect_equal(adjusted$price, prices$close * 0.9)
  two <- join(iso, open, prices$close)
  expect_data_error(read_lines_quietly(two), "ambiguous", "price")
  expect_prices(read_lines_quietly(two, price = 3), prices)
})

test_that("a fault in the first or last row is not taken for a header or a footer", {
  for (row in c(1, 40)) {
    read_with <- function(line) read_lines_quietly(c("Date,Close", replace(body, row, line)))
    place <- paste("row", row + 1)
    expect_data_error(read_with(paste0(iso[row], ",about 1200")), "number")
    expect_data_error(read_with("2024-02-31,1200"), "time")
    expect_data_error(read_with("2024-0,1200"), "time")
    expect_prices(with_data_warning(read_with(",1200"), "missing", place), prices[-row, ])
    data <- with_data_warning(read_with(paste0(iso[row], ",null")), "missing", place)
    expect_prices(data, prices[-row, ])
  }
})

test_that("a factor file needs its column named", {
  market <- round(100 * diff(log(prices$close)), 2)
  rf <- rep(c("   0.009", "   0.010"), c(20, 19))
  rows <- join(format(prices$date[-1], "%Y%m%d"), sprintf("%8.2f", market), rev(market), rf)
  lines <- c("Made from the 202403 database.", "", ",Mkt-RF,SMB,RF", rows, "", "Copyright 2024 K")
  expect_data_error(read_lines_quietly(lines), "ambiguous", "Mkt-RF")
  data <- read_lines_quietly(lines, returns = "Mkt-RF", return_type = "simple")
  expect_identical(data$time, prices$date[-1])
  expect_equal(data$ret, log1p(market / 100))
})
