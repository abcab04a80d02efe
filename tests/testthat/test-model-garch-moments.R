test_that("three days' moments equal a direct integration over the innovations", {
  skewed <- skewed_garch_model(3e-6, 0.04, 0.8, gamma = 0.2)
  cases <- list(
    list(garch_model(3e-6, 0.1, 0.85), stats::dnorm),
    list(garch_model(3e-6, 0.1, 0.8, gamma = -0.1, df = 8), function(z) {
      stats::dt(z / sqrt(0.75), 8) / sqrt(0.75)
    }),
    list(skewed, innovation_truth(skewed)$density)
  )
  for (case in cases) {
    p <- case[[1]]$parameters
    growth <- vapply(1:2, function(power) {
      f <- function(z) ((p$alpha + p$gamma * (z < 0)) * z^2 + p$beta)^power * case[[2]](z)
      stats::integrate(function(z) f(z) + f(-z), 0, Inf, rel.tol = 1e-11)$value
    }, 0)
    # The sum is v + omega + v2 (1 + A2), where v2 = omega + v A1.
    v <- 2e-4
    second <- c(3e-6 + v * growth[1], 9e-12 + 6e-6 * v * growth[1] + v^2 * growth[2])
    product <- second * c(1 + growth[1], 1 + 2 * growth[1] + growth[2])
    moments <- variance_moments(with_state(case[[1]], variance = v), 3)
    expect_close(moments$mean, v + 3e-6 + product[1], 1e-9)
    expect_close(moments$sd, sqrt(product[2] - product[1]^2), 1e-8)
  }
})

test_that("longer horizons agree with simulation under skewed innovations", {
  model <- with_state(skewed_garch_model(3e-6, 0.01, 0.85, gamma = 0.1), variance = 3e-4)
  sums <- colSums(withr::with_seed(1, draw_paths(model, 40, 5e4, NULL))$variance)
  moments <- variance_moments(model, 40)
  expect_lt(abs(moments$mean - mean(sums)), 4 * stats::sd(sums) / sqrt(5e4))
  squares <- (sums - mean(sums))^2
  expect_lt(abs(moments$sd^2 - mean(squares)), 4 * stats::sd(squares) / sqrt(5e4))
})

test_that("the standard deviation is infinite exactly where it does not exist", {
  expect_equal(variance_moments(garch_model(1e-6, 0.1, 0.8, df = 4), 1:3)$sd, c(0, Inf, Inf))
  expect_equal(variance_moments(garch_model(1e-6, 0, 0.8, gamma = 0.1, df = 3), 2)$sd, Inf)
  expect_equal(variance_moments(garch_model(1e-6, 0, 0.8, df = 3), c(2, 100))$sd, c(0, 0))
  # No long-run fourth moment, but every finite horizon has one.
  expect_true(is.finite(variance_moments(garch_model(1e-6, 0.2, 0.79), 2520)$sd))
  expect_false(anyNA(variance_moments(garch_model(1e-6, 0.99, 0), c(1, 500, 2520))))
})

test_that("the impulse response is the change in expected variance", {
  model <- skewed_garch_model(3e-6, 0.02, 0.85, gamma = 0.15)
  sums <- function(variance) variance_moments(with_state(model, variance = variance), 1:31)$mean
  change <- (sums(3e-4) - sums(1e-4)) / 2e-4
  response <- impulse_response(model, 1:30)
  expect_equal(response$response, diff(change))
  expect_equal(response$cumulative, change[-1])
  expect_equal(response$standardized, change[-1] / 1:30)
  expect_equal(impulse_response(garch_model(1e-6, 0.1, 0.85), 10)$response, 0.95^10)
})
