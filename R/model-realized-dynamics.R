# The linear dynamics of log variance h in the AR, HAR and fractional models.

# The weights on the last `count` days, yesterday first. AR and HAR stop at their longest lag.
realized_weights <- function(model, count) {
  parameters <- model$parameters
  if (is.null(parameters[["d"]])) {
    return(utils::head(har_weights(parameters$phi, parameters$lags), count))
  }
  -difference_filter(parameters$d, count + 1)[-1]
}

# The first `count` coefficients of (1 - L)^d.
difference_filter <- function(d, count) {
  lag <- seq_len(count - 1)
  c(1, cumprod((lag - 1 - d) / lag))
}

har_weights <- function(phi, lags) {
  rep(rev(cumsum(rev(phi / lags))), lags - c(0, lags[-length(lags)]))
}

# The effect on h of a unit shock after 0, 1, ..., days - 1 days.
realized_responses <- function(model, days) {
  if (!is.null(model$parameters[["d"]])) {
    return(difference_filter(-model$parameters$d, days))
  }
  c(1, cpp_forecast_paths(1, realized_weights(model, days), 1, days - 1))
}

# E[h] for days 1 to `days`.
realized_mean_path <- function(model, days) {
  history <- model$state$history
  drop(forecast_log_variance(model, history, length(history), days))
}

# The same after each of the rows `origins` of `data`, one column each.
realized_mean_paths <- function(model, data, origins, days) {
  forecast_log_variance(model, realized_history(model, data, call = NULL), origins, days)
}

forecast_log_variance <- function(model, history, origins, days) {
  weights <- realized_weights(model, max(origins) + days)
  paths <- cpp_forecast_paths(history, weights, origins, days) + model$parameters$mu
  dim(paths) <- c(days, length(origins))
  paths
}

# Log variance less mu on each row. A missing day holds its forecast from the days before, which
# keeps the lags aligned and looks at nothing later.
realized_history <- function(model, data, call) {
  rv <- data[["rv"]]
  if (all(is.na(rv))) {
    abort_risk(
      c(
        "{.arg data} has no realized variance, which this model needs.",
        i = "Name its column with {.arg rv}, or compute it with {.fn realized_variance}."
      ),
      class = "data", call = call
    )
  }
  history <- log(rv) - model$parameters$mu
  if (anyNA(history)) cpp_fill_gaps(history, realized_weights(model, length(rv))) else history
}

# The Durbin-Levinson recursion run backwards: every partial autocorrelation must be inside (-1, 1).
is_stationary <- function(weights) {
  limit <- 1 - 1e-10
  while (!isTRUE(sum(abs(weights)) < limit)) {
    last <- weights[[length(weights)]]
    if (!isTRUE(abs(last) < limit)) {
      return(FALSE)
    }
    weights <- weights[-length(weights)]
    weights <- (weights + last * rev(weights)) / (1 - last^2)
  }
  TRUE
}

#' @export
model_persistence.horizonrisk_ar <- function(model, call) model$parameters$phi

#' @export
model_persistence.horizonrisk_har <- function(model, call) {
  weights <- har_weights(model$parameters$phi, model$parameters$lags)
  companion <- rbind(weights, diag(1, length(weights) - 1, length(weights)))
  max(Mod(eigen(companion, symmetric = FALSE, only.values = TRUE)$values))
}

#' @export
model_persistence.horizonrisk_fi <- function(model, call) model$parameters$d

# The cumulative response sums the days 0 to `horizon`, so it includes the shock itself.
#' @export
law_impulse_response.horizonrisk_realized <- function(model, horizon, call) {
  responses <- realized_responses(model, max(horizon) + 1)
  cumulative <- cumsum(responses)[horizon + 1]
  list(
    response = responses[horizon + 1], cumulative = cumulative, standardized = cumulative / horizon
  )
}
