test_that("assets more than a week apart are named", {
  dated <- function(asset, lag) data.frame(asset, as_of = as.Date("2020-03-20") - lag)
  expect_warning(
    warn_mixed_dates(dated(c("a", "{b}", "c"), c(0, 8, NA))), "{b} (2020-03-12)",
    fixed = TRUE, class = "horizonrisk_warning_dates"
  )
  expect_silent(warn_mixed_dates(dated(c("a", "b"), c(0, 7))))
  expect_silent(warn_mixed_dates(dated(c("a", "b", "a", "b"), c(0, 0, 90, 90))))
  expect_silent(warn_mixed_dates(dated(c("a", "b"), NA)))
})
