# How the test statistics fall when the model is right.

null_samples <- 1999L

# Breaches in simulated backtests of up to `forecasts` forecasts, with the `excess` of each loss
# over its ES. Past 1,000 breaches or 100,000 forecasts the statistics' laws have settled.
draw_null <- function(design, forecasts) {
  forecasts <- min(forecasts, 1e5, max(ceiling(1000 / design$alpha), 20 * design$lag))
  var <- stats::qnorm(design$alpha, lower.tail = FALSE)
  draws <- cpp_null_breaches(null_samples, forecasts, design$overlap, var)
  list(
    forecasts = forecasts,
    breaches = list(
      sample = draws$sample, forecast = draws$forecast,
      excess = draws$loss - stats::dnorm(var) / design$alpha
    )
  )
}

# Each statistic in each simulated backtest, counting only the forecasts that are `known`.
null_statistics <- function(draws, known, design) {
  known <- utils::head(known[which.max(known):length(known)], draws$forecasts)
  kept <- which(known[draws$breaches$forecast])
  breaches <- lapply(draws$breaches, `[`, kept)
  c(
    coverage_statistics(breaches, null_samples, known, design),
    list(
      shortfall = shortfall_statistic(breaches, null_samples, length(known), design),
      chance_of_none = mean(tabulate(breaches$sample, null_samples) == 0)
    )
  )
}

# Ties count against rejection, whatever their last digits.
simulated_p_value <- function(statistic, null) {
  null <- null[!is.na(null)]
  (1 + sum(null >= statistic - 1e-9)) / (1 + length(null))
}

# The summed excess of the breaching losses over their ES, divided by its standard error, in each
# sample; NA where there is no breach. A run of breaches that share days counts as one draw.
shortfall_statistic <- function(breaches, samples, forecasts, design) {
  statistic <- rep(NA_real_, samples)
  if (length(breaches$sample) == 0) {
    return(statistic)
  }
  starts_run <- c(TRUE, diff(breach_places(breaches, forecasts, design$lag)) >= design$lag)
  run_excess <- rowsum(breaches$excess, cumsum(starts_run))
  sample <- breaches$sample[starts_run]
  sums <- rowsum(cbind(run_excess, run_excess^2), sample)
  statistic[unique(sample)] <- ifelse(sums[, 2] > 0, sums[, 1] / sqrt(sums[, 2]), 0)
  statistic
}
