# Rscript inst/bench/garch-error.R
# How the GARCH solver's stated error compares with its true one, on 80 random models. The truth is
# the same solver on much finer grids. It saves the figures for the methods vignette.

library(horizonrisk)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]))

set.seed(1)
ratios <- unlist(lapply(1:80, function(i) {
  alpha <- runif(1, 0.01, 0.1)
  gamma <- if (i %% 2 == 0) runif(1, 0, 0.15) else 0
  persistence <- runif(1, 0.9, 0.995)
  model <- garch_model(
    1e-4 * (1 - persistence), alpha, persistence - alpha - gamma / 2,
    gamma = gamma, df = if (i %% 4 < 2) Inf else runif(1, 4, 12)
  )
  model <- with_state(model, variance = 1e-4 * exp(runif(1, -1.5, 1.5)))
  ask <- function(tolerance) {
    alphas <- c(0.001, 0.01, 0.05)
    horizon_risk(model, c(2, 10, 63, 252), alphas, loss = "log", tolerance = tolerance)
  }
  usual <- ask(1e-3)
  fine <- suppressWarnings(ask(1e-7))
  (abs(usual$var / fine$var - 1) / usual$error)[fine$error < usual$error / 10]
}))
figures <- data.frame(
  figures = length(ratios), median = median(ratios), p99 = unname(quantile(ratios, 0.99)),
  most = max(ratios)
)
figures[-1] <- signif(figures[-1], 2)
print(figures)
utils::write.csv(figures, file.path(here, "garch-error.csv"), row.names = FALSE, quote = FALSE)
