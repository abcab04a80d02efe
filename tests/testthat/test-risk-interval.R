solver <- function(horizon = c(1, 21), alpha = 0.01) {
  function(model, tolerance) {
    tail <- law_tail(model, horizon, alpha, tolerance %||% 1e-3)
    list(var = -as.vector(tail$quantile), es = as.vector(tail$es_log))
  }
}

interval_of <- function(model, solve = solver(), level = 0.9, resamples = 19) {
  interval_columns(model, solve, check_interval_request(level, resamples, NULL), NULL)
}

garch <- fit_garch(garch_data(garch_returns(1000, seed = 1)))

test_that("the request is checked", {
  check <- function(level, resamples) check_interval_request(level, resamples, NULL)
  expect_null(check(NULL, 199))
  expect_identical(check(0.9, 19L), list(level = 0.9, resamples = 19))
  for (level in list(90, 0.05, 1, NA, "0.9", c(0.9, 0.95))) {
    expect_error(check(level, 199), "`level`", class = "horizonrisk_error_argument")
  }
  for (resamples in list(0, 18, 99.5, NA, NULL, 1e9)) {
    expect_error(check(0.9, resamples), "`resamples`", class = "horizonrisk_error_argument")
  }
  expect_error(check(0.995, 199), "at least 399")
})

test_that("the interval of a sample quantile has the width that theory gives", {
  days <- 5000
  returns <- withr::with_seed(1, sample(qnorm(ppoints(days), sd = 0.01)))
  bounds <- interval_of(fit_historical(garch_data(returns)), solver(1, 0.05), resamples = 599)
  error <- 0.01 * sqrt(0.05 * 0.95 / days) / dnorm(qnorm(0.05))
  expect_close(bounds$var_upper - bounds$var_lower, 2 * qnorm(0.95) * error, 0.12)
  expect_close((bounds$var_upper + bounds$var_lower) / 2, 0.01 * qnorm(0.95), 0.01)
  expect_gt(bounds$es_lower, bounds$var_upper)
})

test_that("widths shrink with the sample, and grow with the horizon and the level", {
  width <- function(days, level = 0.9) {
    fit <- fit_garch(garch_data(garch_returns(days, seed = 3)))
    with(interval_of(fit, level = level, resamples = 39), log(var_upper / var_lower))
  }
  short <- width(800)
  expect_true(all(width(8000) < 0.6 * short))
  expect_true(all(width(800, level = 0.5) < 0.7 * short))
  expect_gt(short[[2]], short[[1]])
})

test_that("the ends are order statistics, centred on the estimate and moved out by the bias", {
  ends <- function(resampled, estimate, rough = estimate) {
    corrected_ends(resampled, estimate, rough, 0.9)
  }
  expect_equal(ends(1:199, 100), c(10, 190))
  expect_equal(ends(1:199, 110), c(10 * 1.1, 190 * 1.1^2))
  expect_equal(ends(1:199, 90), c(10 * 0.9^2, 190 * 0.9))
  # A rough solution that is off on its own widens nothing.
  expect_equal(ends(1:199, 100, rough = 103), c(10, 190))
  # With gains among the figures, and with losses near the whole position.
  expect_equal(ends(1:199 - 100, 5), c(-85, 100))
  expect_equal(ends(1:199 / 200, 0.7), c(0.07, 1))
  expect_equal(ends(c(1:180, rep(Inf, 19)), 100), c(10, Inf))
})

test_that("the correction restores the coverage of a biased estimate", {
  # The estimate's log is normal, with a standard error of 0.1 and a bias of -0.1.
  errors <- exp(qnorm(ppoints(199), -0.1, 0.1))
  covered <- vapply(errors, function(estimate) {
    ends <- corrected_ends(estimate * errors, estimate, estimate, 0.9)
    ends[[1]] <= 1 && 1 <= ends[[2]]
  }, NA)
  expect_gte(mean(covered), 0.9)
  expect_lte(mean(covered), 0.96)
})

