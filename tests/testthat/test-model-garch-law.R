test_that("the reference values are met, within the stated error", {
  reference <- read_shared("reference", "garch.csv")
  for (rows in split(reference, reference[c("gamma", "df")], drop = TRUE)) {
    model <- with(rows[1, ], {
      percent_garch(omega, garch_alpha, beta, gamma = gamma, df = df, variance = variance)
    })
    tail <- law_tail(model, unique(rows$horizon), unique(rows$alpha), 1e-4)
    tail <- lapply(tail, function(part) as.vector(t(part)))
    expect_close(-tail$quantile, rows$var, 2e-4)
    expect_close(tail$es_log, rows$es, 5e-4)
    expect_close(-tail$quantile, rows$var, 2 * tail$error / rows$var + rows$error)
    expect_lte(max(tail$error / rows$var), 1e-4 * (1 + 2e-4))
  }
})

test_that("two steps match a direct integral over the first shock", {
  models <- list(
    percent_garch(0.02, 0.02, 0.895, gamma = 0.14, variance = 2.5),
    percent_garch(0.05, 0, 0.85, gamma = 0.2, df = 3),
    percent_garch(0.5, 0.9, 0, variance = 30),
    percent_garch(0.05, 0.1, 0.85, variance = 1e-9),
    percent_garch(0.03, 0.03, 0.89, gamma = 0.09, innovations = crash_innovations())
  )
  p <- c(1e-4, 0.01, 0.3, 0.999)
  for (model in models) {
    truth <- innovation_truth(model)
    variance <- model$state$variance
    cdf <- function(x) {
      integrate_between(function(z) {
        after <- with(model$parameters, omega + (beta + (alpha + gamma * (z < 0)) * z^2) * variance)
        truth$density(z) * truth$cdf((x - sqrt(variance) * z) / sqrt(after))
      }, c(-Inf, seq(-14, 14, by = 2), Inf))
    }
    tail <- lapply(law_tail(model, 2, p, 1e-4), drop)
    expect_lte(max(tail$error / abs(tail$quantile)), 5e-4)
    expect_true(all(vapply(tail$quantile - 2 * tail$error, cdf, 0) < p))
    expect_true(all(vapply(tail$quantile + 2 * tail$error, cdf, 0) > p))
  }
})

test_that("with no response to shocks the return is normal, drift and period included", {
  p <- c(1e-4, 0.01, 0.4, 0.95)
  steps <- c(1, 2, 21, 504)
  for (beta in c(0, 0.95, 1)) {
    model <- percent_garch(0.05, 0, beta, drift = 0.02, variance = 10)
    model$parameters$period <- 5
    variances <- Reduce(function(v, i) 5e-6 + beta * v, 2:504, 1e-3, accumulate = TRUE)
    sd <- sqrt(cumsum(variances)[steps])
    mean <- 2e-4 * steps
    z <- stats::qnorm(p)
    tail <- law_tail(model, 5 * steps, p, 1e-5)
    kept <- exp(mean + sd^2 / 2) * stats::pnorm(outer(-sd, z, "+")) / rep(p, each = 4)
    expect_true(all(abs(tail$quantile - mean - outer(sd, z)) <= 2 * tail$error + 1e-15))
    expect_true(all(tail$error <= 1e-5 * pmax(abs(tail$quantile), sd / 4)))
    expect_equal(tail$es_log, outer(sd, stats::dnorm(z) / p) - mean, tolerance = 1e-5)
    expect_equal(tail$es_simple, 1 - kept, tolerance = 1e-5)
  }
})

# Within 4.5 standard errors, in the share of paths beyond VaR and in both shortfalls.
expect_like_simulation <- function(model, horizon, p, paths) {
  tail <- law_tail(model, horizon, p, 1e-3)
  expect_lte(max(tail$error / abs(tail$quantile)), 1e-3)
  totals <- draw_totals(model, horizon, paths, call = NULL)
  score <- function(x, expected) abs(mean(x) - expected) / stats::sd(x) * sqrt(paths)
  scores <- Map(function(i, j) {
    q <- tail$quantile[i, j]
    r <- totals[, i]
    c(
      score(r <= q, p[j]),
      score(pmax(q - r, 0), p[j] * (tail$es_log[i, j] + q)),
      score(pmax(exp(q) - exp(r), 0), p[j] * (tail$es_simple[i, j] + expm1(q)))
    )
  }, row(tail$quantile), col(tail$quantile))
  expect_lt(max(unlist(scores)), 4.5)
}

