test_that("both tables match the paper to the printed digit", {
  for (number in 1:2) {
    table <- paper_table("jump", number)
    expect_identical(nrow(table), c(30L, 18L)[[number]])
    expect_equal(round(table$value, ifelse(table$statistic == "ratio", 2, 1)), table$published)
  }
})

test_that("the crash size in Table 2's caption does not give its numbers", {
  table <- paper_table("jump", 2, recovery = 0.75)
  expect_equal(round(table$value[table$horizon == 60 & table$statistic == "var"], 1), 220)
  expect_error(paper_table("jump", 2, recovery = 2), class = "horizonrisk_error_argument")
})
