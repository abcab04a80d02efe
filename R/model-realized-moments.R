# Future log variance is Gaussian, so integrated variance is a sum of correlated lognormals.

#' @export
law_variance_moments.horizonrisk_realized <- function(model, horizon, call) {
  days <- max(horizon)
  responses <- model$parameters$omega * realized_responses(model, days)
  means <- model$parameters$scale * exp(realized_mean_path(model, days) + cumsum(responses^2) / 2)
  variances <- cpp_lognormal_sum_variances(means, responses)
  check_variance_finite(variances, call)
  list(mean = cumsum(means)[horizon], sd = sqrt(variances[horizon]))
}

check_variance_finite <- function(values, call) {
  if (!is.finite(sum(values))) {
    abort_risk(
      c(
        "This model's variance grows too large to represent at this horizon.",
        i = "Shorten the horizon, or lower {.arg omega} or the persistence."
      ),
      class = "overflow", call = call
    )
  }
}
