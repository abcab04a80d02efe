# How a fit repeats itself: the estimates that another sample of its length might have given.

# A function of no arguments that draws a history from R's stream, fits it with the options of
# `model`, and returns that fit with the start of `model`. The result is only for solving, so its
# `fit` is not to be read. A model that cannot be repeated refuses here, before any work.
refitter <- function(model, call) UseMethod("refitter")

#' @export
refitter.default <- function(model, call) {
  abort_unsupported(model, "interval for estimation error", call)
}

#' @export
refitter.horizonrisk_portfolio <- function(model, call) {
  abort_risk(
    c(
      "A portfolio model has no interval for estimation error, as it has no model of how its
       correlations change from which to simulate other histories.",
      i = "Leave out {.arg level}, or fit one series made by {.fn portfolio_data}."
    ),
    class = "unsupported", call = call
  )
}

# The crashes are a judgement, and stay as given.
#' @export
refitter.horizonrisk_crashes <- function(model, call) {
  refit <- refitter(base_model(model), call)
  function() with_base_model(model, refit())
}

# The days in the state are the whole estimate, so there is no start to put back.
#' @export
refitter.horizonrisk_historical <- function(model, call) {
  sorted <- model$state$returns
  days <- length(sorted)
  function() {
    model$state$returns <- rep.int(sorted, tabulate(sample.int(days, replace = TRUE), days))
    model
  }
}

#' @export
refitter.horizonrisk_garch <- function(model, call) {
  fit <- check_refittable(model, call)
  options <- fit$options %||% recover_garch_options(model)
  moved <- state_was_moved(model)
  # A start from data would change with the parameters, and one from a variance would not.
  if (moved && is.null(recorded_move(model))) abort_outdated_fit("how its start was moved", call)
  observed <- fit$data$ret[!is.na(fit$data$ret)]
  function() {
    returns <- garch_history(model)
    value <- estimate_garch(returns, options$asymmetric, options$innovations == "t", call)$value
    refit <- model
    refit$parameters <- garch_parameters(value, returns, options)
    # Histories centre on `mu`, which is not the mean return that a sample drift estimates.
    if (is.character(options$drift)) {
      refit$parameters$drift <- model$parameters$drift + mean(returns) - fit$mu
    }
    filtered <- filter_garch_sample(refit$parameters, observed - value$mu)
    refit$fit[c("mu", "startup", "next_variance")] <-
      list(value$mu, filtered$startup, filtered$next_variance)
    refit$state$variance <- filtered$next_variance
    if (moved) replay_state(refit, model, call) else refit
  }
}

# Returns like the fit's sample. The path engine advances a whole block of paths, which for one
# path takes nearly as long as the fit.
garch_history <- function(model) {
  parameters <- model$parameters
  z <- draw_innovations(parameters, model$fit$nobs)
  growth <- (parameters$alpha + parameters$gamma * (z < 0)) * z^2 + parameters$beta
  omega <- parameters$omega
  variance <- rep(model$fit$startup, length(z))
  for (step in seq_along(z)[-1]) variance[step] <- omega + growth[step - 1] * variance[step - 1]
  model$fit$mu + sqrt(variance) * z
}

draw_innovations <- function(parameters, count) {
  smoothed <- parameters$innovations
  if (is.null(smoothed)) {
    return(stats::rt(count, parameters$df) * sqrt(1 - 2 / parameters$df))
  }
  terms <- sample.int(length(smoothed$weights), count, replace = TRUE, prob = smoothed$weights)
  stats::rnorm(count, smoothed$centres[terms], smoothed$width)
}

#' @export
refitter.horizonrisk_realized <- function(model, call) {
  fit <- check_refittable(model, call)
  options <- fit$options %||% recover_realized_options(model, call)
  family <- tolower(model$name)
  days <- nrow(fit$data)
  no_rv <- is.na(fit$data$rv)
  no_return <- is.na(fit$data[["ret"]] %||% rep(NA, days))
  source <- model
  source$state <- list(history = numeric())
  function() {
    drawn <- draw_paths(source, days, 1, call)
    history <- list(
      rv = replace(drop(drawn$variance) / model$parameters$scale, no_rv, NA),
      ret = replace(drop(drawn$ret), no_return, NA)
    )
    refit <- model
    refit$parameters <- estimate_realized(family, history, options, call)$model$parameters
    if (family != "fi") refit$parameters$phi <- mirror_phi(refit$parameters$phi, model$parameters)
    replay_state(refit, model, call)
  }
}

