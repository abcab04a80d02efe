test_that("a drift that looks annual or in percent gives a warning in every family", {
  spx <- example_spx[1:600, ]
  makers <- list(
    function(drift) garch_model(2e-6, 0.08, 0.9, drift = drift),
    function(drift) garch_model(0.02, 0.08, 0.9, drift = 100 * drift, units = "percent"),
    function(drift) ar_model(-9, 0.8, 0.5, drift = drift),
    function(drift) fit_garch(spx, drift = drift),
    function(drift) fit_har(spx, drift = drift)
  )
  for (make in makers) {
    expect_warning(make(0.05), "1260%", class = "horizonrisk_warning_units")
    expect_equal(expect_silent(make(5e-4))$parameters$drift, 5e-4)
  }
})
