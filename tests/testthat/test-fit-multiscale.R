spx <- example_data()
fit <- quietly(fit_multiscale(spx[1:2600, ]))

# The definition, day by day.
scales_by_hand <- function(e, u, leverage, w, g) {
  level <- mean(u)
  rates <- 1 - 2^(-1 / c(2, 10, 50, 250))
  averages <- rep(level, 4)
  vapply(0:length(e), function(day) {
    if (day > 0) averages <<- averages + rates * (u[day] - leverage * g * e[day] - averages)
    max(0.06 * level + sum(w * averages), 0.03 * level)
  }, 0)
}

test_that("the fit is the definition's, with gaps in the measure", {
  data <- spx[3001:3400, ]
  data$rv[c(5, 200:210)] <- NA
  model <- quietly(fit_multiscale(data))
  e <- data$ret - mean(data$ret)
  m <- sqrt(data$rv)
  ratio <- mean(abs(e[!is.na(m)])) / mean(m, na.rm = TRUE)
  u <- ifelse(is.na(m), abs(e), 0.85 * ratio * m + 0.15 * abs(e))
  scales <- function(x) scales_by_hand(e, u, x, c(0.5, 0.3, 0.11, 0.03), c(0.25, 0.25, 0, 0))
  kappa <- mean(e^2 / scales(0)[1:400]^2)
  best <- optimize(function(x) {
    s <- scales(x)[1:400]
    sum(log(s) + 3.5 * log(1 + e^2 / (4 * kappa * s^2))) + ((x - 0.7) / 0.4)^2 / 2
  }, c(-1.6, 1.6), tol = 1e-8)$minimum
  expect_equal(coef(model), c(level = mean(u), leverage = best), tolerance = 1e-5)

  s <- scales(best)
  z <- (e / s[1:400] - mean(e / s[1:400])) / mean(u / s[1:400])
  day <- horizon_risk(model, 1, 0.05, loss = "log")
  expect_close(c(day$var, day$es), -s[[401]] * c(sort(z)[[20]], mean(sort(z)[1:20])), 1e-5)
  expect_identical(day$error, 0)
})

test_that("the reference fits and their risk are met", {
  reference <- read_shared("reference", "multiscale.csv")
  for (rows in split(reference, paste(reference$file, reference$input))) {
    data <- quietly(read_market_data(shared_file("data", rows$file[[1]])))
    model <- fit_multiscale(data, input = rows$input[[1]])
    expect_close(
      c(coef(model), model$state$scale), unlist(rows[1, c("level", "leverage", "scale")]),
      c(1e-6, 1e-3, 1e-3)
    )
    for (own in split(rows, paste(rows$side, rows$measure))) {
      expect_same_risk(own, risk = horizon_risk(
        model, own$horizon, 0.01,
        loss = "log", side = own$side[[1]], measure = own$measure[[1]]
      ))
    }
  }
})

test_that("units do not matter", {
  ask <- function(x, ...) {
    horizon_risk(quietly(fit_multiscale(x, ...)), c(1, 20), loss = "log", tolerance = 0.02)$es
  }
  returns <- spx$ret[2:1000]
  decimal <- ask(returns, units = "decimal")
  expect_equal(ask(100 * returns, units = "percent"), decimal, tolerance = 1e-6)
  expect_equal(ask(returns / 50, units = "decimal"), decimal / 50, tolerance = 1e-6)
})

