#' The distribution of the return over a horizon
#'
#' `return_density()` gives the density and distribution function of the log return over each
#' horizon, and `return_quantile()` gives its quantiles, in either tail.
#'
#' The multiscale and portfolio models have no formula for a density. Their `cdf` is that of
#' 131,072 paths or more, or at one day of the sample. Their `density` smooths those values with a
#' normal kernel, of Silverman's width at the median and wider in the tails, and keeps their
#' variance.
#'
#' @inheritParams horizon_risk
#' @param at Decimal log returns at which to evaluate. By default each horizon gets a grid from
#'   its 0.01% quantile to its 99.99% quantile, which is finer where the density bends.
#' @param p Probabilities between 0 and 1.
#' @param tolerance The numerical error to work towards. `NULL` is the method's own, as in
#'   [horizon_risk()]. For `return_quantile()` it is relative to the quantile. For
#'   `return_density()` it is the absolute error of `cdf` at the median. In the tails the error
#'   allowed is smaller, down to a hundredth of that.
#'
#' @return A tibble. `return_density()` has `model`, `horizon`, `ret`, `density` and `cdf`.
#'   `return_quantile()` has `model`, `horizon`, `p`, `ret` and the relative numerical `error` of
#'   `ret`. Both have a method for [autoplot()][autoplot.horizonrisk_return_density].
#'
#'   A crash that leaves nothing is a log return of `-Inf`. It counts in `cdf` but has no density.
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.03, beta = 0.9, gamma = 0.1)
#' return_quantile(model, horizon = c(1, 21), p = c(0.01, 0.5, 0.99))
#' return_density(model, horizon = 21, at = c(-0.1, 0, 0.1))
#' autoplot(return_density(model, horizon = c(10, 63)))
#' @export
return_density <- function(model, horizon, ..., at = NULL, tolerance = NULL) {
  call <- current_env()
  check_dots(...)
  check_supplied(horizon)
  if (!is.null(at)) at <- check_numbers(at)
  tolerance <- check_tolerance(tolerance)
  question <- function(one) {
    days <- unique(check_horizon(one, horizon, call))
    check_memory(8 * length(days) * max(length(at), 500), "Ask for fewer horizons or points.", call)
    density_rows(one, days, at, tolerance, call)
  }
  ask_models(model, question, "return_density")
}

#' @rdname return_density
#' @export
return_quantile <- function(model, horizon, p, ..., tolerance = NULL) {
  call <- current_env()
  check_dots(...)
  check_supplied(horizon)
  p <- check_numbers(p, above = 0, below = 1)
  p <- unique(check_numbers(p, min = smallest_probability, max = 1 - smallest_probability))
  tolerance <- check_tolerance(tolerance)
  question <- function(one) {
    days <- unique(check_horizon(one, horizon, call))
    check_memory(16 * length(days) * length(p), "Ask for fewer horizons or probabilities.", call)
    warn_beyond_sample(without_crashes(one), pmin(p, 1 - p))
    find_tail <- function(horizon, p) return_tail(one, horizon, p, tolerance, call)
    tail <- lapply(tail_in_order(find_tail, days, p, "ret", call), as.vector)
    c(list(horizon = rep.int(days, length(p)), p = rep(p, each = length(days))), tail)
  }
  settle_accuracy(ask_models(model, question, "return_quantile"))
}

# Matrices of the quantile `ret` and its errors, as loss_tail() gives them.
return_tail <- function(model, horizon, p, tolerance, call) {
  own <- tolerance %||% solver_tolerance
  tail <- law_tail(model, horizon, p, own)
  if (is.null(tail)) {
    return(engine_return_tail(model, horizon, p, tolerance, call))
  }
  depth <- tail_depth(tail)
  # From the median up there is no shortfall to go by, so a rough lower quartile's depth stands in.
  if (any(p >= 0.5)) depth[, p >= 0.5] <- tail_depth(law_tail(model, horizon, 0.25, 0.1))
  c(
    list(ret = tail$quantile), tail_errors(tail, "log", depth),
    list(.tolerance = array(own, dim(depth)))
  )
}

# The upper half is a short position's loss. A portfolio's is that of its simple gain.
engine_return_tail <- function(model, horizon, p, tolerance, call) {
  is_book <- !is.null(model_book(model))
  half <- function(side, alpha) {
    exposure <- new_exposure(side, loss = if (is_book && side == "short") "simple" else "log")
    if (length(alpha) > 0) engine_losses(model, horizon, alpha, exposure, tolerance, call)
  }
  lower <- half("long", p[p <= 0.5])
  upper <- half("short", rev(1 - p[p > 0.5]))
  upper <- lapply(upper, function(part) part[, rev(seq_len(ncol(part))), drop = FALSE])
  if (is_book && length(upper) > 0) upper$var <- log1p(pmax(upper$var, -1))
  if (length(lower) > 0) lower$var <- -lower$var
  parts <- c(ret = "var", rlang::set_names(c("error", ".judged_error", ".tolerance")))
  tail <- lapply(parts, function(part) cbind(lower[[part]], upper[[part]]))
  tail$ret[] <- t(apply(tail$ret, 1, cummax))
  tail
}

