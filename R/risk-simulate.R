# horizon_risk(method = "simulate"): the tail of plain simulated paths.

fewest_tail_paths <- 10

check_paths <- function(paths, simulated, call) {
  if (is.null(paths)) {
    return(NULL)
  }
  if (!simulated) {
    abort_risk(
      c(
        "{.arg paths} is only for {.code method = \"simulate\"}.",
        i = "The default method chooses its own effort to meet {.arg tolerance}."
      ),
      class = "argument", call = call
    )
  }
  check_number(paths, min = 1, whole = TRUE, call = call)
}

# 100,000 paths while they fit in 200 MB, and always enough to put 100 in the tail.
default_paths <- function(horizons, p) {
  max(min(1e5, max(1e3, floor(2.52e7 / horizons))), ceiling(100 / min(p)))
}

# As loss_tail(), with one standard error as the `error`.
simulated_losses <- function(model, horizon, p, exposure, paths, tolerance, call) {
  warn_beyond_sample(without_crashes(model), p)
  paths <- paths %||% default_paths(length(horizon), p)
  needed <- ceiling(fewest_tail_paths / min(p) - 1e-6)
  if (paths < needed) {
    abort_risk(
      c(
        "Too few {.arg paths} would fall in the tail at {.code alpha = {min(p)}}.",
        i = "Use at least {format_count(needed)}."
      ),
      class = "argument", call = call
    )
  }
  advice <- "Use fewer paths or horizons, or the default method."
  check_memory(paths * (length(horizon) + 1), advice, call)
  tolerance <- tolerance %||% Inf
  if (exposure$measure != "end" || !is.null(model_book(model))) {
    warn_unseen_closes(model)
    steps <- engine_steps(model, horizon, call)
    process <- path_process(model, max(horizon), call)
    gains <- cpp_draw_gains(process, steps, paths, exposure, draw_seed())
    return(judge_losses(sample_losses(gains, p, exposure, process), tolerance))
  }
  totals <- draw_totals(model, horizon, paths, call)
  if (exposure$side == "long") {
    long_losses(cpp_sample_tail(totals, p), exposure$loss, tolerance)
  } else {
    judge_losses(sample_losses(-totals, p, exposure, process = NULL), tolerance)
  }
}

# `gains` are the holder's, on the scale that the engine ranks `process` by. NULL is one series.
sample_losses <- function(gains, p, exposure, process) {
  tail <- cpp_sample_tail(gains, p)
  edge <- cpp_scale_losses(process, exposure, -tail$quantile)
  var <- array(edge$loss, dim(tail$quantile))
  es <- tail$es_log
  if (exposure$loss == "simple" && !anyNA(var)) {
    es[] <- mapply(function(column, quantile, var, most, p) {
      own <- gains[, column]
      beyond <- cpp_scale_losses(process, exposure, -own[own < quantile])$loss
      var + sum(pmin(beyond, most) - var) / (p * length(own))
    }, row(var), tail$quantile, var, edge$most, p[col(var)])
  }
  list(var = var, es = es, error = edge$slope * tail$error)
}