# Least squares understates persistence, and a refit understates it again, so refits seldom reach
# the truth at long horizons. The truth is the estimate less its error, so the refit's error is
# taken off instead, and halved as often as stationarity needs.
mirror_phi <- function(phi, parameters) {
  error <- phi - parameters$phi
  while (!is_stationary(har_weights(parameters$phi - error, parameters$lags))) error <- error / 2
  parameters$phi - error
}

#' @export
refitter.horizonrisk_jump <- function(model, call) {
  fit <- check_refittable(model, call)
  options <- fit$options %||% recover_jump_options(model)
  source <- model
  source$parameters$drift <- fit$mu
  function() {
    returns <- drop(draw_paths(source, fit$nobs, 1, call)$ret)
    unit <- typical_return(returns, call)
    theta <- maximise_jump_likelihood(returns / unit, call)$theta
    model$parameters <- jump_parameters(jump_estimates(theta, unit, options$days_per_year), options)
    model
  }
}

#' @export
refitter.horizonrisk_multiscale <- function(model, call) {
  check_refittable(model, call)
  function() {
    refit <- refit_multiscale(model, multiscale_history(model, draw_seed()))
    # In order of size, the solver's draws pick like days in every refit, and so share more noise.
    if (model$parameters$block == 1) {
      shocks <- refit$parameters[c("z", "v")]
      refit$parameters[c("z", "v")] <- lapply(shocks, `[`, order(shocks$z))
    }
    replay_state(refit, model, call)
  }
}

check_refittable <- function(model, call) check_fitted(model, "estimation error", call)

# Fits saved by release 0.1.0 did not record their options ----

recover_garch_options <- function(model) {
  parameters <- model$parameters
  law <- if (is.finite(parameters$df)) "t" else "normal"
  list(
    asymmetric = model$fit$asymmetric,
    innovations = if (is.null(parameters$innovations)) law else "empirical",
    period = parameters$period,
    drift = recover_drift(parameters$drift, mean_return(model), parameters$period)
  )
}

recover_jump_options <- function(model) {
  list(
    drift = recover_drift(model$parameters$drift, model$fit$mu),
    days_per_year = model$parameters$days_per_year
  )
}

recover_realized_options <- function(model, call) {
  parameters <- model$parameters
  c(
    list(
      overnight = parameters$scale != 1, leverage = parameters$leverage != 0,
      drift = recover_drift(parameters$drift, mean_return(model))
    ),
    if (is.null(parameters[["d"]])) parameters["lags"] else recover_memory_options(model, call)
  )
}

mean_return <- function(model) mean(model$fit$data[["ret"]] %||% NA, na.rm = TRUE)

recover_drift <- function(drift, estimate, period = 1) {
  if (isTRUE(abs(drift / estimate - 1) < 1e-10)) "sample" else drift / period
}

# Looks for the one estimator of `d` that gives the fit's value again.
recover_memory_options <- function(model, call) {
  h <- log(model$fit$data$rv)
  tried <- expand.grid(
    method = memory_methods, power = seq(0.4, 0.8, by = 0.05), stringsAsFactors = FALSE
  )
  gives_saved <- function(method, power) {
    d <- attempt(estimate_fi(h, method, power, call))$value$memory$d
    isTRUE(abs(d - model$parameters$d) < 1e-6)
  }
  found <- which(mapply(gives_saved, tried$method, tried$power))
  if (length(found) != 1) abort_outdated_fit("its `method` and `power`", call)
  as.list(tried[found, ])
}

abort_outdated_fit <- function(what, call) {
  abort_risk(
    c(
      "This fit was saved by an earlier version of horizonrisk, which did not record {what}.",
      i = "Fit it again to get an interval, or leave out {.arg level}."
    ),
    class = "format", call = call
  )
}
