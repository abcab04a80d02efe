walk <- jump_model(0.01 * sqrt(250), intensity = 0, recovery = 1)
steady <- garch_model(1e-4, 0, 0)
swinging <- garch_model(2e-6, 0.03, 0.9, gamma = 0.1)

test_that("a normal walk's worst close has the quantiles that quadrature gives", {
  horizon <- c(10, 21, 252)
  for (model in list(walk, steady, ar_model(log(1e-4), 0.5, 0))) {
    for (side in c("long", "short")) {
      risk <- horizon_risk(model, horizon, 0.01, loss = "log", measure = "within", side = side)
      expect_close(risk$var, c(2.4255, 2.4647, 2.5404) * 0.01 * sqrt(horizon), 4 * risk$error)
      expect_lte(max(risk$error), 5e-3)
    }
  }
})

test_that("the mean worst close is Spitzer's, and drawdowns approach the continuous limit", {
  within <- new_exposure(measure = "within")
  worst <- -cpp_draw_gains(path_process(walk, 21, NULL), c(1, 21), 1e5, within, 3)
  expect_close(colMeans(worst), 0.01 * cumsum(1 / sqrt(2 * pi * 1:21))[c(1, 21)], c(0.02, 0.012))

  risk <- horizon_risk(walk, c(10, 1000), 0.01, loss = "log", measure = "drawdown")
  # Siegmund's correction for closes, once at the peak and once at the trough.
  expected <- 2.807034 - 2 * 0.5826 / sqrt(1000)
  expect_close(risk$var[[2]], 0.01 * sqrt(1000) * expected, 4 * risk$error[[2]])
  expect_lt(risk$var[[1]] / sqrt(10), risk$var[[2]] / sqrt(1000))
})

test_that("the reducers agree with stored paths, path by path", {
  process <- path_process(with_crashes(swinging, 5, 0.9), 30, NULL)
  ret <- cpp_draw_paths(process, 30, 300, 7)$ret
  reduced <- function(...) -drop(cpp_draw_gains(process, 30, 300, new_exposure(...), 7))
  for (measure in c("end", "within", "drawdown")) {
    expect_equal(reduced("long", measure), losses_by_hand(ret)[[measure]])
    expect_equal(reduced("short", measure), losses_by_hand(-ret)[[measure]])
  }
  gains <- -diff(rbind(1, exp(apply(ret, 2, cumsum))))
  expect_equal(reduced("short", "drawdown", "simple"), losses_by_hand(gains)$drawdown)
})

random_solved_model <- function(kind) {
  u <- function(from, to) stats::runif(1, from, to)
  garch <- function(df) {
    model <- garch_model(2e-6, u(0, 0.05), u(0.8, 0.88), gamma = u(0, 0.12), df = df)
    with_state(model, variance = u(0.005, 0.02)^2)
  }
  switch(kind,
    garch(Inf),
    garch(u(6, 12)),
    fit_garch(simulate(garch(7), horizon = 800)$ret, innovations = "empirical", units = "decimal"),
    har_model(-9.5, c(u(0.2, 0.4), 0.3, 0.2), u(0.2, 0.5), leverage = u(-0.6, 0.2)),
    fi_model(-9.5, u(0.2, 0.55), u(0.2, 0.5), leverage = u(-0.6, 0), drift = 2e-4),
    jump_model(u(0.1, 0.3), u(0.1, 8), u(0.85, 0.97), jump_sd = u(0.01, 0.05)),
    with_crashes(garch(Inf), u(0.1, 3), u(0.9, 0.97))
  )
}

test_that("the engine agrees with every solver on both sides, within an honest error", {
  withr::local_seed(1)
  scores <- do.call(rbind, lapply(1:84, function(i) {
    model <- suppressWarnings(random_solved_model(i %% 7 + 1))
    exposure <- new_exposure(sample(c("long", "short"), 1), loss = sample(c("log", "simple"), 1))
    horizon <- sample(2:40, 1)
    alpha <- sample(c(0.002, 0.01, 0.05), 1)
    truth <- end_losses(model, horizon, alpha, exposure, 1e-3, NULL)
    drawn <- engine_tail(model, horizon, alpha, exposure, 0.01, NULL, seed = i)
    risk_scores(judge_losses(drawn, 0.01), truth)
  }))
  expect_lt(max(abs(scores)), 4)
  spread <- sqrt(colMeans(scores^2))
  expect_gt(spread[[1]], 0.6)
  expect_lt(max(spread), 1.2)
  expect_lt(max(abs(colMeans(scores))), 0.35)
})

