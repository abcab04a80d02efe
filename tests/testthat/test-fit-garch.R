variants <- expand.grid(asymmetric = c(FALSE, TRUE), innovations = c("normal", "t"))
fit_variant <- function(returns, i) {
  fit_garch(
    garch_data(returns),
    asymmetric = variants$asymmetric[[i]], innovations = as.character(variants$innovations[[i]])
  )
}
without_boundary <- function(code) suppressWarnings(code, classes = "horizonrisk_warning_boundary")
returns <- garch_returns(1500, seed = 11, alpha = 0.05, beta = 0.88, gamma = 0.08, df = 7)

test_that("the DEM/GBP benchmark is met from percent and from decimal returns", {
  percent <- read_shared("data", "dem2gbp.csv")[[1]]
  fits <- list(fit_garch(percent, units = "percent"), fit_garch(percent / 100, units = "decimal"))
  for (fit in fits) {
    errors <- function(type) sqrt(diag(vcov(fit, type = type, units = "percent")))
    expect_close(coef(fit, units = "percent"), c(-0.00619041, 0.0107613, 0.153134, 0.805974), 2e-5)
    expect_close(errors("hessian"), c(0.00846212, 0.00285271, 0.0265228, 0.0335527), 1e-5)
    expect_close(errors("sandwich"), c(0.00918935, 0.00649319, 0.0535317, 0.0724614), 1e-5)
    expect_close(c(logLik(fit)) - length(percent) * log(100), -1106.607881, 1e-9)
  }
})

test_that("the likelihood, its peak and both covariances match finite differences", {
  for (i in seq_len(nrow(variants))) {
    fit <- fit_variant(returns, i)
    estimate <- coef(fit)
    expect_close(c(logLik(fit)), plain_garch_log_lik(returns, estimate), 1e-12)

    # In units of each coefficient's standard error.
    errors <- sqrt(diag(vcov(fit)))
    differences <- function(f, at) {
      sapply(seq_along(at), function(j) {
        step <- 1e-3 * errors * (seq_along(at) == j)
        (f(at + step) - f(at - step)) / 2e-3
      })
    }
    scores <- function(at) differences(function(p) plain_garch_log_densities(returns, p), at)
    inverse <- solve(-differences(function(at) colSums(scores(at)), estimate))
    sandwich <- inverse %*% crossprod(scores(estimate)) %*% inverse
    expect_lt(max(abs(colSums(scores(estimate)))), 1e-4)
    expect_lt(max(abs(vcov(fit) / tcrossprod(errors) - inverse)), 1e-3)
    expect_lt(max(abs(vcov(fit, type = "sandwich") / tcrossprod(errors) - sandwich)), 1e-3)
  }
})

test_that("a long simulated sample gives back its parameters", {
  truth <- c(mu = 4e-4, omega = 2e-6, alpha = 0.03, beta = 0.9, gamma = 0.1, df = 6)
  fit <- fit_variant(garch_returns(3e4, 1, alpha = 0.03, gamma = 0.1, df = 6, drift = 4e-4), 4)
  expect_named(coef(fit), names(truth))
  expect_lt(max(abs(coef(fit) - truth) / sqrt(diag(vcov(fit)))), 3.5)
})

test_that("the estimates depend on neither scale, sign nor vector path", {
  estimate <- function(x) unlist(estimate_garch(x, TRUE, TRUE, NULL)$value)
  base <- estimate(returns)
  for (scale in c(1e-8, 100, 1e8)) {
    expect_close(estimate(scale * returns), base * scale^c(1, 2, 0, 0, 0, 0), 1e-8)
  }
  expect_close(estimate(-returns), base * c(-1, 1, 1, 1, -1, 1) + c(0, 0, base[[5]], 0, 0, 0), 1e-6)
  expect_same_on_vector_paths(function() estimate(returns), 1e-9)
})

test_that("a fit holds its filtered path, and forecasts with `drift` in place of mu", {
  prices <- data.frame(price = 100 * exp(cumsum(c(0, returns))))
  fit <- fit_garch(prices, asymmetric = TRUE)
  p <- as.list(coef(fit))
  first <- p$omega + persistence(fit) * mean((returns - p$mu)^2)
  variances <- plain_garch_variances(returns - p$mu, p$omega, p$alpha, p$beta, p$gamma, first)
  expect_equal(fit$fit$volatility, c(NA, sqrt(variances[1:1500])))
  expect_equal(fit$fit$residuals, c(NA, returns - p$mu))
  expect_equal(return_quantile(fit, 1, 0.01)$ret, stats::qnorm(0.01, 0, sqrt(variances[1501])))
  median_of <- function(drift) return_quantile(fit_garch(prices, drift = drift), 1, 0.5)$ret
  expect_equal(median_of("sample"), mean(returns))
  expect_equal(median_of(3e-4), 3e-4)
})

test_that("empirical innovations keep the normal estimates and take the residuals' tails", {
  fit <- fit_garch(example_data(), innovations = "empirical")
  expect_identical(coef(fit), coef(fit_garch(example_data())))
  z <- fit$fit$residuals / fit$fit$volatility
  expect_close(
    return_quantile(fit, 1, c(0.01, 0.99))$ret / sqrt(fit$state$variance),
    stats::quantile((z - mean(z, na.rm = TRUE)), c(0.01, 0.99), na.rm = TRUE), 0.04
  )
})

