# Where a model's forecasts start, and how they came to start there.
#
# with_state() leaves a plain list in the model's element `moved`:
#   by        "data", "date", "variance" or "quantile"
#   as_of     the Date that forecasts start after, or NA
#   variance  the decimal variance given, or the level that the quantile picked
#   data      the whole history seen so far, if any, for the next rows to join
# A fresh fit has none, and nor has anything saved by release 0.1.0.

no_date <- as.Date(NA)

record_move <- function(model, moved) {
  model$moved <- moved
  if (is_crash_model(model)) model <- with_base_model(model, record_move(base_model(model), moved))
  model
}

# Crashes may have been added after the move.
recorded_move <- function(model) {
  .subset2(model, "moved") %||% if (is_crash_model(model)) recorded_move(base_model(model))
}

is_crash_model <- function(model) inherits(model, "horizonrisk_crashes")

last_date <- function(data) {
  time <- .subset2(data, "time")
  if (inherits(time, "Date")) .Date(.subset2(time, length(time))) else no_date
}

model_as_of <- function(model) {
  moved <- recorded_move(model)
  if (!is.null(moved)) {
    return(moved$as_of)
  }
  data <- .subset2(.subset2(model, "fit"), "data")
  if (!is.null(data) && has_own_start(model)) last_date(data) else no_date
}

state_was_moved <- function(model) !is.null(recorded_move(model)) || !has_own_start(model)

# Gives `refit`, of the same family as `model` but with other parameters, the start of `model`.
replay_state <- function(refit, model, call) {
  moved <- recorded_move(model)
  if (!is.null(moved[["variance"]])) {
    state_from_variance(refit, moved$variance, call)
  } else if (!is.null(moved)) {
    state_from_data(refit, moved$data, call)
  } else if (!is.null(model$fit) && has_own_start(model)) {
    state_from_data(refit, sample_rows(model), call)
  } else {
    copy_state(model, refit)
  }
}

# Release 0.1.0 kept no record of a move, so for its families the state itself must tell.
# Whether the start is still the end of a fit's sample, or else the long-run level.
has_own_start <- function(model) UseMethod("has_own_start")

#' @export
has_own_start.default <- function(model) TRUE

#' @export
has_own_start.horizonrisk_crashes <- function(model) has_own_start(base_model(model))

#' @export
has_own_start.horizonrisk_garch <- function(model) {
  own <- model$fit$next_variance %||% garch_long_run_variance(model$parameters)
  variance <- model$state$variance
  if (is.na(own)) is.na(variance) else abs(variance / own - 1) < 1e-12
}

#' @export
has_own_start.horizonrisk_realized <- function(model) {
  history <- model$state$history
  rv <- .subset2(model$fit$data, "rv")
  if (is.null(rv)) {
    return(all(history == 0))
  }
  latest <- max(length(rv) - 21, 1):length(rv)
  length(history) == length(rv) &&
    all(abs(history[latest] + model$parameters$mu - log(rv[latest])) < 1e-12, na.rm = TRUE)
}

#' @export
has_own_start.horizonrisk_historical <- function(model) {
  returns <- model$state$returns
  length(returns) == model$fit$nobs &&
    abs(sum(returns) - sum(.subset2(model$fit$data, "ret"), na.rm = TRUE)) < 1e-11
}

# Gives `refit` the variances that `model` starts from, where their origin is unknown.
copy_state <- function(model, refit) UseMethod("copy_state")

#' @export
copy_state.default <- function(model, refit) {
  refit["state"] <- list(model$state)
  refit
}

#' @export
copy_state.horizonrisk_crashes <- function(model, refit) {
  if (!is_crash_model(refit)) {
    return(copy_state(base_model(model), refit))
  }
  with_base_model(refit, copy_state(base_model(model), base_model(refit)))
}

#' @export
copy_state.horizonrisk_realized <- function(model, refit) {
  refit$state <- list(history = model$state$history + model$parameters$mu - refit$parameters$mu)
  refit
}

# The rows that a fit was made from, as state_from_data() takes them. Where a fit kept only the sums
# over its periods, the column `span` says how many days each row stands for.
sample_rows <- function(model) {
  data <- model$fit$data
  period <- model_period(model)
  if (period == 1 || is.null(data)) {
    return(data)
  }
  attr(data, "rows", exact = TRUE) %||% vctrs::data_frame(plain_rows(data), span = period)
}

# The rows that new ones can carry on, or NULL.
history_seen <- function(model) {
  recorded_move(model)[["data"]] %||% sample_rows(model)
}