test_that("the input is the best that recent days have, and is said once", {
  expect_message(fit_multiscale(spx), class = "horizonrisk_message_input_rv")
  stale <- spx[1:1000, ]
  stale$rv[940:1000] <- NA
  expect_message(fit_multiscale(stale), "closes")
  expect_warning(fit_multiscale(stale, input = "rv"), class = "horizonrisk_warning_missing")
  expect_silent(fit_multiscale(spx, input = "close"))
  expect_error(fit_multiscale(spx, input = "range"), "highs and lows")
  expect_error(quietly(fit_multiscale(spx[c("time", "rv")])), "fit_har")

  bars <- data.frame(date = spx$time, close = spx$price)
  bars$high <- bars$close * exp(sqrt(spx$rv))
  bars$low <- bars$close * exp(-sqrt(spx$rv))
  expect_match(model_title(quietly(fit_multiscale(bars))), "highs and lows")
  two <- data.frame(time = spx$time, a = spx$price, b = spx$price)
  two <- quietly(market_data(two, price = 2:3))
  expect_length(capture_messages(fit_multiscale(two)), 1)
})

test_that("125 days are enough, with a warning where the tail is beyond them", {
  short <- quietly(fit_multiscale(spx[1:125, ]))
  expect_silent(horizon_risk(short, c(1, 10), 0.05))
  expect_warning(horizon_risk(short, 1, 0.001), class = "horizonrisk_warning_short")
  expect_warning(return_quantile(with_crashes(short, 0, 1), 1, 0.999), "too short")
  expect_error(fit_multiscale(spx[1:124, ]), class = "horizonrisk_error_short")
  expect_error(fit_multiscale(numeric(300), units = "decimal"), "constant")
})

test_that("smoothed prices get a warning, and blocks restore their risk", {
  withr::local_seed(1)
  smoothed <- as.vector(stats::filter(rnorm(4000, sd = 0.005), 0.5, "recursive"))
  fit_smoothed <- function(...) fit_multiscale(smoothed, units = "decimal", input = "close", ...)
  expect_warning(independent <- fit_smoothed(), "block")
  blocked <- expect_silent(fit_smoothed(block = 60))
  truth <- qnorm(0.95) * 0.005 * sqrt(sum(cumsum(0.5^(0:20))^2))
  ask <- function(model, ...) horizon_risk(model, 21, 0.05, loss = "log", ...)
  expect_lt(ask(independent)$var, 0.75 * truth)
  # The filter feeds on runs of large days too, so this is no AR(1) model.
  expect_gt(ask(blocked)$var, 0.9 * truth)
  expect_same_risk(ask(blocked), ask(blocked, method = "simulate"))
})

test_that("two simulated days have the law of all pairs of past days, within an honest error", {
  model <- quietly(fit_multiscale(spx[1:300, ]))
  p <- model$parameters
  first <- model$state$scale
  averages <- drop(model$state$averages)
  pushes <- outer(rep(1, 4), first * p$v) - outer(p$leverage * p$blend$skews, first * p$z)
  after <- averages + p$blend$rates * (pushes - averages)
  second <- pmax(0.06 * p$level + colSums(p$blend$weights * after), 0.03 * p$level)
  returns <- first * p$z + outer(second, p$z)
  for (side in c("long", "short")) {
    losses <- sort(if (side == "long") -returns else returns, decreasing = TRUE)
    tail <- losses[seq_len(round(0.02 * length(losses)))]
    scores <- do.call(rbind, lapply(1:60, function(seed) {
      drawn <- engine_tail(model, 2, 0.02, new_exposure(side), 0.01, NULL, seed)
      risk_scores(judge_losses(drawn, 0.01), list(var = min(tail), es = mean(tail)))
    }))
    expect_lt(max(abs(colMeans(scores))), 0.4)
    expect_gt(sd(scores[, 1]), 0.6)
    expect_lt(max(apply(scores, 2, sd)), 1.25)
  }
})

test_that("a later day never changes an earlier forecast", {
  run <- function(data) {
    backtest_risk(data, fit_multiscale, 1:10, refit_every = 60, step = 12, tolerance = 0.02)
  }
  data <- spx[1:1100, ]
  all <- run(data)
  data$ret[1031:1100] <- -data$ret[1031:1100]
  data$rv[1031:1100] <- rev(data$rv[1031:1100])
  other <- run(data)
  early <- all$row <= 1030
  expect_identical(other$var[early], all$var[early])
  expect_false(any(other$var[!early] == all$var[!early]))
  expect_identical(run(spx[1:1072, ])$var[1:60], all$var[1:60])
})

