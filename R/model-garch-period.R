# Turns rows of data into the steps of a model whose period is longer than a day.

period_name <- function(period) if (period == 1) "daily" else sprintf("%d-day", period)

# Weekly, monthly and longer rows already span several trading days. Only the first rows are read,
# so that later ones cannot change a forecast.
rows_per_period <- function(data, period, call) {
  if (!is.null(data[["span"]])) {
    return(1)
  }
  spacing <- if (period == 1) 1 else days_between_rows(utils::head(data[["time"]], 12))
  if (spacing < 5) {
    return(period)
  }
  days <- if (spacing < 26) round(spacing * 5 / 7) else 21 * round(spacing / 30.4)
  rows <- round(period / days)
  if (abs(rows * days / period - 1) > 0.1) {
    abort_risk(
      c(
        "The rows of {.arg data} are about {days} trading days apart, which does not divide a
         {.arg period} of {period}.",
        i = "Use daily rows, or a period that is a multiple of {days}."
      ),
      class = "data", call = call
    )
  }
  rows
}

# Sums over non-overlapping blocks of `size` values, the last of which ends with `x`.
block_sums <- function(x, size) {
  if (size == 1) {
    return(x)
  }
  count <- length(x) %/% size
  .colSums(utils::tail(x, count * size), size, count)
}

# One row per period, dated by its last day. Rows without a return are passed over. The attribute
# `rows` keeps `data`, for later days to join.
period_data <- function(data, period, call) {
  size <- rows_per_period(data, period, call)
  if (size == 1) {
    return(data)
  }
  known <- which(!is.na(data$ret))
  returns <- block_sums(data$ret[known], size)
  ends <- known[length(known) - size * (length(returns) - seq_along(returns))]
  steps <- vctrs::vec_slice(data[intersect(names(data), c("asset", "time", "price", "ret"))], ends)
  steps$ret <- returns
  structure(steps, rows = data)
}
