days <- example_spx[2001:2600, ]
later <- example_spx[2601:2610, ]
saved <- readRDS(test_path("fixtures", "format-1", "models.rds"))
saved_fits <- saved[setdiff(grep("_fit$", names(saved), value = TRUE), "panel_fit")]

test_that("a fit starts after its last day, until it is moved", {
  for (fit in saved_fits) {
    expect_false(state_was_moved(fit))
    expect_identical(model_as_of(fit), days$time[[600]])
    moved <- with_state(fit, data = example_spx[1501:2610, ])
    expect_true(state_was_moved(moved))
    expect_identical(model_as_of(moved), later$time[[10]])
    expect_identical(model_as_of(with_crashes(moved, 0.1, 0.8)), later$time[[10]])
  }
})

test_that("a start that is of no day has no date", {
  fit <- saved$garch_normal_fit
  undated <- list(
    with_state(fit, variance = 1e-4), with_state(fit, quantile = 0.5), saved$ar, saved$jump,
    fit_historical(days$ret, units = "decimal")
  )
  for (model in undated) expect_identical(model_as_of(model), as.Date(NA))
})

test_that("a move that left no record is seen in the state", {
  for (fit in saved_fits[names(saved_fits) != "jump_fit"]) {
    moved <- state_from_data(fit, example_spx[2011:2610, ], NULL)
    expect_true(state_was_moved(moved))
    expect_identical(model_as_of(moved), as.Date(NA))
  }
  moved <- vapply(saved[c("fi", "garch_t", "ar", "garch_normal", "crashes")], state_was_moved, NA)
  expect_identical(unname(moved), c(TRUE, TRUE, FALSE, FALSE, FALSE))
})

test_that("the record holds every column of the whole history", {
  history <- with_state(saved$crashes_fit, data = later)$moved$data
  for (column in names(days)) expect_equal(history[[column]], example_spx[[column]][2001:2610])
})

test_that("other parameters are given the same start", {
  other <- example_spx[2401:3300, ]
  for (fit in list(fit_garch, fit_har, function(data) fit_garch(data, period = 5))) {
    model <- quietly(fit(days))
    refit <- quietly(fit(other))
    replayed <- function(model) expect_silent(replay_state(refit, model, NULL))$state
    expect_equal(replayed(model), state_from_data(refit, days, NULL)$state)
    expect_equal(
      replayed(with_state(model, data = example_spx[2001:2610, ])),
      state_from_data(refit, example_spx[2001:2610, ], NULL)$state
    )
    level <- stats::median(sample_variances(model, NULL))
    at_level <- with_state(refit, variance = level)$state
    expect_equal(replayed(with_state(model, quantile = 0.5)), at_level)
    expect_equal(replayed(state_from_variance(model, level, NULL)), at_level)
  }
})
