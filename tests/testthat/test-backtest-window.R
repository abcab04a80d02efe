test_that("each fit sees its window and no more", {
  data <- as_returns(garch_days(500))
  windows_seen <- function(...) {
    seen <- NULL
    spy <- function(window) {
      seen <<- rbind(seen, match(range(window$time), data$time))
      fit_historical(window)
    }
    backtest_risk(data, spy, horizon = 1, window = 200, ...)
    seen
  }
  last <- seq(200L, 499L, by = 21L)
  expect_identical(windows_seen(), unname(cbind(last - 199L, last)))
  expect_identical(windows_seen(expanding = TRUE), unname(cbind(1L, last)))
  expect_identical(windows_seen(refit_every = Inf), cbind(1L, 200L))
  expect_identical(windows_seen(step = 100)[, 2], c(200L, 300L, 400L))
})

every_family <- list(
  historical = fit_historical, ar = fit_ar, har = fit_har, fi = fit_fi, garch = fit_garch,
  empirical = function(data) fit_garch(data, asymmetric = TRUE, innovations = "empirical"),
  jump = fit_jump, crashes = function(data) with_crashes(fit_har(data), 0.1, 0.8)
)

backtest_every_family <- function(data) {
  suppressWarnings(
    backtest_risk(data, every_family, c(1, 5), window = 600, refit_every = 12, step = 2),
    classes = "horizonrisk_warning_window"
  )
}

test_that("changing a later day leaves every earlier forecast as it was, to the bit", {
  data <- example_data()[1:625, ]
  changed <- data
  changed$ret[618:619] <- -0.2
  changed$rv[618:619] <- 0.02
  before <- backtest_every_family(data)
  after <- backtest_every_family(changed)
  forecasts <- c("model", "var", "es", "var_sqrt", "es_sqrt")
  earlier <- before$row < 618
  expect_false(anyNA(before$var))
  expect_identical(c(after[earlier, forecasts]), c(before[earlier, forecasts]))
  # A jump model has no state, so it alone learns nothing until its next fit.
  later <- before$row == 619 & before$model != "jump"
  expect_true(all(after$es[later] > before$es[later]))

  cut <- backtest_every_family(data[1:616, ])
  expect_identical(c(cut[forecasts]), c(before[before$row + before$horizon <= 616, forecasts]))
})

test_that("between refits a forecast is that of the last fit, given the days since", {
  data <- example_data()[1:616, ]
  backtest <- backtest_every_family(data)
  for (name in setdiff(names(every_family), "jump")) {
    fit <- suppressWarnings(every_family[[name]](data[2:601, ]))
    for (row in c(601, 609)) {
      model <- if (row == 601) fit else with_state(fit, data = data[2:row, ])
      risk <- horizon_risk(model, c(1, 5), 0.01)
      own <- backtest[backtest$model == name & backtest$row == row, ]
      # Three times the default tolerance, which is one standard error.
      expect_close(c(own$var, own$es, own$var_sqrt), c(risk$var, risk$es, risk$var_sqrt), 0.015)
    }
  }
})