test_that("the hard corners agree with plain simulation", {
  skip_on_cran()
  withr::local_seed(4)
  models <- list(
    percent_garch(0.05, 0.1, 0.85, variance = 100),
    percent_garch(0.05, 0.1, 0.85, variance = 0.1),
    percent_garch(0.01, 0.05, 0.9, gamma = 0.1, variance = 1),
    percent_garch(1e-14, 0.06, 0.94, variance = 1),
    percent_garch(0.5, 0.5, 0),
    percent_garch(0.05, 0, 0.95, df = 4),
    percent_garch(0.05, 0.2, 0.85, gamma = -0.2, drift = -0.05),
    percent_garch(0.05, 0.1, 0.85, df = 3),
    percent_garch(0.05, 0.05, 0.85, gamma = 0.1, df = 2.5),
    percent_garch(0.03, 0.03, 0.89, gamma = 0.09, innovations = crash_innovations())
  )
  for (model in models) expect_like_simulation(model, c(5, 63), c(0.002, 0.05), 2e5)
  expect_like_simulation(models[[9]], 10, 1e-4, 2e6)
  expect_like_simulation(models[[3]], 2520, c(0.01, 0.05), 2e4)
})

test_that("a tail too deep to resolve gets an error that says so", {
  tail <- law_tail(percent_garch(0.05, 0.1, 0.85), 3, c(1e-300, 1e-20, 1e-6, 1 - 1e-16), 1e-3)
  expect_false(anyNA(unlist(tail)))
  expect_false(is.unsorted(tail$quantile))
  expect_identical(drop(tail$error > abs(tail$quantile)), c(TRUE, TRUE, FALSE, TRUE))
})

test_that("an origin's digits depend on no other origin, and match its own forecast", {
  withr::local_seed(2)
  data <- tibble::tibble(ret = c(stats::rnorm(60, sd = 0.01), -0.9, stats::rnorm(5, sd = 0.01)))
  model <- percent_garch(0.03, 0.03, 0.89, gamma = 0.09, innovations = crash_innovations())
  horizon <- c(1, 2, 21)
  p <- c(0.01, 0.05)
  together <- law_tail_from(model, data, 58:63, horizon, p, 1e-4)
  apart <- lapply(58:63, function(origin) {
    law_tail_from(model, data[seq_len(origin), ], origin, horizon, p, 1e-4)
  })
  expect_identical(together, stack_tails(apart))
  own <- law_tail_from.default(model, data, 58:63, horizon, p, 1e-4)
  for (part in c("quantile", "es_log", "es_simple")) {
    expect_close(together[[part]], own[[part]], 3e-4)
  }
})

test_that("returns that overflow the variance are refused", {
  data <- tibble::tibble(ret = c(0.01, 1e200))
  expect_error(
    law_tail_from(percent_garch(0.05, 0.1, 0.85), data, 2, 10, 0.01, 1e-3),
    class = "horizonrisk_error_numerical"
  )
})

test_that("the stated error covers the true one on random models", {
  withr::local_seed(8)
  horizon <- c(2, 5, 21, 126)
  p <- c(0.002, 0.01, 0.05, 0.9)
  ratios <- replicate(12, {
    reversion <- 10^stats::runif(1, -3, -0.5)
    response <- 10^stats::runif(1, -2.3, -0.5)
    skew <- stats::runif(1)
    model <- percent_garch(
      reversion, response * (1 - skew), 1 - reversion - response,
      gamma = 2 * response * skew, df = sample(c(4, 9, Inf), 1),
      variance = 10^stats::runif(1, -1, 2)
    )
    rough <- law_tail(model, horizon, p, 1e-3)
    abs(rough$quantile - law_tail(model, horizon, p, 2e-6)$quantile) / rough$error
  })
  expect_lt(max(ratios), 2)
  expect_gt(stats::median(ratios), 0.01)
})

test_that("the evaluator's density is a density with the model's mean and variance", {
  model <- percent_garch(0.05, 0.03, 0.85, gamma = 0.1, df = 8, drift = 0.05, variance = 3)
  evaluate <- law_evaluator(model, c(1, 2, 63), 2)
  for (horizon in c(1, 2, 63)) {
    sd <- sqrt(law_variance_moments(model, horizon, NULL)$mean)
    place <- seq(-12, 12, by = 0.02)
    gap <- sd * sinh(place)
    law <- evaluate(horizon, 5e-4 * horizon + gap)
    mass <- law$density * sd * cosh(place) * 0.02
    expect_gte(min(unlist(law)), 0)
    expect_false(is.unsorted(law$cdf))
    expect_equal(law$cdf + law$survival, rep(1, length(gap)))
    expect_equal(sum(mass), 1, tolerance = 1e-6)
    expect_lt(abs(sum(mass * gap)), 1e-5 * sd)
    expect_close(sum(mass * gap^2), sd^2, 1e-3)
  }
})

