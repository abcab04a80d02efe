# How forecasts of the 1% VaR are scored out of sample.

scored_alpha <- 0.01

# An expanding window from 1,000 days, a refit every 250 and a forecast every 10. An error of 2% in
# each forecast is far below what the scores can tell apart.
scored_backtest <- function(data, fit, horizon, ...) {
  backtest_risk(
    data, list(model = fit), horizon, scored_alpha, ...,
    window = 1000, expanding = TRUE, refit_every = 250, step = 10, tolerance = 0.02
  )
}

quantile_score <- function(loss, var) (loss - var) * ((loss > var) - scored_alpha)

# `rows` has `series`, `loss`, `var` and the `benchmark`'s VaR. Each series' mean score is divided
# by its mean benchmark VaR, so that all count alike. The rate and the gain are in percent.
pooled_score <- function(rows) {
  rows <- rows[stats::complete.cases(rows[c("loss", "var", "benchmark")]), ]
  by_series <- function(x) tapply(x, rows$series, mean)
  total <- function(var) sum(by_series(quantile_score(rows$loss, var)) / by_series(rows$benchmark))
  data.frame(
    series = length(unique(rows$series)), forecasts = nrow(rows),
    rate = round(100 * mean(by_series(rows$loss > rows$var)), 2),
    benchmark_rate = round(100 * mean(by_series(rows$loss > rows$benchmark)), 2),
    gain = round(100 * (1 - total(rows$var) / total(rows$benchmark)), 1)
  )
}
