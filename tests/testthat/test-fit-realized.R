realized_fits <- list(ar = fit_ar, har = fit_har, fi = fit_fi)

test_that("fits recover the scale and leverage of the model that made the data", {
  models <- realized_trio(scale = 1.4, leverage = -0.4)
  for (family in c("ar", "har")) {
    fit <- quietly(realized_fits[[family]](drawn_market(models[[family]], 20000)))
    expect_equal(fit$parameters$scale, 1.4, tolerance = 0.06)
    expect_equal(fit$parameters$leverage, -0.4, tolerance = 0.15)
    gap <- model_coef(fit, "decimal")$value - model_coef(models[[family]], "decimal")$value
    expect_lt(max(abs(gap) / sqrt(diag(fit$fit$vcov))), 4)
  }
})

test_that("scale, leverage and drift follow their definitions", {
  spx <- example_spx
  ret <- spx$ret[-1]
  shocks <- residuals(lm(log(spx$rv[-1]) ~ log(spx$rv[-nrow(spx)])))
  expect_equal(
    fit_ar(spx, drift = "sample")$parameters[c("scale", "leverage", "drift")],
    list(
      scale = sum((ret - mean(ret))^2) / sum(spx$rv[-1]),
      leverage = cor(ret / sqrt(spx$rv[-1]), shocks), drift = mean(ret)
    )
  )
  plain <- fit_ar(spx, overnight = FALSE, leverage = FALSE)$parameters
  expect_equal(plain[c("scale", "leverage", "drift")], list(scale = 1, leverage = 0, drift = 0))
  expect_equal(quietly(fit_ar(spx$rv))$parameters, plain)
})

test_that("percent, decimal and mixed copies give the same model", {
  spx <- as.data.frame(example_spx)[2:1500, c("time", "ret", "rv")]
  copies <- list(transform(spx, ret = 100 * ret, rv = 1e4 * rv), transform(spx, ret = 100 * ret))
  for (fit in realized_fits) {
    decimal <- quietly(fit(spx))[c("parameters", "state")]
    for (copy in copies) expect_equal(quietly(fit(copy))[c("parameters", "state")], decimal)
  }
})

test_that("a fit starts from its last day, and its fitted values are one-day forecasts", {
  spx <- example_spx[1:600, ]
  for (fit in lapply(realized_fits, function(f) f(spx))) {
    expect_equal(with_state(fit, data = spx)$state, fit$state)
    day_before <- with_state(fit, data = spx[1:599, ])
    expect_equal(fit$fit$fitted[[600]], realized_mean_path(day_before, 1))
    expect_equal(fit$fit$volatility[[600]]^2, law_variance_moments(day_before, 1, NULL)$mean)
  }
})

test_that("several assets give one fit each", {
  spx <- as.data.frame(example_spx)[2:1201, c("ret", "rv")]
  both <- cbind(spx, asset = rep(c("a", "b"), each = 600), time = as.Date("2020-01-01") + 1:600)
  panel <- quietly(fit_har(both))
  expect_equal(panel$models$b$parameters, quietly(fit_har(spx[601:1200, ]))$parameters)
})

test_that("what needs returns is an error without them", {
  rv <- example_spx$rv
  refused <- function(code, word) {
    expect_error(quietly(code), word, class = "horizonrisk_error_data")
  }
  refused(fit_har(rv, overnight = TRUE), "overnight = FALSE")
  refused(fit_fi(rv, leverage = TRUE), "leverage = FALSE")
  refused(fit_ar(rv, drift = "sample"), "drift = 0")
})

test_that("constant, short and wrong series are never fitted quietly", {
  spx <- example_spx
  for (fit in realized_fits) {
    expect_error(quietly(fit(rep(1e-4, 500))), "constant", class = "horizonrisk_error")
    expect_error(quietly(fit(spx[1:20, ])), "short", class = "horizonrisk_error")
    expect_error(quietly(fit(rep(c(1e-4, 2e-4), 250))), "exact", class = "horizonrisk_error")
    expect_error(quietly(fit(spx[c("time", "price")])), class = "horizonrisk_error")
    expect_error(quietly(fit(spx$price)), class = "horizonrisk_error")
    expect_error(quietly(fit(spx$ret[-1])), class = "horizonrisk_error")
  }
  expect_warning(fit_ar(spx[1:60, ]), "short", class = "horizonrisk_warning_short")
})

test_that("bad options are refused by name", {
  spx <- example_spx
  refused <- function(code, word) expect_error(code, word, class = "horizonrisk_error_argument")
  refused(fit_har(spx, overnight = NA), "overnight")
  refused(fit_har(spx, leverage = -0.3), "leverage")
  refused(fit_har(spx, drift = "mean"), "drift")
  refused(fit_har(spx, lags = 0), "lags")
  refused(fit_har(spx, overnite = FALSE), "overnite")
  refused(fit_fi(spx, method = "whittle"), "method")
  refused(fit_fi(spx, power = 0.99), "power")
})

test_that("the SPY gives the known estimates", {
  spy <- read_shared("data", "spy_1996_2022.csv")
  spy <- spy[spy$date <= "2015-11-30", ]
  spy <- quietly(market_data(spy[rank(spy$rv) > 4, ]))
  expect_equal(round(fit_ar(spy)$parameters$phi, 3), 0.818)
  expect_equal(round(fit_har(spy)$parameters$phi, 3), c(0.402, 0.378, 0.169))
  expect_equal(round(fit_fi(spy)$parameters$d, 3), 0.585)
})