test_that("the evaluator agrees with the tail, and sharpens with refinement", {
  model <- percent_garch(0.02, 0.02, 0.895, gamma = 0.14, drift = 0.03, variance = 2.5)
  p <- c(1e-3, 0.05, 0.8)
  tail <- lapply(law_tail(model, 21, p, 1e-8), drop)
  q <- tail$quantile
  laws <- lapply(0:4, function(refinement) law_evaluator(model, 21, refinement)(21, q))
  for (law in laws[1:4]) expect_true(all(abs(law$cdf - p) <= 2 * law$error))
  errors <- vapply(laws, function(law) max(law$error), 0)
  expect_lt(max(errors[-1] / errors[-5]), 0.5)
  expect_close(laws[[5]]$excess_log / p - q, tail$es_log, 1e-6)
  expect_close(exp(q) * laws[[5]]$excess_simple / p - expm1(q), tail$es_simple, 1e-6)
  far <- law_evaluator(model, 21, 0)(21, c(-Inf, -1e300, 1e300, Inf))
  expect_equal(far$cdf, c(0, 0, 1, 1))
  expect_equal(far$excess_simple, c(0, 0, 1, 1))
})

test_that("the digits are the same on any thread count and nearly so on any vector path", {
  for (gamma in c(0, 0.1)) {
    model <- percent_garch(0.05, 0.04, 0.85, gamma = gamma, df = 6)
    answers <- function() {
      list(
        law_tail(model, 1:70, c(0.01, 0.9), 1e-3)[c("quantile", "es_log", "es_simple")],
        law_evaluator(model, 10, 0)(10, c(-0.1, 0, 0.05))[1:5],
        law_variance_density(model, 10, c(8e-4, 1e-3), NULL)
      )
    }
    expect_same_on_threads(answers)
    expect_same_on_vector_paths(answers, 1e-9)
  }
})

test_that("two days' variance is a shifted chi-squared variable", {
  model <- percent_garch(0.05, 0.1, 0.85, variance = 2)
  square <- c(1e-4, 0.1, 1, 6)
  least <- 2e-4 + 5e-6 + 0.85 * 2e-4
  law <- law_variance_density(model, 2, c(least / 2, least + 2e-5 * square), NULL)
  expect_close(law$density, c(0, stats::dchisq(square, 1) / 2e-5), 2e-3)
})

test_that("the density of variance has unit mass and the closed-form moments", {
  models <- list(
    percent_garch(0.05, 0.03, 0.85, gamma = 0.06, variance = 5),
    percent_garch(0.5, 0.2, 0),
    percent_garch(0.05, 0.02, 0.9, innovations = smooth_innovations(stats::qexp(1:30 / 31)))
  )
  for (model in models) {
    for (horizon in c(5, 126)) {
      own <- law_variance_density(model, horizon, NULL, NULL)
      expect_equal(trapezium_area(own$variance, own$density), 0.999, tolerance = 2e-4)
      moments <- law_variance_moments(model, horizon, NULL)
      ends <- pmax(moments$mean + c(-6, 40) * moments$sd, 0)
      at <- seq(ends[1], ends[2], length.out = 8000)
      density <- law_variance_density(model, horizon, at, NULL)$density
      expect_close(trapezium_area(at, at * density), moments$mean, 1e-3)
      expect_close(sqrt(trapezium_area(at, (at - moments$mean)^2 * density)), moments$sd, 0.01)
    }
  }
})

test_that("variance that is known, or may be, is not passed off as a density", {
  known <- "horizonrisk_error_unsupported"
  expect_error(law_variance_density(percent_garch(0.05, 0.1, 0.85), 1, NULL, NULL), class = known)
  expect_error(law_variance_density(percent_garch(0.05, 0, 0.85), 10, NULL, NULL), class = known)
  one_sided <- percent_garch(0.05, 0, 0.85, gamma = 0.2)
  expect_warning(
    law <- law_variance_density(one_sided, 3, NULL, NULL),
    class = "horizonrisk_warning_atom"
  )
  expect_equal(trapezium_area(law$variance, law$density), 0.75, tolerance = 2e-3)
})
