test_that("VaR and ES match 400-digit arithmetic, on both sides of the leap", {
  reference <- read_shared("reference", "jump.csv")
  for (case in split(reference, seq_len(nrow(reference)))) {
    model <- jump_model(case$sigma, case$intensity, case$recovery, drift = case$drift)
    risk <- log_risk(model, case$horizon, case$alpha, tolerance = 1e-9)
    expect_close(c(risk$var, risk$es), c(case$var, case$es), 1e-9)
  }
})

test_that("quantiles and both shortfalls solve the plain mixture for random parameters", {
  withr::local_seed(1)
  p <- c(1e-12, 1e-8, 1e-3, 0.01, 0.3, 0.5)
  for (i in 1:100) {
    parameters <- list(
      sigma = log_uniform(0.02, 1), intensity = log_uniform(1e-3, 300),
      recovery = exp(-log_uniform(1e-3, 1)), drift = stats::rnorm(1, 0, 0.1),
      jump_sd = sample(c(0, log_uniform(1e-3, 0.3)), 1), max_jumps = sample(c(Inf, Inf, 0, 1, 5), 1)
    )
    horizon <- log_uniform(0.01, 5000)
    law <- do.call(plain_jump_law, c(horizon, parameters))
    model <- do.call(jump_model, parameters)
    tail <- lapply(law_tail(model, horizon, p, 1e-9), drop)
    expect_close(law$cdf(tail$quantile), p, 1e-9)
    expect_close(tail$es_log, mapply(law$es_log, tail$quantile, p), 1e-8)
    expect_close(tail$es_simple, mapply(law$es_simple, tail$quantile, p), 1e-8)
    expect_close(law$survival(return_quantile(model, horizon, 1 - p)$ret), 1 - (1 - p), 1e-9)
  }
})

test_that("the evaluator's parts are the integrals that they name", {
  law <- plain_jump_law(100, 0.2, 3, 0.9, 0.05, 0.04)
  model <- jump_model(0.2, 3, 0.9, drift = 0.05, jump_sd = 0.04)
  at <- c(-1, -0.2, 0, 0.6)
  got <- law_evaluator(model, 100, 0)(100, at)
  below <- function(payoff) {
    vapply(at, function(x) {
      integrand <- function(r) payoff(r - x) * law$density(r)
      stats::integrate(integrand, -4, x, rel.tol = 1e-11, abs.tol = 0)$value
    }, 0)
  }
  for (part in c("cdf", "survival", "density")) expect_close(got[[part]], law[[part]](at), 1e-12)
  expect_close(got$excess_log, below(function(gap) -gap), 1e-9)
  expect_close(got$excess_simple, below(function(gap) -expm1(gap)), 1e-9)
})

test_that("a million expected jumps come close to the normal limit", {
  risk <- log_risk(jump_model(0.1, 1e5, 1, jump_sd = 1e-3), 2500, c(1e-8, 0.01))
  expect_close(risk$var, risk$var_normal_limit, 1e-5)
})

test_that("VaR keeps rising through the leap, and stays within its stated error there", {
  leap <- ruin_horizon(0.04, 0.01)
  risk <- log_risk(jump_model(0.1584, 0.04, 0.01), leap * (1 + c(-10^-(2:10), 10^-(10:2))))
  expect_true(all(diff(risk$var) > 0))
  # Short of the leap, so deep a crash is as bad as ruin.
  years <- risk$horizon[1:9] / 250
  room <- expm1(log1p(-0.01) + 0.04 * years)
  expect_close(risk$var[1:9], -0.1584 * sqrt(years) * qnorm(-room), risk$error[1:9] + 1e-13)
})

test_that("a probability that falls exactly between two crash counts is flagged", {
  model <- jump_model(0.01, 0.04, 0.1, max_jumps = 1)
  leap <- ruin_horizon(0.04, 0.01) * (1 + (-4:4) * 2^-52)
  expect_warning(risk <- log_risk(model, leap), class = "horizonrisk_warning_tolerance")
  expect_true(all(risk$var > 0.03 & risk$var < -log(0.1)))
})

test_that("total ruin follows equation 7, and is the whole position beyond its limit", {
  model <- jump_model(0.1584, 0.04, 0, drift = 0.05)
  risk <- log_risk(model, c(0.1, 10, 62, 63, 1e7))
  expect_close(risk$var, c(ruin_var(c(0.1, 10, 62), 0.1584, 0.04, 0.01, 0.05), Inf, Inf), 1e-11)
  expect_identical(risk$es, rep(Inf, 5))
  expect_false(anyNA(risk[names(risk) != "as_of"]))

  simple <- horizon_risk(model, c(10, 63), 0.01)
  nearly <- horizon_risk(jump_model(0.1584, 0.04, 1e-14, drift = 0.05), 10, 0.01)
  expect_close(c(simple$var, simple$es), c(nearly$var, 1, nearly$es, 1), 1e-11)
})

