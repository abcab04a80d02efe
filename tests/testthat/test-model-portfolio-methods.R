test_that("each asset's figures are those of its own multiscale fit", {
  prices <- made_up_prices(2)
  prices$B[1:200] <- NA
  model <- quiet_book(prices, c(A = 0.5, B = 0.5))
  singles <- quietly(fit_multiscale(prices, input = "close"))
  expect_equal(coef(model, units = "percent"), coef(singles, units = "percent"), tolerance = 1e-5)
  expect_equal(tidy(model, conf.int = TRUE), tidy(singles, conf.int = TRUE), tolerance = 1e-4)
  rows <- augment(model)
  expected <- augment(singles)
  expected <- expected[!is.na(expected$ret), names(rows)]
  expect_equal(rows[1:5], expected[1:5])
  expect_equal(residuals(model) + fitted(model), model$fit$returns)
  expect_equal(colMeans(residuals(model, standardize = TRUE)^2, TRUE), c(A = 1, B = 1))
  expect_identical(glance(model)$nobs, 599L)
})

test_that("a book prints its positions, the largest first when they are many", {
  expect_snapshot(print(european_book(), n = 2))
  shown <- utils::capture.output(summary(european_book(rebalance = "daily", drift = "sample")))
  for (text in c("rebalanced daily", "sample mean", "Correlations", "-2,000,000")) {
    expect_match(shown, text, all = FALSE)
  }
})

test_that("what a book cannot answer is refused", {
  model <- european_book()
  questions <- list(
    vcov, logLik, persistence, function(x) variance_moments(x, 10),
    function(x) variance_density(x, 10), function(x) impulse_response(x, 10),
    function(x) with_state(x, variance = 1e-4), function(x) with_state(x, quantile = 0.9),
    function(x) horizon_risk(x, 10, level = 0.9)
  )
  for (ask in questions) expect_error(ask(model), class = "horizonrisk_error_unsupported")
})
