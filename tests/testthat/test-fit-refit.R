refits <- function(model, count) {
  refit <- refitter(model, NULL)
  lapply(seq_len(count), function(seed) with_own_seed(seed, suppressWarnings(refit())))
}

parameter_of <- function(models, name) vapply(models, function(one) one$parameters[[name]], 0)

# As release 0.1.0 would have saved it.
without_records <- function(model) {
  model$fit$options <- NULL
  model$moved <- NULL
  model
}

spx <- example_data()[2001:3200, ]

test_that("GARCH refits spread as the standard errors say", {
  fit <- fit_garch(garch_data(garch_returns(4000, seed = 1)))
  again <- refits(fit, 100)
  for (name in c("alpha", "beta")) {
    error <- sqrt(vcov(fit)[name, name])
    expect_close(sd(parameter_of(again, name)), error, 0.25)
    expect_lt(abs(median(parameter_of(again, name)) - fit$parameters[[name]]), error / 2)
  }
})

test_that("a GARCH history follows the fit's variance equation and law of innovations", {
  for (innovations in c("normal", "t", "empirical")) {
    fit <- fit_garch(spx, asymmetric = TRUE, innovations = innovations)
    fit$fit$nobs <- 20000
    shocks <- with_own_seed(1, garch_history(fit)) - fit$fit$mu
    variances <- with(fit$parameters, {
      plain_garch_variances(shocks, omega, alpha, beta, gamma, fit$fit$startup)
    })
    z <- shocks / sqrt(variances[seq_along(shocks)])
    expect_gt(ks.test(z, innovation_law(fit$parameters)$cdf)$p.value, 0.01)
  }
})

test_that("a GARCH refit is the public fit of its history, and starts from the real data", {
  for (innovations in c("normal", "t", "empirical")) {
    fit_to <- function(data) {
      fit_garch(data, asymmetric = innovations != "normal", innovations = innovations, drift = 1e-4)
    }
    fit <- fit_to(spx)
    history <- with_own_seed(1, garch_history(fit))
    expected <- fit_to(garch_data(history))
    refit <- refits(fit, 1)[[1]]
    expect_equal(refit$parameters, expected$parameters)
    expect_equal(refit$state, with_state(expected, data = spx)$state)
  }
})

test_that("a fit of longer periods keeps them, with or without dates", {
  dated <- refits(fit_garch(example_data(), period = 5, drift = 1e-4), 1)[[1]]
  undated <- refits(fit_garch(garch_data(example_data()$ret), period = 5, drift = 1e-4), 1)[[1]]
  expect_equal(dated$parameters[c("drift", "period")], list(drift = 5e-4, period = 5))
  expect_equal(undated$parameters, dated$parameters)
  expect_equal(undated$state, dated$state)
})

test_that("a sample drift varies about the sample's mean, by its standard error", {
  returns <- garch_returns(1000, seed = 2)
  fit <- fit_garch(garch_data(returns), drift = "sample")
  fit$fit$mu <- fit$fit$mu + 0.002
  drifts <- parameter_of(refits(fit, 60), "drift")
  error <- sd(returns) / sqrt(1000)
  expect_lt(abs(mean(drifts) - mean(returns)), error / 2)
  expect_close(sd(drifts), error, 0.3)
})

test_that("a moved start is kept, and does not change the histories", {
  fit <- fit_garch(spx[1:900, ])
  plain <- refits(fit, 1)[[1]]
  stressed <- refits(with_state(fit, variance = 9e-4), 1)[[1]]
  expect_identical(stressed$parameters, plain$parameters)
  expect_identical(stressed$state$variance, 9e-4)

  later <- refits(with_state(fit, data = spx[901:1200, ]), 1)[[1]]
  by_hand <- with(plain$parameters, {
    plain_garch_variances(c(spx$ret - plain$fit$mu, 0), omega, alpha, beta, gamma, 1e-4)
  })
  expect_equal(later$state$variance, by_hand[[1201]])
})

test_that("HAR refits centre on the fit, overnight scale included, and start from the real data", {
  truth <- har_model(-9.5, c(0.4, 0.3, 0.15), 0.5, scale = 1.5, leverage = -0.3)
  fit <- quietly(fit_har(drawn_market(truth, 2000)))
  again <- refits(fit, 100)
  for (name in c("mu", "omega")) {
    error <- sqrt(vcov(fit)[name, name])
    expect_close(sd(parameter_of(again, name)), error, 0.25)
    expect_lt(abs(mean(parameter_of(again, name)) - fit$parameters[[name]]), error / 2)
  }
  expect_close(mean(parameter_of(again, "scale")), fit$parameters$scale, 0.03)
  expect_close(mean(parameter_of(again, "leverage")), fit$parameters$leverage, 0.1)
  expect_equal(again[[1]]$state$history + again[[1]]$parameters$mu, log(fit$fit$data$rv))
})

test_that("AR refits lean against the bias of least squares, and stay stationary", {
  days <- 300
  fit <- quietly(fit_ar(drawn_market(ar_model(-9.5, 0.9, 0.4), days)))
  phi <- parameter_of(refits(fit, 300), "phi")
  # Kendall's formula for the bias.
  expect_close(mean(phi) - fit$parameters$phi, (1 + 3 * fit$parameters$phi) / days, 0.35)
  expect_lt(max(phi), 1)
  expect_equal(mirror_phi(0.92, list(phi = 0.98, lags = 1)), 0.995)
})

