paper_model <- garch_model(1, 0.1, 0.85, units = "decimal")

test_that("the paper's model gives the reference values", {
  rows <- aggregate_garch(paper_model, c(10, 90))
  expect_named(rows, c("horizon", "omega", "alpha", "beta", "kurtosis"))
  expect_close(rows$omega, c(80.25261215, 1782.200944), 1e-9)
  expect_lt(max(abs(rows$alpha - c(0.091740053, 0.009523569))), 1e-9)
  expect_lt(max(abs(rows$beta - c(0.506996886, 0.000364796))), 1e-9)
  expect_close(rows$kurtosis, c(4.254618476, 3.525230880), 1e-9)
  expect_output(print(rows), "0.0917 +0.5070 +4.255")
})

test_that("the parameters imply the exact moments of squared h-day returns", {
  withr::local_seed(1)
  for (case in 1:25) {
    alpha <- stats::runif(1, 0.01, 0.1)
    beta <- stats::runif(1, 0, 0.87)
    df <- sample(c(7, 20, Inf), 1)
    h <- sample(1:12, 1)
    # Daily returns have variance 1. Squares are autocorrelated, and odd moments vanish.
    p <- alpha + beta
    shock <- 3 + 6 / (df - 4)
    fourth <- shock * (1 - p^2) / (1 - p^2 - (shock - 1) * alpha^2)
    first <- (fourth - 1) * alpha * (1 - alpha * beta - beta^2) / (1 - 2 * alpha * beta - beta^2)
    lags <- outer(1:h, 1:h, "-")
    kurtosis <- (h * fourth + 6 * sum(1 + first * p^(lags[lags > 0] - 1))) / h^2
    correlation <- sum(first * p^(h + lags - 1)) / (h^2 * (kurtosis - 1))

    rows <- aggregate_garch(garch_model(1 - p, alpha, beta, df = df, units = "decimal"), h)
    implied <- with(rows, alpha * (1 - alpha * beta - beta^2) / (1 - 2 * alpha * beta - beta^2))
    expect_close(c(rows$kurtosis, implied), c(kurtosis, correlation), 1e-9)
    expect_equal(rows$alpha + rows$beta, p^h)
    expect_equal(rows$omega / (1 - p^h), h)
  }
})

test_that("long horizons and extreme parameters stay accurate", {
  far <- aggregate_garch(paper_model, 10^(6:9))
  expect_close(far$omega, 20 * far$horizon, 1e-12)
  expect_close(far$alpha * far$horizon^2, rep(far$alpha[[4]] * 1e18, 4), 1e-4)
  expect_close(far$beta, -far$alpha, 1e-12)
  expect_close(far$kurtosis, rep(3, 4), 1e-4)

  slow <- aggregate_garch(garch_model(1e-10, 1e-4, 1 - 1e-4 - 1e-6), c(2, 100, 2520))
  expect_lt(max(abs(slow$alpha + slow$beta - (1 - 1e-6)^slow$horizon)), 1e-10)

  flat <- aggregate_garch(garch_model(1e-4, 0, 0, df = 6), c(1, 3))
  expect_equal(unlist(flat[2, -1]), c(omega = 3e-4, alpha = 0, beta = 0, kurtosis = 4))
})

test_that("lists are labelled, and a period is one step", {
  weekly <- fit_garch(garch_data(garch_returns(5000, 1, alpha = 0.05)), period = 5)
  rows <- aggregate_garch(list(a = paper_model, b = weekly), 5)
  expect_equal(rows$model, c("a", "b"))
  expect_equal(unlist(rows[2, c("omega", "alpha", "beta")]), coef(weekly)[-1])
  expect_error(aggregate_garch(weekly, 7), "multiples", class = "horizonrisk_error_argument")
})

test_that("models outside the formulas are refused with the cause", {
  refuses <- function(model, cause) {
    expect_error(aggregate_garch(model, 10), cause, class = "horizonrisk_error_unsupported")
  }
  refuses(garch_model(1e-6, 0.05, 0.85, gamma = 0.1), "asymmetric")
  refuses(garch_model(1e-6, 0.2, 0.79), "fourth")
  refuses(garch_model(1e-6, 0.1, 0.85, df = 4.5), "fourth")
  refuses(garch_model(1e-6, 0, 0.85, df = 4), "fourth")
  refuses(garch_model(1e-6, 0, 1), "fourth")
  refuses(jump_model(0.15, 0.04, 0), "GARCH")
  expect_warning(aggregate_garch(skewed_garch_model(1e-6, 0.05, 0.9)), "skewness")
  for (horizon in list(0, 1.5, NA, "10", Inf)) {
    expect_error(aggregate_garch(paper_model, horizon), class = "horizonrisk_error_argument")
  }
})
