test_that("the words follow the direction of the figures", {
  expect_match(rule_words(1.3), "understates .* 30% higher")
  expect_match(rule_words(0.8), "overstates .* 20% lower")
  expect_match(rule_words(1.02), "within 5%")
  expect_match(rule_words(NA), "cannot")
  expect_match(cause_words(list(volatility = 1.2, shape = 1))$Volatility, "rise")
  expect_match(cause_words(list(volatility = 0.8, shape = 1))$Volatility, "fall")
  expect_equal(signed_change(c(1.204, 0.999, 0.5, NaN)), c("+20%", "0%", "-50%", "n/a"))
  expect_equal(level_words(c(0, 0.5, 1)), c("very calm", "ordinary", "stressed"))
})

test_that("a backtest too short to tell is not called a pass", {
  scores <- data.frame(
    alpha = 0.01, rate = c(0.03, 0.001, 0.012, 0), p_kupiec = c(0.01, 0.01, 0.5, 0.5),
    too_short = c(FALSE, FALSE, FALSE, TRUE)
  )
  expect_equal(verdict_words(scores), c("Too many", "Too few", "In line", "Too early to tell"))
})

test_that("money is rounded to three digits", {
  brief <- list(value = 1e6, currency = "$")
  expect_equal(report_money(c(0.08614, -0.01), brief), c("$86,100", "-$10,000"))
  expect_equal(report_money(-0.01, list(currency = "EUR", value = 1e6)), "EUR -10,000")
})
