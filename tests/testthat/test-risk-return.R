area <- function(law) sum(diff(law$ret) * (law$density[-1] + law$density[-nrow(law)]) / 2)

test_that("quantiles come in the order asked for, in both tails", {
  found <- return_quantile(normal_model(drift = 0.001), c(9, 4), c(0.99, 0.01, 0.5))
  expect_equal(found$horizon, rep(c(9, 4), 3))
  expect_equal(found$p, rep(c(0.99, 0.01, 0.5), each = 2))
  expect_equal(found$ret, qnorm(found$p, 0.001 * found$horizon, 0.01 * sqrt(found$horizon)))
})

test_that("a rough quantile warns, but a median of zero does not", {
  expect_silent(return_quantile(normal_model(error = 1e-3), 5, 0.5))
  expect_warning(
    return_quantile(normal_model(error = 0.1), 5, 0.01),
    class = "horizonrisk_warning_tolerance"
  )
})

test_that("upper quantiles need no shortfall from the engine", {
  model <- ar_model(log(1e-4), 0.8, 0.5)
  expect_silent(found <- return_quantile(model, c(10, 2), c(0.01, 0.99, 0.501)))
  expect_close(found$ret[3:4], -found$ret[1:2], 5e-3)
})

test_that("the density is evaluated where it is asked for", {
  at <- c(0.05, -0.02, 0.05)
  law <- return_density(normal_model(), c(9, 4), at = at)
  expect_named(law, c("model", "horizon", "ret", "density", "cdf"))
  expect_equal(law$ret, rep(at, 2))
  expect_equal(law$density, dnorm(law$ret, sd = rep(c(0.03, 0.02), each = 3)))
  expect_equal(law$cdf, pnorm(law$ret, sd = rep(c(0.03, 0.02), each = 3)))
})

test_that("the default grid integrates to one, even over narrow, distant peaks", {
  withr::local_seed(1)
  for (i in 1:20) {
    model <- jump_model(runif(1, 0.02, 0.5), 10^runif(1, -2, 1.5), runif(1, 0.2, 1))
    law <- return_density(model, 10^runif(1, -1, 3))
    expect_false(is.unsorted(law$ret, strictly = TRUE))
    expect_equal(area(law), 1, tolerance = 2e-3)
  }
})

test_that("ruin is in the distribution function and not in the density", {
  law <- return_density(jump_model(0.16, 0.5, 0), 250)
  expect_equal(law$cdf[[1]], 1 - exp(-0.5), tolerance = 1e-6)
  expect_equal(area(law), exp(-0.5), tolerance = 2e-3)
  expect_error(return_density(jump_model(0.16, 50, 0), 250), class = "horizonrisk_error_numerical")
})

test_that("a rough law is refined, and warns if that is not enough", {
  expect_silent(law <- return_density(normal_model(error = 0.02), 1, at = 0))
  expect_lte(abs(law$cdf - 0.5), 1e-3)
  expect_warning(
    return_density(normal_model(error = 0.1), 1, at = 0),
    class = "horizonrisk_warning_tolerance"
  )
})

test_that("bad arguments are refused", {
  model <- normal_model()
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(return_density(model), "horizon")
  refused(return_density(model, 1, at = c(0, NA)), "at")
  refused(return_density(model, 1, 0.1), "named")
  refused(return_quantile(model, 1), "p")
  refused(return_quantile(model, 1, 1), "below 1")
})
