test_that("a normal walk's short has its closed forms", {
  horizon <- c(1, 10, 252)
  sd <- 0.01 * sqrt(horizon)
  mean <- 3e-4 * horizon
  z <- qnorm(0.99)
  models <- list(
    garch_model(1e-4, 0, 0, drift = 3e-4), ar_model(log(1e-4), 0.5, 0, drift = 3e-4),
    jump_model(0.01 * sqrt(250), 0, 1, drift = 250 * 3e-4)
  )
  for (model in models) {
    log <- horizon_risk(model, horizon, 0.01, side = "short", loss = "log")
    expect_close(log$var, mean + sd * z, 1e-3)
    expect_close(log$es, mean + sd * dnorm(z) / 0.01, 1e-3)
    simple <- horizon_risk(model, horizon, 0.01, side = "short")
    expect_close(simple$var, expm1(mean + sd * z), 1e-3)
    expect_close(simple$es, exp(mean + sd^2 / 2) * pnorm(sd - z) / 0.01 - 1, 1e-3)
  }
})

test_that("a short's simple ES counts a price as at most ten times that at the VaR", {
  model <- jump_model(2, 0, 1)
  sd <- 2 * sqrt(2)
  edge <- sd * qnorm(0.95)
  capped <- function(x) (pmin(exp(x), 10 * exp(edge)) - 1) * dnorm(x, 0, sd)
  es <- integrate(capped, edge, 10 * sd, rel.tol = 1e-9)$value / 0.05
  expect_close(horizon_risk(model, 500, 0.05, side = "short")$es, es, 1e-4)
  truth <- list(var = expm1(edge), es = es)
  short <- new_exposure("short", loss = "simple")
  expect_same_risk(engine_losses(model, 500, 0.05, short, 0.03, NULL), truth)
  withr::local_seed(1)
  expect_same_risk(horizon_risk(model, 500, 0.05, side = "short", method = "simulate"), truth)
})

test_that("a symmetric model's short log loss is its long one", {
  models <- list(
    garch_model(2e-6, 0.08, 0.9), garch_model(2e-6, 0.06, 0.9, df = 5),
    har_model(-9.5, c(0.4, 0.35, 0.2), 0.5), fi_model(-9.5, 0.4, 0.5)
  )
  for (model in models) {
    ask <- function(side) horizon_risk(model, c(1, 10, 63), loss = "log", side = side)
    expect_close(ask("short")$var, ask("long")$var, 4e-3)
    expect_close(ask("short")$es, ask("long")$es, 6e-3)
  }
})

test_that("crashes help a short, and total ruin leaves its loss finite", {
  calm <- horizon_risk(jump_model(0.2, 0, 1), 250, 0.01, side = "short", loss = "log")
  ruin <- horizon_risk(jump_model(0.2, 0.5, 0), 250, 0.01, side = "short", loss = "log")
  z <- qnorm(1 - 0.01 / exp(-0.5))
  expect_close(ruin$var, 0.2 * z, 1e-9)
  expect_close(ruin$es, 0.2 * dnorm(z) * exp(-0.5) / 0.01, 1e-4)
  expect_lt(ruin$var, calm$var)
})

test_that("historical simulation's short is the long of the reversed returns", {
  returns <- example_data()$ret[2:1500]
  ask <- function(x, ...) horizon_risk(fit_historical(x, units = "decimal"), c(1, 9), 0.05, ...)
  short <- ask(returns, side = "short", loss = "log")
  long <- ask(-returns, loss = "log")
  expect_equal(c(short$var, short$es), c(long$var, long$es))
  rises <- returns[returns >= quantile(returns, 0.95)]
  expect_equal(ask(returns, side = "short")$es, c(mean(expm1(rises)), mean(expm1(3 * rises))))
})
