# The sheets of this workbook hold the same three closes, each in another way.
workbook <- test_path("fixtures", "prices.xlsx")
expected <- data.frame(date = as.Date("2024-01-15") + 0:2, close = c(101.125, 102.375, 100.625))

test_that("dates may be cells, serials or text, under a title", {
  skip_if_not_installed("readxl")
  for (sheet in list(NULL, 2, "Dates", "Serials", "Text", "Lines")) {
    expect_prices(quietly(read_market_data(workbook, sheet = sheet)), expected)
  }
  expect_match(data_record(quietly(read_market_data(workbook)))$source, "sheet Dates")
})

test_that("a time of day may have its own column", {
  skip_if_not_installed("readxl")
  data <- quietly(read_market_data(workbook, sheet = "Bars"))
  expect_identical(format(data$time), paste0("2024-01-15 09:", c(30, 35, 40), ":00"))
})

test_that("a wrong sheet or a damaged workbook is an error", {
  skip_if_not_installed("readxl")
  for (sheet in list("Prices", 9, 1.5, NA, 1:2)) {
    expect_data_error(read_market_data(workbook, sheet = sheet), "argument", "Serials")
  }
  expect_data_error(read_market_data(workbook, sheet = "Notes"), "empty")
  path <- withr::local_tempfile(fileext = ".xlsx")
  writeBin(readBin(workbook, "raw", 900), path)
  expect_data_error(read_market_data(path), "file", "damaged")
})