density_rows <- function(model, horizon, at, tolerance, call) {
  sorted <- sorted_distinct(horizon)
  evaluate <- law_evaluator(model, sorted, 0)
  solved <- !is.null(evaluate)
  tolerance <- tolerance %||% if (solved) solver_tolerance else engine_tolerance
  refine <- if (solved) law_evaluator else function(...) engine_evaluator(..., call = call)
  evaluate <- evaluate %||% refine(model, sorted, 0)
  points <- if (is.null(at)) return_grids(model, sorted, evaluate, call) else list(at)
  points <- rep_len(points, length(sorted))
  laws <- Map(evaluate, sorted, points)
  for (refinement in seq_len(finest_refinement + 1)) {
    poor <- !vapply(laws, is_accurate_law, NA, tolerance)
    if (!any(poor) || refinement > finest_refinement) break
    laws[poor] <- Map(refine(model, sorted[poor], refinement), sorted[poor], points[poor])
  }

  asked <- match(horizon, sorted)
  column <- function(name) unlist(lapply(laws[asked], `[[`, name), use.names = FALSE)
  rows <- list(
    horizon = rep.int(horizon, lengths(points[asked])), ret = unlist(points[asked]),
    density = pmax(column("density"), 0), cdf = pmin(pmax(column("cdf"), 0), 1)
  )
  check_solved(rows, rows$horizon, call)
  if (any(poor)) {
    warn_risk(
      c(
        "The distribution at {sorted[poor][[1]]} day{?s} is less exact than {.arg tolerance} asks.",
        i = "The error of {.field cdf} is up to {signif(max(column('error')), 2)}."
      ),
      class = "tolerance"
    )
  }
  rows
}

is_accurate_law <- function(law, tolerance) {
  spread <- 2 * sqrt(pmax(law$cdf * law$survival, 0))
  isTRUE(all(law$error <= tolerance * pmax(spread, 0.01)))
}

# One grid per horizon: even steps between quantiles, then halved where they lose mass.
return_grids <- function(model, horizon, evaluate, call) {
  lower <- c(1e-4, 1e-3, 0.01, 0.05, 0.2)
  knots <- return_tail(model, horizon, c(lower, 0.5, rev(1 - lower)), tolerance = 0.05, call)$ret
  check_solved(list(knots), horizon, call)
  lapply(seq_along(horizon), function(i) {
    finite <- finite_knots(knots[i, ], horizon[[i]], call)
    steps <- 20 * (length(finite) - 1)
    grid <- stats::approx(finite, n = steps + 1)$y
    refine_grid(grid, function(at) evaluate(horizon[[i]], at))
  })
}

# A total loss puts the lowest quantiles at -Inf. The rest of the law then reaches further down
# than its lowest finite quantile.
finite_knots <- function(knots, horizon, call) {
  finite <- sorted_distinct(knots[is.finite(knots)])
  if (length(finite) < 2) {
    abort_risk(
      c(
        "The return at {horizon} day{?s} is all but certain, so it has no density to show.",
        i = "Choose the points yourself with {.arg at}."
      ),
      class = "numerical", call = call
    )
  }
  if (knots[[1]] == -Inf) c(min(finite) - diff(range(finite)) * c(3, 1, 0.3), finite) else finite
}

# Halves each step whose trapezium misses the mass that the distribution function gives it, and
# drops an empty stretch at the start.
refine_grid <- function(grid, evaluate, rounds = 12, most_points = 2000) {
  law <- evaluate(grid)[c("cdf", "density", "error")]
  for (round in seq_len(rounds)) {
    left <- seq_len(length(grid) - 1)
    trapezium <- diff(grid) * (law$density[left] + law$density[left + 1]) / 2
    noise <- pmax(law$error[left], law$error[left + 1])
    coarse <- which(abs(trapezium - diff(law$cdf)) > pmax(1e-5, noise))
    if (length(coarse) == 0 || length(grid) + length(coarse) > most_points) break
    middle <- (grid[coarse] + grid[coarse + 1]) / 2
    position <- order(c(grid, middle))
    grid <- c(grid, middle)[position]
    law <- Map(function(old, new) c(old, new)[position], law, evaluate(middle)[names(law)])
  }
  empty <- sum(cummax(law$cdf) - law$cdf[[1]] < 1e-9)
  if (isTRUE(empty > 1 && empty < length(grid))) grid[-seq_len(empty - 1)] else grid
}
