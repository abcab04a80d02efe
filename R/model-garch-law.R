# The law of a GARCH model's return: closed forms for one step, and the characteristic-function
# recursion of src/garch for more. Both leave out the drift, which is added here.

#' @export
law_tail.horizonrisk_garch <- function(model, horizon, p, tolerance) {
  variance <- garch_start(model, call = NULL)
  garch_tail(model$parameters, variance, horizon, p, tolerance, cpp_garch_tail)
}

#' @export
law_tail_from.horizonrisk_garch <- function(model, data, origins, horizon, p, tolerance) {
  variances <- garch_next_variances(model, data, origins)
  if (!isTRUE(all(variances < 1e100))) {
    abort_risk(
      c("The model's variance overflows on these returns.", i = "Check their units."),
      class = "numerical", call = NULL
    )
  }
  garch_tail(model$parameters, variances, horizon, p, tolerance, cpp_garch_tail_from)
}

garch_tail <- function(parameters, variances, horizon, p, tolerance, recurse) {
  steps <- horizon / parameters$period
  row_steps <- rep.int(steps, length(variances))
  tail <- stack_tails(list(
    if (steps[[1]] == 1) one_step_tail(innovation_law(parameters), sqrt(variances), p),
    if (any(steps > 1)) recurse(parameters, variances, steps[steps > 1], p, tolerance)
  ))
  rows <- integer(length(row_steps))
  rows[c(which(row_steps == 1), which(row_steps > 1))] <- seq_along(rows)
  tail <- lapply(tail, function(part) part[rows, , drop = FALSE])

  drift <- parameters$drift * row_steps
  tail$quantile <- tail$quantile + drift
  tail$es_log <- tail$es_log - drift
  tail$es_simple <- tail$es_simple - expm1(drift) * (1 - tail$es_simple)
  tail
}

#' @export
law_evaluator.horizonrisk_garch <- function(model, horizon, refinement) {
  parameters <- model$parameters
  variance <- garch_start(model, call = NULL)
  steps <- horizon / parameters$period
  recursed <- steps[steps > 1]
  innovation <- if (any(steps == 1)) innovation_law(parameters)
  rung <- c(1, 2, 3, 4, 6)[[refinement + 1]]
  laws <- if (length(recursed) > 0) cpp_garch_laws(parameters, variance, recursed, rung)
  function(horizon, at) {
    step <- horizon / parameters$period
    at <- at - parameters$drift * step
    if (step == 1) {
      return(one_step_law(innovation, sqrt(variance), at))
    }
    cpp_garch_law_at(laws, match(step, recursed), at)
  }
}

# Relative to the density's peak.
variance_density_tolerance <- 2e-3

#' @export
law_variance_density.horizonrisk_garch <- function(model, horizon, at, call) {
  parameters <- model$parameters
  variance <- garch_start(model, call)
  steps <- horizon / parameters$period
  atom <- quiet_shock_chance(parameters)^(steps - 1)
  check_variance_atom(atom, horizon, call)
  law <- cpp_garch_variance_density(
    parameters, variance, steps, atom, as.double(at), variance_density_tolerance
  )
  if (!isTRUE(law$error <= variance_density_tolerance)) {
    warn_risk(
      "The density of variance over {horizon} days may be off by
       {percent_labels(signif(law$error, 2))} of its peak.",
      class = "tolerance"
    )
  }
  law[c("variance", "density")]
}

# The chance that a shock has the sign to which variance does not respond.
quiet_shock_chance <- function(parameters) {
  falls <- innovation_law(parameters)$cdf(0)
  quiet <- c(parameters$alpha + parameters$gamma, parameters$alpha) < 1e-30
  if (all(quiet)) 1 else sum(c(falls, 1 - falls)[quiet])
}

check_variance_atom <- function(atom, horizon, call) {
  if (atom == 1) {
    abort_risk(
      c(
        "This model's variance over {horizon} day{?s} is known today, so it has no density.",
        i = "{.fn variance_moments} gives its value."
      ),
      class = "unsupported", call = call
    )
  }
  if (atom > 1e-3) {
    warn_risk(
      c(
        "The density of variance over {horizon} days leaves out a chance of
         {percent_labels(signif(atom, 2))} that it takes its least value.",
        i = "Shocks of one sign do not move this model's variance."
      ),
      class = "atom"
    )
  }
}
