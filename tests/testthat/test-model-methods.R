sample_days <- function() example_data()[2:801, ]

test_that("the methods of an AR fit agree with lm()", {
  data <- sample_days()
  fit <- fit_ar(data)
  h <- log(data$rv)
  line <- lm(h[-1] ~ h[-800])
  expect_equal(nobs(fit), 799)
  expect_equal(residuals(fit), c(NA, unname(residuals(line))))
  expect_equal(fitted(fit), c(NA, unname(fitted(line))))
  expect_equal(c(AIC(fit), BIC(fit)), c(AIC(line), BIC(line)), tolerance = 1e-5)
  expect_equal(c(glance(fit)$AIC, glance(fit)$BIC), c(AIC(fit), BIC(fit)))
  expect_equal(glance(fit)$persistence, coef(line)[[2]])

  slope <- tidy(fit, conf.int = TRUE, conf.level = 0.9)[2, ]
  expect_equal(slope$term, "phi1")
  expect_equal(unlist(slope[2:4]), coef(summary(line))[2, 1:3], ignore_attr = TRUE)
  expect_equal(unlist(slope[6:7]), confint.default(line, level = 0.9)[2, ], ignore_attr = TRUE)
})

test_that("percent units scale estimates and their errors alike", {
  fit <- fit_garch(sample_days())
  slope <- c(100, 1e4, 1, 1)
  expect_equal(coef(fit, units = "percent"), coef(fit) * slope)
  expect_equal(vcov(fit, units = "percent"), vcov(fit) * outer(slope, slope))
  expect_equal(tidy(fit, units = "percent")$std.error, unname(sqrt(diag(vcov(fit)))) * slope)
  expect_equal(summary(fit)$coefficients, tidy(fit, units = "percent"))
})

test_that("augment() lines the fit up with its data", {
  data <- sample_days()
  fit <- fit_garch(data)
  rows <- augment(fit)
  expect_equal(rows$time, data$time)
  expect_equal(rows$.fitted + rows$.resid, data$ret)
  expect_equal(sum(dnorm(rows$.resid, sd = rows$.volatility, log = TRUE)), c(logLik(fit)))
  expect_equal(residuals(fit, standardize = TRUE), rows$.resid / rows$.volatility)
  expect_equal(sd(augment(fit_har(data))$.std.resid, na.rm = TRUE), 1, tolerance = 1e-3)
})

test_that("a model from parameters has coefficients and no more", {
  model <- garch_model(1e-5, 0.1, 0.8)
  expect_equal(tidy(model)$std.error, rep(NA_real_, 4))
  expect_equal(glance(model)$logLik, NA_real_)
  expect_equal(glance(normal_model())$persistence, NA_real_)
  for (method in list(vcov, logLik, nobs, fitted, residuals, augment)) {
    expect_error(method(model), "not fitted", class = "horizonrisk_error_unsupported")
  }
  expect_error(logLik(fit_historical(sample_days())), class = "horizonrisk_error_unsupported")
  expect_error(coef(model, unit = "percent"), class = "horizonrisk_error_argument")
  expect_error(coef(model, units = "bp"), class = "horizonrisk_error_argument")
})

test_that("a panel answers for each asset", {
  fits <- list(a = fit_ar(sample_days()), b = fit_ar(sample_days()[1:400, ]))
  panel <- new_panel(fits, tibble::tibble(asset = "c", reason = "Too short."))
  expect_equal(coef(panel, units = "percent")["b", ], coef(fits$b, units = "percent"))
  expect_equal(nobs(panel), c(a = 799, b = 399))
  expect_equal(vcov(panel)$b, vcov(fits$b))
  expect_equal(residuals(panel)$b + fitted(panel)$b, residuals(fits$b) + fitted(fits$b))
  expect_equal(tidy(panel)[4:6, -1], tidy(fits$b))
  expect_equal(glance(panel)$asset, c("a", "b"))
  expect_equal(augment(panel)$asset, rep(c("a", "b"), c(800, 400)))
  expect_error(logLik(panel), "glance", class = "horizonrisk_error_unsupported")
  expect_match(printed(summary(panel)), "2 assets.*b +phi1.*Left out: c")
})

test_that("models print in percent units", {
  expect_match(printed(normal_model(0.015)), "Normal random walk.*sigma.*1.5.*Start: anywhere")
  fit <- fit_ar(sample_days())
  expect_match(printed(fit), "799 observations, 2000-01-04 to .*std. error")
  expect_match(printed(summary(fit)), "phi1 .*<0.0001.*logLik")
})