test_that("an error that is common to all resamples neither moves nor widens the interval", {
  figures <- exp(qnorm(ppoints(199), sd = 0.05))
  expect_equal(corrected_ends(1.02 * figures, 1, 1.02, 0.9), corrected_ends(figures, 1, 1, 0.9))
})

test_that("horizon_risk() gives intervals for either side, any measure, money and panels", {
  ask <- function(model, ...) horizon_risk(model, c(5, 1), 0.05, ..., level = 0.8, resamples = 9)
  holds <- function(risk) {
    with(risk, all(var_lower < var, var < var_upper, es_lower < es, es < es_upper))
  }
  expect_equal(ask(garch, value = 100)$es_upper, 100 * ask(garch)$es_upper)
  expect_true(holds(ask(garch, side = "short", measure = "drawdown")))
  expect_true(holds(ask(with_crashes(garch, 0.5, 0.8), loss = "log")))
  expect_true(holds(ask(fit_multiscale(example_data()[1:600, ], input = "rv"))))

  panel <- fit_garch(garch_assets(c(a = 800, b = 800)))
  risk <- ask(panel)
  expect_identical(risk$var_upper[risk$asset == risk$asset[[3]]], ask(panel$models[[2]])$var_upper)
})

test_that("infinite and total losses keep their ends", {
  certain <- function(model, tolerance) list(var = c(1, Inf), es = c(1, Inf))
  bounds <- interval_of(garch, certain)
  for (column in bounds) expect_identical(column, c(1, Inf))
})

test_that("the digits depend on no seed, generator or thread count", {
  har <- fit_har(example_data()[1:600, ])
  historical <- fit_historical(example_data()[1:600, ])
  jumpy <- simulate(jump_model(0.15, 10, 0.95), seed = 1, horizon = 500)$ret
  jump <- fit_jump(garch_data(jumpy), drift = 0)
  all_three <- function() lapply(list(har, historical, jump), interval_of)
  expected <- withr::with_seed(1, all_three())

  withr::local_preserve_seed()
  kinds <- RNGkind()
  withr::defer(RNGkind(kinds[[1]], kinds[[2]], kinds[[3]]))
  suppressWarnings(RNGkind("L'Ecuyer-CMRG", "Box-Muller", "Rounding"))
  before <- .Random.seed
  expect_identical(all_three(), expected)
  expect_identical(.Random.seed, before)

  rm(".Random.seed", envir = globalenv())
  interval_of(historical)
  expect_false(exists(".Random.seed", envir = globalenv()))
  expect_identical(RNGkind(), c("L'Ecuyer-CMRG", "Box-Muller", "Rounding"))

  expect_same_on_threads(function() lapply(list(har, garch), interval_of))
})

test_that("the digits are the same on workers", {
  expected <- interval_of(garch)
  local_workers("multisession")
  expect_identical(interval_of(garch), expected)
})

test_that("other units leave the interval as it was", {
  doubled <- fit_garch(garch_data(2 * garch$fit$data$ret))
  expect_equal(interval_of(doubled)$var_upper, 2 * interval_of(garch)$var_upper, tolerance = 1e-5)
})

test_that("each resample is a step of progress", {
  steps <- 0
  withr::local_options(progressr.enable = TRUE)
  loadNamespace("progressr")
  withCallingHandlers(
    interval_of(garch, solver(1)),
    progression = function(condition) steps <<- steps + identical(condition$type, "update")
  )
  expect_identical(steps, 19)
})

test_that("failed resamples are counted, with a warning when they are many", {
  failing <- function(count) {
    calls <- 0
    function(model, tolerance) {
      # The first two calls are for the fit itself.
      calls <<- calls + 1
      if (calls %in% (2 + seq_len(count))) stop("No {luck}.")
      solver(1)(model, tolerance)
    }
  }
  expect_no_warning(expect_message(interval_of(garch, failing(1), resamples = 39), "1 of 39"))
  expect_warning(
    interval_of(garch, failing(5), resamples = 39), "5 of 39.*too narrow.*No \\{luck\\}",
    class = "horizonrisk_warning_resamples"
  )
  expect_warning(bounds <- interval_of(garch, failing(19)), "is missing")
  expect_identical(bounds$var_lower, NA_real_)
})
