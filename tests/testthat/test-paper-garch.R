drawn_series <- function(number, by) {
  lines <- ggplot2::layer_data(paper_figure("garch", number))
  unname(split(lines$y, lines[[by]]))
}

test_that("figure 1 shows 9,000 days of clustered volatility around a variance of 20", {
  series <- drawn_series(1, "PANEL")
  expect_equal(lengths(series), c(9000, 9000))
  expect_equal(stats::var(100 * series[[1]]), 20, tolerance = 0.1)
  expect_equal(stats::sd(series[[1]] / series[[2]]), 1, tolerance = 0.03)
  expect_gt(stats::acf(series[[1]]^2, plot = FALSE)$acf[[2]], 0.1)
  expect_gt(max(series[[2]]) / min(series[[2]]), 3)
})

test_that("scaling is right on average, but magnifies the swings that aggregation damps", {
  daily <- drawn_series(1, "PANEL")[[2]]
  swings <- vapply(2:3, function(number) {
    series <- drawn_series(number, "group")
    scaled <- series[[1]]
    actual <- series[[2]]
    expect_equal(scaled[-(1:500)], sqrt(c(10, 90)[number - 1]) * daily[-(1:500)])
    expect_equal(mean(scaled^2) / mean(actual^2), 1, tolerance = 0.1)
    expect_gt(min(mean(scaled > actual), mean(scaled < actual)), 0.2)
    c(scaled = stats::sd(scaled), actual = stats::sd(actual))
  }, numeric(2))
  expect_gt(swings["scaled", 1] / swings["actual", 1], 1.5)
  expect_gt(swings["scaled", 2] / swings["actual", 2], 15)
  expect_lt(swings["actual", 2], swings["actual", 1])
})

test_that("the figures neither depend on nor disturb the user's random numbers", {
  withr::local_preserve_seed()
  kinds <- RNGkind()
  withr::defer(RNGkind(kinds[[1]]))
  set.seed(1, kind = "L'Ecuyer-CMRG")
  before <- .Random.seed
  path <- garch_paper_path()
  expect_identical(.Random.seed, before)

  rm(".Random.seed", envir = globalenv())
  paper_figure("garch", 2)
  expect_false(exists(".Random.seed", envir = globalenv()))
  expect_identical(RNGkind()[[1]], "L'Ecuyer-CMRG")

  set.seed(2, kind = "Mersenne-Twister")
  expect_identical(garch_paper_path(), path)
})
