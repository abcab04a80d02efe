one_step_models <- function() {
  list(
    percent_garch(0.05, 0.1, 0.85, drift = 0.03, variance = 4),
    percent_garch(0.05, 0.1, 0.85, df = 2.2, variance = 0.01),
    percent_garch(0.05, 0.1, 0.85, df = 6, variance = 9000),
    percent_garch(0.05, 0.1, 0.85, df = 500),
    percent_garch(0.05, 0.1, 0.85, innovations = crash_innovations())
  )
}

test_that("one step's quantile and shortfalls match numerical integrals", {
  p <- c(1e-6, 1e-3, 0.05, 0.5, 0.99)
  for (model in one_step_models()) {
    truth <- innovation_truth(model)
    sigma <- sqrt(model$state$variance)
    drift <- model$parameters$drift
    tail <- law_tail(model, 1, p, 1e-3)
    z <- (drop(tail$quantile) - drift) / sigma
    shortfall <- function(loss) {
      integrand <- function(x) loss(drift + sigma * x) * truth$density(x)
      # Depth is on a log scale, which tames the power tails.
      below <- function(end) {
        integrate_between(function(t) integrand(end - exp(t)) * exp(t), seq(-30, 30, by = 2))
      }
      vapply(z, below, 0) / p
    }
    expect_close(truth$cdf(z), p, 1e-9)
    expect_close(drop(tail$es_log), shortfall(function(r) -r), 1e-6)
    expect_close(drop(tail$es_simple), shortfall(function(r) -expm1(r)), 1e-6)
    expect_true(all(tail$error == 0))
  }
})

test_that("one step's law has its limits far from the centre", {
  for (model in one_step_models()) {
    law <- law_evaluator(model, 1, 0)(1, c(-Inf, -1e300, 1e3, 1e300, Inf))
    expect_false(anyNA(unlist(law)))
    expect_equal(law$cdf, c(0, 0, 1, 1, 1))
    expect_equal(law$excess_simple, c(0, 0, 1, 1, 1), tolerance = 1e-6)
    expect_equal(law$excess_log[1:3], c(0, 0, 1e3 - model$parameters$drift))
  }
})

test_that("the two losses agree when volatility is minute", {
  for (df in c(5, Inf)) {
    tail <- law_tail(percent_garch(1e-30, 0.1, 0.85, df = df), c(1, 10), c(0.01, 0.7), 1e-4)
    expect_close(tail$es_simple, tail$es_log, 1e-5)
  }
})
