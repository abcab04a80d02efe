measure_names <- c("price", "rv", "bipower", "n")

test_that("one-minute prices give highfrequency's values", {
  prices <- read_shared("data", "intraday_1min.csv")
  fine <- quietly(realized_variance(prices, price = "STOCK", every = "1 min"))
  expect_close(c(fine$rv[1], fine$bipower[1]), c(2.7827984e-4, 2.8059377e-4), 2e-8)
  expect_equal(fine$n, rep(390L, 22))

  both <- quietly(realized_variance(prices))
  expect_setequal(both$asset, c("STOCK", "MARKET"))
  expect_close(both$rv[both$asset == "STOCK"][1], 2.6234410e-4, 2e-8)
})

test_that("a file of five-minute bars goes to a one-year VaR", {
  bars <- quietly(read_market_data(shared_file("data", "intraday_spy_5min.csv")))
  days <- quietly(realized_variance(bars, session = cash_session, tz = new_york))

  raw <- read_shared("data", "intraday_spy_5min.csv")
  clock <- substr(raw$datetime, 12, 16)
  raw <- raw[clock >= "09:30" & clock < "16:00", ]
  expected <- vapply(split(raw, substr(raw$datetime, 1, 10)), function(day) {
    sum(diff(log(c(day$open[1], day$close)))^2)
  }, 0)
  expect_equal(format(days$time), names(expected))
  expect_close(days$rv, unname(expected), 1e-10)
  expect_equal(days$n[days$time == "2025-07-03"], 42L)
  expect_equal(format(days$time[days$thin]), "2026-03-12")

  risk <- horizon_risk(fit_har(days[!days$thin, ]), horizon = 252, alpha = 0.01)
  normal <- 1 - exp(stats::qnorm(0.01) * stats::sd(days$ret, na.rm = TRUE) * sqrt(252))
  expect_close(risk$var, normal, 0.35)
})

test_that("irregular trades with repeated stamps match the definition", {
  withr::local_seed(1)
  clock_changes <- list(c("2024-03-08", "2024-03-11"), c("2024-11-01", "2024-11-04"))
  for (every in c(7, 60, 300, 420, 3600)) {
    dates <- clock_changes[[1 + (every > 100)]]
    trades <- do.call(rbind, lapply(dates, function(date) {
      seconds <- c(round(runif(300, -3600, 26000)), 60 * sample(0:390, 100, replace = TRUE))
      prices_on(date, sort(seconds))
    }))
    days <- realized_variance(trades, every = paste(every, "sec"), session = cash_session)
    expected <- vapply(dates, function(date) {
      bounds <- as.POSIXct(paste(date, cash_session), tz = new_york)
      day <- trades[trades$time >= bounds[1] & trades$time <= bounds[2], ]
      measures_by_definition(day$time, day$price, bounds[1], every)
    }, numeric(4))
    expect_equal(days$time, as.Date(dates))
    expect_close(c(t(days[measure_names])), c(expected), 1e-9)
    expect_equal(days$ret, c(NA, diff(log(days$price))))
  }
})

test_that("a grid finer than a second is not upset by rounding", {
  withr::local_seed(2)
  prices <- prices_on("2024-03-08", 0:3000 / 10)
  day <- realized_variance(prices, every = "300 ms", session = cash_session)
  expect_equal(day$rv, sum(diff(log(prices$price[seq(1, 3001, 3)]))^2))
  expect_equal(day$n, 1000L)
})

test_that("subsampling averages staggered grids", {
  withr::local_seed(3)
  prices <- prices_on("2024-03-08")
  grids <- vapply(60 * 0:4, function(shift) {
    measures_by_definition(prices$time, prices$price, prices$time[1] + shift, 300)
  }, numeric(4))
  day <- realized_variance(prices, subsample = 5)
  expect_equal(c(rv = day$rv, bipower = day$bipower), rowMeans(grids)[2:3])
  expect_equal(day$n, 78L)
})

test_that("an overnight move is in the return and not in the variance", {
  withr::local_seed(4)
  prices <- prices_on(c("2024-03-07", "2024-03-08"))
  gapped <- transform(prices, price = price * rep(c(1, 1.1), each = 391))
  for (session in list(NULL, cash_session, c("09:30", "09:30"))) {
    before <- realized_variance(prices, session = session)
    after <- realized_variance(gapped, session = session)
    expect_equal(after$rv, before$rv)
    expect_equal(after$n, c(78L, 78L))
    expect_equal(after$ret[2] - before$ret[2], log(1.1))
  }
})

