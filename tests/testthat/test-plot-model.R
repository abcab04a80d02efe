test_that("a fit shows its volatility over what happened", {
  data <- example_data()[2:301, ]
  fit <- fit_ar(data)
  layers <- drawn_layers(autoplot(fit))
  expect_equal(layers[[1]]$ymax, abs(data$ret))
  expect_equal(layers[[2]]$y, augment(fit)$.volatility[-1])
  expect_setequal(
    drawn_layers(autoplot(fit, type = "residuals"))[[2]]$y, residuals(fit, standardize = TRUE)[-1]
  )

  undated <- quietly(fit_ar(data$rv))
  expect_equal(drawn_layers(autoplot(undated))[[1]]$ymax, sqrt(data$rv))
  panel <- new_panel(list(a = fit, b = fit), NULL)
  expect_length(unique(drawn_layers(autoplot(panel))[[2]]$PANEL), 2)
})

test_that("a model from parameters shows its risk", {
  model <- normal_model()
  expect_true(all(horizon_risk(model)$var %in% drawn_layers(autoplot(model))[[1]]$y))
  expect_error(autoplot(model, type = "residuals"), class = "horizonrisk_error_unsupported")
})
