test_that("the example is quiet, whole, and the same as its file", {
  data <- expect_silent(example_data())
  expect_named(data, c("time", "price", "ret", "rv"))
  expect_identical(format(range(data$time)), c("2000-01-03", "2020-06-03"))
  expect_identical(sum(is.na(data)), 1L)
  expect_identical(data$time[which.min(data$ret)], as.Date("2020-03-16"))
  file <- system.file("extdata", "sp500.csv", package = "horizonrisk")
  expect_equal(data$rv, utils::read.csv(file)$rv5)
})
