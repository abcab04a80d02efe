# with_state(data = ): which rows each model reads, and whether they are enough.

state_by_asset <- function(model, data, call) {
  move <- function(one, rows) move_to_history(one, whole_history(one, rows, call), "data", call)
  if (!is_panel(model)) {
    return(move(model, own_rows(data, model, by_asset = FALSE, call)))
  }
  update_panel(model, rlang::set_names(names(model$models)), call = call, function(asset) {
    one <- model$models[[asset]]
    move(one, asset_rows(data, asset, one, call))
  })
}

# The rows of the asset that `model` was fitted to. Unless `by_asset`, a lone asset will do too.
own_rows <- function(data, model, by_asset, call) {
  asset <- model$fit$data[["asset"]]
  if (!has_many_assets(data) && (!by_asset || is.null(asset))) {
    return(asset_rows(data, NULL, model, call))
  }
  if (is.null(asset)) {
    abort_risk(
      c("{.arg data} has several assets, and the model is for one.", i = "Keep one asset's rows."),
      class = "data", call = call
    )
  }
  asset_rows(data, as.character(asset[[1]]), model, call)
}

# One asset's rows, or all of them if `asset` is NULL, checked for the column that `model` reads.
asset_rows <- function(data, asset, model, call) {
  if (!is.null(asset)) {
    rows <- which(data[["asset"]] == asset)
    if (length(rows) == 0) {
      abort_risk("{.arg data} has no rows for asset {.val {asset}}.", class = "data", call = call)
    }
    data <- vctrs::vec_slice(data, rows)
  }
  fit_data(data, bare = bare_input(model), .period = model_period(model), call = call)
}

# `data`, led by the earlier days of a fit's sample if it carries that sample on.
whole_history <- function(model, data, call) {
  needed <- days_remembered(model)
  sample <- history_seen(model)
  column <- role_columns[[bare_input(model)]]
  period <- model_period(model)
  if (period == 1 && carries_on(data, sample, column)) {
    return(join_to_sample(data, sample, column))
  }
  days <- sum(!is.na(data[[column]])) * period / rows_per_period(data, period, call)
  if (days >= period && days < min(needed, period * model$fit$nobs)) {
    warn_risk(
      c(
        "{.arg data} has {count_of(days, 'day')}, and this model's start rests on about {needed}.",
        i = "The days before are taken to be ordinary. Give the whole history."
      ),
      class = "short"
    )
  }
  data
}

# Whether `data` starts within `sample` or a long weekend after it, and is the same series as far
# as names and shared days can tell.
carries_on <- function(data, sample, column) {
  if (!has_dates(data) || !has_dates(sample)) {
    return(FALSE)
  }
  start <- data$time[[1]]
  shared <- sample[[column]][match(data$time, sample$time)]
  all(
    start > sample$time[[1]], start <= sample$time[[nrow(sample)]] + long_weekend,
    data[["asset"]][1] == sample[["asset"]][1],
    !isTRUE(stats::median(abs(data[[column]] / shared - 1), na.rm = TRUE) > 0.1)
  )
}

# The calendar days from one trading day to the next, at most.
long_weekend <- 5

join_to_sample <- function(data, sample, column) {
  start <- data$time[[1]]
  earlier <- which(sample$time < start)
  last <- max(earlier)
  values <- data[[column]]
  if (is.na(values[[1]])) values[[1]] <- first_value(data, sample, column, last)
  between <- sample$time[[last]] + seq_len(as.double(start - sample$time[[last]]) - 1)
  skipped <- between[!is_weekend(between) | trades_on_weekends(sample$time)]
  if (last == nrow(sample) && length(skipped) > 0) {
    warn_risk(
      c(
        "Neither the fit's sample nor {.arg data} has {format(skipped)}.",
        i = "Unless the market was closed, give every day since the fit."
      ),
      class = "gap"
    )
  }
  data[[column]] <- values
  vctrs::vec_rbind(plain_tibble(sample)[earlier, ], plain_tibble(data))
}

# New prices have no first return, which the sample's row of that day or its `last` price supplies.
first_value <- function(data, sample, column, last) {
  if (last < nrow(sample)) {
    return(sample[[column]][match(data$time[[1]], sample$time)])
  }
  # A move the size of a split means that the prices are on another basis.
  move <- if (column == "ret") log(data[["price"]][1] / sample[["price"]][last])
  if (isTRUE(abs(move) < 0.37)) move else NA_real_
}
