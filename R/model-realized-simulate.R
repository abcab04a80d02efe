# Paths of the realized models. The engine's step holds the fractional filter in a few decaying
# sums. Plain simulation uses the exact weights, so that it checks that and the solver too.

#' @export
path_process.horizonrisk_realized <- function(model, days, call) {
  log_mean <- expected_log_variance(model, realized_mean_path(model, days), call)
  cpp_realized_process(model$parameters, log_mean)
}

#' @export
draw_paths.horizonrisk_realized <- function(model, days, paths, call) {
  # Each thread works on three arrays of eight paths.
  working_paths <- 24 * min(cpp_thread_count(), ceiling(paths / 8))
  check_memory(days * (2 * paths + working_paths), "Ask for fewer paths or days.", call)
  draws <- cpp_realized_paths(realized_process(model, days, call), paths, draw_seed())
  check_variance_finite(draws$variance, call)
  draws
}

#' @export
draw_totals.horizonrisk_realized <- function(model, horizon, paths, call) {
  check_memory(as.double(paths) * length(horizon), "Ask for fewer paths or horizons.", call)
  process <- realized_process(model, max(horizon), call)
  totals <- cpp_realized_totals(process, horizon, paths, draw_seed())
  check_variance_finite(totals, call)
  totals
}

# Each day of a fractional path weighs all those before, so its cost is quadratic.
longest_fractional_path <- 1e5

realized_process <- function(model, days, call) {
  if (inherits(model, "horizonrisk_fi") && days > longest_fractional_path) {
    abort_risk(
      "A path of the fractional model can have at most 100,000 days.",
      class = "size", call = call
    )
  }
  parameters <- model$parameters
  c(
    list(
      log_variance = realized_mean_path(model, days) + log(parameters$scale),
      weights = realized_weights(model, days)
    ),
    parameters[c("omega", "leverage", "drift")]
  )
}
