test_that("a table prints in the paper's layout, with the largest difference", {
  table <- paper_table("realized", 6)
  table$value <- table$published * ifelse(table$published == 33.576, 1.25, 1)
  lines <- capture.output(print(table))
  expect_match(lines, "^model +AR +HAR +FI$", all = FALSE)
  expect_length(grep("^21 +21.269 +15.851 +16.720 +8.124 +17.689 +10.353$", lines), 2)
  expect_match(lines, "25% (horizon 63, model HAR, statistic sd)", fixed = TRUE, all = FALSE)
})

test_that("a table that has been cut or stacked still prints", {
  table <- paper_table("realized", 6)
  expect_output(print(table[table$model == "fi", ]), "Largest difference")
  expect_output(print(table[c("model", "value")]), "tibble")
  expect_output(print(table[0, ]), "tibble")
  expect_output(print(rbind(table, table)), "tibble")
  table$published <- NA_real_
  expect_no_match(capture.output(print(table)), "Largest")
})
