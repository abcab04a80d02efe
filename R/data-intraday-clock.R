# Sessions and time zones. Offsets are looked up once per day, never once per row. Times are
# seconds since 1970, and a "clock time" is the same count for what a local clock shows.

seconds_per_day <- 86400

# "5 min", a difftime or a number of seconds, as seconds.
check_interval <- function(x, arg = caller_arg(x), call = caller_env()) {
  seconds <- if (inherits(x, "difftime")) {
    as.double(x, units = "secs")
  } else if (rlang::is_string(x)) {
    parse_interval(x)
  }
  if (length(seconds) != 1 || !isTRUE(seconds >= 1e-3 && seconds <= seconds_per_day)) {
    abort_argument(
      "an interval from a millisecond to 24 hours, such as \"30 sec\", \"5 min\" or \"1 hour\"",
      x, arg, call
    )
  }
  seconds
}

parse_interval <- function(text) {
  unit_seconds <- c(
    ms = 1e-3, millisecond = 1e-3, s = 1, sec = 1, second = 1,
    m = 60, min = 60, minute = 60, h = 3600, hr = 3600, hour = 3600
  )
  parts <- match_groups("^ *([0-9]*[.]?[0-9]+)?[ -]*([A-Za-z]+) *$", text)
  unit <- tolower(parts[2])
  if (!unit %in% names(unit_seconds)) unit <- sub("s$", "", unit)
  unname(unit_seconds[unit]) * if (nzchar(parts[1])) as.double(parts[1]) else 1
}

# The bracketed parts of `pattern` in one piece of text, or nothing if it does not match.
match_groups <- function(pattern, text) {
  regmatches(text, regexec(pattern, text, useBytes = TRUE))[[1]][-1]
}

format_interval <- function(seconds) {
  units <- c(hour = 3600, min = 60, sec = 1)
  unit <- units[seconds %% units == 0 | units == 1][1]
  paste(format(seconds / unname(unit), scientific = FALSE), names(unit))
}

# The open and close in seconds from the midnight that starts the trading day. A session that
# crosses midnight belongs to the day on which it closes, so its open is negative.
check_session <- function(session, arg = caller_arg(session), call = caller_env()) {
  if (is.null(session)) {
    return(c(0, seconds_per_day))
  }
  paired <- is.character(session) && length(session) == 2
  bounds <- if (paired) vapply(session, parse_time_of_day, 0, USE.NAMES = FALSE)
  if (!paired || anyNA(bounds)) {
    abort_argument(
      "an opening and a closing time on the 24-hour clock, such as c(\"09:30\", \"16:00\")",
      if (paired) session[is.na(bounds)][1] else session, arg, call
    )
  }
  if (bounds[2] == 0) bounds[2] <- seconds_per_day
  if (bounds[1] >= bounds[2]) bounds[1] <- bounds[1] - seconds_per_day
  bounds
}

parse_time_of_day <- function(text) {
  parts <- match_groups("^ *([0-9]{1,2}):([0-5][0-9]):?([0-5][0-9])? *$", text)
  seconds <- sum(as.double(paste0("0", parts)) * c(3600, 60, 1))
  if (length(parts) == 3 && seconds <= seconds_per_day) seconds else NA_real_
}

check_clock_zone <- function(tz, arg = caller_arg(tz), call = caller_env()) {
  if (!is.null(tz) && !(rlang::is_string(tz) && tz %in% c("UTC", "GMT") || is_olson_name(tz))) {
    abort_argument("a name from `OlsonNames()`, such as \"America/New_York\"", tz, arg, call)
  }
  tz
}

# OlsonNames() reads a directory tree, which takes longer than a million trades do.
is_olson_name <- local({
  known <- NULL
  function(tz) {
    known <<- known %||% OlsonNames()
    rlang::is_string(tz) && tz %in% known
  }
})

zone_of <- function(time) attr(time, "tzone")[1] %||% ""

is_utc <- function(tz) tz %in% c("UTC", "GMT", "Etc/UTC", "Etc/GMT")

zone_offset <- function(time, tz) {
  clock <- as.POSIXlt(.POSIXct(time, tz))
  day <- as.double(as.Date(clock))
  round(day * seconds_per_day + clock$hour * 3600 + clock$min * 60 + clock$sec - time)
}

# A clock time that comes twice is taken the first time, and one that is skipped moves forward.
# as.POSIXct() leaves both cases to the platform.
clock_to_instant <- function(clock, tz) {
  if (is_utc(tz)) {
    return(clock)
  }
  before <- zone_offset(clock - seconds_per_day, tz)
  after <- zone_offset(clock + seconds_per_day, tz)
  near <- which(before != after)
  changed <- near[
    zone_offset(clock[near] - before[near], tz) != before[near] &
      zone_offset(clock[near] - after[near], tz) == after[near]
  ]
  clock - replace(before, changed, after[changed])
}

# Each trading `day` that could hold a row of the `utc_days`, with its `open` and `close`.
session_calendar <- function(utc_days, session, tz) {
  day <- sort(unique(c(outer(utc_days, -2:2, `+`))))
  list(
    day = day,
    open = clock_to_instant(day * seconds_per_day + session[1], tz),
    close = clock_to_instant(day * seconds_per_day + session[2], tz)
  )
}

# The local calendar day of each of the instants.
local_day <- function(time, tz) {
  calendar <- session_calendar(unique(floor(time / seconds_per_day)), c(0, seconds_per_day), tz)
  calendar$day[findInterval(time, calendar$open)]
}
