# Saves the kinds of model and result that this release adds as test fixtures, so that later
# releases are known to open them. Run it from the package's root, once for each release that adds a
# kind. A saved file is never made again, because users' files are not.

library(horizonrisk)

spx <- example_data()
days <- spx[2001:2400, ] # 2008 to mid-2009
bars <- data.frame(date = days$time, close = days$price)
bars$high <- bars$close * exp(sqrt(days$rv))
bars$low <- bars$close * exp(-sqrt(days$rv))
prices <- data.frame(date = days$time, as.data.frame(EuStockMarkets)[1:400, 1:3])
halves <- c(DAX = 0.5, SMI = 0.5)
multiscale <- fit_multiscale(days)
book <- fit_portfolio(prices, amounts = c(DAX = 6e6, SMI = 4e6, CAC = -3e6))

models <- list(
  multiscale_fit = multiscale,
  multiscale_range_fit = fit_multiscale(bars, block = 5),
  multiscale_crashes_fit = with_crashes(multiscale, intensity = 0.1, recovery = 0.8),
  garch_moved_fit = with_state(fit_garch(days), data = spx[2401:2410, ]),
  portfolio = book,
  portfolio_stressed = with_state(fit_portfolio(prices, halves), date = "2008-10-10")
)
results <- list(
  data = market_data(bars),
  risk = horizon_risk(multiscale, c(1, 10), side = "short", measure = "within", level = 0.9),
  book_risk = horizon_risk(book),
  contributions = risk_contributions(book),
  liquidation = liquidation_risk(book, days = c(DAX = 10, SMI = 20, CAC = 40)),
  worst = worst_periods(prices, weights = halves),
  backtest = backtest_risk(
    prices, fit_portfolio, 5, 0.05,
    weights = halves, side = "short", window = 300, refit_every = 50, step = 5
  )
)

# What each model said when it was saved.
risk <- do.call(rbind, lapply(names(models), function(name) {
  rows <- horizon_risk(models[[name]], horizon = c(5, 60), alpha = 0.01, tolerance = 2e-3)
  data.frame(saved = name, rows[c("horizon", "alpha", "var", "es", "error", "as_of")])
}))

folder <- paste0("tests/testthat/fixtures/release-", packageVersion("horizonrisk"))
if (!dir.create(folder)) stop("The fixtures of this release exist already.")
saveRDS(models, file.path(folder, "models.rds"), compress = "xz")
saveRDS(results, file.path(folder, "results.rds"), compress = "xz")
utils::write.csv(risk, file.path(folder, "risk.csv"), row.names = FALSE, quote = FALSE)
