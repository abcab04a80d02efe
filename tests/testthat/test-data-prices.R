x <- sample_prices(120)

test_that("CRSP's minus marks a midpoint, and any other negative price is named", {
  signed <- x$close * rep(c(1, -1, 1), 40)
  expect_prices(tidy_quietly(data.frame(date = x$date, PRC = signed)), x)
  expect_prices(tidy_quietly(data.frame(date = x$date, price = signed)), x)
  crsp <- data.frame(date = x$date, PRC = signed, RET = c(-66, diff(x$close) / x$close[-120]))
  expect_equal(tidy_quietly(crsp)$ret, c(NA, diff(log(x$close))))
  x$close[50] <- -x$close[50]
  data <- with_data_warning(market_data(x), "negative", format(x$date[50]))
  expect_prices(data, x[-50, ])
})

test_that("yields and variances are not passed as prices, and cheap assets are", {
  level <- round(x$close / 300, 2)
  named <- function(name, values) stats::setNames(data.frame(x$date, values), c("date", name))
  for (name in c("10 Yr", "DGS10", "US10Y", "Yield", "Rate")) {
    with_data_warning(market_data(named(name, level)), "untradable", "rates")
  }
  with_data_warning(market_data(named("close", paste0(level, "%"))), "untradable", "rates")
  expect_no_warning(tidy_quietly(named("Close", level)))
  expect_no_warning(tidy_quietly(named("Rate", x$close / 1100)))
  expect_no_warning(tidy_quietly(named("High yield", x$close / 15)))
  with_data_warning(market_data(named("VIX", x$close / 60)), "untradable", "unlike")
  with_data_warning(market_data(named("x", level - mean(level)), units = "percent"), "untradable",
    words = "levels"
  )
  rv <- 1e6 * plain_example(2:121)$rv
  with_data_warning(market_data(named("price", rv), outliers = "keep"), "untradable", "unlike")
})

test_that("cash is kept, in wide and long tables", {
  wide <- data.frame(date = x$date, CASH = 1, A = x$close)
  expect_identical(unique(expect_no_warning(tidy_quietly(wide))$asset), c("CASH", "A"))
  three <- data.frame(date = x$date, A = x$close, B = rev(x$close), FUND = 100)
  expect_identical(tidy_quietly(three)$ret[242:360], numeric(119))
  long <- data.frame(date = rep(x$date, each = 2), name = c("CASH", "A"), v = c(rbind(1, x$close)))
  expect_equal(expect_no_warning(tidy_quietly(long)), tidy_quietly(wide))
})

test_that("a column or an asset that is left out is named", {
  wide <- data.frame(date = x$date, A = x$close, B = rev(x$close), FLAT = 1, GONE = NA)
  expect_message(market_data(wide), "left out: FLAT, GONE")
  expect_message(market_data(stats::setNames(wide[1:3], c("date", "A", "PX"))), "left out: A")
  tickers <- data.frame(date = x$date, HD = x$close, DAY = x$close / 3)
  expect_identical(unique(tidy_quietly(tickers)$asset), c("HD", "DAY"))
  expect_message(market_data(cbind(tickers[1:2], LOW = x$close, OPEN = x$close)), "LOW, OPEN")
  long <- rbind(cbind(x, ticker = "a"), transform(x, ticker = "b", close = 0))
  with_data_warning(market_data(long), "asset", "Left out b")
  wide$B[100:120] <- NA
  expect_message(market_data(wide[1:3]), paste("B on", x$date[99]))
})

test_that("a variance times 100 is not passed as annualised", {
  spx <- plain_example()
  spx$rv <- 100 * spx$rv
  with_data_warning(market_data(spx), "units", "such as 100")
})

test_that("daily stamps in UTC take the market's days", {
  stamps <- transform(x, date = paste0(date - 1, "T21:00:00Z"))
  instants <- transform(x, date = as.POSIXct(paste(date - 1, "21:00"), "UTC"))
  for (table in list(stamps, instants)) {
    expect_prices(tidy_quietly(table, tz = "Pacific/Auckland"), x)
    with_data_warning(market_data(table), "zone", "tz")
  }
  midnights <- transform(x, date = paste0(date, "T00:00:00Z"))
  expect_prices(tidy_quietly(midnights, tz = "America/New_York"), x)
})

test_that("yields are known by more names, and a high-yield fund is none", {
  rate <- function(name) stats::setNames(data.frame(x$date, x$close / 300), c("date", name))
  for (name in c("T10Y2Y", "OAS", "\u56fd\u50b5\u5229\u56de\u308a", "\uae08\ub9ac")) {
    with_data_warning(market_data(rate(name)), "untradable", "yields")
  }
  expect_no_warning(tidy_quietly(rate("High Yield Fund")))
})