test_that("short samples reach the best peak that a general optimiser finds", {
  skip_on_cran()
  withr::local_seed(2)
  for (seed in 1:8) {
    short <- garch_returns(120, seed, df = 5)
    misfit <- function(p) {
      weights <- p[3] * c(alpha = p[4], beta = 1 - p[4])
      -plain_garch_log_lik(short, c(mu = p[1] / 100, omega = p[2] / 1e4, weights))
    }
    peaks <- replicate(5, -stats::nlminb(
      c(0, stats::runif(3)), misfit,
      lower = c(-1, 1e-6, 0, 0), upper = c(1, 10, 1 - 1e-6, 1)
    )$objective)
    expect_gte(c(logLik(without_boundary(fit_variant(short, 1)))), max(peaks) - 1e-6)
  }
})

test_that("every Dow stock fits each variant, and richer variants fit no worse", {
  dow <- read_shared("data", "dow_2003_2015.csv")
  for (prices in split(dow$close, dow$symbol)) {
    stock <- diff(log(prices[which(prices > 0)]))
    expect_silent(peaks <- vapply(1:4, function(i) c(logLik(fit_variant(stock, i))), 0))
    expect_true(all(peaks[c(2, 4, 3, 4)] >= peaks[c(1, 3, 1, 2)]))
  }
})

test_that("the likelihood is at least fGarch's", {
  skip_on_cran()
  skip_if_not_installed("fGarch")
  sample <- returns[1:800]
  for (i in seq_len(nrow(variants))) {
    theirs <- fgarch_coefficients(100 * sample, variants$asymmetric[[i]], i > 2)
    gain <- c(logLik(fit_variant(sample, i))) - plain_garch_log_lik(sample, theirs)
    expect_gte(gain, -1e-8)
    expect_lt(gain, 0.05)
  }
})

test_that("samples through October 1987 converge, wherever the crash falls", {
  closes <- read_shared("data", "sp500_close_1950_2015.csv")
  all_returns <- diff(log(closes[[2]]))
  crash <- which.min(all_returns)
  for (rows in list(seq_along(all_returns), crash + -249:0, crash + -125:125, crash + 0:499)) {
    for (i in seq_len(nrow(variants))) {
      fit <- without_boundary(fit_variant(all_returns[rows], i))
      expect_close(c(logLik(fit)), plain_garch_log_lik(all_returns[rows], coef(fit)), 1e-10)
      for (nudge in c(0.99, 0.999)) {
        nearby <- replace(coef(fit), "beta", nudge * coef(fit)[["beta"]])
        expect_gte(c(logLik(fit)), plain_garch_log_lik(all_returns[rows], nearby) - 1e-9)
      }
    }
  }
})

test_that("a fit on a boundary says which", {
  boundary <- "horizonrisk_warning_boundary"
  growing <- returns * exp(seq(-4, 0, length.out = 1500))
  expect_warning(fit <- fit_variant(growing, 1), "stationarity", class = boundary)
  expect_lt(persistence(fit), 1)
  expect_gt(persistence(fit), 1 - 1e-7)
  expect_true(all(is.finite(horizon_risk(fit, c(1, 10))$var)))

  alternating <- rep(c(0.02, 0.001, -0.02, -0.001), 50)
  expect_warning(fit_variant(alternating, 1), "clustering", class = boundary)
  expect_warning(fit_variant(rep(c(0.01, -0.01), 100), 1), class = boundary)
  wild <- withr::with_seed(1, stats::rcauchy(500)) / 1e4
  expect_warning(fit_variant(wild, 3), "tails", class = boundary)
})

test_that("persistence just below 1 is estimated without a warning", {
  expect_silent(fit <- fit_variant(garch_returns(2e4, 4, 2e-7, 0.04, 0.958), 1))
  expect_equal(persistence(fit), 0.998, tolerance = 2e-3)
})

test_that("data that cannot be fitted is refused with the cause", {
  expect_error(fit_variant(returns[1:29], 1), "29 daily returns", class = "horizonrisk_error_data")
  expect_error(fit_garch(garch_data(returns), period = 63), "period", class = "horizonrisk_error")
  expect_warning(without_boundary(fit_variant(returns[1:60], 1)), "only 60")
  expect_error(fit_variant(rep(0.001, 200), 1), "constant", class = "horizonrisk_error")
  stale <- returns * (seq_along(returns) %% 5 == 0)
  expect_error(
    suppressWarnings(fit_variant(stale, 3), classes = "horizonrisk_warning"), "repeat",
    class = "horizonrisk_error_convergence"
  )
  expect_error(
    estimate_garch(returns, FALSE, FALSE, NULL, max_evaluations = 2), "did not converge",
    class = "horizonrisk_error_convergence"
  )
})

test_that("bad options are refused by name", {
  bad <- list(
    asymmetric = NA, innovations = "student", period = 0, period = 2.5, drift = "mean", drift = NA,
    assymetric = TRUE
  )
  for (i in seq_along(bad)) {
    expect_error(
      do.call(fit_garch, c(list(garch_data(returns)), bad[i])), names(bad)[[i]],
      class = "horizonrisk_error"
    )
  }
  expect_error(fit_garch(), "data", class = "horizonrisk_error")
  expect_error(vcov(fit_variant(returns, 1), type = "opg"), "type", class = "horizonrisk_error")
  expect_error(vcov(garch_model(1e-6, 0.1, 0.8), type = "sandwich"), class = "horizonrisk_error")
})
