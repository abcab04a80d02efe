# February and March 2020, from a Tuesday, with no holiday.
last_fitted <- match(as.Date("2020-02-24"), example_spx$time)
sample_days <- (last_fitted - 1199):last_fitted
new_days <- last_fitted + 1:12
table_of <- function(rows, columns) as.data.frame(lapply(example_spx[rows, columns], identity))
state_of <- function(model) {
  if (is_panel(model)) {
    return(lapply(model$models, state_of))
  }
  if (is_crash_model(model)) state_of(base_model(model)) else list(model$state, model_as_of(model))
}
feed <- function(model, pieces) {
  Reduce(function(model, data) quietly(with_state(model, data = data)), pieces, model)
}

past_holiday <- function(code) suppressWarnings(code, classes = "horizonrisk_warning_gap")

# `rows_of` makes the table of some days.
expect_any_order_of_arrival <- function(model, old, new, rows_of) {
  expected <- state_of(feed(model, list(rows_of(c(old, new)))))
  chunks <- unname(split(new, cumsum(seq_along(new) %in% sample(length(new), 3))))
  overlapping <- lapply(chunks, function(days) (days[[1]] - sample(7, 1)):max(days))
  for (pieces in list(as.list(new), chunks, overlapping)) {
    expect_equal(state_of(feed(model, lapply(pieces, rows_of))), expected, tolerance = 1e-10)
  }
  expected
}

fitters <- list(
  historical = fit_historical,
  jump = function(data) suppressWarnings(fit_jump(data), classes = "horizonrisk_warning"),
  garch = function(data) fit_garch(data, asymmetric = TRUE),
  weekly = function(data) fit_garch(data, period = 5),
  ar = fit_ar, har = fit_har, fi = fit_fi,
  crashes = function(data) with_crashes(fit_garch(data), 0.1, 0.8)
)
layouts <- list(c("time", "price", "rv"), c("time", "ret", "rv"), c("price", "rv"), c("ret", "rv"))

for (family in names(fitters)) {
  test_that(paste("days reach the same", family, "start however they arrive"), {
    withr::local_seed(match(family, names(fitters)))
    for (columns in layouts) {
      rows_of <- function(rows) table_of(rows, columns)
      fit <- quietly(fitters[[family]](rows_of(sample_days)))
      reached <- expect_any_order_of_arrival(fit, sample_days, new_days, rows_of)
      whole <- tidy_quietly(rows_of(c(sample_days, new_days)))
      expect_equal(reached[[1]], state_of(state_from_data(fit, whole, NULL))[[1]])
    }
  })
}

test_that("so they do for the fits that release 0.1.0 saved", {
  withr::local_seed(1)
  saved <- readRDS(test_path("fixtures", "format-1", "models.rds"))
  rows_of <- function(rows) table_of(rows, c("time", "price", "rv"))
  for (fit in saved[setdiff(grep("_fit$", names(saved), value = TRUE), "panel_fit")]) {
    past_holiday(expect_any_order_of_arrival(fit, 2001:2600, 2601:2607, rows_of))
  }
  weekly <- saved$garch_weekly_fit
  expect_equal(
    past_holiday(feed(weekly, lapply(2601:2610, rows_of)))$state,
    state_from_data(weekly, example_spx[1501:2610, ], NULL)$state
  )
  weekly$fit$data$time <- NULL
  expect_equal(
    feed(weekly, as.list(example_spx$ret[2601:2607]))$state,
    feed(weekly, list(example_spx$ret[1501:2607]))$state
  )
})

test_that("so they do for a panel, wide or long, and for a model from parameters", {
  withr::local_seed(2)
  wide <- function(rows) {
    with(example_spx, data.frame(date = time[rows], A = price[rows], B = price[rows - 2800]))
  }
  long <- function(rows) {
    with(wide(rows), data.frame(date, ticker = rep(c("A", "B"), each = length(A)), close = c(A, B)))
  }
  for (rows_of in list(wide, long)) {
    panel <- quietly(fit_garch(rows_of(sample_days)))
    expect_length(expect_any_order_of_arrival(panel, sample_days, new_days[1:6], rows_of), 2)
  }
  rows_of <- function(rows) table_of(rows, c("time", "price"))
  model <- with_state(garch_model(2e-6, 0.08, 0.9), data = rows_of(sample_days))
  expect_any_order_of_arrival(model, sample_days, new_days, rows_of)
})

prices <- table_of(example_spx$time <= "2019-12-30", c("time", "price"))
count <- nrow(prices)
fit <- fit_garch(prices, asymmetric = TRUE)
next_price <- function(factor, day = "2019-12-31") {
  data.frame(time = as.Date(day), price = factor * prices$price[[count]])
}
after_return <- function(ret, model = fit) {
  shock <- ret - model$fit$mu
  p <- model$parameters
  p$omega + (p$alpha + p$gamma * (shock < 0)) * shock^2 + p$beta * model$state$variance
}

