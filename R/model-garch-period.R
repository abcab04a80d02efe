# Turns rows of data into the steps of a model whose period is longer than a day.

period_name <- function(period) if (period == 1) "daily" else sprintf("%d-day", period)

# The trading days that each row stands for: 1, or more where the rows are weekly or slower. The
# spacing may change along the way. A column `span` overrules the dates where it is known.
row_spans <- function(data, period) {
  spans <- rep(1, nrow(data))
  if (period == 1) {
    return(spans)
  }
  if (has_dates(data) && nrow(data) > 1) {
    steps <- diff(unclass(data$time))
    for (run in slow_runs(steps)) spans[run + 1] <- spans_of_run(steps[run])
    spans[[1]] <- spans[[2]]
  }
  given <- data[["span"]]
  if (is.null(given)) spans else ifelse(is.na(given), spans, given)
}

# The stretches with three or more long steps, which holidays do not make. A lone short step, as
# in a week that was cut short, does not end one.
slow_runs <- function(steps) {
  long <- steps >= 5
  slow <- long | c(TRUE, long[-length(long)]) & c(long[-1], FALSE)
  runs <- split(which(slow), cumsum(!slow)[slow])
  Filter(function(run) sum(long[run]) >= 3, runs)
}

spans_of_run <- function(steps) {
  usual <- stats::median(steps)
  nearby <- stats::runmed(steps, min(5, length(steps) - 1 + length(steps) %% 2), "constant")
  spacing <- ifelse(abs(log(nearby / usual)) > log(1.6), nearby, usual)
  ifelse(spacing < 26, round(spacing * 5 / 7), 21 * round(spacing / 30.4))
}

# The rows in one period, at the spacing of the last.
rows_per_period <- function(data, period, call) {
  spans <- check_spans(row_spans(data, period), period, call)
  max(round(period / spans[[length(spans)]]), 1)
}

fills_period <- function(days, period) abs(days / period - 1) <= 0.1

# A few odd rows, as when trading is thin, can be made to fit. A whole stretch cannot.
check_spans <- function(spans, period, call) {
  for (days in unique(spans[!fills_period(round(period / spans) * spans, period)])) {
    if (sum(spans == days) >= min(12, length(spans) / 2)) {
      abort_risk(
        c(
          "Rows of {.arg data} are about {days} trading days apart, which does not divide a
           {.arg period} of {period}.",
          i = "Use daily rows, or a period that is a multiple of {days}."
        ),
        class = "data", call = call
      )
    }
  }
  spans
}

# Sums over non-overlapping blocks of `size` values, the last of which ends with `x`.
block_sums <- function(x, size) {
  if (size == 1) {
    return(x)
  }
  count <- length(x) %/% size
  .colSums(utils::tail(x, count * size), size, count)
}

# The return `ret` of each period, counted back from the last row, and the row at its `end`. Rows
# without a return are passed over.
period_sums <- function(data, period, call) {
  known <- which(!is.na(data$ret))
  spans <- check_spans(row_spans(data, period), period, call)[known]
  if (all(spans == spans[1])) {
    size <- max(round(period / spans[1]), 1, na.rm = TRUE)
    returns <- block_sums(data$ret[known], size)
    ends <- length(known) - size * (length(returns) - seq_along(returns))
    return(list(ret = returns, end = known[ends]))
  }
  block <- uneven_blocks(spans, period)
  sums <- unname(rowsum(cbind(data$ret[known], spans), block))
  days <- sums[, 2]
  # Where the spacing changes, a block may be short or long, and its return is scaled to a period.
  returns <- sums[, 1] * ifelse(fills_period(days, period), 1, sqrt(period / days))
  whole <- seq_along(days) > 1 | days >= period
  list(ret = returns[whole], end = known[!duplicated(block, fromLast = TRUE)][whole])
}

# Numbers the blocks of rows, each as near a period long as the rows allow.
uneven_blocks <- function(spans, period) {
  block <- integer(length(spans))
  number <- days <- 0
  for (row in rev(seq_along(spans))) {
    if (days > 0 && days + spans[[row]] / 2 > period) {
      number <- number - 1
      days <- 0
    }
    days <- days + spans[[row]]
    block[[row]] <- number
  }
  block
}

# One row per period, dated by its last day. The attribute `rows` keeps `data`, for later days to
# join.
period_data <- function(data, period, call) {
  if (period == 1) {
    return(data)
  }
  sums <- period_sums(data, period, call)
  steps <- data
  if (!identical(sums$ret, data$ret[!is.na(data$ret)])) {
    columns <- intersect(names(data), c("asset", "time", "price", "ret"))
    steps <- vctrs::vec_slice(data[columns], sums$end)
    steps$ret <- sums$ret
  }
  structure(steps, rows = data)
}
