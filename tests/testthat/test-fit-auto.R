test_that("the choice follows the data, and is stated", {
  data <- example_data()[2:1200, ]
  expect_message(fit <- fit_auto(data), "HAR with overnight", class = "horizonrisk_message_auto")
  expect_identical(fit, fit_har(data))

  returns <- data[c("time", "ret")]
  expect_message(fit <- fit_auto(returns, drift = "sample"), "GARCH")
  expected <- fit_garch(returns, asymmetric = TRUE, innovations = "empirical", drift = "sample")
  expect_identical(fit, expected)
  from_percent <- coef(quietly(fit_auto(100 * data$ret)))
  expect_equal(from_percent, coef(expected), tolerance = 1e-5)
  # `omega` is too small to show in a mean difference.
  expect_equal(from_percent[["omega"]] / coef(expected)[["omega"]], 1, tolerance = 1e-5)

  expect_message(fit <- fit_auto(data[c("time", "rv")]), "understates")
  expect_s3_class(fit, "horizonrisk_har")
})

test_that("realized variance that is patchy or out of date is not used", {
  data <- example_data()[2:1001, ]
  without <- function(rows) replace(data, "rv", list(replace(data$rv, rows, NA)))
  expect_identical(choose_model(without(1:100)), "har")
  expect_identical(choose_model(without(1:300)), "garch")
  expect_identical(choose_model(without(991:1000)), "garch")
})

test_that("each asset gets its own choice", {
  one <- example_data()[2:1001, c("time", "ret", "rv")]
  table <- vctrs::vec_rbind(a = one, b = one, c = one[c("time", "ret")], .names_to = "asset")
  run <- evaluate_promise(fit_auto(suppressWarnings(quietly(market_data(table)))))
  expect_length(run$messages, 2)
  families <- vapply(run$result$models, function(model) class(model)[[1]], "")
  expect_identical(unname(families), paste0("horizonrisk_", c("har", "har", "garch")))
})

test_that("errors name fit_auto()", {
  error <- expect_error(fit_auto(example_data()[1:10, ]), class = "horizonrisk_error")
  expect_identical(error$call[[1]], quote(fit_auto))
  expect_error(fit_auto(example_data(), drift = "mean"), "drift", class = "horizonrisk_error")
})