test_that("new days give the same start however they arrive", {
  whole <- with_state(fit, data = spx[1:2610, ])
  daily <- Reduce(function(model, row) with_state(model, data = spx[row, ]), 2601:2610, fit)
  expect_equal(daily$state, whole$state)
  expect_equal(with_state(whole, date = spx$time[[2600]])$state, fit$state)
  tomorrow <- simulate(with_state(fit, variance = 4e-4), 1e5, 1, horizon = 1)
  expect_close(sd(tomorrow$ret), 0.02, 0.015)
  levels <- lapply(c(0.1, 0.95), function(quantile) with_state(fit, quantile = quantile))
  expect_gt(diff(horizon_risk(levels, 1, 0.01)$var), 0.02)
})

test_that("densities integrate to one and match the quantiles", {
  law <- return_density(fit, c(1, 21))
  for (own in split(law, law$horizon)) {
    mass <- cumsum(diff(own$ret) * (own$density[-1] + own$density[-nrow(own)]) / 2)
    expect_close(mass[[length(mass)]], 1, 0.002)
    expect_lt(max(abs(mass - own$cdf[-1])), 0.02)
  }
  p <- c(0.01, 0.3, 0.95)
  quantiles <- return_quantile(fit, 21, p)$ret
  expect_close(return_density(fit, 21, at = quantiles)$cdf, p, c(0.12, 0.025, 0.004))
})

test_that("variance, persistence and responses are those of the paths", {
  paths <- simulate(fit, 2e4, seed = 1, horizon = 20)
  moments <- variance_moments(fit, 20)
  expect_close(moments$mean, mean(rowsum(paths$ret, paths$path)^2), 0.05)
  law <- variance_density(fit, 20)
  area <- function(y) sum(diff(law$variance) * (y[-1] + y[-400]) / 2)
  expect_close(c(area(law$density), area(law$density * law$variance)), c(1, moments$mean), 0.01)

  w <- c(0.5, 0.3, 0.11, 0.03)
  rates <- 1 - 2^(-1 / c(2, 10, 50, 250))
  averages <- rates
  responses <- vapply(1:5000, function(day) {
    response <- sum(w * averages)
    averages <<- averages + rates * (response - averages)
    response
  }, 0)
  expect_equal(impulse_response(fit, c(1, 30))$response, responses[c(1, 30)])
  expect_equal(persistence(fit), responses[[5000]] / responses[[4999]], tolerance = 1e-6)
})

test_that("the usual methods work, or refuse clearly", {
  expect_output(print(summary(fit)), "leverage")
  expect_identical(tidy(fit)$term, c("level", "leverage"))
  expect_close(sd(augment(fit)$.std.resid, na.rm = TRUE), 1, 0.03)
  expect_gt(nrow(drawn_layers(autoplot(fit))[[1]]), 1000)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
  expect_error(logLik(fit), class = "horizonrisk_error_unsupported")
  expect_error(aggregate_garch(fit), class = "horizonrisk_error_unsupported")
  ask <- function(...) horizon_risk(quietly(fit_multiscale(spx, ...)), 1, 0.01, loss = "log")$var
  expect_equal(ask() - ask(drift = "sample"), mean(spx$ret, na.rm = TRUE))
})

test_that("every vendor file with enough days goes from its path to a one-year VaR", {
  expected <- read_shared("data", "vendor", "expected.csv")
  for (file in expected$file[nchar(expected$first_time) == 10]) {
    if (endsWith(file, "xlsx") && !requireNamespace("readxl", quietly = TRUE)) next
    data <- suppressWarnings(quietly(read_market_data(shared_file("data", "vendor", file))))
    var <- horizon_risk(quietly(fit_multiscale(data)), 252, 0.01, tolerance = 0.02)$var
    expect_true(var > 0.05 && var < 0.95, label = file)
  }
})
