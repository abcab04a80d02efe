# GARCH over several steps: the Drost-Nijman formulas, and the variances that they imply.

# The horizons in steps of the model, which must be GARCH.
garch_steps <- function(model, horizon, call) {
  if (!inherits(model, "horizonrisk_garch")) {
    abort_risk(
      c(
        "{.arg model} must be a GARCH model, from {.fn garch_model} or {.fn fit_garch}.",
        i = "It is: {model_title(model)}."
      ),
      class = "unsupported", call = call
    )
  }
  period <- model_period(model)
  if (any(horizon %% period != 0)) {
    abort_argument(
      sprintf("multiples of the model's period of %d days", period),
      horizon[horizon %% period != 0][[1]], "horizon", call
    )
  }
  horizon / period
}

# Why the formulas do not apply, or NULL.
aggregation_obstacle <- function(model) {
  parameters <- model$parameters
  growth <- garch_growth(parameters)
  square_growth <- growth$variance + growth$mean^2
  if (parameters$gamma != 0) {
    "the model is asymmetric, as its gamma is not 0"
  } else if (parameters$df <= 4) {
    "the fourth moment of returns is infinite, as df is not above 4"
  } else if (square_growth >= 1 || is.na(garch_long_run_variance(parameters))) {
    sprintf(
      "the fourth moment of returns is infinite, as %s is %.4f and not below 1",
      "(alpha + beta)^2 + (the innovations' kurtosis - 1) alpha^2", max(square_growth, 1)
    )
  }
}

# `a` and `b` are the paper's. Its quadratic is rearranged so that nothing cancels, whether the
# persistence to the power h is near 1 or near 0.
drost_nijman <- function(model, h) {
  parameters <- model$parameters
  if (!is.null(parameters$innovations)) {
    warn_risk(
      "The Drost-Nijman formulas are approximate here: they leave out the innovations' skewness.",
      class = "approximate"
    )
  }
  alpha <- parameters$alpha
  beta <- parameters$beta
  persistence <- alpha + beta
  reversion <- 1 - persistence
  square_reversion <- reversion * (1 + persistence)
  remaining <- persistence^h
  faded <- -expm1(h * log(persistence))

  shock_kurtosis <- sum(innovation_moments(parameters)$fourth)
  kurtosis <- shock_kurtosis / (1 - (shock_kurtosis - 1) * alpha^2 / square_reversion)
  noise <- square_reversion + alpha^2
  link <- alpha * (1 - beta * persistence)
  overlap <- pmax(h * reversion - faded, 0) * link
  a <- h * (1 - beta)^2 +
    (2 * h * (h - 1) * reversion^2 * noise / (kurtosis - 1) + 4 * overlap) / square_reversion
  b <- link * faded * (1 + remaining) / square_reversion

  root <- faded * sqrt(a * (a * (1 + remaining)^2 - 4 * b))
  beta_h <- 2 * (a * remaining - b) / (a * (1 + remaining^2) - 2 * b + root)
  list(
    omega = h * parameters$omega * faded / reversion,
    alpha = ifelse(h == 1, alpha, b * (1 - beta_h)^2 / (a * (1 - beta_h * remaining))),
    beta = ifelse(h == 1, beta, beta_h),
    kurtosis = 3 + (kurtosis - 3) / h + 6 * (kurtosis - 1) * overlap / ((h * reversion)^2 * noise)
  )
}

# The time, shock and variance of each of the model's steps in `data`, or in its own sample.
garch_variance_path <- function(model, data, by_asset, call) {
  if (is.null(data)) {
    if (is.null(model$fit)) {
      abort_risk(
        "{.arg data} is needed, as a model made from parameters has none of its own.",
        class = "argument", call = call
      )
    }
    data <- model$fit$data
  } else {
    data <- own_rows(data, model, by_asset, call)
    check_garch_returns(model, data, call)
    data <- period_data(data, model_period(model), call)
  }
  known <- which(!is.na(data$ret))
  shocks <- data$ret[known] - garch_mean(model)
  variances <- garch_variances(model$parameters, shocks, garch_startup(model, data))
  time <- data[["time"]][known] %||% known
  list(time = time, shock = shocks, variance = variances[seq_along(known)])
}

# The expected sum of variances over each number of `steps` is linear in the first of them.
forecast_variances <- function(model, variances, steps) {
  parameters <- model$parameters
  weights <- cumsum(garch_growth(parameters)$mean^(seq_len(max(steps)) - 1))
  levels <- parameters$omega * (cumsum(weights) - weights)
  c(outer(variances, weights[steps])) + rep(levels[steps], each = length(variances))
}

aggregated_variances <- function(model, shocks, steps) {
  count <- length(shocks)
  obstacle <- aggregation_obstacle(model)
  if (!is.null(obstacle)) {
    warn_risk("{.field drost_nijman} is {.code NA}: {obstacle}.", class = "unsupported")
    return(rep(NA_real_, count * length(steps)))
  }
  aggregated <- drost_nijman(model, steps)
  unlist(lapply(seq_along(steps), function(i) {
    size <- steps[[i]]
    weak <- c(lapply(aggregated, `[[`, i), gamma = 0)
    sums <- block_sums(shocks[seq_len(count - count %% size)], size)
    variances <- garch_variances(weak, sums, size * garch_long_run_variance(model$parameters))
    # A negative beta lets this linear forecast fall below zero after a huge return.
    pmax(variances, 0)[(seq_len(count) - 1) %/% size + 1]
  }))
}
