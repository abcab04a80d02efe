# The h-day law of a realized-variance model: a mixture of normals over paths of log variance.

#' @export
law_tail.horizonrisk_realized <- function(model, horizon, p, tolerance) {
  log_mean <- expected_log_variance(model, realized_mean_path(model, max(horizon)))
  cpp_mixture_tails(model$parameters, as.matrix(log_mean), horizon, p, tolerance)
}

#' @export
law_tail_from.horizonrisk_realized <- function(model, data, origins, horizon, p, tolerance) {
  log_means <- expected_log_variance(model, realized_mean_paths(model, data, origins, max(horizon)))
  cpp_mixture_tails(model$parameters, log_means, horizon, p, tolerance)
}

#' @export
law_evaluator.horizonrisk_realized <- function(model, horizon, refinement) {
  log_mean <- expected_log_variance(model, realized_mean_path(model, max(horizon)))
  blocks <- 4^refinement
  # Horizons are sampled in groups that share paths. One group is kept, in at most about 40 MB.
  bands <- cpp_horizon_bands(horizon)
  group <- paste(bands, (seq_along(horizon) - match(bands, bands)) %/% (512 / blocks))
  known <- horizon
  members <- NULL
  sample <- NULL
  function(horizon, at) {
    if (!horizon %in% members) {
      if (!is.null(members)) cpp_release_return_laws(sample)
      members <<- NULL
      wanted <- known[group == group[match(horizon, known)]]
      sample <<- cpp_sample_return_laws(model$parameters, log_mean, wanted, blocks)
      members <<- wanted
    }
    centred <- at - model$parameters$drift * horizon
    cpp_evaluate_return_law(sample, match(horizon, members) - 1, centred)
  }
}

#' @export
law_variance_density.horizonrisk_realized <- function(model, horizon, at, call) {
  if (model$parameters$omega == 0) {
    abort_unsupported(model, "density of integrated variance, which is certain", call)
  }
  log_mean <- expected_log_variance(model, realized_mean_path(model, horizon), call)
  law <- cpp_log_variance_law(model$parameters, log_mean, 32)
  if (is.null(at)) {
    spread <- sqrt(stats::var(law$centres) + law$sd^2)
    at <- exp(mean(law$centres) + spread * seq(-4.5, 5.5, length.out = 400))
  }
  # Centres much closer together than the normal term is wide can share one kernel.
  bins <- rowsum(cbind(law$centres, 1), round(law$centres / law$sd * 20))
  centres <- bins[, 1] / bins[, 2]
  weights <- bins[, 2] / length(law$centres)
  density <- vapply(at, function(variance) {
    if (variance > 0) sum(weights * stats::dlnorm(variance, centres, law$sd)) else 0
  }, 0)
  list(variance = at, density = density)
}

# Adds the overnight scale to one expected path, or to a matrix of them.
expected_log_variance <- function(model, paths, call = NULL) {
  paths <- paths + log(model$parameters$scale)
  if (!cpp_mixture_representable(model$parameters, rep(max(abs(paths)), NROW(paths)))) {
    abort_risk(
      c(
        "Over {NROW(paths)} day{?s} this model's variance can pass the range of computer numbers.",
        i = "Check {.arg omega} and the persistence, or ask for a shorter horizon."
      ),
      class = "overflow", call = call
    )
  }
  paths
}
