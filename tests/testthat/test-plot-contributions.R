bar_lengths <- function(plot) {
  bars <- ggplot2::layer_data(plot)
  bars$xmin + bars$xmax
}

test_that("many positions are drawn as the largest, and the sum of the rest", {
  model <- quiet_book(made_up_prices(30, 250), amounts = c(1:24, -(1:6)))
  parts <- risk_contributions(model, 1, 0.05)
  plot <- autoplot(parts, type = "es", n = 5)
  sorted <- sort(parts$es_contribution, decreasing = TRUE)
  expect_setequal(bar_lengths(plot), sorted[1:5])
  expect_match(levels(plot$data$.panel), paste("25 others, with", signif(sum(sorted[-(1:5)]), 3)))
  expect_setequal(ggplot2::layer_data(autoplot(parts, n = Inf), 3)$x, parts$var_alone)
})

test_that("stacked results get panels of their own, unless their units differ", {
  parts <- risk_contributions(european_book(), 1)
  bars <- bar_lengths(autoplot(rbind(parts, parts)))
  expect_equal(sort(bars), sort(rep(parts$var_contribution, 2)))
  shares <- risk_contributions(quiet_book(EuStockMarkets, c(DAX = 1)), 1)
  expect_error(autoplot(rbind(parts, shares)), "stacks money")
  expect_error(autoplot(parts[-1]), "asset")
})

test_that("a liquidation's three figures are drawn", {
  risk <- liquidation_risk(european_book(), 5, tolerance = 0.05)
  expect_setequal(bar_lengths(autoplot(risk)), c(risk$var, risk$es, risk$es_sqrt))
})
