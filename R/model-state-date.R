# with_state(date = ): a fit as it stood after a day that it has seen.

# Text must be year first, since 03/04/2020 is two different days. A time counts on its own clock.
check_state_date <- function(date, call) {
  text <- if (inherits(date, c("Date", "POSIXt"))) format(date, "%Y-%m-%d") else date
  is_iso <- rlang::is_string(text) && grepl("^[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}$", text)
  day <- if (is_iso) as.Date(unname(text), "%Y-%m-%d") else no_date
  if (is.na(day)) abort_argument("one date, such as \"2020-03-16\"", date, "date", call)
  day
}

# The sample, or for a day after it the history that daily updates have added to it.
rows_around <- function(model, date) {
  rows <- sample_rows(model)
  seen <- history_seen(model)
  if (isTRUE(date > last_date(rows) && last_date(seen) > last_date(rows))) seen else rows
}

# One of the `models` must reach the date, as the others' markets may have been closed.
check_date_seen <- function(date, models, call) {
  if (is.null(models[[1]]$fit)) abort_unfitted("sample to take a date from", call)
  times <- lapply(models, function(model) rows_around(model, date)[["time"]])
  if (!all(vapply(times, inherits, NA, "Date"))) {
    abort_data(
      c("The fit's sample has no dates.", i = "Give the rows up to that day as {.arg data}."),
      "time", call
    )
  }
  ends <- .Date(range(vapply(times, function(time) range(unclass(time)), c(0, 0))))
  if (date < ends[[1]] || length(trading_days_between(ends[[2]], date + 1, times[[1]])) > 0) {
    abort_risk(
      c(
        "{.arg date} must be within the fit's sample, {format(ends[[1]])} to {format(ends[[2]])},
         not {format(date)}.",
        i = "Give other days as {.arg data}."
      ),
      class = "argument", call = call
    )
  }
}

move_to_date <- function(model, date, call) {
  rows <- rows_around(model, date)
  history <- vctrs::vec_slice(rows, rows$time <= date)
  too_early <- function(...) {
    abort_risk(
      c(
        "{.arg date} is too early: the sample has {count_of(nrow(history), 'row')} up to
         {format(date)}, too few for this model to start from.",
        i = "Choose a later day."
      ),
      class = c("short", "argument"), call = call
    )
  }
  if (all(is.na(history[[state_column(model)]]))) too_early()
  tryCatch(move_to_history(model, history, "date", call), horizonrisk_error_short = too_early)
}