test_that("a crash in one new price is kept, with a warning", {
  expect_warning(
    moved <- with_state(fit, data = next_price(0.6)), "40%",
    class = "horizonrisk_warning_outlier"
  )
  expect_equal(moved$state$variance, after_return(log(0.6)))
  expect_equal(horizon_risk(moved, 1, 0.01)$var, 0.406, tolerance = 2e-3)
  kept <- expect_silent(with_state(fit, data = next_price(0.6), outliers = "keep"))
  expect_equal(kept$state, moved$state)
  expect_warning(dropped <- with_state(fit, data = next_price(0.6), outliers = "drop"), "left out")
  expect_equal(dropped$state, fit$state)
})

test_that("a move across a suspension or a day left out is kept", {
  resumed <- rbind(next_price(0.8, "2020-01-28"), next_price(0.8, "2020-01-29"))
  expect_warning(moved <- with_state(fit, data = resumed[1, ]), class = "horizonrisk_warning_gap")
  expect_equal(moved$state$variance, after_return(log(0.8)))
  whole <- past_holiday(with_state(fit, data = rbind(prices, resumed)))
  expect_equal(whole$state, with_state(moved, data = resumed[2, ])$state)

  row <- example_spx[example_spx$time == "2020-01-03", ]
  expect_warning(moved <- with_state(fit, data = row), "2019-12-31")
  expect_equal(moved$state$variance, after_return(log(row$price / prices$price[[count]])))
})

test_that("new returns are in the units of the fit", {
  returns <- table_of(sample_days, c("time", "ret"))
  for (unit in c(1, 100)) {
    for (columns in list(1:2, 2)) {
      model <- quietly(fit_garch(transform(returns, ret = unit * ret)[columns]))
      for (ret in c(-0.07, -0.3)) {
        row <- data.frame(time = example_spx$time[[new_days[[1]]]], ret)[columns]
        expect_equal(feed(model, list(row))$state$variance, after_return(ret / unit, model))
      }
    }
  }
})

test_that("a repeated day is a correction, unless the prices have a new basis", {
  moved <- with_state(fit, data = next_price(0.99))
  expect_equal(with_state(moved, data = next_price(0.9))$state$variance, after_return(log(0.9)))
  expect_equal(with_state(moved, data = next_price(0.99))$state, moved$state)
  adjusted <- function(days) {
    transform(rbind(utils::tail(prices, days), next_price(0.99)), price = price / 2)
  }
  rebased <- expect_silent(with_state(fit, data = adjusted(2)))
  expect_equal(rebased$state, moved$state)
  tomorrow <- function(model, factor) {
    past_holiday(with_state(model, data = next_price(factor, "2020-01-02")))$state
  }
  expect_equal(tomorrow(rebased, 0.49), tomorrow(moved, 0.98))
  expect_warning(rebased <- with_state(fit, data = adjusted(1)), "change of basis")
  expect_equal(rebased$state, moved$state)
})

test_that("the same undated return twice is two days", {
  model <- fit_garch(example_spx$ret[sample_days], units = "decimal")
  once <- feed(model, list(-0.05))
  expect_equal(feed(once, list(-0.05))$state$variance, after_return(-0.05, once))
  expect_equal(feed(once, list(c(-0.05, -0.05)))$state, feed(once, list(-0.05, -0.05))$state)
})

test_that("a price that nothing can be measured from is not lost in silence", {
  model <- quietly(fit_garch(table_of(sample_days, c("time", "ret"))))
  expect_warning(
    with_state(model, data = table_of(new_days, c("time", "price"))), "2020-02-25",
    class = "horizonrisk_warning_missing"
  )
})

test_that("a stress test in between forgets no day, and a new row gets its range", {
  bars <- function(rows) {
    transform(table_of(rows, c("time", "price")), high = 1.004 * price, low = 0.995 * price)
  }
  model <- feed(quietly(fit_garch(bars(sample_days))), list(bars(new_days[1:3])))
  model <- feed(with_state(model, quantile = 0.9), lapply(new_days[4:6], bars))
  whole <- tidy_quietly(bars(c(sample_days, new_days[1:6])))
  expect_equal(model$moved$data$range, whole$range)
  expect_equal(model$state, state_from_data(model, whole, NULL)$state)
})

