expect_same_tail <- function(model, exact, horizon, p, tolerance, relative) {
  got <- law_tail(model, horizon, p, tolerance)
  want <- law_tail(exact, horizon, p, tolerance)
  for (part in c("quantile", "es_log", "es_simple")) {
    expect_close(got[[part]], want[[part]], relative)
  }
}

test_that("crashes on a Brownian motion are the jump diffusion, for random parameters", {
  withr::local_seed(6)
  for (i in 1:30) {
    sigma <- log_uniform(0.02, 0.8)
    intensity <- log_uniform(0.005, 50)
    recovery <- c(0, exp(-log_uniform(1e-3, 3)))[[1 + (i > 5)]]
    drift <- stats::rnorm(1, 0, 0.1)
    expect_same_tail(
      with_crashes(jump_model(sigma, 0, 1, drift = drift), intensity, recovery),
      jump_model(sigma, intensity, recovery, drift = drift),
      horizon = c(0.5, 10, 250, 2500), p = c(1e-8, 0.01, 0.3, 0.999), 1e-9, 1e-8
    )
  }
})

test_that("VaR is right on both sides of the leap, where the distribution is flat", {
  horizon <- ruin_horizon(0.04, 0.01) * (1 + c(-10^-(2:7), 10^-(7:2)))
  crashing <- with_crashes(jump_model(0.1584, 0, 1), 0.04, 0.25)
  expect_same_tail(crashing, jump_model(0.1584, 0.04, 0.25), horizon, 0.01, 1e-3, 1e-6)
})

test_that("crashes on a volatility model with constant variance are the jump diffusion", {
  variance <- 0.1584^2 / 250
  constant <- list(ar_model(log(variance), 0.5, omega = 0), garch_model(variance, 0, 0))
  for (base in constant) {
    for (recovery in c(0, 0.25, 0.75)) {
      expect_same_tail(
        with_crashes(base, 0.04, recovery), jump_model(0.1584, 0.04, recovery),
        horizon = c(1, 10, 60, 65, 250), p = c(0.01, 0.05), 1e-4, 1e-4
      )
    }
  }
})

test_that("two kinds of crash of one size add their rates, in the density too", {
  twice <- with_crashes(with_crashes(jump_model(0.2, 0.1, 0.8), 0.3, 0.8), 0.2, 0.8)
  once <- jump_model(0.2, 0.6, 0.8)
  expect_same_tail(twice, once, c(10, 500), c(0.01, 0.9), 1e-8, 1e-8)
  law <- function(model) law_evaluator(model, 100, 0)(100, c(-0.7, -0.2, 0.3))[1:5]
  expect_equal(law(twice), law(once), tolerance = 1e-10)
})

test_that("with ruin the evaluator keeps its mass at minus infinity", {
  law <- function(model) law_evaluator(model, 100, 0)(100, c(-5, -0.2, 0.3))[1:5]
  expect_equal(law(with_crashes(jump_model(0.2, 0, 1), 0.6, 0)), law(jump_model(0.2, 0.6, 0)))
})

test_that("crashes on HAR and GARCH agree with plain simulation", {
  withr::local_seed(7)
  bases <- list(
    har_model(log(6e-5), c(0.4, 0.35, 0.18), 0.5, leverage = -0.3, drift = 2e-4),
    garch_model(2e-6, 0.04, 0.88, gamma = 0.1, df = 8)
  )
  for (base in bases) {
    crashing <- with_crashes(base, 0.5, 0.8)
    exact <- horizon_risk(crashing, c(2, 10, 63))
    simulated <- horizon_risk(crashing, c(2, 10, 63), method = "simulate", paths = 4e5)
    expect_close(exact$var, simulated$var, 4 * (simulated$error + exact$error))
    expect_close(exact$es, simulated$es, 0.03)
  }
})

test_that("the model is refined until the tolerance is met, and the error is honest", {
  crashing <- with_crashes(har_model(log(6e-5), c(0.4, 0.35, 0.18), 0.5), 0.04, 0.7)
  coarse <- horizon_risk(crashing, c(10, 55, 250), 0.01)
  fine <- horizon_risk(crashing, c(10, 55, 250), 0.01, tolerance = 2e-4)
  expect_lte(max(fine$error), 2e-4)
  expect_close(coarse$var, fine$var, 4 * (coarse$error + fine$error))
  expect_warning(
    horizon_risk(crashing, 10, 0.01, tolerance = 1e-12),
    class = "horizonrisk_warning_tolerance"
  )
})

test_that("roots are found where Newton's steps are useless", {
  roots <- c(-300, 0.25, 7)
  weigh <- function(open, at) cbind(too_low = at < roots[open], step = c(NaN, 1e9, -1)[open])
  found <- find_bracketed_roots(weigh, start = numeric(3), reach = rep(0.01, 3), precision = 1e-9)
  expect_lte(max(abs(found$at + found$step - roots), found$uncertainty), 1e-9)
})
