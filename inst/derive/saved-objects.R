# Saves models and results as test fixtures, so that later versions are known to open them. Run it
# from the package's root, once for each format version. A saved file is never made again, because
# users' files are not.

library(horizonrisk)

spx <- example_data()
days <- spx[2001:2600, ] # 2008 to early 2010
two_periods <- market_data(data.frame(
  asset = rep(c("calm", "crisis"), each = 300),
  time = spx$time[c(1001:1300, 2101:2400)], ret = spx$ret[c(1001:1300, 2101:2400)]
), units = "decimal")
garch <- garch_model(2e-6, 0.08, 0.9)

models <- list(
  ar_fit = fit_ar(days),
  har_fit = fit_har(days),
  fi_fit = fit_fi(days),
  garch_normal_fit = fit_garch(days),
  garch_t_fit = fit_garch(days, innovations = "t"),
  garch_empirical_fit = fit_garch(days, innovations = "empirical", asymmetric = TRUE),
  garch_weekly_fit = fit_garch(spx[1501:2600, ], period = 5),
  jump_fit = fit_jump(days),
  historical_fit = fit_historical(days),
  crashes_fit = with_crashes(fit_har(days), intensity = 0.1, recovery = 0.8),
  panel_fit = fit_garch(two_periods),
  ar = ar_model(-9.5, 0.9, 0.4),
  har = har_model(-9.5, c(0.4, 0.35, 0.2), 0.5, leverage = -0.3),
  fi = with_state(fi_model(-9.5, 0.4, 0.5), variance = 2e-4),
  garch_normal = garch,
  garch_t = with_state(garch_model(2e-6, 0.03, 0.9, gamma = 0.1, df = 7), variance = 3e-4),
  jump = jump_model(0.15, 0.2, 0.75, drift = 0.05, jump_sd = 0.05),
  crashes = with_crashes(garch, intensity = 0.1, recovery = 0.8)
)
results <- list(
  data = days,
  risk = horizon_risk(models[c("har_fit", "garch_t_fit")], value = 1e6),
  backtest = backtest_risk(
    spx[1501:2600, ], list(historical = fit_historical, garch = fit_garch),
    horizon = c(1, 5), alpha = 0.05, window = 750, refit_every = 100
  )
)

# What each model said when it was saved.
risk <- do.call(rbind, lapply(names(models), function(name) {
  rows <- horizon_risk(models[[name]], horizon = c(5, 60), alpha = 0.01, tolerance = 2e-4)
  data.frame(saved = name, rows[c("horizon", "alpha", "var", "es", "error")])
}))

folder <- file.path("tests", "testthat", "fixtures", paste0("format-", garch$format_version))
if (!dir.create(folder)) stop("The fixtures of this format version exist already.")
saveRDS(models, file.path(folder, "models.rds"), compress = "xz")
saveRDS(results, file.path(folder, "results.rds"), compress = "xz")
utils::write.csv(risk, file.path(folder, "risk.csv"), row.names = FALSE, quote = FALSE)
