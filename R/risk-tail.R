# What horizon_risk() and return_quantile() share: ordering, errors and the warning.

# NULL stands for the method's own.
check_tolerance <- function(tolerance, call = caller_env()) {
  if (!is.null(tolerance)) check_number(tolerance, min = 1e-12, below = 1, call = call)
}

# Calls `find_tail` with sorted, distinct horizons and probabilities, and gives its matrices back in
# the order asked for. Those that are `needed` must have no gaps.
tail_in_order <- function(find_tail, horizon, p, needed, call) {
  sorted_horizon <- sorted_distinct(horizon)
  sorted_p <- sorted_distinct(p)
  tail <- find_tail(sorted_horizon, sorted_p)
  check_solved(tail[needed], sorted_horizon, call)
  rows <- match(horizon, sorted_horizon)
  columns <- match(p, sorted_p)
  lapply(tail, function(part) part[rows, columns, drop = FALSE])
}

# `error` is relative to the loss. `.judged_error` is what is held against the tolerance: where
# drift cancels risk, the tail's mean depth beyond the quantile stands in for a loss near zero.
tail_errors <- function(tail, loss, depth = tail_depth(tail)) {
  size <- abs(if (loss == "simple") expm1(-tail$quantile) else tail$quantile)
  relative_errors(tail$error, size, depth)
}

relative_errors <- function(absolute, size, depth) {
  error <- absolute / size
  judged <- absolute / pmax.int(size, depth, na.rm = TRUE)
  exact <- which(absolute == 0 | is.infinite(size))
  error[exact] <- judged[exact] <- 0
  error[is.na(error)] <- judged[is.na(judged)] <- Inf
  list(error = error, .judged_error = judged)
}

tail_depth <- function(tail) 1 - (1 - tail$es_simple) * exp(-tail$quantile)

# Warns once for the whole result, and drops the columns that it went by.
settle_accuracy <- function(result, simulated = FALSE) {
  judged <- .subset2(result, ".judged_error")
  tolerance <- .subset2(result, ".tolerance")
  missed <- judged > tolerance * (1 + 1e-9)
  if (any(missed)) {
    worst <- which.max(judged / tolerance) # nolint: object_usage_linter.
    advice <- if (simulated) {
      "The error halves with four times the {.arg paths}."
    } else {
      "The {.field error} column has each row's. A larger {.arg tolerance} accepts them."
    }
    warn_risk(
      c(
        "The numerical error is above {.arg tolerance} ({tolerance[[worst]]}) in {sum(missed)}
         row{?s}.",
        i = "The worst is {describe_error(result, worst)}.",
        i = advice
      ),
      class = "tolerance"
    )
  }
  kept <- unclass(result)
  kept$.judged_error <- kept$.tolerance <- NULL
  class(kept) <- class(result)
  kept
}

describe_error <- function(result, row) {
  label <- join_labels(list(result$model[[row]], result[["asset"]][row] %||% NA))
  days <- horizon_labels(result$horizon[[row]])
  sprintf("%s, for %s at %s", signif(result$error[[row]], 2), label, days)
}
