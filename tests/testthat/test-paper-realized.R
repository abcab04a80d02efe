relative_gaps <- function(numbers) {
  unlist(lapply(numbers, function(number) {
    table <- paper_table("realized", number)
    abs(table$value / table$published - 1)
  }))
}

test_that("Tables 6 to 8 match the paper's simulated moments", {
  gaps <- relative_gaps(6:8)
  expect_length(gaps, 108)
  expect_lte(max(gaps), 0.035)
  expect_lte(median(gaps), 0.005)
})

test_that("Tables 9 and 11 to 14 match the paper's VaR", {
  gaps <- relative_gaps(c(9, 11:14))
  expect_length(gaps, 180)
  expect_lte(max(gaps), 0.006)
})

test_that("Table 10 matches the slopes, and gives those of the log loss", {
  table <- paper_table("realized", 10)
  gaps <- abs(table$value - table$published)
  expect_length(gaps[table$statistic == "exponent"], 3)
  expect_lte(max(gaps[table$statistic == "exponent"]), 0.002)
  expect_lte(max(gaps[table$statistic == "intercept"]), 0.01)
  note <- attr(table, "note")
  slopes <- as.double(regmatches(note, gregexpr("0[.][0-9]+", note))[[1]])
  expect_close(slopes, c(0.497, 0.552, 0.560), 0.003)
})
