test_that("smoothed residuals have mean 0 and variance 1, whatever their scale", {
  withr::local_seed(1)
  for (size in c(2, 30, 1000, 20000)) {
    smoothed <- smooth_innovations(3 + 7 * stats::rt(size, 4))
    expect_equal(sum(smoothed$weights), 1)
    expect_equal(sum(smoothed$weights * smoothed$centres), 0)
    expect_equal(sum(smoothed$weights * smoothed$centres^2) + smoothed$width^2, 1)
    expect_lt(length(smoothed$centres), 200)
  }
})

test_that("smoothing keeps the tail quantiles and a lone crash", {
  z <- c(-11, stats::qt(stats::ppoints(4999), 7) * sqrt(5 / 7))
  smoothed <- smooth_innovations(z)
  cdf <- function(x) sum(smoothed$weights * stats::pnorm(x, smoothed$centres, smoothed$width))
  p <- c(0.002, 0.01, 0.05)
  expect_close(vapply(stats::quantile(z, p, names = FALSE), cdf, 0), p, 0.1)
  expect_close(smoothed$centres[1], -11, 0.03)
  expect_equal(smoothed$weights[1], 1 / 5000)
})

test_that("missing residuals are left out, and constant ones give the normal law", {
  expect_identical(smooth_innovations(c(NA, -1, 0, 2)), smooth_innovations(c(-1, 0, 2)))
  expect_identical(smooth_innovations(rep(2, 5)), list(centres = 0, weights = 1, width = 1))
})
