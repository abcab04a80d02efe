test_that("moments agree with the full covariance matrix, on every vector path", {
  withr::local_seed(1)
  horizon <- c(1, 2, 9, 37)
  history <- rnorm(50)
  for (model in c(realized_trio(scale = 1.4), list(ar_model(-9.7, -0.6, 1, scale = 1.4)))) {
    loadings <- vapply(1:37, function(day) {
      continue_by_hand(model, numeric(), model$parameters$omega * (1:37 == day))
    }, numeric(37))
    covariance <- tcrossprod(loadings)
    means <- 1.4 * exp(-9.7 + continue_by_hand(model, history, numeric(37)) + diag(covariance) / 2)
    products <- outer(means, means) * expm1(covariance)
    moved <- with_state(model, variance = exp(history - 9.7))
    for (moments in on_each_vector_path(function() law_variance_moments(moved, horizon, NULL))) {
      expect_close(moments$mean, cumsum(means)[horizon], 1e-12)
      expect_close(moments$sd, sqrt(vapply(horizon, function(h) sum(products[1:h, 1:h]), 0)), 1e-11)
    }
  }
})

test_that("independent days add up over ten years, however small the shocks", {
  for (omega in c(0, 1e-7, 0.05, 0.5)) {
    moments <- law_variance_moments(ar_model(-9, 0, omega), 2520, NULL)
    mean <- exp(-9 + omega^2 / 2)
    expect_close(moments$mean, 2520 * mean, 1e-12)
    expect_close(moments$sd, mean * sqrt(2520 * expm1(omega^2)), 1e-10)
  }
})

test_that("moments beyond the range of doubles are an error", {
  expect_error(
    law_variance_moments(fi_model(-9, 0.99, 1), 2520, NULL),
    class = "horizonrisk_error_overflow"
  )
})
