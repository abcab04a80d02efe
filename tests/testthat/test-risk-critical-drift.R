test_that("the critical drift is equation 9", {
  model <- jump_model(0.1584, 1 / 25, 0, drift = 0.3)
  drifts <- critical_drift(model, c(10, 63, 1), 0.01)
  expect_named(drifts, c("horizon", "alpha", "drift"))
  # At one day, equation 9 by l'Hopital's rule.
  survive <- 0.99 * exp(0.04 / 250)
  limit <- 2 * 0.1584 * 0.04 / sqrt(250) * survive / dnorm(qnorm(1 - survive))
  expect_close(drifts$drift, c(0.067272098, Inf, limit), c(1e-8, 1, 1e-5))
})

test_that("at the critical drift the rule is exact, for partial crashes too", {
  drifts <- critical_drift(jump_model(0.2, 0.3, 0.85, jump_sd = 0.05), c(5, 40), c(0.01, 0.05))
  ratio <- function(horizon, alpha, drift) {
    log_risk(jump_model(0.2, 0.3, 0.85, jump_sd = 0.05, drift = drift), horizon, alpha)$ratio
  }
  expect_close(do.call(mapply, c(ratio, as.list(drifts))), rep(1, 4), 1e-11)
})

test_that("Proposition 2 holds for random parameters", {
  withr::local_seed(5)
  for (i in 1:30) {
    sigma <- log_uniform(0.05, 0.5)
    intensity <- log_uniform(0.005, 0.1)
    alpha <- log_uniform(0.005, 0.05)
    model <- function(drift, rate = intensity) {
      jump_model(sigma, rate, 0, drift = drift, max_jumps = 1)
    }
    horizon <- seq(1.5, 0.9 * ruin_horizon(intensity, alpha), length.out = 8)
    critical <- critical_drift(model(0), horizon, alpha)$drift
    expect_true(all(diff(c(0, critical)) > 0))

    drift <- stats::runif(1, critical[[1]], critical[[6]])
    ratio <- log_risk(model(drift), horizon, alpha)$ratio
    expect_identical(ratio > 1, drift < critical)
    expect_true(all(diff(ratio[ratio > 1]) > 0))
    likelier <- log_risk(model(drift, 1.05 * intensity), horizon, alpha)$ratio
    expect_true(all((likelier > ratio)[ratio > 1]))
  }
})

test_that("a list of models is labelled, and drawn with its infinite part marked", {
  models <- list(ruin = jump_model(0.16, 0.04, 0), partial = jump_model(0.16, 0.04, 0.8))
  drifts <- critical_drift(models, 1:70)
  expect_identical(unique(drifts$model), names(models))
  plot <- autoplot(drifts)
  expect_identical(nrow(ggplot2::layer_data(plot, 1)), 62L + 70L)
  expect_identical(ggplot2::layer_data(plot, 3)$xintercept, 63)
  expect_identical(nrow(ggplot2::layer_data(autoplot(drifts[10, ]), 2)), 1L)
  expect_error(autoplot(drifts[70, ]), "no finite", class = "horizonrisk_error_argument")
})

test_that("questions without an answer are refused", {
  model <- jump_model(0.16, 0.04, 0)
  expect_error(critical_drift(model, 0.5), "horizon", class = "horizonrisk_error_argument")
  expect_error(critical_drift(model, 10, 0.99), "0.01", class = "horizonrisk_error_argument")
  expect_error(critical_drift(model, 10, 1e-5), "one-day", class = "horizonrisk_error_argument")
  expect_error(critical_drift(garch_model(1e-6, 0.1, 0.8)), class = "horizonrisk_error_unsupported")
})
