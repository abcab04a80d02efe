spx <- example_data()[1:1500, ]
families <- quietly(list(
  garch = fit_garch(spx, asymmetric = TRUE, innovations = "empirical"), har = fit_har(spx),
  jump = jump_model(0.15, 3, 0.95, max_jumps = 1), multiscale = fit_multiscale(spx),
  crashes = with_crashes(fit_multiscale(spx), 1, 0.9)
))
measures <- c(end = "end", within = "within", drawdown = "drawdown")

test_that("end <= within <= drawdown, and the three agree at one day", {
  for (side in c("long", "short")) {
    risk <- lapply(measures, function(measure) {
      horizon_risk(
        families, c(1, 2, 15),
        loss = "log", side = side, measure = measure, tolerance = 0.02
      )
    })
    first <- risk$end$horizon == 1
    for (part in c("var", "es")) {
      expect_true(all(risk$end[[part]] <= risk$within[[part]]))
      expect_true(all(risk$within[[part]] <= risk$drawdown[[part]]))
      expect_identical(risk$drawdown[[part]][first], risk$end[[part]][first])
    }
    expect_true(all(risk$drawdown$es >= risk$drawdown$var))
    expect_identical(risk$drawdown$var_sqrt, risk$end$var_sqrt)
  }
})

test_that("the order holds over many horizons, where only some of the measures are near", {
  spx <- example_data()[1:1500, ]
  # A falling price makes the last close the worst, so all three are near at long horizons too.
  for (drift in c(0, -0.004)) {
    model <- quietly(fit_multiscale(spx, drift = drift))
    risk <- lapply(measures, function(x) horizon_risk(model, 1:130, loss = "log", measure = x))
    for (part in c("var", "es")) {
      expect_true(all(risk$end[[part]] <= risk$within[[part]]))
      expect_true(all(risk$within[[part]] <= risk$drawdown[[part]]))
    }
    expect_lte(max(risk$within$error, risk$drawdown$error), 5e-3)
  }
  within <- new_exposure(measure = "within")
  near <- engine_tail(quietly(fit_multiscale(spx)), c(2, 126), 0.05, within, 5e-3, NULL)$near_end
  expect_identical(drop(near), c(1, 0))
})

test_that("plain simulation confirms each side, measure and kind of loss", {
  withr::local_seed(1)
  cases <- expand.grid(
    side = c("long", "short"), measure = measures, loss = c("simple", "log"),
    stringsAsFactors = FALSE
  )
  for (i in seq_len(nrow(cases))) {
    ask <- function(...) {
      do.call(horizon_risk, c(list(families[[i %% 5 + 1]], 12, 0.025, ...), cases[i, ]))
    }
    expect_same_risk(ask(tolerance = 0.01), ask(method = "simulate", paths = 4e4))
  }
})

test_that("a long position's simple losses along the way are its log ones as a share", {
  ask <- function(loss) horizon_risk(families$har, 40, 0.01, measure = "drawdown", loss = loss)
  expect_close(ask("simple")$var, -expm1(-ask("log")$var), 0.02)
})

test_that("a sure gain has no loss along the way, and likely ruin takes everything", {
  rising <- jump_model(0.01, 0, 1, drift = 2)
  expect_lt(horizon_risk(rising, 5, 0.01)$var, 0)
  expect_identical(horizon_risk(rising, c(1, 5), 0.01, measure = "within")$var, c(0, 0))
  ruin <- with_crashes(families$multiscale, 1, 0)
  risk <- horizon_risk(ruin, 20, 0.01, measure = "drawdown")
  expect_identical(c(risk$var, risk$es, risk$error), c(1, 1, 0))
  expect_identical(horizon_risk(ruin, 2, 0.05, loss = "log", tolerance = 0.02)$es, Inf)
})

test_that("what has no daily path refuses or warns", {
  historical <- fit_historical(spx)
  for (model in list(historical, with_crashes(historical, 1, 0.9))) {
    for (method in c("auto", "simulate")) {
      expect_error(
        horizon_risk(model, 10, measure = "within", method = method),
        "square-root rule",
        class = "horizonrisk_error_unsupported"
      )
    }
  }
  expect_error(horizon_risk(families$jump, 0.5, measure = "within"), "whole days")
  expect_error(horizon_risk(families$jump, side = "sell"), class = "horizonrisk_error_argument")
  weekly <- fit_garch(spx, period = 5)
  expect_warning(horizon_risk(weekly, 10, measure = "within"), "one close in 5 days")
})

test_that("a result says its side, measure and date, for each asset of a panel", {
  two <- data.frame(time = spx$time, a = spx$price, b = rev(spx$price))
  panel <- quietly(fit_multiscale(two, price = c("a", "b")))
  risk <- horizon_risk(panel, 5, 0.01, side = "short", measure = "within", tolerance = 0.02)
  expect_identical(risk$asset, c("a", "b"))
  expect_identical(risk$as_of, rep(max(spx$time), 2))
  expect_match(printed(risk), "Short position, worst loss within the horizon")
  panel$models$b <- with_state(panel$models$b, date = spx$time[[1000]])
  expect_warning(horizon_risk(panel, 1), class = "horizonrisk_warning")
})

test_that("a short's backtest has its forecasts and its losses", {
  models <- list(garch = fit_garch, multiscale = fit_multiscale)
  backtest <- backtest_risk(
    spx[1:1030, ], models, c(1, 5),
    refit_every = Inf, step = 10, side = "short"
  )
  growth <- spx$price[backtest$row + backtest$horizon] / spx$price[backtest$row]
  expect_equal(backtest$loss, growth - 1)
  for (name in names(models)) {
    own <- backtest[backtest$model == name, ]
    fit <- quietly(models[[name]](spx[2:own$row[[1]], ]))
    moved <- with_state(fit, data = spx[2:own$row[[3]], ])
    risk <- horizon_risk(moved, c(1, 5), 0.01, side = "short")
    expect_close(own$var[3:4], risk$var, 0.025)
    expect_close(own$es[3:4], risk$es, 0.04)
  }
})

test_that("a backtest says that it does not use a fitter's own start", {
  stressed <- function(data) with_state(fit_garch(data), quantile = 0.95)
  expect_warning(backtest_risk(spx[1:1030, ], stressed, 1, refit_every = Inf), "is not used")
})
