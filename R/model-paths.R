# The path engine of src/paths, which answers for any model that supplies path_process().

engine_tolerance <- 5e-3

# The engine draws the same numbers on every call.
engine_seed <- 1

# Which loss is asked for.
new_exposure <- function(side = "long", measure = "end", loss = "log") {
  list(side = side, measure = measure, loss = loss)
}

# A step written in R, for trying out a family before writing it in C++. `advance(state, z)` gets
# a matrix of standard normal shocks, with a row for each path. It returns a list of the day's log
# returns `ret` and, if it has them, their `variance` and the next `state`. The first shock should
# be the one that moves the return most.
process_in_r <- function(advance, start = NULL, shocks = 1) cpp_process_in_r(advance, start, shocks)

# The horizons as steps of the model.
engine_steps <- function(model, horizon, call) {
  if (any(horizon != round(horizon) | horizon > longest_daily_horizon)) {
    abort_risk(
      "Paths are followed from close to close, so {.arg horizon} must be whole days, up to 2,520.",
      class = "argument", call = call
    )
  }
  horizon / model_period(model)
}

# Matrices `var`, `es`, the absolute `error` and `near_end`, laid out as law_tail()'s are.
engine_tail <- function(model, horizon, alpha, exposure, tolerance, call, seed = engine_seed) {
  steps <- engine_steps(model, horizon, call)
  process <- path_process(model, max(horizon), call)
  tail <- cpp_path_tails(process, steps, alpha, exposure, tolerance, seed)
  # Alphas far apart have their own paths, whose noise must not put them out of order.
  for (level in rev(seq_along(alpha))[-1]) {
    tail$var[, level] <- pmax(tail$var[, level], tail$var[, level + 1])
    tail$es[, level] <- pmax(tail$es[, level], tail$es[, level + 1])
  }
  tail
}

#' @export
draw_paths.default <- function(model, days, paths, call) {
  steps <- ceiling(days / model_period(model))
  cpp_draw_paths(path_process(model, days, call), steps, paths, draw_seed())
}

#' @export
draw_totals.default <- function(model, horizon, paths, call) {
  process <- path_process(model, max(horizon), call)
  cpp_draw_gains(process, horizon / model_period(model), paths, new_exposure(), draw_seed())
}

# The whole law ----

plain_paths <- 2^17

# As law_evaluator(), less the excesses. `loss = "simple"` gives the law of the simple return.
engine_evaluator <- function(model, horizon, refinement, call, loss = "log") {
  steps <- engine_steps(model, horizon, call)
  process <- path_process(model, max(horizon), call)
  paths <- max(min(plain_paths * 4^refinement, 2^30 / max(steps)), plain_paths)
  exposure <- new_exposure(loss = loss)
  laws <- cpp_draw_histograms(process, steps, paths %/% 128, exposure, engine_seed)
  check_solved(list(ifelse(lengths(laws) > 0, 0, NA)), horizon, call)
  evaluators <- lapply(laws, binned_law)
  known <- horizon
  function(horizon, at) evaluators[[match(horizon, known)]](at)
}

# `bins` hold losses, so read backwards and negated they are returns.
binned_law <- function(bins) {
  used <- which(bins$count > 0)
  total <- sum(bins$count)
  share <- bins$count[used] / total
  up_to <- cumsum(share)
  ends <- -as.vector(rbind(bins$most[used], bins$least[used]))
  finite <- is.finite(ends)
  ends <- ends[finite]
  heights <- as.vector(rbind(up_to - share, up_to))[finite]
  density <- kernel_density(-bins$mean[used], share, total)
  function(at) {
    left <- findInterval(at, ends)
    inside <- left > 0 & left < length(ends)
    cdf <- c(if (any(finite)) heights[[1]] else 1, heights)[left + 1]
    k <- left[inside]
    cdf[inside] <- cdf[inside] +
      (heights[k + 1] - heights[k]) * (at[inside] - ends[k]) / (ends[k + 1] - ends[k])
    cdf <- pmin(cdf, 1)
    error <- if (bins$exact) 0 * cdf else sqrt(cdf * (1 - cdf) / total)
    list(cdf = cdf, survival = 1 - cdf, density = density(at), error = error)
  }
}

# A normal kernel on each of the rising `centres`, of Silverman's width for `count` values and wider
# in the thin tails. The centres are drawn in so that the kernels add no variance.
kernel_density <- function(centres, weights, count) {
  weights <- weights[is.finite(centres)]
  centres <- centres[is.finite(centres)]
  quartiles <- centres[findInterval(1:3 / 4 * sum(weights), cumsum(weights), left.open = TRUE) + 1]
  average <- function(x) sum(weights * x) / sum(weights)
  mean <- average(centres)
  variance <- average((centres - mean)^2)
  if (!isTRUE(variance > 0)) {
    return(function(at) 0 * at)
  }
  spread <- (quartiles[[3]] - quartiles[[1]]) / 1.349
  if (spread == 0) spread <- sqrt(variance)
  widths <- 0.9 * count^-0.2 * sqrt(spread^2 + (centres - quartiles[[2]])^2 / 2)
  centres <- mean + (centres - mean) * sqrt(max(1 - average(widths^2) / variance, 0))
  function(at) vapply(at, function(x) sum(weights * stats::dnorm(x, centres, widths)), 0)
}

# Variance ----

# Summed variance on each plain path (rows) at each horizon, for a step that reports its variance.
engine_variance_sums <- function(model, horizon, what, call) {
  process <- tryCatch(
    path_process(model, max(horizon), call),
    horizonrisk_error_unsupported = function(error) abort_unsupported(model, what, call)
  )
  paths <- min(plain_paths, 2^24 %/% length(horizon))
  sums <- cpp_draw_variance_sums(process, engine_steps(model, horizon, call), paths, engine_seed)
  if (is.na(sums[[1]])) abort_unsupported(model, what, call)
  sums
}

#' @export
law_variance_moments.default <- function(model, horizon, call) {
  sums <- engine_variance_sums(model, horizon, "integrated variance", call)
  list(mean = colMeans(sums), sd = apply(sums, 2, stats::sd))
}

# Smoothed in logs, where it is nearer to normal and has no edge at zero.
engine_variance_density <- function(model, horizon, at, call) {
  logs <- log(engine_variance_sums(model, horizon, "density of integrated variance", call))
  if (diff(range(logs)) < 1e-9) {
    abort_unsupported(model, "density of integrated variance, which is certain", call)
  }
  bins <- rowsum(cbind(1, logs), round(50 * (logs - mean(logs)) / stats::sd(logs)))
  density <- kernel_density(bins[, 2] / bins[, 1], bins[, 1] / length(logs), length(logs))
  reach <- stats::quantile(logs, c(1e-4, 1 - 1e-4), names = FALSE) + c(-1, 1) * stats::sd(logs) / 3
  at <- at %||% exp(seq(reach[[1]], reach[[2]], length.out = 400))
  list(variance = at, density = ifelse(at > 0, density(log(abs(at))) / at, 0))
}
