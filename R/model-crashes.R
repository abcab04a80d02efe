#' Add crashes to a volatility model
#'
#' Puts rare crashes, which a sample seldom holds, on top of a model of everyday volatility. They
#' arrive as a Poisson process, independently of the model, and each multiplies the position's value
#' by `recovery`. A crash does not raise later volatility, and no drift makes up for it.
#'
#' The return's law is the model's own, shifted for each number of crashes and weighted by that
#' number's probability. The multiscale model, and losses along the way, are simulated with the
#' crashes in their paths. VaR rises
#' steeply at the horizon where the chance of a crash passes `alpha`. Just there it depends on the
#' model's far tails, and a warning says if `tolerance` could not be met.
#'
#' [with_state()], [persistence()] and [impulse_response()] act on the volatility model, and a
#' fit's likelihood, residuals and standard errors remain that model's.
#' [variance_moments()], [variance_density()] and [simulate()] add the squared log size of each
#' crash to its variance.
#'
#' @param model A model, a fit or a panel of fits. It may have crashes of another size already,
#'   unless those are total ruin.
#' @inheritParams jump_model
#' @return A model, or a panel of them.
#' @seealso [jump_model()] for crashes with constant volatility, and `vignette("jump-diffusion")`.
#' @export
#' @examples
#' garch <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' crashing <- with_crashes(garch, intensity = 1 / 25, recovery = 0.7)
#' horizon_risk(list(calm = garch, crashing = crashing), horizon = c(10, 250), alpha = 0.01)
with_crashes <- function(model, intensity, recovery, ..., days_per_year = 250) {
  check_dots(...)
  call <- current_env()
  check_supplied(model)
  parameters <- check_crashes(intensity, recovery, days_per_year, most_added_crashes, call)
  if (!is_panel(model)) {
    return(add_crashes(model, parameters, call))
  }
  model$models <- lapply(model$models, add_crashes, parameters, call)
  model
}

# Both a year and within a horizon. Each Poisson term costs an evaluation of the model's law.
most_added_crashes <- 1000

add_crashes <- function(model, parameters, call) {
  check_model(model, call = call)
  if (!is.null(model_book(model))) {
    abort_risk(
      c(
        "Crashes are added to one series, and {.arg model} is a portfolio.",
        i = "Stress it with {.code with_state(model, date = )}, or see {.fn worst_periods}."
      ),
      class = "unsupported", call = call
    )
  }
  if (has_crashes(model$parameters) && model$parameters$recovery == 0) {
    abort_risk(
      c("{.arg model} already allows total ruin.", i = "Add the crashes with no recovery last."),
      class = "argument", call = call
    )
  }
  name <- paste(model$name, "+ crashes")
  crashing <- new_model("crashes", name, c(parameters, list(base = model)), fit = model$fit)
  crashing$moved <- model[["moved"]]
  crashing
}

has_crashes <- function(parameters) {
  isTRUE(parameters[["intensity"]] > 0) && isTRUE(parameters[["recovery"]] < 1)
}

base_model <- function(model) model$parameters$base

without_crashes <- function(model) {
  if (is_crash_model(model)) without_crashes(base_model(model)) else model
}

with_base_model <- function(model, base) {
  model$parameters$base <- base
  model
}

#' @export
model_title.horizonrisk_crashes <- function(model) {
  paste0(model_title(base_model(model)), ", with crashes")
}

#' @export
model_coef.horizonrisk_crashes <- function(model, units) {
  base <- model_coef(base_model(model), units)
  slope <- c(intensity = 1, recovery = if (units == "percent") 100 else 1)
  value <- c(base$value, unlist(model$parameters[names(slope)]) * slope)
  labels <- make.unique(names(value), sep = "_")
  lapply(list(value = value, slope = c(base$slope, slope)), rlang::set_names, labels)
}

#' @export
model_details.horizonrisk_crashes <- function(model) {
  c(model_details(base_model(model)), `Added crashes` = describe_crashes(model$parameters))
}

#' @export
model_period.horizonrisk_crashes <- function(model) model_period(base_model(model))

#' @export
check_horizon.horizonrisk_crashes <- function(model, horizon, call) {
  horizon <- check_horizon(base_model(model), horizon, call)
  check_expected_jumps(model$parameters, horizon, most_added_crashes, call)
  horizon
}

#' @export
path_process.horizonrisk_crashes <- function(model, days, call) {
  process <- path_process(base_model(model), days, call)
  jumps <- jump_process(model$parameters)
  jumps$intensity <- jumps$intensity * model_period(model) * has_crashes(model$parameters)
  cpp_add_jumps(process, jumps)
}

#' @export
state_at_origins.horizonrisk_crashes <- function(model, data, origins) {
  with_base_model(model, state_at_origins(base_model(model), data, origins))
}

#' @export
draw_paths.horizonrisk_crashes <- function(model, days, paths, call) {
  drawn <- draw_paths(base_model(model), days, paths, call)
  add_jumps_to_paths(drawn, jump_process(model$parameters), model_period(model))
}

#' @export
draw_totals.horizonrisk_crashes <- function(model, horizon, paths, call) {
  draw_totals(base_model(model), horizon, paths, call) +
    draw_jump_totals(jump_process(model$parameters), horizon, paths)
}

#' @export
law_variance_moments.horizonrisk_crashes <- function(model, horizon, call) {
  base <- law_variance_moments(base_model(model), horizon, call)
  crashes <- squared_jump_moments(jump_process(model$parameters), horizon)
  list(mean = base$mean + crashes$mean, sd = sqrt(base$sd^2 + crashes$variance))
}

#' @export
law_variance_density.horizonrisk_crashes <- function(model, horizon, at, call) {
  base_density <- function(at) law_variance_density(base_model(model), horizon, at, call)
  if (!has_crashes(model$parameters)) {
    return(base_density(at))
  }
  if (model$parameters$recovery == 0) abort_unsupported(model, "finite integrated variance", call)
  process <- jump_process(model$parameters)
  shifts <- function(terms) terms$shift * process$jump_mean
  if (is.null(at)) {
    likely <- crash_terms(process, horizon, 1e-3)
    grid <- sort(outer(base_density(NULL)$variance, shifts(likely), "+"))
    at <- unique(grid[round(seq(1, length(grid), length.out = 1024))])
  }
  terms <- crash_terms(process, horizon, 1e-10)
  before_crashes <- outer(at, shifts(terms), "-")
  possible <- before_crashes > 0
  density <- array(0, dim(possible))
  if (any(possible)) density[possible] <- base_density(before_crashes[possible])$density
  list(variance = at, density = drop(density %*% terms$weight))
}

#' @export
law_impulse_response.horizonrisk_crashes <- function(model, horizon, call) {
  law_impulse_response(base_model(model), horizon, call)
}

#' @export
model_persistence.horizonrisk_crashes <- function(model, call) {
  model_persistence(base_model(model), call)
}

#' @export
state_from_variance.horizonrisk_crashes <- function(model, variance, call) {
  with_base_model(model, state_from_variance(base_model(model), variance, call))
}

#' @export
state_from_data.horizonrisk_crashes <- function(model, data, call) {
  with_base_model(model, state_from_data(base_model(model), data, call))
}

#' @export
sample_variances.horizonrisk_crashes <- function(model, call) {
  sample_variances(base_model(model), call)
}

#' @export
bare_input.horizonrisk_crashes <- function(model) bare_input(base_model(model))

#' @export
days_remembered.horizonrisk_crashes <- function(model) days_remembered(base_model(model))
