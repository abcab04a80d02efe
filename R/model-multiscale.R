# The multiscale model. ?fit_multiscale has its equations.
#   parameters  input, blend, level, leverage, block and drift; the `centre` of returns and the
#               `ratio` of their size to the measure's; and the past days' shocks `z` and moves `v`
#   state       the four `averages`, with a column for each start, and tomorrow's `scale`

multiscale_half_lives <- c(2, 10, 50, 250)

# The weights for closes and ranges are adapted from one-day Student t fits pooled over many
# markets, and those for realized variance were the better of two tries on 49 series. A sharper
# measure earns more weight on the last few days. All assets share them, so they are never tuned.
multiscale_blend <- function(input) {
  own <- switch(input,
    close = list(weights = c(0.14, 0.48, 0.26, 0.06), skews = c(0.6, 0.4, 0, 0)),
    range = list(weights = c(0.33, 0.42, 0.16, 0.03), skews = c(0.3, 0.3, 0, 0)),
    rv = list(weights = c(0.50, 0.30, 0.11, 0.03), skews = c(0.25, 0.25, 0, 0))
  )
  c(list(base = 0.06, rates = 1 - 2^(-1 / multiscale_half_lives)), own)
}

# The share of a day's move that its measure supplies. The rest is the size of its return.
measure_share <- 0.85

# Each row's range or realized volatility, NA where it has none.
day_measures <- function(data, input) {
  values <- switch(input,
    range = data[["range"]],
    rv = if (!is.null(data[["rv"]])) sqrt(data$rv)
  )
  values %||% rep(NA_real_, nrow(data))
}

day_moves <- function(shocks, measures, ratio) {
  moves <- measure_share * ratio * measures + (1 - measure_share) * abs(shocks)
  missing <- is.na(moves)
  moves[missing] <- abs(shocks[missing])
  moves
}

# The filter's state after each of the rows `origins`. Rows without a return are passed over.
multiscale_state <- function(parameters, data, origins) {
  known <- !is.na(data$ret)
  shocks <- data$ret[known] - parameters$centre
  moves <- day_moves(shocks, day_measures(data, parameters$input)[known], parameters$ratio)
  seen <- cumsum(known)[origins]
  track <- cpp_multiscale_filter(parameters, shocks, moves, seen)
  list(averages = track$averages, scale = track$scales[seen + 1])
}

# Volatility as a multiple of the scale.
shock_size <- function(parameters) sqrt(mean(parameters$z^2))

#' @export
path_process.horizonrisk_multiscale <- function(model, days, call) {
  cpp_multiscale_process(model$parameters, model$state$averages)
}

#' @export
state_from_data.horizonrisk_multiscale <- function(model, data, call) {
  if (all(is.na(data[["ret"]]))) {
    abort_data(
      c("{.arg data} has no returns.", i = "Give the model daily prices or returns."), "short", call
    )
  }
  state_at_origins(model, data, nrow(data))
}

#' @export
shares_origins.horizonrisk_multiscale <- function(model) TRUE

#' @export
state_at_origins.horizonrisk_multiscale <- function(model, data, origins) {
  model$state <- multiscale_state(model$parameters, data, origins)
  model
}

# All four averages are put at the level that gives this variance tomorrow.
#' @export
state_from_variance.horizonrisk_multiscale <- function(model, variance, call) {
  parameters <- model$parameters
  size <- shock_size(parameters)
  base <- parameters$blend$base * parameters$level
  least <- (size * base / 2)^2 * (1 - 1e-9)
  scale <- sqrt(check_number(variance, min = least, max = 1e50, call = call)) / size
  average <- (scale - base) / sum(parameters$blend$weights)
  model$state <- list(averages = matrix(average, length(multiscale_half_lives)), scale = scale)
  model
}

#' @export
sample_variances.horizonrisk_multiscale <- function(model, call) {
  volatility <- model$fit$volatility
  volatility[!is.na(volatility)]^2
}

