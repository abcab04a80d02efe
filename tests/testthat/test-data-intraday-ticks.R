test_that("clean rows take the fast route, and others reach the same days", {
  withr::local_seed(1)
  prices <- prices_on(c("2024-03-08", "2024-03-11"))
  expected <- realized_variance(prices)
  expect_length(ticks_as_they_stand(cbind(prices, bid = 1, qty = 2L, EX = "N"), list()), 1)
  for (rival in c("adj_close", "permno", "opening")) {
    expect_null(ticks_as_they_stand(replace(prices, rival, 1), list()))
  }

  same <- list(
    prices[sample(nrow(prices)), ], prices[rev(seq_len(nrow(prices))), ],
    data.table::as.data.table(prices), quietly(market_data(prices)),
    cbind(prices, note = "regular")
  )
  for (x in same) expect_equal(quietly(realized_variance(x)), expected)
  renamed <- rlang::set_names(prices, c("when", "mid"))
  expect_equal(realized_variance(renamed, time = "when", price = "mid"), expected)

  skip_if_not_installed("xts")
  expect_equal(quietly(realized_variance(xts::xts(prices["price"], prices$time))), expected)
})

test_that("unusable prices are left out with a warning", {
  withr::local_seed(2)
  prices <- prices_on("2024-03-08")
  for (bad in c(NA, 0, -1)) {
    spoilt <- transform(prices, price = replace(price, 11, bad))
    expect_warning(days <- quietly(realized_variance(spoilt)), class = "horizonrisk_warning")
    expect_equal(days, realized_variance(prices[-11, ]))
  }
})

test_that("each asset is measured on its own, wide or long", {
  withr::local_seed(3)
  a <- prices_on(c("2024-03-08", "2024-03-11"))
  b <- prices_on(c("2024-03-08", "2024-03-11"))
  long <- rbind(cbind(a, symbol = "A"), cbind(b, symbol = "B"))
  expected <- c(realized_variance(a)$rv, realized_variance(b)$rv)
  for (x in list(long[order(long$time), ], data.frame(time = a$time, A = a$price, B = b$price))) {
    days <- quietly(realized_variance(x))
    expect_equal(days$asset, c("A", "A", "B", "B"))
    expect_equal(days$rv, expected)
    expect_equal(is.na(days$ret), c(TRUE, FALSE, TRUE, FALSE))
  }
})

test_that("raw trades of several assets, in any order, skip market_data() and agree with it", {
  withr::local_seed(4)
  one <- function(symbol) {
    prices <- prices_on(c("2024-03-08", "2024-03-11"))
    # Pairs of trades share a stamp, so that the order of ties matters.
    time <- prices$time[(seq_len(nrow(prices)) + 1) %/% 2 * 2 - 1]
    data.frame(DT = time, SYMBOL = symbol, PRICE = prices$price, SIZE = 100L, venue = "NYSE")
  }
  trades <- rbind(one("B"), one(" A"))
  by_time <- trades[order(trades$DT), ]
  untied <- which(!duplicated(trades[c("DT", "SYMBOL")]))
  tables <- list(
    trades, by_time, by_time[rev(seq_len(nrow(trades))), ], trades[sample(untied), ],
    transform(by_time, SYMBOL = factor(SYMBOL))
  )
  for (x in tables) {
    expect_length(ticks_as_they_stand(x, list()), 2)
    expect_equal(realized_variance(x), realized_variance(quietly(market_data(x))))
  }
  expect_null(ticks_as_they_stand(transform(trades, SYMBOL = replace(SYMBOL, 3, NA)), list()))
  expect_null(ticks_as_they_stand(transform(trades, DT = replace(DT, 3, NA)), list()))
})

test_that("a column of text is passed over only if it cannot name assets", {
  withr::local_seed(5)
  a <- cbind(prices_on("2024-03-08"), desk = "A")
  both <- rbind(a, cbind(prices_on("2024-03-08"), desk = "B"))
  expect_length(ticks_as_they_stand(a, list()), 1)
  expect_equal(quietly(realized_variance(both))$asset, c("A", "B"))
})

test_that("real trades match the definition", {
  trades <- read_shared("data", "intraday_trades.csv")
  days <- quietly(realized_variance(trades, session = cash_session))
  first <- trades[startsWith(trades$datetime, "2018-01-02"), ]
  time <- as.POSIXct(first$datetime, tz = "UTC")
  expected <- measures_by_definition(time, first$PRICE, trunc(time[1], "mins"), 300)
  expect_equal(unlist(days[1, names(expected)]), expected)
})

test_that("empty and shapeless input is refused", {
  for (x in list(NULL, "prices.csv", data.frame(), prices_on("2024-03-08")[0, ], sum)) {
    expect_error(realized_variance(x), class = "horizonrisk_error")
  }
})
