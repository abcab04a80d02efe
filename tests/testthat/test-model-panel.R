test_that("a panel holds each asset's own fit, and one bad asset is left out", {
  data <- garch_assets(c(a = 300, "{b}" = 20, c = 200))
  expect_warning(panel <- fit_historical(data), "{b}", fixed = TRUE)
  expect_named(panel$models, c("a", "c"))
  expect_identical(panel$models$c, fit_historical(data[data$asset == "c", ]))
  expect_match(panel$failures$reason, "at least 100 returns")
  expect_warning(risk <- horizon_risk(panel, 1, 0.01), class = "horizonrisk_warning_dates")
  expect_identical(risk$asset, c("a", "c"))
  expect_output(print(panel), "for 2 assets.*Left out 1 asset")
  expect_output(print(panel, n = 1), "and 1 more")
})

test_that("any error is survived, unless every asset has one", {
  assets <- list(a = 1, b = "text", c = 4)
  expect_warning(roots <- map_assets(assets, sqrt, NULL), class = "horizonrisk_warning_asset")
  expect_identical(roots$values, list(a = 1, c = 2))
  expect_error(
    fit_historical(garch_assets(c(a = 50, b = 60))), "no asset",
    class = "horizonrisk_error_short"
  )
})

test_that("a warning or message that many assets raise is given once, with its class", {
  assets <- as.list(rlang::set_names(letters))
  noisy <- function(letter) {
    inform_risk("Looking at {letter}.", class = "look")
    if (letter > "b") warn_risk("Doubt about {letter}.", class = "doubt")
    letter
  }
  run <- evaluate_promise(map_assets(assets, noisy, NULL))
  expect_length(run$messages, 1)
  expect_length(run$warnings, 1)
  expect_match(run$warnings, "c: Doubt about c.*d, e, f, g, h and 18 more")
  expect_warning(quietly(map_assets(assets, noisy, NULL)), class = "horizonrisk_warning_doubt")
})
