test_that("the fit is centred on the median and filters the whole history", {
  spx <- example_spx[1:701, ]
  h <- log(spx$rv)
  for (method in memory_methods) {
    fit <- fit_fi(spx, method = method, power = 0.65)
    memory <- long_memory(h, method = method, power = 0.65)
    expect_equal(fit$parameters$mu, median(h))
    expect_equal(fit$parameters$d, memory$d)
    expect_equal(sqrt(fit$fit$vcov[["d", "d"]]), memory$std_error)
  }
  filter <- c(1, -defined_weights(fit, 700))
  shocks <- vapply(2:701, function(day) sum(filter[1:day] * (h[day:1] - median(h))), 0)
  expect_equal(fit$fit$residuals, c(NA, shocks))
  expect_equal(fit$parameters$omega, sqrt(sum(shocks^2) / 698))
})

test_that("d and omega are recovered on both sides of 0.5", {
  seeds <- 1:9
  for (d in c(0.2, 0.45, 0.7)) {
    fits <- lapply(seeds, function(seed) {
      rv <- drawn_market(fi_model(-9.7, d, 0.2), 8000, seed)$rv
      fit <- function() quietly(fit_fi(rv, rv_units = "decimal"))
      suppressWarnings(fit(), classes = "horizonrisk_warning_boundary")
    })
    estimates <- vapply(fits, function(fit) coef(fit)[c("d", "omega")], c(0, 0))
    error_of_mean <- sqrt(vcov(fits[[1]])[["d", "d"]] / length(seeds))
    expect_lt(abs(mean(estimates[1, ]) - d), 3 * error_of_mean)
    expect_close(estimates[2, ], rep(0.2, length(seeds)), 0.03)
  }
})

test_that("the standard error of mu is the spread of the sample median", {
  fit <- fit_fi(example_spx[1:500, ], overnight = FALSE)
  model <- do.call(fi_model, fit$parameters[c("mu", "d", "omega")])
  variance <- withr::with_seed(1, draw_paths(model, 500, 1000, NULL))$variance
  medians <- apply(log(variance), 2, median)
  expect_equal(sqrt(fit$fit$vcov[["mu", "mu"]]), sd(medians), tolerance = 0.1)
})

test_that("a few missing days hardly move the fit", {
  spx <- example_spx
  gappy <- fit_fi(without_variance(spx, c(1:3, seq(50, 5000, by = 50))))
  expect_close(unlist(gappy$parameters), unlist(fit_fi(spx)$parameters), 0.02)
  expect_equal(gappy$fit$nobs, nrow(spx) - 104)
})

test_that("an estimate outside (0, 1) moves to the boundary with a warning", {
  withr::local_seed(1)
  bounded <- function(h) {
    expect_warning(fit <- quietly(fit_fi(exp(h - 9.5))), class = "horizonrisk_warning_boundary")
    fit$parameters$d
  }
  expect_equal(bounded(diff(rnorm(1001, sd = 0.3))), 0.01)
  expect_equal(bounded(sin(1:1000 / 160) + rnorm(1000, sd = 0.01)), 0.99)
})

test_that("a short, stressed sample warns of its memory", {
  stressed <- example_spx[example_spx$time >= "2019-10-01" & example_spx$time <= "2020-03-31", ]
  expect_warning(fit <- fit_fi(stressed), "near 1", class = "horizonrisk_warning_boundary")
  expect_gt(persistence(fit), 0.9)
})
