test_that("each known measure has a panel, in percent", {
  data <- example_data()[1:100, ]
  drawn <- ggplot2::layer_data(autoplot(data))
  expected <- list(data$price, 100 * data$ret, 100 * sqrt(data$rv))
  expect_equal(unname(split(drawn$y, drawn$PANEL)), expected)
  expect_equal(nlevels(ggplot2::layer_data(autoplot(data["rv"]))$PANEL), 1)
  expect_error(autoplot(data, colour = "red"), class = "horizonrisk_error_argument")
})

test_that("a few assets share panels, and many have their own", {
  few <- ggplot2::layer_data(autoplot(tidy_quietly(EuStockMarkets[1:50, ])))
  expect_length(unique(few$colour), 4)
  many <- ggplot2::layer_data(autoplot(tidy_quietly(unname(EuStockMarkets[1:50, c(1:4, 1:2)]))))
  expect_equal(nlevels(many$PANEL), 6)
})

test_that("a long series is thinned without losing its extremes", {
  ret <- withr::with_seed(1, stats::rnorm(5e4, sd = 0.01))
  drawn <- ggplot2::layer_data(autoplot(tidy_quietly(ret)))
  expect_lte(nrow(drawn), 5000)
  expect_equal(range(drawn$y), 100 * range(ret))
})