test_that("an asset whose market is closed stays in its panel", {
  rows_of <- function(rows, asset) cbind(asset, table_of(rows, c("time", "price")))
  panel <- quietly(fit_garch(rbind(rows_of(sample_days, "A"), rows_of(sample_days, "B"))))
  expect_warning(
    moved <- with_state(panel, data = rows_of(new_days[[1]], "A")), "B \\(2020-02-24\\)",
    class = "horizonrisk_warning_asset"
  )
  caught_up <- feed(moved, list(rbind(rows_of(new_days[[2]], "A"), rows_of(new_days[1:2], "B"))))
  expect_equal(state_of(caught_up)$A, state_of(caught_up)$B)
})

test_that("a day without a variance may come on its own", {
  rows <- table_of(c(sample_days, new_days[1:2]), c("time", "price", "rv"))
  rows$rv[[1201]] <- NA
  model <- quietly(fit_har(rows[1:1200, ]))
  missing <- function(code) suppressWarnings(code, classes = "horizonrisk_warning_missing")
  expect_warning(feed(model, list(rows[1201, 1:2])), "no realized variance for 2020-02-25")
  expect_equal(
    missing(feed(model, list(rows[1201, ], rows[1202, ])))$state,
    missing(feed(model, list(rows)))$state
  )
  expect_error(feed(model, list(rows[1:2])), class = "horizonrisk_error_columns")
})

test_that("a price that stops moving is no calm market, though its days come one at a time", {
  prices <- data.frame(date = example_data()$time[1:612], close = example_data()$price[1:612])
  prices$close[601:610] <- prices$close[[600]]
  fit <- quietly(fit_multiscale(prices[1:600, ]))
  take <- function(model, rows) suppressWarnings(quietly(with_state(model, data = prices[rows, ])))
  stopped <- Reduce(take, 601:609, fit)
  expect_warning(
    stopped <- quietly(with_state(stopped, data = prices[610, ])), "unchanged on the last 10 rows"
  )
  expect_equal(stopped$state, fit$state)
  expect_equal(stopped$state, take(fit, 1:610)$state)
  expect_equal(Reduce(take, 611:612, stopped)$state, take(fit, 1:612)$state)
})

test_that("highs and lows give the same start however they arrive", {
  spx <- example_data()[1:610, ]
  bars <- data.frame(date = spx$time, close = spx$price)
  bars$high <- spx$price * exp(sqrt(spx$rv))
  bars$low <- spx$price * exp(-sqrt(spx$rv) / 2)
  fit <- quietly(fit_multiscale(bars[1:600, ]))
  expect_identical(fit$parameters$input, "range")
  take <- function(model, rows) suppressWarnings(quietly(with_state(model, data = bars[rows, ])))
  expect_equal(Reduce(take, 601:610, fit)$state, take(fit, 1:610)$state)
  expect_equal(take(fit, 601:610)$state, take(fit, 1:610)$state)
})

test_that("filled weekends, long standstills and crashes give one start however they arrive", {
  bars <- sample_bars(340)
  fitted <- quietly(fit_multiscale(bars[1:300, ]))
  every_day <- seq(bars$Date[[301]], bars$Date[[311]], by = "day")
  filled <- transform(bars[findInterval(every_day, bars$Date), ], Date = every_day)
  still <- bars[301:330, ]
  still[3:25, -1] <- bars$Close[[302]]
  crash <- replace(bars[301:304, ], -1, bars[301:304, -1] * c(1, 0.5, 0.5, 0.5))
  crash$High[[2]] <- 1.3 * crash$High[[2]]
  take <- function(model, rows) {
    suppressWarnings(quietly(with_state(model, data = rows, outliers = "drop")))
  }
  for (new in list(filled, still, crash)) {
    whole <- take(fitted, rbind(bars[1:300, ], new))
    expect_equal(Reduce(take, split(new, new$Date), fitted)$state, whole$state)
  }
  expect_equal(take(fitted, filled)$state, take(fitted, bars[301:311, ])$state)
  expect_equal(whole$moved$data$ret[[302]], log(crash$Close[[2]] / crash$Close[[1]]))
})

test_that("a move across a gap in the sample stays as the fit had it", {
  holed <- sample_prices(330)[-(270:290), ]
  fitted <- past_holiday(quietly(fit_multiscale(holed[1:300, ])))
  take <- function(rows) past_holiday(quietly(with_state(fitted, data = holed[rows, ])))$state
  expect_equal(take(270:309), take(301:309))
  expect_equal(take(1:309), take(301:309))
})

test_that("a corrected day that would silently undo the days after it is warned of", {
  prices <- sample_prices(300)
  fitted <- quietly(fit_multiscale(prices))
  take <- function(rows) quietly(with_state(fitted, data = rows))
  expect_no_warning(take(prices[288:290, ]))
  prices$close[[290]] <- 1.01 * prices$close[[290]]
  expect_warning(take(prices[288:290, ]), "goes back", class = "horizonrisk_warning_rewound")
  expect_equal(expect_no_warning(take(prices[288:300, ]))$state, take(prices)$state)
})
