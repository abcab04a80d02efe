# How often the 5% tests reject the 1% VaR of the model that made the data.
#
#   Rscript inst/bench/coverage.R [BATCHES]
#
# Each batch is 100 backtests of 2,500 daily forecasts, and there are five batches by default.
library(horizonrisk)

batches <- as.integer(c(commandArgs(trailingOnly = TRUE), 5)[[1]])
truths <- list(
  normal = garch_model(2e-6, 0.08, 0.9),
  asymmetric_t = garch_model(2e-6, 0.02, 0.9, gamma = 0.12, df = 6)
)

test_batch <- function(seed, truth) {
  paths <- simulate(truth, nsim = 100, seed = seed, horizon = 2800)
  table <- data.frame(asset = paste0("p", paths$path), ret = paths$ret)
  data <- market_data(table, units = "decimal")
  backtest <- backtest_risk(data, function(window) truth, window = 300, refit_every = Inf)
  scores <- rbind(
    cbind(p_values = "default", as.data.frame(summary(backtest))),
    cbind(
      p_values = "finite_sample",
      as.data.frame(summary(backtest[backtest$horizon == 1, ], finite_sample = TRUE))
    )
  )
  scores[scores$rule == "model", ]
}

for (name in names(truths)) {
  scores <- do.call(rbind, lapply(seq_len(batches), test_batch, truths[[name]]))
  rejected <- scores[c("p_kupiec", "p_independence", "p_conditional", "p_es")] <= 0.05
  percent <- function(x) round(100 * mean(x, na.rm = TRUE), 1)
  cat("\n", name, ": percent rejected\n", sep = "")
  print(stats::aggregate(rejected, scores[c("p_values", "horizon")], percent), row.names = FALSE)
}