#' @export
days_remembered.horizonrisk_multiscale <- function(model) max(multiscale_half_lives)

#' @export
warn_beyond_sample.horizonrisk_multiscale <- function(model, alpha) {
  warn_few_shocks(length(model$parameters$z), alpha)
}

warn_few_shocks <- function(days, alpha) {
  if (days * min(alpha) < 2) {
    warn_risk(
      c(
        "A sample of {count_of(days, 'day')} is too short for a tail of
         {percent_labels(min(alpha))}.",
        i = "No simulated day is worse than the sample's worst, so the risk is likely too low.",
        i = "That tail needs at least {count_of(ceiling(2 / min(alpha)), 'day')}."
      ),
      class = "short"
    )
  }
}

# How the averages' expected distance from the level changes in a day.
multiscale_transition <- function(model) {
  blend <- model$parameters$blend
  diag(1 - blend$rates) + outer(blend$rates, blend$weights)
}

#' @export
model_persistence.horizonrisk_multiscale <- function(model, call) {
  max(Mod(eigen(multiscale_transition(model), only.values = TRUE)$values))
}

# How much of a unit rise in today's move is expected in each later day's, counting today's own.
#' @export
law_impulse_response.horizonrisk_multiscale <- function(model, horizon, call) {
  blend <- model$parameters$blend
  modes <- eigen(multiscale_transition(model))
  sizes <- drop(blend$weights %*% modes$vectors) * solve(modes$vectors, blend$rates)
  responses <- c(1, outer(seq_len(max(horizon)) - 1, modes$values, function(h, x) x^h) %*% sizes)
  cumulative <- cumsum(responses)[horizon + 1]
  list(
    response = responses[horizon + 1], cumulative = cumulative, standardized = cumulative / horizon
  )
}

#' @export
law_variance_density.horizonrisk_multiscale <- function(model, horizon, at, call) {
  engine_variance_density(model, horizon, at, call)
}

multiscale_inputs <- c(rv = "realized variance", range = "highs and lows", close = "closes")

#' @export
model_title.horizonrisk_multiscale <- function(model) {
  paste("Multiscale model, from", multiscale_inputs[[model$parameters$input]])
}

#' @export
model_coef.horizonrisk_multiscale <- function(model, units) {
  slope <- c(level = if (units == "percent") 100 else 1, leverage = 1)
  list(value = slope * unlist(model$parameters[names(slope)]), slope = slope)
}

#' @export
model_details.horizonrisk_multiscale <- function(model) {
  parameters <- model$parameters
  volatility <- function(scale) percent_labels(signif(scale * shock_size(parameters), 3))
  c(
    Drift = paste(percent_labels(signif(parameters$drift, 3)), "a day"),
    Start = sprintf(
      "%s daily volatility, against %s on average",
      volatility(model$state$scale), volatility(parameters$level)
    ),
    Shocks = paste0(
      count_of(length(parameters$z), "past day"), ", drawn ",
      if (parameters$block == 1) "one at a time" else paste("in runs of about", parameters$block)
    )
  )
}

# A history as long as the fit's, from the long run, with the kind of measure that the fit used.
multiscale_history <- function(model, seed) {
  parameters <- model$parameters
  drawn <- cpp_multiscale_history(parameters, seed)
  history <- list(ret = parameters$centre + drawn$shocks)
  if (parameters$input != "close") {
    sample <- model$fit$data
    measured <- !is.na(day_measures(sample, parameters$input)[!is.na(sample$ret)])
    part <- pmax(drawn$moves - (1 - measure_share) * abs(drawn$shocks), 1e-3 * drawn$moves)
    measures <- ifelse(measured[drawn$days + 1], part / (measure_share * parameters$ratio), NA)
    history[[parameters$input]] <- if (parameters$input == "rv") measures^2 else measures
  }
  vctrs::new_data_frame(history)
}
