test_that("densities are drawn per percentage point", {
  law <- return_density(normal_model(), c(1, 4))
  line <- drawn_layers(autoplot(law))[[1]]
  expect_equal(line$y, dnorm(100 * line$x, sd = as.integer(line$PANEL)))
  expect_equal(drawn_layers(autoplot(law, type = "cdf"))[[1]]$y, law$cdf)
  expect_equal(10^drawn_layers(autoplot(law, type = "log_density"))[[1]]$y, law$density / 100)
  expect_equal(drawn_layers(autoplot(return_density(normal_model(), 1, at = 0)))[[2]]$y, dnorm(0))
})

test_that("variance is drawn in percent squared", {
  line <- drawn_layers(autoplot(variance_density(ar_model(log(1e-4), 0.5, 0.3), 1)))[[1]]
  expect_equal(line$y, dlnorm(line$x, 0, 0.3), tolerance = 1e-3)
  line <- drawn_layers(autoplot(variance_moments(garch_model(1e-5, 0.1, 0.8), 1:20)))[[1]]
  expect_equal(line$y[line$PANEL == 1], rep(1, 20))
})

test_that("quantiles, responses and exponents are drawn", {
  for (horizon in list(5, 1:5)) {
    quantiles <- return_quantile(normal_model(), horizon, c(0.1, 0.9))
    expect_setequal(drawn_layers(autoplot(quantiles))[[1]]$y, quantiles$ret)
  }
  response <- impulse_response(ar_model(-9, 0.5, 0.3), 1:20)
  expect_equal(drawn_layers(autoplot(response, type = "cumulative"))[[1]]$y, 2 - 0.5^(1:20))
  law <- scaling_law(horizon_risk(normal_model()))
  expect_equal(drawn_layers(autoplot(law))[[2]]$x, law$exponent)
})

test_that("paths are drawn as the change in value", {
  paths <- simulate(normal_model(), nsim = 2, seed = 1, horizon = 3)
  line <- drawn_layers(autoplot(paths))[[1]]
  expect_equal(line$y[line$group == 2], exp(cumsum(c(0, paths$ret[4:6]))) - 1)
})
