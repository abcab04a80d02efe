test_that("moments and responses follow the order of the horizons", {
  model <- with_state(garch_model(1e-5, 0.1, 0.8), variance = 3e-4)
  days <- c(10, 1, 3)
  moments <- variance_moments(model, c(days, 10))
  expect_named(moments, c("model", "horizon", "mean", "sd"))
  expect_equal(moments$mean, 1e-4 * days + 2e-4 * (1 - 0.9^days) / 0.1)

  response <- impulse_response(ar_model(-9, 0.5, 0.3), days)
  expect_named(response, c("model", "horizon", "response", "cumulative", "standardized"))
  expect_equal(response$response, 0.5^days)
  expect_equal(response$standardized, (2 - 0.5^days) / days)
})

test_that("the variance density takes any points, zero included", {
  at <- c(2e-4, 0, 1e-4, 2e-4)
  law <- variance_density(ar_model(log(1e-4), 0.5, 0.3), 1, at = at)
  expect_named(law, c("model", "horizon", "variance", "density"))
  expect_equal(law$variance, at)
  expect_equal(law$density, dlnorm(at, log(1e-4), 0.3), tolerance = 1e-3)
})

test_that("persistence is a number, named only where there are several", {
  ar <- ar_model(-9, 0.5, 0.3)
  garch <- garch_model(1e-5, 0.1, 0.7, gamma = 0.1)
  panel <- new_panel(list(x = ar, y = garch), NULL)
  expect_equal(persistence(garch), 0.85)
  expect_equal(persistence(list(a = ar, b = garch)), c(a = 0.5, b = 0.85))
  expect_equal(persistence(panel), c(x = 0.5, y = 0.85))
  expect_named(persistence(list(a = ar, b = panel)), c("a", "b, x", "b, y"))
})

test_that("a question that a model cannot answer is a classed error", {
  unsupported <- function(code) expect_error(code, class = "horizonrisk_error_unsupported")
  unsupported(variance_moments(normal_model(), 1))
  unsupported(variance_density(normal_model(), 1))
  unsupported(impulse_response(normal_model(), 1))
  unsupported(persistence(normal_model()))
  expect_error(variance_moments(normal_model()), "horizon", class = "horizonrisk_error_argument")
})
