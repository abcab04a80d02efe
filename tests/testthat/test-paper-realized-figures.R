# The first lines that a figure draws, as curve(model, panel), each in order of x.
figure_curves <- function(number, ...) {
  plot <- paper_figure("realized", number, ...)
  built <- ggplot2::ggplot_build(plot)
  is_line <- vapply(plot$layers, function(layer) inherits(layer$geom, "GeomLine"), NA)
  lines <- built$data[[which(is_line)[[1]]]]
  function(model, panel = 1) {
    colour <- risk_colours[[match(model, c("AR", "HAR", "FI"))]]
    lines[lines$colour == colour & lines$PANEL == panel, ]
  }
}

at_day <- function(curve, day, panel = 1) {
  vapply(c(AR = "AR", HAR = "HAR", FI = "FI"), function(model) curve(model, panel)$y[[day]], 0)
}

test_that("Figure 1: AR responds most at first, and the fractional model longest", {
  curve <- figure_curves(1)
  expect_named(which.max(at_day(curve, 5)), "AR")
  expect_named(sort(at_day(curve, 252)), c("AR", "HAR", "FI"))
})

test_that("Figure 2: AR's density is the flattest at a month and the sharpest at a year", {
  curve <- figure_curves(2)
  peaks <- function(panel) sapply(c("AR", "HAR", "FI"), function(model) max(curve(model, panel)$y))
  expect_lt(max(peaks(1)) / min(peaks(1)), 1.1)
  expect_named(which.min(peaks(3)), "AR")
  expect_named(which.max(peaks(6)), "AR")
})

test_that("Figures 3 to 5: AR's moments level off or fall, and the fractional model's rise", {
  for (number in 3:5) {
    curve <- figure_curves(number)
    expect_lt(curve("AR")$y[[252]] / curve("AR")$y[[63]], 1.04)
    expect_lte(which.max(curve("AR", 2)$y), 21)
    expect_gt(min(diff(curve("FI")$y)), 0)
    expect_named(which.max(at_day(curve, 252)), "FI")
    expect_named(sort(at_day(curve, 252, 2)), c("AR", "HAR", "FI"))
  }
})

test_that("Figure 6: the AR ratio peaks near one month, and the models straddle 1 at a year", {
  curve <- figure_curves(6)
  expect_true(which.max(curve("AR")$y) %in% 10:30)
  expect_equal(max(curve("AR")$y), 1.15, tolerance = 0.01)
  table_9 <- c(32.310 / 2.124, 33.075 / 2.080, 34.970 / 2.083) / sqrt(252)
  expect_close(at_day(curve, 252), table_9, 0.01)
  expect_gt(min(at_day(curve, 252, 2)), 1)
})

test_that("Figure 7: for the least persistent stock the rule overstates one-year VaR", {
  curve <- figure_curves(7)
  expect_lt(max(at_day(curve, 252)), 0.92)
  expect_lt(max(at_day(curve, 252, 2)), 1)
})

test_that("Figure 8: for the most persistent stock only the fractional model ends above 1", {
  curve <- figure_curves(8)
  expect_equal(at_day(curve, 252) > 1, c(AR = FALSE, HAR = FALSE, FI = TRUE))
  expect_gt(at_day(curve, 252)[["FI"]], 1.1)
  expect_gt(max(curve("AR")$y), 1.17)
})

test_that("Figures 9 and 10: the rule overstates from a high state and understates from a low", {
  high <- figure_curves(9)
  low <- figure_curves(10)
  expect_lt(max(at_day(high, 252)), 0.96)
  # At 5%, Table 13 puts the fractional model within the paper's sampling error of 1.
  table_13 <- c(23.839 / 1.833, 24.925 / 1.883, 30.086 / 1.906) / sqrt(252)
  expect_close(at_day(high, 252, 2), table_13, 0.01)
  for (panel in 1:2) {
    expect_named(which.min(at_day(high, 252, panel)), "AR")
    expect_gt(min(at_day(low, 252, panel)), 1.15)
    expect_named(which.max(at_day(low, 63, panel)), "AR")
  }
})

test_that("the figures of the index can be drawn for other data", {
  spx <- example_spx
  phi <- coef(fit_ar(spx))[["phi1"]]
  expect_equal(figure_curves(1, data = spx)("AR")$y, cumsum(phi^(0:252))[-1] / 1:252)
  expect_match(paper_figure("realized", 3, data = spx)$labels$subtitle, "2000-01-03")
})
