# How the time for a panel grows with its assets. Linear growth has an exponent of 1.
#
#   Rscript inst/bench/assets.R [WORKERS]
#
# With one worker the times are CPU seconds, and with more they are elapsed seconds.
library(horizonrisk)

workers <- as.integer(c(commandArgs(trailingOnly = TRUE), 1)[[1]])
if (workers > 1) future::plan(future::multisession, workers = workers)

# Each asset is a different stretch of the bundled series.
make_panel <- function(assets, days = 1050) {
  series <- as.data.frame(example_data())[-1, c("time", "ret", "rv")]
  starts <- round(seq(0, nrow(series) - days, length.out = assets))
  rows <- rep(starts, each = days) + seq_len(days)
  table <- cbind(asset = sprintf("A%03d", rep(seq_len(assets), each = days)), series[rows, ])
  market_data(table, units = "decimal", rv_units = "decimal")
}

seconds <- function(code) {
  time <- system.time(suppressWarnings(suppressMessages(code)))
  if (workers > 1) time[["elapsed"]] else time[["user.self"]] + time[["sys.self"]]
}

time_jobs <- function(assets) {
  data <- make_panel(assets)
  c(
    fit = seconds(panel <- fit_auto(data)),
    risk = seconds(horizon_risk(panel)),
    backtest = seconds(backtest <- backtest_risk(data, fit_auto)),
    summary = seconds(summary(backtest))
  )
}

invisible(time_jobs(4))
sizes <- c(25, 50, 100, 250)
times <- do.call(rbind, lapply(sizes, time_jobs))
times <- cbind(times, total = rowSums(times))
ms_per_asset <- round(1000 * times[, "total"] / sizes)
print(data.frame(assets = sizes, round(times, 2), ms_per_asset), row.names = FALSE)
cat("\nGrowth exponent\n")
print(round(stats::coef(stats::lm(log(times) ~ log(sizes)))[2, ], 2))
