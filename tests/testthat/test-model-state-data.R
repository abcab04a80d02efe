crisis <- example_spx[example_spx$time > "2016-01-01" & example_spx$time <= "2020-03-20", ]
before <- utils::head(crisis, -3)
variance_ahead <- function(model) variance_moments(model, c(1, 63))$mean

test_that("the days since a fit give the same start as the whole history", {
  fit_crashing <- function(data) with_crashes(fit_har(data), 0.1, 0.8)
  for (fit in list(fit_har, fit_fi, fit_garch, fit_crashing)) {
    model <- fit(before)
    expected <- variance_ahead(with_state(model, data = crisis))
    for (days in c(3, 4, 10)) {
      latest <- utils::tail(crisis, days)
      for (data in list(latest, latest[c("time", "price", "rv")])) {
        expect_close(variance_ahead(expect_silent(with_state(model, data = data))), expected, 1e-10)
      }
    }
  }
})

test_that("a trading day left out after the sample is named", {
  expect_warning(
    with_state(fit_har(before), data = utils::tail(crisis, 2)), "2020-03-18",
    class = "horizonrisk_warning_gap"
  )
})

test_that("too few days that cannot be joined to the sample give a warning", {
  latest <- utils::tail(crisis, 10)
  other_series <- tidy_quietly(data.frame(time = latest$time, rv = latest$rv / 3))
  short <- function(code) expect_warning(code, "10 days", class = "horizonrisk_warning_short")
  short(with_state(fit_har(before), data = other_series))
  short(with_state(fit_fi(before), data = latest["rv"]))
  short(with_state(fit_garch(example_spx[1:1000, ]), data = latest))
  short(with_state(garch_model(2e-6, 0.08, 0.9), data = latest))
  expect_silent(with_state(ar_model(-9, 0.8, 0.5), data = latest))
})

test_that("a panel in a list reads only its own assets", {
  ret <- garch_returns(2000, seed = 2, 5e-6, 0.05, 0.9)
  both <- as_returns(data.frame(asset = rep(c("a", "b"), each = 1000), ret = ret))
  expect_warning(
    rows <- horizon_volatility(list(fit_garch(both)), data = both[both$asset == "b", ]),
    class = "horizonrisk_warning_asset"
  )
  expect_identical(unique(rows$asset), "b")
})
