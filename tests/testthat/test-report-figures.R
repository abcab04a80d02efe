test_that("a name that a spreadsheet would change is marked as text, and no other", {
  changed <- c(
    "=1+1", "+A1", "-B", "@SUM(A1)", " =A1", "0700", "7203", "1E5", "1-2", "2024-03-01", "(100)",
    "$5", "MAR26", "Sept2", "Dec 25", "oct-24", "M\u00e4r 24", "TRUE", "false"
  )
  expect_equal(keep_as_text(changed), paste0("'", changed))
  kept <- c("SPY", "BRK.B", "N225", "MAR", "Nestl\u00e9", "\u817e\u8baf", "US equity")
  expect_equal(keep_as_text(kept), kept)
  expect_equal(keep_as_text("\t=A1"), "' =A1")
})

test_that("the file reads back whole, whatever the names and the decimal mark", {
  withr::local_options(OutDec = ",")
  rows <- vctrs::data_frame(
    asset = c("a,\"b\"", NA), group = c(NA, "caf\u00e9"), share = c(-0.0123456789, NA),
    amount = c(123456789.12, 1e-7)
  )
  text <- figures_csv(rows)
  expect_true(startsWith(text, "\ufeff"))
  read <- utils::read.csv(text = substring(text, 2), na.strings = "", encoding = "UTF-8")
  expect_equal(read, rows, tolerance = 1e-12)
  expect_true(startsWith(figures_csv(rows[1, ]), "asset,"))
})
