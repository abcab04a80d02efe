# The law of a model with crashes: a Poisson-weighted sum of shifted copies of the model's own.
# A cell is one pair of a horizon and a probability or point, and `row` indexes its horizon.

#' @export
law_evaluator.horizonrisk_crashes <- function(model, horizon, refinement) {
  evaluate <- law_evaluator(base_model(model), horizon, refinement)
  if (is.null(evaluate) || !has_crashes(model$parameters)) {
    return(evaluate)
  }
  process <- jump_process(model$parameters)
  function(horizon, at) {
    terms <- crash_terms(process, horizon, negligible = 1e-12 / 100^refinement)
    law <- sum_crash_terms(evaluate, horizon, terms, rep(1L, length(at)), at)
    law[c("cdf", "survival", "density", "excess_log", "excess_simple", "error")]
  }
}

#' @export
law_tail.horizonrisk_crashes <- function(model, horizon, p, tolerance) {
  base <- base_model(model)
  if (!has_crashes(model$parameters)) {
    return(law_tail(base, horizon, p, tolerance))
  }
  process <- jump_process(model$parameters)
  rough <- law_tail(base, horizon, c(0.01, 0.5), tolerance = 0.1)$quantile
  if (is.null(rough)) {
    return(NULL)
  }
  cells <- start_crash_cells(rough, process, horizon, p)
  open <- which(is.finite(cells$quantile))
  for (refinement in 0:finest_refinement) {
    if (length(open) == 0) break
    solved <- solve_crash_cells(base, process, vctrs::vec_slice(cells, open), tolerance, refinement)
    cells <- vctrs::vec_assign(cells, open, solved)
    open <- open[solved$error > tolerance * pmax(abs(solved$quantile), solved$spread / 5)]
  }
  lapply(cells[c("quantile", "es_log", "es_simple", "error")], matrix, nrow = length(horizon))
}

#' @export
law_tail_from.horizonrisk_crashes <- function(model, data, origins, horizon, p, tolerance) {
  if (has_crashes(model$parameters)) {
    return(NextMethod())
  }
  law_tail_from(base_model(model), data, origins, horizon, p, tolerance)
}

# The Poisson terms of each horizon, one horizon after another. Each end term takes in the tail
# beyond it, of at most `negligible`, so that the weights and `ruin` add up to one.
crash_terms <- function(process, horizon, negligible) {
  expected <- process$intensity * horizon
  none <- numeric(length(horizon))
  if (is.infinite(process$jump_mean)) {
    return(list(
      size = none + 1, weight = exp(-expected), shift = none, ruin = -expm1(-expected), moved = none
    ))
  }
  fewest <- stats::qpois(negligible, expected)
  most <- stats::qpois(negligible, expected, lower.tail = FALSE) + 1
  size <- most - fewest + 1
  count <- sequence(size, fewest)
  weight <- stats::dpois(count, rep(expected, size))
  below <- stats::ppois(fewest - 1, expected)
  above <- stats::ppois(most, expected, lower.tail = FALSE)
  last <- cumsum(size)
  weight[last] <- weight[last] + above
  weight[last - size + 1] <- weight[last - size + 1] + below
  list(
    size = size, weight = weight, shift = count * process$jump_mean, ruin = none,
    moved = below + above
  )
}

# The law at each cell, from one call of `evaluate` per horizon. It also splits the cdf into the
# whole `mass_below` of terms centred below `at`, less their `upper_tails`, plus the `lower_tails`
# of the rest. Nothing near one is subtracted that way.
sum_crash_terms <- function(evaluate, horizon, terms, row, at) {
  size <- terms$size[row]
  check_memory(30 * sum(size), "Ask for fewer horizons or probabilities at a time.", call = NULL)
  cell <- rep(seq_along(row), size)
  term <- sequence(size, (cumsum(terms$size) - terms$size + 1)[row])
  law <- evaluate_by_horizon(evaluate, horizon, row[cell], at[cell] - terms$shift[term])
  below <- law[, "cdf"] > 0.5
  above <- !below
  parts <- cbind(
    law,
    mass_below = below, mass_above = above,
    upper_tails = below * law[, "survival"], lower_tails = above * law[, "cdf"],
    upper_density = below * law[, "density"], lower_density = above * law[, "density"]
  )
  sums <- rowsum(parts * terms$weight[term], cell, reorder = FALSE)
  sums <- lapply(rlang::set_names(colnames(sums)), function(part) unname(sums[, part]))
  ruin <- terms$ruin[row]
  for (part in c("cdf", "mass_below", "excess_simple")) sums[[part]] <- sums[[part]] + ruin
  sums$excess_log[ruin > 0] <- Inf
  sums$error <- sums$error + terms$moved[row]
  sums
}