test_that("without crashes the return is normal", {
  calm <- list(
    jump_model(0.2, 0, 0, drift = 0.1), jump_model(0.2, 5, 1, drift = 0.1),
    jump_model(0.2, 5, 0, drift = 0.1, max_jumps = 0)
  )
  risk <- log_risk(calm, 62.5)
  for (column in c("var", "var_mean_corrected", "var_normal_limit")) {
    expect_close(risk[[column]], rep(-0.1 * qnorm(0.01) - 0.025, 3), 1e-13)
  }
  expect_close(risk$es, rep(0.1 * dnorm(qnorm(0.01)) / 0.01 - 0.025, 3), 1e-12)
})

test_that("the extra columns are equations 4 and 6", {
  model <- jump_model(0.2, 0.5, 0.8, drift = 0.06, days_per_year = 252)
  risk <- log_risk(model, 504)
  limit <- -sqrt(2 * (0.04 + 0.5 * log(0.8)^2)) * qnorm(0.01) - 2 * (0.06 + 0.5 * log(0.8))
  expect_equal(risk$var_mean_corrected, -0.2 * sqrt(2) * qnorm(0.01) - 0.12)
  expect_equal(risk$var_normal_limit, limit)
  expect_equal(horizon_risk(model, 504, 0.01, value = 10)$var_normal_limit, -10 * expm1(-limit))
})

test_that("Proposition 1 holds for random parameters", {
  withr::local_seed(2)
  for (i in 1:40) {
    sigma <- log_uniform(0.05, 0.6)
    intensity <- log_uniform(0.02, 2)
    alpha <- log_uniform(1e-4, 0.1)
    drift <- stats::runif(1, -0.1, 0.1)
    partial <- jump_model(sigma, intensity, stats::runif(1, 0.3, 0.95), drift = drift)
    risk <- log_risk(partial, 10^(-2:7), alpha)
    expect_true(all(risk$var > risk$var_mean_corrected))
    gap <- abs(risk$var - risk$var_normal_limit) / sqrt(risk$horizon)
    expect_true(all(diff(utils::tail(gap, 3)) < 0))
    expect_lt(gap[[10]], gap[[8]] / 5)

    horizon <- ruin_horizon(intensity / 100, alpha) * c(0.01, 0.3, 0.6, 0.99)
    ruin <- log_risk(jump_model(sigma, intensity / 100, 0), horizon, alpha)
    expect_close(ruin$var, ruin_var(horizon, sigma, intensity / 100, alpha), 1e-9)
    expect_true(all(diff(ruin$var / sqrt(horizon)) > 0))
  }
})

test_that("digits depend on neither threads nor, beyond rounding, vector width", {
  model <- jump_model(0.2, 4, 0.9, jump_sd = 0.05)
  solve <- function() law_tail(model, 1:600, c(1e-6, 0.01, 0.9), 1e-9)[1:3]
  expect_same_on_threads(solve)
  expect_same_on_vector_paths(solve, 1e-12)
})

test_that("a backtest's forecasts are the same from every origin", {
  model <- jump_model(0.2, 1, 0.9)
  one <- law_tail(model, c(1, 10), c(0.01, 0.05), 1e-3)
  expect_identical(
    law_tail_from(model, NULL, 1:3, c(1, 10), c(0.01, 0.05), 1e-3), stack_tails(list(one, one, one))
  )
})

test_that("the description gives the parameters in plain words and either unit", {
  model <- jump_model(0.1584, 1 / 25, 0.75, drift = 0.05, max_jumps = 2)
  expect_match(model_details(model)[["Crashes"]], "one every 25 years, each a loss of 25%")
  expect_match(model_details(model)[["Cap"]], "2")
  expect_equal(
    model_coef(model, "percent")$value,
    c(mu = 5, sigma = 15.84, intensity = 0.04, recovery = 75, jump_sd = 0)
  )
})

test_that("impossible parameters and horizons are refused by name", {
  good <- list(sigma = 0.2, intensity = 1, recovery = 0.5)
  bad <- list(
    sigma = 0, sigma = NA, sigma = c(0.1, 0.2), intensity = -1, intensity = Inf, recovery = 1.1,
    recovery = -0.1, recovery = "half", drift = 5.48, jump_sd = -1, max_jumps = 1.5,
    days_per_year = 0, jumpsd = 1
  )
  for (i in seq_along(bad)) {
    expect_error(
      do.call(jump_model, utils::modifyList(good, bad[i])), names(bad)[[i]],
      class = "horizonrisk_error_argument"
    )
  }
  expect_error(jump_model(15.84, 1, 0.5), "0.1584", class = "horizonrisk_error_argument")
  expect_error(jump_model(intensity = 1, recovery = 1), "sigma", class = "horizonrisk_error")
  expect_error(horizon_risk(jump_model(0.2, 1, 0.5), 0), class = "horizonrisk_error_argument")
  expect_error(horizon_risk(jump_model(0.2, 1e6, 1), 500), "limit", class = "horizonrisk_error")
})
