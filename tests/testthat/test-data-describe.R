test_that("moments match their definitions", {
  data <- example_data()
  described <- describe_data(data)
  expect_identical(described$variable, c("ret", "standardized", "rv", "log_rv"))
  expect_identical(described$n, c(5121L, 5121L, 5122L, 5122L))
  expect_equal(described$sd[2], stats::sd(data$ret / sqrt(data$rv), na.rm = TRUE))
  expect_equal(described$autocorrelation[4], stats::acf(log(data$rv), plot = FALSE)$acf[2])
  # A two-point law with p = 1/4 has skewness 2 / sqrt(3) and kurtosis 7 / 3.
  two_point <- describe_data(c(3, -1, -1, -1), units = "percent")
  expect_equal(c(two_point$skewness, two_point$kurtosis), c(2 / sqrt(3), 7 / 3))
})

test_that("assets get their own rows, and undefined moments are NA", {
  expect_identical(quietly(describe_data(EuStockMarkets))$asset, colnames(EuStockMarkets))
  single <- unlist(describe_data(data.frame(price = 5))[-(1:2)])
  expect_true(all(is.na(single) & !is.nan(single)))
})
