# One model of each kind, near the S&P 500's estimates.
realized_trio <- function(...) {
  list(
    ar = ar_model(-9.7, 0.85, 0.55, ...),
    har = har_model(-9.7, c(0.44, 0.34, 0.18), 0.51, ...),
    fi = fi_model(-9.7, 0.59, 0.51, ...)
  )
}

# The weights on the last `count` days, straight from the definitions.
defined_weights <- function(model, count) {
  parameters <- model$parameters
  lag <- seq_len(count)
  if (inherits(model, "horizonrisk_fi")) {
    return(-(-1)^lag * choose(parameters$d, lag))
  }
  vapply(lag, function(s) sum((parameters$phi / parameters$lags)[parameters$lags >= s]), 0)
}

# Runs the recursion for log variance less mu, one day at a time.
continue_by_hand <- function(model, history, shocks) {
  weights <- defined_weights(model, length(history) + length(shocks))
  for (shock in shocks) {
    history <- c(history, sum(weights[seq_along(history)] * rev(history)) + shock)
  }
  utils::tail(history, length(shocks))
}

drawn_market <- function(model, days, seed = 1) {
  path <- simulate(model, seed = seed, horizon = days)
  data.frame(ret = path$ret, rv = path$variance / model$parameters$scale)
}

# Market data with the variance of some rows blanked, as a file with holes gives it.
without_variance <- function(data, rows) {
  data <- as.data.frame(data)
  data$rv[rows] <- NA
  suppressWarnings(quietly(market_data(data)), classes = "horizonrisk_warning")
}

# Read on first use, and once only.
delayedAssign("example_spx", example_data())
