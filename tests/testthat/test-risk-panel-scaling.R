scaling_models <- lapply(
  c(a = 0.7, b = 0.8, c = 0.86, d = 0.9, e = 0.96),
  function(phi) ar_model(mu = -9.5, phi = phi, omega = 0.4)
)
scaling_horizon <- c(1, 5, 21, 63)

test_that("the regression is lm()'s, with errors clustered by asset", {
  law <- panel_scaling_law(scaling_models, horizon = scaling_horizon, alpha = 0.05)
  risk <- horizon_risk(scaling_models, scaling_horizon, 0.05)
  lambda <- rep(c(0.7, 0.8, 0.86, 0.9, 0.96), each = 4)
  daily <- rep(risk$var[risk$horizon == 1], each = 4)
  departure <- log(risk$var) - log(risk$horizon) / 2 - log(daily)
  reference <- lm(departure ~ log(risk$horizon) * lambda)
  design <- model.matrix(reference)
  bread <- solve(crossprod(design))
  within_asset <- outer(risk$model, risk$model, "==") * tcrossprod(residuals(reference))
  covariance <- 5 / 4 * 19 / 16 * bread %*% t(design) %*% within_asset %*% design %*% bread

  terms <- tidy(law)
  expect_equal(terms$estimate, unname(coef(reference)))
  expect_equal(terms$std.error, unname(sqrt(diag(covariance))))
  expect_equal(law$exponent, 0.5 + terms$estimate[[2]] + terms$estimate[[4]] * unique(lambda))
  weights <- c(0, 1, 0, 0.96)
  expect_equal(law$exponent_se[[5]], sqrt(drop(weights %*% covariance %*% weights)))
  expect_equal(law$own_exponent[[1]], coef(lm(log(var) ~ log(horizon), risk[1:4, ]))[[2]])
  expect_gt(terms$estimate[[4]], 0)
})

test_that("panels and lists of them give one regression each, which print and plot", {
  garch <- lapply(c(x = 0.8, y = 0.85, z = 0.88), function(beta) garch_model(2e-6, 0.1, beta))
  law <- panel_scaling_law(
    list(ar = new_panel(scaling_models, NULL), garch = garch),
    horizon = scaling_horizon
  )
  expect_identical(law$asset, c(rep(letters[1:5], 2), rep(c("x", "y", "z"), 2)))
  expect_equal(law$persistence[11:13], c(0.9, 0.95, 0.98))
  expect_identical(nrow(tidy(law)), 16L)
  expect_output(print(law), "clustered by asset")
  expect_output(print(law[c("asset", "exponent")]), "exponent")
  expect_equal(sort(ggplot2::layer_data(autoplot(law), 4)$y), sort(law$own_exponent))
})

test_that("what cannot be regressed is refused", {
  refused <- function(models, text, horizon = c(1, 5)) {
    expect_error(panel_scaling_law(models, horizon = horizon), text, class = "horizonrisk_error")
  }
  refused(scaling_models[[1]], "panel")
  refused(scaling_models[1:2], "at least 3")
  refused(scaling_models[c(1, 1, 1)], "same persistence")
  refused(scaling_models, "two different", horizon = 5)
  refused(rep(list(jump_model(0.2, 0.1, 0.8)), 3), "persistence")
  expect_warning(
    panel_scaling_law(c(scaling_models, list(garch_model(2e-6, 0.1, 0.88))), horizon = c(1, 5)),
    "mixes",
    class = "horizonrisk_warning_scaling"
  )
})
