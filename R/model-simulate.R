#' Simulate paths of returns
#'
#' Draws independent paths from the model's start, which [with_state()] moves.
#'
#' @param object A model, or a fit to several assets. Assets are simulated independently of each
#'   other, so their paths say nothing about a portfolio.
#' @param nsim The number of paths.
#' @param seed As in [stats::simulate()]: `NULL` draws on R's random numbers as they stand, and a
#'   whole number is given to [set.seed()] for this call only.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param horizon The length of each path in trading days. It may be more than 2,520.
#'
#' @return A tibble with a row for each path and step: `path`, `day`, the step's decimal log return
#'   `ret`, and its `variance`. The attribute `"seed"` is as [stats::simulate()] describes. It has
#'   a method for [autoplot()][autoplot.horizonrisk_return_density].
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' paths <- simulate(model, nsim = 200, seed = 1, horizon = 63)
#' paths
#' autoplot(paths)
#' @export
simulate.horizonrisk_model <- function(object, nsim = 1, seed = NULL, ..., horizon = 252) {
  call <- current_env()
  check_dots(...)
  models <- models_in(object, call)
  period <- model_period(models[[1]])
  nsim <- check_number(nsim, min = 1, whole = TRUE)
  if (missing(horizon)) horizon <- nearest_multiple(horizon, period)
  horizon <- check_number(horizon, min = 1, whole = TRUE)
  if (horizon %% period != 0) check_horizon(models[[1]], horizon, call)
  check_memory(5 * length(models) * nsim * horizon / period, "Ask for fewer paths or days.")

  start <- random_state()
  if (!is.null(seed)) {
    seed <- check_number(seed, above = -2^31, below = 2^31, whole = TRUE)
    before <- start
    on.exit(assign(".Random.seed", before, envir = globalenv()))
    set.seed(seed)
    start <- structure(seed, kind = as.list(RNGkind()))
  }
  rows <- ask_assets(object, function(one) path_rows(one, horizon, nsim, call), call, random = TRUE)
  new_result(rows, "paths", seed = start)
}

#' @export
simulate.horizonrisk_panel <- simulate.horizonrisk_model

random_state <- function() {
  if (!exists(".Random.seed", envir = globalenv(), inherits = FALSE)) stats::runif(1)
  get(".Random.seed", envir = globalenv())
}

path_rows <- function(model, days, paths, call) {
  drawn <- draw_paths(model, days, paths, call)
  day <- seq_len(nrow(drawn$ret)) * model_period(model)
  check_solved(drawn["ret"], day, call)
  list(
    path = rep(seq_len(paths), each = length(day)), day = rep.int(day, paths),
    ret = as.vector(drawn$ret), variance = as.vector(drawn$variance)
  )
}
