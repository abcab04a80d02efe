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

# As law_tail(), with one standard error as the `error`.
simulated_tail <- function(model, horizon, p, paths, call) {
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
  cpp_sample_tail(draw_totals(model, horizon, paths, call), p)
}
