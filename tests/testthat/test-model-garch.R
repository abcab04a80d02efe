test_that("percent and decimal parameters give the same model, at its long-run variance", {
  percent <- garch_model(0.05, 0.1, 0.8, gamma = 0.1, df = 6, drift = 0.03, units = "percent")
  expect_equal(percent, garch_model(5e-6, 0.1, 0.8, gamma = 0.1, df = 6, drift = 3e-4))
  expect_equal(variance_moments(percent, 1)$mean, 1e-4)
  expect_equal(persistence(percent), 0.95)
  expect_equal(
    coef(percent, units = "percent"),
    c(mu = 0.03, omega = 0.05, alpha = 0.1, beta = 0.8, gamma = 0.1, df = 6)
  )
  expect_named(coef(garch_model(5e-6, 0.1, 0.8)), c("mu", "omega", "alpha", "beta"))
  expect_output(print(percent), "GJR-GARCH.*Student t.*1% daily volatility")
})

test_that("bad parameters are refused by name", {
  good <- list(omega = 1e-6, alpha = 0.1, beta = 0.8)
  bad <- list(
    omega = 0, omega = NA, omega = 1e300, omega = "1", alpha = -0.1, alpha = c(0.1, 0.1),
    beta = -1, beta = Inf, gamma = -0.2, df = 2, df = NaN, drift = 5, units = "bp", gama = 0.1
  )
  for (i in seq_along(bad)) {
    expect_error(
      do.call(garch_model, utils::modifyList(good, bad[i])), names(bad)[[i]],
      class = "horizonrisk_error_argument"
    )
  }
  expect_error(garch_model(1e-6, 0.1), "beta", class = "horizonrisk_error_argument")
  expect_error(garch_model(1e-6, 0.1, 0.85, gamma = 0.2), "1.05", class = "horizonrisk_error")
})

test_that("an omega that looks like percent warns unless the units are stated", {
  expect_warning(garch_model(0.05, 0.1, 0.85), "100%", class = "horizonrisk_warning_units")
  expect_silent(garch_model(0.05, 0.1, 0.85, units = "decimal"))
})

test_that("an integrated model needs a start before it forecasts", {
  model <- garch_model(1e-7, 0.06, 0.94)
  expect_output(print(model), "not set")
  expect_error(horizon_risk(model), "with_state", class = "horizonrisk_error_state")
  expect_error(simulate(model), class = "horizonrisk_error_state")
  expect_equal(variance_moments(with_state(model, variance = 1e-4), 10)$mean, 1e-3 + 45 * 1e-7)
})

test_that("simulated paths obey the variance equation", {
  model <- with_state(garch_model(2e-6, 0.03, 0.9, gamma = 0.1, drift = 1e-3), variance = 4e-4)
  paths <- withr::with_seed(1, draw_paths(model, 50, 131, NULL))
  for (path in c(1, 128, 131)) {
    expected <- plain_garch_variances(paths$ret[, path] - 1e-3, 2e-6, 0.03, 0.9, 0.1, 4e-4)
    expect_close(paths$variance[, path], expected[1:50], 1e-12)
  }
})

innovation_models <- list(
  normal = garch_model(1e-4, 0, 0), t = garch_model(1e-4, 0, 0, df = 3),
  nearly_normal = garch_model(1e-4, 0, 0, df = 1e15), empirical = skewed_garch_model(1e-4, 0, 0)
)

test_that("innovations follow their law into the tails, and are independent", {
  laws <- list(
    stats::pnorm, function(z) stats::pt(z * sqrt(3), 3), stats::pnorm,
    innovation_truth(innovation_models$empirical)$cdf
  )
  edges <- c(0, 1e-4, 1e-3, 0.01, 1:19 / 20, 0.99, 0.999, 0.9999, 1)
  for (i in seq_along(laws)) {
    z <- 100 * withr::with_seed(i, draw_paths(innovation_models[[i]], 100, 3000, NULL))$ret
    u <- matrix(laws[[i]](c(z)), 100)
    counts <- tabulate(findInterval(u, edges, all.inside = TRUE), length(edges) - 1)
    expect_gt(stats::chisq.test(counts, p = diff(edges))$p.value, 1e-3)
    for (x in list(u, abs(u - 0.5))) {
      neighbours <- c(stats::cor(c(x[-1, ]), c(x[-100, ])), stats::cor(c(x[, -1]), c(x[, -3000])))
      expect_lt(max(abs(neighbours)), 4 / sqrt(length(x)))
    }
  }
})

test_that("totals are the sums of the paths, whatever the threads, vectors or path count", {
  for (model in innovation_models) {
    model$parameters[c("alpha", "beta", "gamma")] <- list(0.05, 0.8, 0.1)
    totals <- function(paths = 301) withr::with_seed(7, draw_totals(model, c(1, 4, 9), paths, NULL))
    paths <- withr::with_seed(7, draw_paths(model, 12, 301, NULL))
    expect_equal(totals(), t(apply(paths$ret, 2, cumsum))[, c(1, 4, 9)], tolerance = 1e-12)
    expect_identical(totals(3), totals()[1:3, ])
    expect_same_on_threads(totals)
    expect_same_on_vector_paths(totals, 1e-10)
  }
})
