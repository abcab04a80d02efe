jump_figure_data <- function(number) paper_figure("jump", number)$data
rises <- function(x) all(diff(x) > 0)

test_that("every figure draws without complaint", {
  withr::local_pdf(NULL)
  for (number in 1:6) expect_silent(ggplot2::ggplotGrob(paper_figure("jump", number)))
})

test_that("Figure 1: the rule does worse with the horizon and the crash rate, up to ruin", {
  figure <- paper_figure("jump", 1)
  risk <- figure$data[figure$data$horizon > 1, ]
  expect_true(all(risk$ratio > 1))
  expect_true(all(tapply(risk$ratio, risk$crash_years, rises)))
  expect_true(all(tapply(-risk$ratio, risk$horizon, rises)))
  expect_close(ggplot2::layer_data(figure, 3)$xintercept, ruin_horizon(1 / c(10, 20), 0.01), 1e-6)
})

test_that("Figure 2: at ten days all losses above a quarter give the same ratio", {
  risk <- jump_figure_data(2)
  large <- risk[risk$loss >= 0.25, ]
  expect_lt(max(tapply(large$ratio, large$crash_years, function(x) diff(range(x)))), 1e-6)
  expect_equal(risk$ratio[risk$loss == 0], rep(1, 5))
  expect_gt(min(large$ratio), 1.01)
})

test_that("Figure 3: losing a quarter is like ruin for 40 days, but not for 60", {
  risk <- jump_figure_data(3)
  quarter <- risk[risk$recovery == 0.75, ]
  gap <- risk$ratio[risk$recovery == 0] / quarter$ratio - 1
  expect_lt(max(abs(gap[quarter$horizon <= 40])), 0.01)
  expect_gt(gap[quarter$horizon == 60], 0.15)
})

test_that("Figure 4: the critical drift rises, and passes the index's after six days", {
  drifts <- jump_figure_data(4)
  expect_setequal(drifts$alpha, c(0.01, 1 / 250))
  expect_true(all(tapply(drifts$drift, drifts$alpha, rises)))
  text <- drifts[drifts$alpha == 0.01, ]
  expect_equal(round(approx(text$drift, text$horizon, 0.0548)$y, 1), 6.2)
})

test_that("Figure 5: drift lowers the ratio, which dips below one when crashes are rare", {
  risk <- jump_figure_data(5)
  risk <- risk[risk$view == levels(risk$view)[[1]], ]
  expect_true(all((risk$ratio < jump_figure_data(1)$ratio)[risk$horizon > 1]))
  lowest <- vapply(split(risk, risk$crash_years), function(x) x$horizon[which.min(x$ratio)], 0)
  expect_true(rises(lowest))
  expect_lt(abs(lowest[["50"]] - 10), 2)
  expect_gt(min(risk$ratio), 0.99)
  expect_true(all(risk$ratio[risk$horizon == 60] > 1))
})

test_that("Figure 6: at ten days the biases cancel for a crash about every 30 years", {
  risk <- jump_figure_data(6)
  risk <- risk[risk$drift > 0, ]
  expect_true(rises(-risk$ratio))
  expect_equal(round(approx(risk$ratio, risk$crash_years, 1)$y), 30)
  expect_lt(max(abs(risk$ratio[risk$crash_years >= 25] - 1)), 0.01)
})
