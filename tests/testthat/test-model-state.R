first_variance <- function(model) variance_moments(model, 1)$mean

test_that("variance moves the start, in either unit", {
  model <- garch_model(1e-5, 0.1, 0.8)
  expect_equal(first_variance(with_state(model, variance = 4e-4)), 4e-4)
  expect_equal(first_variance(with_state(model, variance = 4, units = "percent")), 4e-4)
  expect_warning(with_state(model, variance = 4), "percent", class = "horizonrisk_warning_units")
  expect_warning(with_state(model, variance = 0.01), "square", class = "horizonrisk_warning_units")
  expect_silent(with_state(model, variance = 0.01, units = "decimal"))
})

test_that("quantile picks a level from the sample", {
  data <- example_data()
  fit <- fit_ar(data)
  level <- quantile(data$rv, 0.9, na.rm = TRUE, names = FALSE)
  expect_equal(with_state(fit, quantile = 0.9)$state, with_state(fit, variance = level)$state)
  expect_equal(
    first_variance(with_state(with_crashes(fit, 0.1, 0.8), quantile = 0.9)),
    first_variance(with_crashes(with_state(fit, variance = level), 0.1, 0.8))
  )
  for (model in list(garch_model(1e-5, 0.1, 0.8), ar_model(-9, 0.5, 0.3))) {
    expect_error(with_state(model, quantile = 0.5), class = "horizonrisk_error_unsupported")
  }
})

test_that("data is filtered with the same parameters", {
  returns <- 0.01 * sin(1:60)
  variance <- Reduce(function(v, r) 1e-5 + 0.1 * r^2 + 0.8 * v, returns, 1e-4)
  moved <- with_state(garch_model(1e-5, 0.1, 0.8), data = 100 * returns, units = "percent")
  expect_equal(first_variance(moved), variance)
})

test_that("assets are matched by name", {
  data <- as.data.frame(example_data()[2:601, c("time", "rv")])
  both <- rbind(cbind(data, asset = "a"), cbind(transform(data, rv = 4 * rv), asset = "b"))
  both <- quietly(market_data(both))
  panel <- quietly(fit_ar(both))
  own <- first_variance(panel)
  moved <- with_state(panel, variance = 1e-4)
  expect_false(any(first_variance(moved) == own))
  expect_equal(first_variance(with_state(moved, data = both)), own)
  expect_equal(first_variance(with_state(moved$models$b, data = both)), own[[2]])

  expect_warning(
    only_b <- with_state(moved, data = both[both$asset == "b", ]),
    class = "horizonrisk_warning_asset"
  )
  expect_equal(first_variance(only_b), own[[2]])
  expect_equal(only_b$failures$asset, "a")
  expect_error(with_state(ar_model(-9, 0.5, 0.3), data = both), "several assets")
})

test_that("exactly one start must be named", {
  model <- garch_model(1e-5, 0.1, 0.8)
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(with_state(model), "exactly one")
  refused(with_state(model, 1e-4), "by name")
  refused(with_state(model, variance = 1e-4, quantile = 0.5), "exactly one")
  refused(with_state(model, variance = 0), "variance")
  refused(with_state(model, variance = 1e-4, unit = "percent"), "unit")
  refused(with_state(model, quantile = 95), "quantile")
  refused(with_state("garch", variance = 1e-4), "model")
})
