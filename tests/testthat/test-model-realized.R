test_that("percent and decimal parameters make the same model", {
  percent <- har_model(-0.47, c(0.4, 0.3, 0.2), 0.5, drift = 0.03, units = "percent")
  expect_equal(percent, har_model(-0.47 - log(1e4), c(0.4, 0.3, 0.2), 0.5, drift = 3e-4))
  expect_equal(
    model_coef(percent, "percent")$value,
    c(mu = -0.47, phi1 = 0.4, phi2 = 0.3, phi3 = 0.2, omega = 0.5)
  )
  expect_equal(coef(fi_model(-9, 0.6, 0.5)), c(mu = -9, d = 0.6, omega = 0.5))
  expect_named(coef(ar_model(-9, 0.8, 0.5, drift = 1e-4)), c("mu", "phi1", "omega"))
})

test_that("a percent mu without its units is not taken quietly", {
  expect_warning(ar_model(-0.47, 0.8, 0.5), "percent", class = "horizonrisk_warning_units")
  expect_no_warning(ar_model(-0.47, 0.8, 0.5, units = "decimal"))
})

test_that("bad parameters are refused by name", {
  refused <- function(code, word) expect_error(code, word, class = "horizonrisk_error_argument")
  refused(ar_model(-9, 1, 0.5), "phi")
  refused(ar_model(-9, c(0.4, 0.3), 0.5), "phi")
  refused(ar_model(NA, 0.8, 0.5), "mu")
  refused(ar_model(-9, 0.8), "omega")
  refused(ar_model(-9, 0.8, -0.5), "omega")
  refused(ar_model(-9, 0.8, 0.5, leverage = -1), "leverage")
  refused(ar_model(-9, 0.8, 0.5, scale = 0), "scale")
  refused(ar_model(-9, 0.8, 0.5, drift = "sample"), "drift")
  refused(ar_model(-9, 0.8, 0.5, unit = "percent"), "unit")
  refused(har_model(-9, c(0.5, 0.3), 0.5), "phi")
  refused(har_model(-9, c(0.5, 0.3, 0.2), 0.5), "stationary")
  refused(har_model(-9, c(1e308, 1e308, -1e308), 0.5), "stationary")
  refused(har_model(-9, c(0.4, 0.3, 0.2), 0.5, lags = c(5, 1, 22)), "lags")
  refused(har_model(-9, c(0.4, 0.3, 0.2), 0.5, lags = c(1, 5, 1e9)), "lags")
  refused(fi_model(-9, 0, 0.5), "`d`")
  refused(fi_model(-9, 1, 0.5), "`d`")
})

test_that("one variance stands for 1,000 days, and earlier days sit at mu", {
  model <- realized_trio()$fi
  expect_equal(realized_mean_path(model, 30), rep(-9.7, 30))
  high <- with_state(model, variance = exp(-8.7))
  expect_equal(realized_mean_path(high, 1), -9.7 + sum(defined_weights(model, 1000)))
  recent <- with_state(model, variance = exp(c(-9.7, -8.7)))
  expect_equal(realized_mean_path(recent, 1), -9.7 + 0.59)
})

test_that("the description gives the start in return volatility", {
  model <- with_state(ar_model(log(1e-4), 0.5, 0.5, scale = 4), variance = 16e-4)
  expect_match(model_details(model)[["Start"]], "^4% .* 2% ")
  expect_match(model_title(realized_trio()$har), "HAR(1, 5, 22)", fixed = TRUE)
})
