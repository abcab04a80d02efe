days <- example_spx[2001:2600, ]
saved <- readRDS(test_path("fixtures", "format-1", "models.rds"))
lehman <- as.Date("2008-09-19")

test_that("a date gives the start after that day of the sample", {
  weekly <- fit_garch(example_spx[1501:2600, ], period = 5)
  daily <- saved[endsWith(names(saved), "_fit") & !grepl("panel|weekly", names(saved))]
  for (fit in c(daily, list(weekly))) {
    rows <- sample_rows(fit)
    expected <- state_from_data(fit, rows[rows$time <= lehman, ], NULL)
    for (date in list(lehman, "2008-09-21", as.POSIXct("2008-09-19 23:00", "America/New_York"))) {
      moved <- expect_silent(with_state(fit, date = date))
      expect_identical(model_as_of(moved), lehman)
      expect_equal(moved$state, expected$state)
      expect_equal(moved$parameters$base$state, expected$parameters$base$state)
    }
  }
  fit <- saved$garch_t_fit
  expect_equal(
    with_state(fit, date = lehman)$state$variance,
    fit$fit$volatility[[match(lehman, days$time) + 1]]^2
  )
})

test_that("later days carry on from the date", {
  fit <- saved$har_fit
  then <- with_state(fit, date = lehman)
  for (ahead in c(1, 30)) {
    row <- days[match(lehman, days$time) + ahead, ]
    moved <- expect_silent(with_state(then, data = row))
    expect_equal(moved$state, with_state(fit, date = row$time)$state)
  }
  updated <- with_state(fit, data = example_spx[2601:2610, ])
  expect_equal(
    with_state(updated, date = example_spx$time[[2605]])$state,
    with_state(fit, data = example_spx[2601:2605, ])$state
  )
})

test_that("each asset of a panel goes to its own last day up to the date", {
  panel <- with_state(saved$panel_fit, date = lehman)
  expect_identical(model_as_of(panel$models$crisis), lehman)
  expect_identical(model_as_of(panel$models$calm), example_spx$time[[1300]])
  expect_warning(
    with_state(saved$panel_fit, date = example_spx$time[[1200]]), "crisis",
    class = "horizonrisk_warning_asset"
  )
})

test_that("a date that the fit has not seen is refused", {
  fit <- saved$garch_t_fit
  for (date in list("2007-01-01", "2011-01-01", "03/04/2009", "2009-02-30", 14000, lehman + 0:1)) {
    expect_error(with_state(fit, date = date), "date", class = "horizonrisk_error_argument")
  }
  expect_error(with_state(saved$historical_fit, date = days$time[[50]]), "too early")
  expect_error(with_state(saved$ar, date = lehman), class = "horizonrisk_error")
  expect_error(with_state(fit_garch(days["ret"]), date = lehman), class = "horizonrisk_error_time")
})
