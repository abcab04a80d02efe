test_that("a random walk's log loss grows with the square root of time", {
  law <- scaling_law(horizon_risk(normal_panel(c(a = 0.01, b = 0.02)), loss = "log"))
  expect_equal(law$asset, c("a", "a", "b", "b"))
  expect_equal(law$exponent, rep(0.5, 4))
  expect_equal(law$stability_index, rep(2, 4))
  expect_equal(exp(law$intercept), -qnorm(law$alpha, sd = c(0.01, 0.01, 0.02, 0.02)))
})

test_that("estimates and standard errors are those of lm()", {
  risk <- horizon_risk(jump_model(0.16, 0.1, 0.7), 1:50, 0.01)
  law <- scaling_law(risk[c("horizon", "var")])
  expect_equal(
    c(law$intercept, law$exponent, law$intercept_se, law$exponent_se),
    as.vector(coef(summary(lm(log(var) ~ log(horizon), risk)))[, 1:2])
  )
})

test_that("rows without a logarithm are left out with a warning", {
  risk <- data.frame(horizon = c(1, 4, 9, 16), var = c(1, 2, Inf, -1))
  expect_warning(law <- scaling_law(risk), "2 rows", class = "horizonrisk_warning_scaling")
  expect_equal(law$exponent, 0.5)
  expect_identical(law$exponent_se, NA_real_)
  expect_error(scaling_law(risk[1, ]), "two or more", class = "horizonrisk_error_argument")
  expect_error(scaling_law(risk["var"]), "horizon", class = "horizonrisk_error_argument")
  expect_error(scaling_law(normal_model()), class = "horizonrisk_error_argument")
})

test_that("scale_risk() is the power rule", {
  expect_equal(scale_risk(0.02, c(1, 4, 9)), c(0.02, 0.04, 0.06))
  expect_equal(scale_risk(c(1, 2), 8, index = c(3, 1)), c(2, 16))
  expect_error(scale_risk(1:2, 1:3), "length", class = "horizonrisk_error_argument")
  expect_error(scale_risk(-0.02, 10), "var", class = "horizonrisk_error_argument")
  expect_error(scale_risk(0, 10, 1e-9), "index", class = "horizonrisk_error_argument")
})

pareto_returns <- function(index) {
  size <- 0.005 * ppoints(4000)^(-1 / index)
  withr::with_seed(1, sample(c(-size, rep_len(c(0.004, 0.008, 0.012), 4000))))
}

test_that("tail_index() finds a Pareto index in the losses, in any units", {
  returns <- pareto_returns(3)
  expect_equal(tail_index(returns, units = "decimal"), 3, tolerance = 0.01)
  expect_equal(tail_index(100 * returns, units = "percent"), tail_index(returns, units = "decimal"))

  both <- data.frame(asset = rep(c("a", "b"), each = 8000), ret = c(returns, pareto_returns(5)))
  expect_equal(tail_index(both, units = "decimal"), c(a = 3, b = 5), tolerance = 0.01)
  expect_error(tail_index(returns[1:50], units = "decimal"), class = "horizonrisk_error_data")
})