test_that("realized refits keep the options, and the missing days", {
  fit <- fit_har(spx, lags = c(1, 10), overnight = FALSE, leverage = FALSE, drift = 2e-4)
  kept <- c("lags", "scale", "leverage", "drift")
  expect_identical(refits(fit, 1)[[1]]$parameters[kept], fit$parameters[kept])

  spread <- function(fit, name) sd(parameter_of(refits(fit, 40), name))
  expect_gt(spread(fit_ar(spx, drift = "sample"), "drift"), 0)
  patchy <- without_variance(spx, 200:1100)
  expect_gt(spread(fit_ar(patchy), "phi"), 1.5 * spread(fit_ar(spx), "phi"))
  short <- spx[701:1200, ]
  expect_gt(spread(fit_fi(short, power = 0.5), "d"), 1.4 * spread(fit_fi(short, power = 0.75), "d"))
})

test_that("jump refits spread as the standard errors say, and keep a given drift", {
  truth <- jump_model(0.15, 10, 0.96, jump_sd = 0.01, drift = 0.3)
  returns <- simulate(truth, seed = 1, horizon = 1500)$ret
  fit <- fit_jump(garch_data(returns), drift = 0.1, days_per_year = 365)
  again <- refits(fit, 40)
  expect_close(sd(parameter_of(again, "sigma")), sqrt(vcov(fit)["sigma", "sigma"]), 0.35)
  expect_close(mean(parameter_of(again, "sigma")), fit$parameters$sigma, 0.01)
  expect_identical(unique(parameter_of(again, "drift")), 0.1)

  fit <- fit_jump(garch_data(returns), drift = "sample")
  expect_close(mean(parameter_of(refits(fit, 20), "drift")), fit$parameters$drift, 0.2)
})

test_that("multiscale refits keep the options, centre on the fit and start from the real data", {
  for (input in c("close", "rv")) {
    fit <- fit_multiscale(spx, input = input, block = 5, drift = 1e-4)
    again <- refits(fit, 40)
    kept <- c("input", "blend", "block", "drift")
    expect_identical(again[[1]]$parameters[kept], fit$parameters[kept])
    expect_close(median(parameter_of(again, "level")), fit$parameters$level, 0.3)
    expect_gt(sd(parameter_of(again, "level")), 0)
    expect_identical(again[[1]]$state, state_from_data(again[[1]], spx, NULL)$state)
  }
  stressed <- refits(with_state(fit, variance = 9e-4), 1)[[1]]
  expect_equal(stressed$state$scale^2 * mean(stressed$parameters$z^2), 9e-4)
})

test_that("historical simulation resamples the days that it now holds", {
  moved <- with_state(fit_historical(spx[1:300, ]), data = spx)
  days <- refits(moved, 1)[[1]]$state$returns
  expect_length(days, 300)
  expect_false(is.unsorted(days))
  expect_true(all(days %in% spx$ret[901:1200]))
  expect_close(length(unique(days)), 300 * (1 - exp(-1)), 0.1)
})

test_that("crashes stay as given", {
  fit <- fit_garch(spx)
  crashing <- function(model) with_state(with_crashes(model, 0.1, 0.8), variance = 4e-4)
  refit <- refits(crashing(fit), 1)[[1]]
  expect_identical(refit$parameters[1:2], list(intensity = 0.1, recovery = 0.8))
  expect_identical(base_model(refit)$parameters, refits(fit, 1)[[1]]$parameters)
  expect_identical(base_model(refit)$state$variance, 4e-4)
})

test_that("a fit with no record of its options works them out", {
  fits <- list(
    fit_garch(spx, asymmetric = TRUE, innovations = "t", drift = "sample"),
    fit_garch(example_data(), innovations = "empirical", period = 5, drift = 1e-4),
    fit_har(spx, lags = c(1, 10), overnight = FALSE, drift = "sample"),
    fit_ar(spx[c("time", "rv")]),
    fit_fi(spx, method = "gph", power = 0.7, leverage = FALSE),
    fit_jump(spx, drift = "sample"),
    with_state(fit_har(spx), quantile = 0.9)
  )
  for (fit in fits) {
    solved <- c("parameters", "state")
    expect_equal(refits(without_records(fit), 1)[[1]][solved], refits(fit, 1)[[1]][solved])
  }
})

test_that("what cannot be worked out asks for a new fit", {
  expect_error(
    refitter(without_records(fit_fi(spx, power = 0.67)), NULL), "Fit it again",
    class = "horizonrisk_error_format"
  )
  expect_error(
    refitter(without_records(with_state(fit_garch(spx), variance = 4e-4)), NULL), "start was moved",
    class = "horizonrisk_error_format"
  )
})

test_that("the fits that release 0.1.0 saved can be repeated", {
  saved <- readRDS(test_path("fixtures", "format-1", "models.rds"))
  for (fit in saved[setdiff(grep("_fit$", names(saved), value = TRUE), "panel_fit")]) {
    var <- function(model) horizon_risk(model, 5, 0.05, tolerance = 0.01)$var
    ratio <- var(refits(fit, 1)[[1]]) / var(fit)
    expect_true(ratio != 1 && ratio > 0.5 && ratio < 2)
  }
})

test_that("a model from parameters and a portfolio refuse, and say why", {
  garch <- garch_model(2e-6, 0.08, 0.9)
  given <- list(garch, with_crashes(garch, 0.1, 0.8), ar_model(-9, 0.9, 1), jump_model(0.1, 1, 1))
  for (model in given) {
    expect_error(refitter(model, NULL), "not fitted", class = "horizonrisk_error_unsupported")
  }
  expect_error(
    refitter(new_model("portfolio", "portfolio", list()), NULL), "correlations",
    class = "horizonrisk_error_unsupported"
  )
})
