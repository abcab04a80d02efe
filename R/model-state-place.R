# Where new rows fall among the days that a model has seen.

is_same_value <- function(a, b) abs(a - b) <= 1e-7 * abs(b)

# Each way of placing `rows` gives NULL if they do not carry on what was `seen`. Otherwise:
#   seen    the history to join
#   before  how many of its rows come first
#   same    for each of `rows`, its row for the same day, or NA
#   skip    how many of `rows` are left to the history, which holds them as sums over periods

place_by_date <- function(rows, seen, model) {
  if (!has_dates(seen) || rows$time[[1]] > last_date(seen) + 366) {
    return(NULL)
  }
  summed <- sum(!is.na(seen[["span"]]))
  skip <- if (summed > 0) sum(rows$time <= seen$time[[summed]]) else 0
  same <- match(rows$time, seen$time)
  same[seq_len(skip)] <- NA
  column <- state_column(model)
  changes <- stats::na.omit(abs(rows[[column]] / (seen[[column]] %||% NA)[same] - 1))
  # One or two days that differ are corrections. More are another series.
  if (length(changes) >= 3 && stats::median(changes) > 0.1) {
    return(NULL)
  }
  if (skip == 0) {
    list(seen = seen, before = sum(seen$time < rows$time[[1]]), same = same, skip = 0)
  } else if (ends_same_period(rows, skip, seen[summed, ], model_period(model))) {
    list(seen = seen, before = summed, same = same, skip = skip)
  }
}

# Whether `rows`, up to `row`, end the period that the one row `summed` holds.
ends_same_period <- function(rows, row, summed, period) {
  differs <- abs(trailing_sums(rows$ret, period)[[row]] - summed$ret) > 1e-3
  rows$time[[row]] == summed$time &&
    (isTRUE(is_same_value(rows$ret[[row]], summed$ret)) || !isTRUE(differs))
}

# The sum of each value and the `size - 1` before it.
trailing_sums <- function(x, size) {
  if (length(x) < size) NA * x else as.vector(stats::filter(x, rep(1, size), sides = 1))
}

place_by_value <- function(rows, seen, model) {
  column <- state_column(model)
  if (is.null(seen[[column]])) {
    return(NULL)
  }
  summed <- sum(!is.na(seen[["span"]]))
  skip <- if (summed > 0) {
    max(0, which(is_same_value(trailing_sums(rows$ret, model_period(model)), seen$ret[[summed]])))
  }
  before <- if (isTRUE(skip > 0)) summed - skip else repeated_offset(rows, seen, column)
  if (has_dates(seen)) {
    # Fewer days than this are no history of their own for any family.
    few <- nrow(rows) < max(days_remembered(model), 100)
    if (is.na(before) && !few) {
      return(NULL)
    }
    if (few) warn_undated_rows(rows, seen, before)
  }
  if (is.na(before)) before <- nrow(seen)
  skip <- skip %||% 0
  same <- before + seq_len(nrow(rows))
  same[same < 1 | same > nrow(seen) | seq_along(same) <= skip] <- NA
  list(seen = seen[names(seen) != "time"], before = max(before + skip, 0), same = same, skip = skip)
}

# The rows of `seen` that come before the first of `rows`, if the values show an overlap, or NA.
repeated_offset <- function(rows, seen, column) {
  new <- rows[[column]]
  old <- seen[[column]]
  first_new <- match(TRUE, new != 0)
  first_old <- match(TRUE, old != 0)
  offsets <- c(
    which(is_same_value(old, new[first_new])) - first_new,
    first_old - which(is_same_value(new, old[first_old]))
  )
  for (offset in if (length(new) > 1) unique(offsets)) {
    at <- max(1, 1 - offset):min(length(new), length(old) - offset)
    agree <- is_same_value(new[at], old[at + offset])
    repeats <- unique(new[at][which(agree & new[at] != 0)])
    # A rounded figure can come again by chance, and more easily somewhere than just at the end.
    weight <- sum(ifelse(abs(signif(repeats, 5) / repeats - 1) < 1e-12, 1, 2))
    needed <- if (max(at) + offset == length(old)) 2 else 4
    if (weight >= needed && mean(agree, na.rm = TRUE) >= 0.75) {
      return(offset)
    }
  }
  if (starts_at_last_price(rows, seen)) nrow(seen) - 1 else NA
}

starts_at_last_price <- function(rows, seen) {
  nrow(rows) > 1 && is.na(rows[["ret"]][1] %||% 0) &&
    isTRUE(is_same_value(rows[["price"]][1], seen[["price"]][nrow(seen)]))
}

describe_place <- function(seen, before) {
  if (is.na(before) || before >= nrow(seen)) {
    return(paste("after", format(last_date(seen))))
  }
  paste(if (before < 0) "before" else "on", format(seen$time[[max(before, 0) + 1]]))
}

warn_undated_rows <- function(rows, seen, before) {
  warn_risk(
    c(
      "{.arg data} has {count_of(nrow(rows), 'day')} and no dates, and is taken to start
       {describe_place(seen, before)}.",
      i = "Give dates, so that no day is missed or counted twice."
    ),
    class = c("undated", "short")
  )
}
