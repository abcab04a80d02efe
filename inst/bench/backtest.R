# Out-of-sample record of fit_auto()'s 1% VaR, against normal GARCH scaled by the square root.
#
#   Rscript inst/bench/backtest.R [--step=1] [--workers=1] [--returns-only] FILE...
#
# Prints a table for each file, pooling its assets, then for the single series and for all.
# --returns-only hides realized variance, so that fit_auto() takes its other branch.
library(horizonrisk)

arguments <- commandArgs(trailingOnly = TRUE)
files <- arguments[!startsWith(arguments, "--")]
known <- grepl("^--((step|workers)=[1-9][0-9]*|returns-only)$", setdiff(arguments, files))
if (length(files) == 0 || !all(known)) {
  stop("Usage: backtest.R [--step=1] [--workers=1] [--returns-only] FILE...", call. = FALSE)
}
option <- function(name) {
  given <- grep(paste0("^--", name, "="), arguments, value = TRUE)
  if (length(given) > 0) as.integer(sub(".*=", "", given[[1]])) else 1
}
if (option("workers") > 1) future::plan(future::multisession, workers = option("workers"))
options(warn = 1)

run <- function(file) {
  data <- read_market_data(file)
  if ("--returns-only" %in% arguments) data$rv <- NULL
  models <- list(auto = fit_auto, garch = fit_garch)
  backtest_risk(data, models, horizon = c(1, 10, 21, 63), step = option("step"))
}

report <- function(title, backtest) {
  scores <- summary(backtest, benchmark = "garch", benchmark_rule = "sqrt", pool = TRUE)
  auto <- scores[scores$model == "auto" & scores$rule == "model", ]
  scaled <- scores[scores$model == "garch" & scores$rule == "sqrt", ]
  cat("\n", title, "\n", sep = "")
  table <- data.frame(
    horizon = auto$horizon, forecasts = auto$forecasts,
    auto_rate = sprintf("%.2f%%", 100 * auto$rate),
    scaled_garch_rate = sprintf("%.2f%%", 100 * scaled$rate),
    score_gain = sprintf("%.1f%%", 100 * auto$gain), p_dm = round(auto$p_dm, 3)
  )
  print(table, row.names = FALSE)
}

backtests <- lapply(files, function(file) {
  backtest <- run(file)
  report(basename(file), backtest)
  backtest$asset <- paste(file, backtest[["asset"]])
  backtest
})
single <- vapply(backtests, function(backtest) length(unique(backtest$asset)) == 1, NA)
if (sum(single) > 1) report("Single-series files, pooled", do.call(rbind, backtests[single]))
if (length(files) > 1 && !all(single)) report("All files, pooled", do.call(rbind, backtests))
