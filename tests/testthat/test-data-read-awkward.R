awkward <- function(name, ...) {
  quietly(read_market_data(shared_file("data", "awkward", paste0(name, ".csv")), ...))
}

# The 1% VaR in percent, to the three digits that are known.
rounded_var <- function(data, horizon) {
  signif(100 * horizon_risk(quietly(fit_auto(data)), horizon, 0.01)$var, 3)
}

test_that("awkward files give their known risk", {
  expect_equal(rounded_var(awkward("close_first"), 1), 9.54, tolerance = 2e-3)
  expect_equal(rounded_var(awkward("title_over_prices"), 10), c(13.9, 6.36), tolerance = 5e-3)
  expect_equal(rounded_var(awkward("crsp_prices"), 10), 13.9)
  expect_equal(rounded_var(awkward("crsp_with_returns"), 10), 13.9)
  stale <- with_data_warning(awkward("stale_end"), "stale", "30 rows, from 2024-03-11")
  expect_equal(rounded_var(stale, 10), 8.13, tolerance = 5e-3)
})

test_that("awkward files give their columns, assets and days", {
  expect_identical(awkward("korean")$price[[600]], 39610)
  expect_equal(awkward("title_over_returns")$ret[c(1, 601)], c(-0.0063, -0.0034))
  expect_identical(unique(awkward("numeric_codes")$asset)[[1]], "111111")
  pegged <- with_data_warning(awkward("pegged_column"), "stale", "PEG")
  expect_identical(unique(pegged$asset), c("AAA", "PEG", "CCC"))
  expect_identical(nrow(with_data_warning(awkward("two_tables"), "tables", "Second")), 1200L)
  monthly <- with_data_warning(awkward("monthly_tables"), "tables", "by year")
  expect_data_error(fit_data(monthly), "frequency", "monthly")
  expect_identical(data_days_per_year(awkward("seven_day_week")), 365)
  expect_setequal(weekday_number(awkward("daily_utc_stamps", tz = "Pacific/Auckland")$time), 1:5)
})

test_that("awkward files that are no prices say so", {
  with_data_warning(awkward("variance_named_price"), "untradable", "unlike a price")
  with_data_warning(awkward("yields"), "untradable", "rates")
  with_data_warning(awkward("variance_times_100"), "units", "100")
  expect_warning(with_data_warning(awkward("negative_price"), "negative", "04-05"), "3 missing")
})
