test_that("origins, losses and the square-root rule follow their definitions", {
  days <- garch_days(330)
  prices <- data.frame(time = days$time, price = 100 * exp(cumsum(days$ret)))
  backtest <- quietly(
    backtest_risk(prices, fit_historical, c(10, 1), c(0.05, 0.01), window = 200, step = 3)
  )
  expect_identical(
    names(backtest)[1:9],
    c("model", "origin", "horizon", "alpha", "var", "es", "var_sqrt", "loss", "hit")
  )
  row <- match(backtest$origin, prices$time)
  expect_identical(backtest$row, row)
  expect_equal(unique(row[backtest$horizon == 1]), seq(201, 329, by = 3))
  expect_equal(unique(row[backtest$horizon == 10]), seq(201, 320, by = 3))
  expect_equal(backtest$loss, 1 - prices$price[row + backtest$horizon] / prices$price[row])
  expect_identical(backtest$hit, backtest$loss > backtest$var)
  daily <- mapply(function(row, alpha) quantile(days$ret[row - 0:199], alpha), row, backtest$alpha)
  expect_equal(backtest$var, 1 - exp(sqrt(backtest$horizon) * unname(daily)))
  expect_equal(backtest$var_sqrt, sqrt(backtest$horizon) * (1 - exp(unname(daily))))
  expect_output(print(backtest), "rolling window of 200 days, refitted every 21 days")
})

test_that("the one-day forecast is scaled even when it is not asked for", {
  data <- as_returns(garch_days(260))
  ten <- backtest_risk(data, fit_historical, horizon = 10, window = 200)
  one <- backtest_risk(data, fit_historical, horizon = 1, window = 200)[seq_len(nrow(ten)), ]
  expect_equal(c(ten$var_sqrt, ten$es_sqrt), sqrt(10) * c(one$var, one$es))
})

test_that("models are named as they were written", {
  data <- as_returns(garch_days(230))
  names_of <- function(backtest) unique(backtest$model)
  expect_identical(names_of(backtest_risk(data, fit_historical, window = 200)), "historical")
  expect_identical(
    names_of(backtest_risk(
      data, list(fit_historical, \(x) fit_historical(x), a = fit_historical, a = fit_historical),
      window = 200
    )),
    c("historical", "model 2", "a", "a 1")
  )
})

test_that("failures and warnings are recorded and reported once", {
  data <- as_returns(garch_days(400))
  moody <- function(window) {
    message("fitting")
    warning("a {doubt}")
    if (max(window$time) == data$time[[250]]) stop("no {luck}")
    fit_historical(window)
  }
  run <- evaluate_promise(
    backtest_risk(data, list(moody, fit_historical), 1, window = 200, refit_every = 50)
  )
  expect_length(run$messages, 0)
  expect_length(run$warnings, 1)
  expect_match(run$warnings, "moody failed in 1 of 4 windows")
  expect_match(run$warnings, "moody warned in 4 of 4 windows")
  backtest <- run$result
  expect_identical(is.na(backtest$var), backtest$model == "moody" & backtest$row %in% 250:299)
  problems <- attr(backtest, "problems")
  expect_identical(problems$origin[problems$kind == "error"], data$time[[250]])
  expect_identical(problems$reason[problems$kind == "error"], "no {luck}")
  expect_error(backtest_risk(data, nrow, window = 200), "model", class = "horizonrisk_error_fit")
})

test_that("a missing return leaves its losses missing, not shorter", {
  days <- garch_days(300)
  days$ret[[250]] <- NA
  data <- suppressWarnings(as_returns(days))
  expect_warning(
    backtest <- backtest_risk(data, fit_historical, c(1, 10), window = 200),
    "11 losses",
    class = "horizonrisk_warning_missing"
  )
  expect_identical(is.na(backtest$hit), backtest$row < 250 & backtest$row + backtest$horizon >= 250)
  expect_false(anyNA(backtest$var))
})

test_that("each asset gets the backtest that it would alone, and a short one is left out", {
  data <- garch_assets(c(a = 260, b = 150, c = 300))
  expect_warning(
    backtest <- backtest_risk(data, fit_historical, window = 200),
    "Left out b",
    class = "horizonrisk_warning_asset"
  )
  alone <- backtest_risk(data[data$asset == "c", ], fit_historical, window = 200)
  expect_identical(c(backtest[backtest$asset == "c", names(alone)]), c(alone))
})

test_that("bad arguments are refused", {
  data <- as_returns(garch_days(300))
  refused <- function(code, text) expect_error(code, text, class = "horizonrisk_error")
  refused(backtest_risk(data), "models")
  refused(backtest_risk(data, fit_historical(data)), "not its fit")
  refused(backtest_risk(data, list()), "models")
  refused(backtest_risk(data, fit_historical), "too short")
  refused(backtest_risk(data, fit_historical, alpha = 0.99), "0.01")
  refused(backtest_risk(data, fit_historical, horizon = 1.5), "horizon")
  refused(backtest_risk(data, fit_historical, step = 0), "step")
  refused(backtest_risk(data, fit_historical, refit_every = NA), "refit_every")
  refused(backtest_risk(data, fit_historical, windw = 200), "windw")
})