test_that("a jump moves the variance far more than bipower variation", {
  withr::local_seed(5)
  prices <- prices_on("2024-03-08", 0:23400)
  prices$price <- random_walk(23401, 0.01 / sqrt(23400)) * rep(c(1, exp(0.01)), c(9000, 14401))
  day <- realized_variance(prices, every = "1 sec")
  expect_close(c(day$rv, day$bipower), c(2e-4, 1e-4), 0.05)
})

test_that("a 24-hour market loses no return, on days of 23, 24 and 25 hours", {
  withr::local_seed(6)
  for (case in list(list("2024-03-09", c(24, 23, 24)), list("2024-11-02", c(24, 25, 24)))) {
    prices <- prices_on(case[[1]], 300 * 0:(12 * sum(case[[2]])), open = "00:00")
    days <- realized_variance(prices)
    expect_equal(days$time, as.Date(case[[1]]) + 0:2)
    expect_equal(days$n, 12 * case[[2]])
    expect_equal(sum(days$rv), sum(diff(log(prices$price))^2))
    expect_equal(quietly(realized_variance(bars_between(prices))), days)
  }
})

test_that("a session that crosses midnight is dated by its close", {
  withr::local_seed(7)
  prices <- prices_on(c("2024-03-03", "2024-03-04"), 300 * 0:276, open = "18:00")
  days <- realized_variance(prices, session = c("18:00", "17:00"))
  expect_equal(days$time, as.Date(c("2024-03-04", "2024-03-05")))
  expect_equal(days$rv, colSums(diff(log(matrix(prices$price, ncol = 2)))^2))
  expect_equal(realized_variance(prices, session = c("17:00", "17:00")), days)
})

test_that("thin days are flagged, and half days are not", {
  withr::local_seed(8)
  prices <- rbind(
    prices_on(as.Date("2024-06-24") + 0:4), prices_on("2024-07-03", 60 * 0:210),
    prices_on("2024-07-05", c(0, 9000, 23400)), prices_on("2024-07-08", 600)
  )
  expect_message(
    days <- realized_variance(prices), "2024-07-05",
    class = "horizonrisk_message_thin"
  )
  expect_equal(days$thin, rep(c(FALSE, TRUE), c(6, 2)))
  expect_equal(days$n[6:8], c(42L, 78L, 0L))
  expect_equal(c(days$rv[8], days$bipower[8]), c(NA_real_, NA_real_))
  expect_equal(days$price[8], prices$price[nrow(prices)])
  expect_true(quietly(realized_variance(prices, thin_below = 0.9))$thin[6])
})

test_that("a bad tick, a split or a long gap gets a warning with its date", {
  withr::local_seed(9)
  prices <- prices_on(as.Date("2024-06-24") + 0:4)
  tick <- transform(prices, price = replace(price, 391 + 11, 0.88 * price[391 + 11]))
  expect_warning(realized_variance(tick), "2024-06-25", class = "horizonrisk_warning_outlier")
  expect_equal(
    suppressWarnings(realized_variance(tick, outliers = "drop")), realized_variance(prices[-402, ])
  )
  split <- transform(prices, price = price / rep(1:2, c(2, 3) * 391))
  expect_warning(realized_variance(split), "2024-06-26", class = "horizonrisk_warning_outlier")
  expect_silent(realized_variance(split, outliers = "keep"))

  gapped <- rbind(prices, prices_on("2024-09-03"))
  expect_warning(days <- realized_variance(gapped), "2024-09-03", class = "horizonrisk_warning_gap")
  expect_equal(which(is.na(days$ret)), c(1, 6))
})

test_that("the digits do not depend on the thread count", {
  withr::local_seed(10)
  prices <- prices_on(as.Date("2024-01-01") + 0:59)
  expect_same_on_threads(function() realized_variance(prices, subsample = 5))
})

test_that("bad arguments are refused by name", {
  prices <- prices_on("2024-03-08")
  bad <- list(
    every = 5, every = "5 fortnights", every = "0 min", every = NA_character_, every = "25 hours",
    every = c("1 min", "5 min"), session = "09:30", session = c("9.30", "16:00"),
    session = c("09:30", "25:00"), session = c(NA, "16:00"), tz = "New York", tz = 1,
    stamp = "middle", subsample = 0, subsample = 1.5, thin_below = 2, evry = "1 min"
  )
  for (k in seq_along(bad)) {
    expect_error(
      do.call(realized_variance, c(list(prices), bad[k])), names(bad)[k],
      class = "horizonrisk_error_argument"
    )
  }
  expect_error(realized_variance(), class = "horizonrisk_error_argument")
  expect_error(
    realized_variance(prices, session = c("17:00", "18:00")), "09:30",
    class = "horizonrisk_error_session"
  )
})