test_that("deep tails and rare crashes are reached", {
  long <- new_exposure()
  rare <- with_crashes(steady, intensity = 1 / 100, recovery = 0.5)
  for (case in list(list(steady, 1e-8), list(rare, 0.01), list(rare, 1e-4))) {
    drawn <- engine_losses(case[[1]], 10, case[[2]], long, NULL, NULL)
    expect_same_risk(drawn, end_losses(case[[1]], 10, case[[2]], long, 1e-4, NULL))
    expect_lte(drawn$error[[1]], 5e-3)
  }
})

test_that("a crowded band is interpolated, but not across a crash's leap", {
  long <- new_exposure()
  for (model in list(swinging, jump_model(0.1, 1 / 10, 0.6))) {
    drawn <- engine_losses(model, 8:60, 0.0125, long, 0.01, NULL)
    expect_same_risk(drawn, end_losses(model, 8:60, 0.0125, long, 1e-4, NULL))
  }
})

test_that("the digits depend on neither threads nor R's seed, which is left alone", {
  ask <- function() {
    model <- with_crashes(swinging, 2, 0.9)
    horizon_risk(model, c(5, 30), measure = "drawdown", side = "short", tolerance = 0.02)
  }
  withr::local_seed(1)
  before <- .Random.seed
  first <- ask()
  expect_identical(.Random.seed, before)
  stats::runif(1)
  expect_identical(ask(), first)
  expect_same_on_threads(ask)
  expect_same_on_vector_paths(function() ask()$var, 1e-6)
})

test_that("a tolerance out of reach ends with a warning", {
  # No tilt leads to a tail that takes one vast shock.
  heavy <- garch_model(1e-4, 0, 0, df = 3)
  expect_warning(
    risk <- horizon_risk(heavy, 2, 1e-9, measure = "within", loss = "log"),
    class = "horizonrisk_warning_tolerance"
  )
  expect_gt(risk$error, 0.1)
})

test_that("a family with only a step answers every question about returns", {
  toy <- toy_model()
  sd <- 0.01 * sqrt(10)
  normal <- list(var = sd * qnorm(0.99), es = sd * dnorm(qnorm(0.99)) / 0.01)
  expect_same_risk(horizon_risk(toy, 10, 0.01, loss = "log"), normal)
  expect_same_risk(horizon_risk(toy, 10, 0.01, loss = "log", side = "short"), normal)
  within <- horizon_risk(toy, 10, 0.01, loss = "log", measure = "within")
  expect_close(within$var, 2.4255 * sd, 4 * within$error)
  expect_gt(horizon_risk(toy, 10, 0.01, loss = "log", measure = "drawdown")$var, within$var)

  quantiles <- return_quantile(toy, 10, c(0.001, 0.2, 0.9), tolerance = 0.01)
  expect_close(quantiles$ret, qnorm(c(0.001, 0.2, 0.9), 0, sd), 4 * quantiles$error)
  law <- return_density(toy, 2, at = c(-0.02, 0, 0.03))
  expect_close(law$density, dnorm(law$ret, 0, 0.01 * sqrt(2)), 0.05)
  expect_lt(max(abs(law$cdf - pnorm(law$ret, 0, 0.01 * sqrt(2)))), 0.005)
  expect_close(variance_moments(toy_model(after_fall = 2), 2)$mean, 3.5e-4, 0.005)

  withr::local_seed(1)
  checked <- horizon_risk(toy, 10, 0.01, loss = "log", method = "simulate", paths = 2e4)
  expect_same_risk(checked, normal)
  expect_close(sd(simulate(toy, 200, horizon = 50)$ret), 0.01, 0.03)
  crashing <- horizon_risk(with_crashes(toy, 2, 0.9), 10, 0.01, tolerance = 0.01)
  expect_same_risk(crashing, horizon_risk(jump_model(0.01 * sqrt(250), 2, 0.9), 10, 0.01))
  expect_output(print(toy), "toy")
})

test_that("a step that fails passes its error on", {
  process <- process_in_r(function(state, z) list(ret = 1))
  expect_error(cpp_draw_paths(process, 2, 10, 1), "one value for each path")
})
