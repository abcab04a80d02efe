# The door of every function that takes daily data. `bare` is what a bare vector means, and `need`
# the column that must be there: "returns", "rv" or "any". `...` goes to market_data(). Whether the
# series is long enough, and varies, is for each model to say. A model whose `.period` is longer
# than a day may have weekly or slower rows. `.settled` is the market data of a fit that `data`
# brings new rows for: whatever `...` leaves out is then as it was for that data.
fit_data <- function(data, ..., bare = c("returns", "rv"), need = bare, .period = 1,
                     .settled = NULL, call = caller_env()) {
  check_supplied(data, "data", call)
  bare <- bare[[1]]
  if (any(...length() > 0, !is_intact_data(data), is_unsettled(data, .settled))) {
    options <- data_options(list(...), call)
    if (is_bare_series(data) && all(lengths(options[value_roles]) == 0)) {
      options[[if (bare == "returns" && continues_prices(data, .settled)) "price" else bare]] <- 1
    }
    options$bare <- bare
    options$sample <- .settled
    data <- as_market_data(data, options, "data", call)
  }
  check_daily_rows(data, .period, call)
  check_needed_column(data, need[[1]], call)
  if (.period != 1) {
    return(data)
  }
  if (has_many_assets(data)) data <- keep_daily_assets(data)
  if (is.null(.settled)) report_slow_stretch(data)
  data
}

# Rows that are daily as a whole may still start or end weekly. No holidays come eight in a row.
report_slow_stretch <- function(data) {
  slow <- if (has_dates(data)) diff(unclass(data$time)) >= 5
  if (sum(slow) < 8) {
    return(invisible())
  }
  runs <- rle(slow)
  run <- match(TRUE, runs$values & runs$lengths >= 8)
  if (!is.na(run)) {
    ends <- sum(runs$lengths[seq_len(run)]) + 1 - c(runs$lengths[[run]], 0)
    whose <- if (has_many_assets(data)) paste0(" of ", data$asset[[ends[[1]]]]) else "" # nolint
    warn_risk(
      c(
        "The rows{whose} from {paste(data$time[ends], collapse = ' to ')} are a week or more apart,
         and each counts as one day.",
        i = "Keep only the daily rows, or use {.code fit_garch(data, period = 5)}."
      ),
      class = "frequency"
    )
  }
}

is_bare_series <- function(x) is.numeric(x) && !is.object(x) && NCOL(x) == 1 && is.null(colnames(x))

# A table that is daily as a whole can still hold a weekly or monthly asset.
keep_daily_assets <- function(data) {
  if (!has_dates(data)) {
    return(data)
  }
  frequency <- vapply(split(data$time, in_given_order(data$asset)), row_frequency, "")
  slow <- frequency[frequency != "daily"]
  if (length(slow) == 0) {
    return(data)
  }
  warn_risk(
    c(
      "Left out {name_some(sprintf('%s (%s)', names(slow), slow))}: the model needs daily rows.",
      i = "Fit slower rows on their own, with the {.arg period} of {.fn fit_garch}."
    ),
    class = c("frequency", "asset")
  )
  vctrs::vec_slice(data, !data$asset %in% names(slow))
}

check_daily_rows <- function(data, period, call) {
  frequency <- row_frequency(.subset2(data, "time"), .subset2(data, "asset"))
  if (frequency == "daily") {
    return(invisible())
  }
  if (frequency != "intraday" && period > 1) {
    return(check_returns_span_rows(data, frequency, call))
  }
  advice <- if (frequency == "intraday") {
    "Turn them into daily rows with {.fn realized_variance}."
  } else {
    days <- c(weekly = 5, fortnightly = 10, monthly = 21, quarterly = 63, yearly = 252)[[frequency]]
    sprintf("Give daily rows, or use {.code fit_garch(data, period = %d)}.", days)
  }
  abort_data(
    c("{.arg data} has {frequency} rows, and the model needs daily ones.", i = advice),
    "frequency", call
  )
}

# Every fifth row of daily data has weekly prices, but still the returns of single days.
check_returns_span_rows <- function(data, frequency, call) {
  priced <- all(c("price", "ret") %in% names(data))
  if (priced && usual_move(data$ret) < 0.7 * usual_move(diff(log(data$price)))) {
    abort_data(
      c(
        "{.arg data} has {frequency} rows, but its returns are too small to run from row to row.",
        i = "Give all the daily rows, or take the returns from the prices with {.arg price}."
      ),
      "frequency", call
    )
  }
}

check_needed_column <- function(data, need, call) {
  if (need == "rv" && is.null(.subset2(data, "rv"))) {
    abort_data(
      c(
        "{.arg data} has no realized variance, only
         {.field {intersect(names(data), role_columns)}}.",
        i = "Name its column as {.arg rv}, or make it from intraday prices with
             {.fn realized_variance}.",
        i = "{.fn fit_garch} needs only prices or returns."
      ),
      "columns", call
    )
  }
  if (need == "returns" && is.null(.subset2(data, "ret"))) {
    abort_data(
      c(
        "{.arg data} has no prices or returns, only realized variance.",
        i = "Name their column as {.arg price} or {.arg returns}, or use {.fn fit_har}."
      ),
      "columns", call
    )
  }
}
