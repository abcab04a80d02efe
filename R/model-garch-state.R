# Runs a GARCH model's variance equation over data.

# The next period's variance after each of the rows `origins`, from those rows and earlier ones
# only. Rows without a return are passed over. Longer periods are counted back from each origin.
garch_next_variances <- function(model, data, origins, call = NULL) {
  period <- model_period(model)
  startup <- garch_startup(model, data)
  if (period > 1 && any(row_spans(data, period) != 1)) {
    return(vapply(origins, function(origin) {
      steps <- period_sums(vctrs::vec_slice(data, seq_len(origin)), period, call)
      shocks <- steps$ret - garch_mean(model)
      garch_variances(model$parameters, shocks, startup)[[length(shocks) + 1]]
    }, 0))
  }
  known <- !is.na(data$ret)
  returns <- data$ret[known]
  seen <- cumsum(known)[origins]
  variances <- numeric(length(origins))
  for (offset in unique(seen %% period)) {
    at <- seen %% period == offset
    shocks <- block_sums(returns[seq_len(max(seen[at]))], period) - garch_mean(model)
    variances[at] <- garch_variances(model$parameters, shocks, startup)[seen[at] %/% period + 1]
  }
  variances
}

# The variance of each shock and of the one after the last. If `startup`, the first of them, is NA,
# each is computed as if the series had begun at the mean square of the shocks before it.
garch_variances <- function(parameters, shocks, startup) {
  news <- parameters$omega + (parameters$alpha + parameters$gamma * (shocks < 0)) * shocks^2
  if (!is.na(startup)) {
    return(cpp_decaying_sum(c(startup, news), parameters$beta))
  }
  count <- seq_along(shocks)
  remains <- parameters$beta^count * cumsum(shocks^2) / count
  cpp_decaying_sum(c(0, news), parameters$beta) + c(parameters$omega, remains)
}

# The variance of the first return in `data`. It comes from the model, never from later rows.
garch_startup <- function(model, data) {
  fit <- model$fit
  if (is.null(fit)) {
    return(garch_long_run_variance(model$parameters))
  }
  if (continues_sample(data, fit$data)) fit$next_variance else fit$startup
}

# The calendar days from one trading day to the next, at most.
long_weekend <- 5

# Whether the first return of `data` comes within a long weekend of the end of `sample`.
continues_sample <- function(data, sample) {
  if (!has_dates(data) || !has_dates(sample)) {
    return(FALSE)
  }
  first <- data$time[match(FALSE, is.na(data$ret))]
  gap <- as.numeric(difftime(first, sample$time[nrow(sample)], units = "days"))
  isTRUE(gap > 0 && gap <= long_weekend)
}

check_garch_returns <- function(model, data, call) {
  period <- model_period(model)
  count <- sum(!is.na(data[["ret"]]))
  needed <- if (period == 1) 1 else rows_per_period(data, period, call)
  if (count < needed) {
    abort_risk(
      c(
        "{.arg data} has {count} return{?s}, and this GARCH model needs at least {needed}.",
        i = "Give it daily prices or returns."
      ),
      class = c("short", "data"), call = call
    )
  }
}

#' @export
state_from_data.horizonrisk_garch <- function(model, data, call) {
  check_garch_returns(model, data, call)
  model$state$variance <- garch_next_variances(model, data, nrow(data), call)
  model
}

#' @export
state_from_variance.horizonrisk_garch <- function(model, variance, call) {
  variance <- check_number(variance, above = 0, call = call)
  model$state$variance <- check_garch_variance(variance, "variance", call)
  model
}

#' @export
sample_variances.horizonrisk_garch <- function(model, call) {
  volatility <- model$fit$volatility
  volatility[!is.na(volatility)]^2
}

# The variance before the data fades by `beta` a step.
#' @export
days_remembered.horizonrisk_garch <- function(model) {
  steps <- log(0.05) / log(min(model$parameters$beta, 0.99))
  model_period(model) * max(ceiling(steps), 1)
}
