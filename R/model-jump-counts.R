# The jumps alone, as the jump diffusion and with_crashes() share them. `process` is the value of
# jump_process().

# Mean and variance of the number of jumps: Poisson, capped at `max_jumps`.
jump_count_moments <- function(process, horizon) {
  expected <- process$intensity * horizon
  cap <- process$max_jumps
  if (is.infinite(cap)) {
    return(list(mean = expected, variance = expected))
  }
  at_cap <- cap * stats::ppois(cap - 1, expected, lower.tail = FALSE)
  mean <- expected * stats::ppois(cap - 2, expected) + at_cap
  pairs <- expected^2 * stats::ppois(cap - 3, expected) + (cap - 1) * at_cap
  list(mean = mean, variance = pmax(pairs + mean - mean^2, 0))
}

# Mean and variance of a sum with one independent term, of this `mean` and `variance`, per jump.
sum_over_jumps <- function(process, horizon, mean, variance) {
  count <- jump_count_moments(process, horizon)
  if (is.infinite(mean)) {
    possible <- count$mean > 0
    return(list(mean = ifelse(possible, mean, 0), variance = ifelse(possible, Inf, 0)))
  }
  list(mean = count$mean * mean, variance = count$mean * variance + count$variance * mean^2)
}

squared_jump_moments <- function(process, horizon) {
  centre <- process$jump_mean^2
  spread <- process$jump_sd^2
  sum_over_jumps(process, horizon, centre + spread, 4 * centre * spread + 2 * spread^2)
}

# The jumps in consecutive steps of these lengths in days: a row per step and a column per path.
draw_jump_counts <- function(process, steps, paths) {
  counts <- matrix(stats::rpois(length(steps) * paths, process$intensity * steps), length(steps))
  if (is.infinite(process$max_jumps)) {
    return(counts)
  }
  allowed <- rep(process$max_jumps, paths)
  for (step in seq_along(steps)) {
    counts[step, ] <- pmin(counts[step, ], allowed)
    allowed <- allowed - counts[step, ]
  }
  counts
}

# Adds jumps to the value of draw_paths(), whose steps are `period` days long.
add_jumps_to_paths <- function(drawn, process, period) {
  counts <- draw_jump_counts(process, rep(period, nrow(drawn$ret)), ncol(drawn$ret))
  hit <- which(counts > 0)
  count <- counts[hit]
  total <- draw_jump_sums(process, count)
  # Given their sum, the squares of normal jumps add up to this.
  squares <- total^2 / count + process$jump_sd^2 * stats::rchisq(length(count), count - 1)
  drawn$ret[hit] <- drawn$ret[hit] + total
  drawn$variance[hit] <- drawn$variance[hit] + squares
  drawn
}

draw_jump_sums <- function(process, count) {
  count * process$jump_mean + sqrt(count) * process$jump_sd * stats::rnorm(length(count))
}

# The whole process summed up to each horizon (columns) on each path (rows).
draw_jump_totals <- function(process, horizon, paths) {
  steps <- diff(c(0, horizon))
  totals <- matrix(0, paths, length(horizon))
  total <- numeric(paths)
  allowed <- rep(process$max_jumps, paths)
  for (i in seq_along(steps)) {
    days <- steps[[i]]
    count <- pmin(stats::rpois(paths, process$intensity * days), allowed)
    allowed <- allowed - count
    hit <- which(count > 0)
    total <- stats::rnorm(paths, total + process$drift * days, process$sigma * sqrt(days))
    total[hit] <- total[hit] + draw_jump_sums(process, count[hit])
    totals[, i] <- total
  }
  totals
}

#' @export
draw_paths.horizonrisk_jump <- function(model, days, paths, call) {
  days <- check_number(days, min = 1, whole = TRUE, arg = "horizon", call = call)
  process <- jump_process(model$parameters)
  diffusion <- list(
    ret = matrix(stats::rnorm(days * paths, process$drift, process$sigma), days),
    variance = matrix(process$sigma^2, days, paths)
  )
  add_jumps_to_paths(diffusion, process, period = 1)
}

#' @export
draw_totals.horizonrisk_jump <- function(model, horizon, paths, call) {
  draw_jump_totals(jump_process(model$parameters), horizon, paths)
}

#' @export
path_process.horizonrisk_jump <- function(model, days, call) {
  process <- jump_process(model$parameters)
  cpp_add_jumps(cpp_diffusion_process(process), process)
}