# Goes through the horizons in order, as an evaluator may keep only neighbouring ones at hand.
evaluate_by_horizon <- function(evaluate, horizon, row, at) {
  parts <- c("cdf", "survival", "density", "excess_log", "excess_simple", "error")
  law <- matrix(0, length(at), length(parts), dimnames = list(NULL, parts))
  for (points in split(seq_along(row), row)) {
    values <- evaluate(horizon[[row[[points[[1]]]]]], at[points])
    law[points, ] <- unlist(values[parts], use.names = FALSE)
  }
  pmax(law, 0)
}

# Each cell starts at the answer for a normal law in place of the model's, with the same `rough`
# 1% quantile and median. That answer is final where ruin is at least as likely as `p`.
start_crash_cells <- function(rough, process, horizon, p) {
  spread <- pmax((rough[, 1] - rough[, 2]) / stats::qnorm(0.01), 1e-12)
  normal <- stack_tails(lapply(seq_along(horizon), function(row) {
    process$drift <- rough[row, 2] / horizon[[row]]
    process$sigma <- spread[[row]] / sqrt(horizon[[row]])
    cpp_jump_tails(process, horizon[[row]], p)
  }))
  vctrs::new_data_frame(c(lapply(normal, as.vector), list(
    horizon = rep(horizon, length(p)), spread = rep(spread, length(p)),
    p = rep(p, each = length(horizon))
  )))
}

solve_crash_cells <- function(base, process, cells, tolerance, refinement) {
  horizon <- sort(unique(cells$horizon))
  row <- match(cells$horizon, horizon)
  evaluate <- law_evaluator(base, horizon, refinement)
  negligible <- min(cells$p, 1 - cells$p) * tolerance / 100^(refinement + 1)
  terms <- crash_terms(process, horizon, negligible)
  weigh <- function(open, at) {
    balance_crash_terms(sum_crash_terms(evaluate, horizon, terms, row[open], at), cells$p[open])
  }
  precision <- min(tolerance, 1e-3) / 20 * cells$spread + 1e-15 * abs(cells$quantile)
  root <- find_bracketed_roots(weigh, cells$quantile, cells$spread, precision)

  # Written this way ES is stationary at the quantile, so the last step need not be evaluated.
  cells$es_log <- root$excess_log / cells$p - root$at
  cells$es_simple <- -expm1(root$at + log1p(-pmin(root$excess_simple / cells$p, 1)))
  cells$quantile <- root$at + root$step
  from_cdf <- root$error / pmax(root$density, .Machine$double.xmin)
  cells$error <- root$uncertainty + pmin(from_cdf, abs(root$at) + cells$spread)
  cells
}

# cdf - p is surplus - deficit. The step is Newton's on the log of their ratio, which is nearly
# straight in a tail.
balance_crash_terms <- function(law, p) {
  gap <- ifelse(p <= 0.5, law$mass_below - p, (1 - p) - law$mass_above)
  surplus <- law$lower_tails + pmax(gap, 0)
  deficit <- law$upper_tails + pmax(-gap, 0)
  cbind(
    too_low = surplus < deficit,
    step = -log(surplus / deficit) / (law$lower_density / surplus + law$upper_density / deficit),
    density = law$density, excess_log = law$excess_log, excess_simple = law$excess_simple,
    error = law$error + 4 * .Machine$double.eps * pmin(p, 1 - p)
  )
}

# Solves many equations at once. `weigh(open, at)` gives a matrix with a row for each unsolved one
# and columns `too_low` and `step`. A step that leaves the bracket or shrinks too slowly gives way
# to bisection, or while one side is open, to a move of `reach`, which doubles.
# Returns the columns of the last evaluation, its place `at` and the `uncertainty` of `at + step`.
find_bracketed_roots <- function(weigh, start, reach, precision) {
  at <- start
  lower <- rep(-Inf, length(at))
  upper <- last_move <- move_before <- rep(Inf, length(at))
  open <- seq_along(at)
  found <- NULL
  for (iteration in 1:200) {
    values <- cbind(weigh(open, at[open]), at = at[open])
    found <- found %||% values
    found[open, ] <- values
    too_low <- found[, "too_low"] == 1
    lower <- ifelse(too_low, found[, "at"], lower)
    upper <- ifelse(too_low, upper, found[, "at"])
    step <- ifelse(is.na(found[, "step"]), Inf, found[, "step"])
    open <- which(pmin(abs(step), upper - lower) > precision)
    if (length(open) == 0) break

    closed <- is.finite(upper - lower)
    trusted <- at + step > lower & at + step < upper &
      abs(step) <= ifelse(closed, move_before / 2, reach)
    safe_move <- ifelse(closed, (lower + upper) / 2 - at, ifelse(too_low, reach, -reach))
    move <- ifelse(trusted, step, safe_move)
    reach <- 2 * reach
    move_before <- last_move
    last_move <- abs(move)
    at[open] <- at[open] + move[open]
  }
  found[, "step"] <- ifelse(abs(step) <= precision, step, 0)
  as.data.frame(cbind(found, uncertainty = pmin(abs(step), upper - lower)))
}
