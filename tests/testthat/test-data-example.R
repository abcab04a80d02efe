test_that("the example is quiet, whole, and the same as its file", {
  data <- expect_silent(example_data())
  expect_named(data, c("time", "price", "ret", "rv"))
  expect_identical(format(range(data$time)), c("2000-01-03", "2020-06-03"))
  expect_identical(sum(is.na(data)), 1L)
  expect_identical(data$time[which.min(data$ret)], as.Date("2020-03-16"))
  file <- system.file("extdata", "sp500.csv", package = "horizonrisk")
  expect_equal(data$rv, utils::read.csv(file)$rv5)
})

test_that("editing the example in place does not change the next copy", {
  first <- example_data()$price[[1]]
  data.table::set(data.table::setDT(example_data()), 1L, "price", 1)
  expect_s3_class(example_data(), "horizonrisk_data")
  expect_identical(example_data()$price[[1]], first)
})
