test_that("risk prints in percent, or as money", {
  expect_match(printed(horizon_risk(normal_model(), 1, 0.01)), "1% +2.30% +2.63% +2.30% +1.000")
  money <- printed(horizon_risk(normal_model(), 1, 0.01, loss = "log", value = 1e6))
  expect_match(money, "log loss on a position of 1,000,000")
  expect_match(money, "23,263 +26,652")
})

test_that("any part of a result still prints in its units", {
  risk <- horizon_risk(list("{a}" = normal_model()), value = 1e6)
  expect_match(printed(risk[1, c("model", "es")]), "{a}    26,295", fixed = TRUE)
  expect_match(printed(subset(risk, horizon > 999)), "No rows")
  expect_match(printed(risk[0]), "Risk by horizon")
  expect_match(printed(risk[NA_integer_, ]), "NA")
  risk$var <- "text"
  risk$extra <- as.list(1:14)
  expect_match(printed(risk), "text.*<list>")
})

test_that("a long table shows the familiar horizons until it is reordered", {
  risk <- horizon_risk(normal_model(), 1:252)
  expect_match(printed(risk), " 63 .* 126 .* 252 .*Showing 14 of 504")
  expect_match(printed(risk[order(-risk$var), ]), " 252 .* 251 .* 250 ")
  expect_length(capture.output(print(risk, n = Inf)), 508)
  expect_error(print(risk, n = -1), class = "horizonrisk_error_argument")
})

test_that("the other results print in percent", {
  garch <- garch_model(1e-5, 0.1, 0.8)
  expect_match(printed(return_quantile(normal_model(), 1, 0.01)), "1% +-2.33%")
  expect_match(printed(return_density(normal_model(), 1, at = 0)), "0.00% +39.89 +50%")
  expect_match(printed(variance_moments(garch, 10)), "percent squared.* 10.000")
  expect_match(printed(impulse_response(garch, 1)), "0.9 +1.9 +1.9")
  expect_match(printed(scaling_law(horizon_risk(normal_model()))), "loss = \"log\"")
  expect_match(printed(simulate(normal_model(), seed = 1, horizon = 1)), "-0.626% +1.000")
})

test_that("small and infinite figures stay readable", {
  expect_equal(format_percent(c(1.234e-6, Inf, NA)), c("0.000123%", "Inf", "NA"))
  expect_equal(format_money(c(2.345, 12.3)), c("2.345", "12.300"))
})
