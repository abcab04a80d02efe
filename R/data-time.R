# From one column of stamps, or a date and a time of day, to dates or intraday times.
#
# On the way, stamps are a list: `clock` is the time as written, in seconds since 1970; `offset`
# is its zone's distance from UTC, if known; and `epoch` marks counts that have no calendar day.

# A Date if there is a row a day, a POSIXct if there are more, and plain numbers for a mere counter.
read_time <- function(table, places, asset, options, call) {
  if (length(places) == 3) {
    parts <- lapply(places, function(place) read_numbers(table, place, options, call)$values)
    stamps <- list(clock = do.call(civil_days, unname(parts)) * seconds_per_day)
    return(settle_time(check_stamps(stamps, table, places[[3]], call), asset, options$tz))
  }
  column <- table$columns[[places[[1]]]]
  if (inherits(column, "POSIXct") && length(places) == 1 && is.null(table$source)) {
    return(settle_instants(column, asset, options$tz))
  }
  if (table$kinds[[places[[1]]]] == "number") {
    column <- read_numbers(table, places[[1]], options, call)$values
    if (is.null(stamp_format(column))) {
      return(column)
    }
  }
  stamps <- column_stamps(column, options, table$labels[[places[[1]]]], call)
  stamps <- check_stamps(stamps, table, places[[1]], call)
  if (length(places) == 2) {
    of_day <- check_stamps(clock_stamps(table$columns[[places[[2]]]]), table, places[[2]], call)
    midnight <- floor(stamps$clock / seconds_per_day) * seconds_per_day
    stamps <- list(clock = midnight + of_day$clock, offset = of_day$offset)
  }
  settle_time(stamps, asset, options$tz)
}

check_stamps <- function(stamps, table, place, call) {
  unread <- which(is.na(stamps$clock))
  cells <- as.character(table$columns[[place]][unread])
  wrong <- unread[!is.na(cells) & !grepl(missing_pattern, trim_cells(cells), perl = TRUE)]
  if (length(wrong) > 0) {
    problem <- "is not a date or time like those of the other rows (see `date_order`)"
    abort_cell(table, place, wrong[[1]], problem, "time", call)
  }
  stamps
}

column_stamps <- function(column, options, name, call) {
  if (inherits(column, "Date")) {
    list(clock = within_calendar(floor(as.double(column)) * seconds_per_day))
  } else if (inherits(column, "POSIXct")) {
    list(clock = local_clock(within_calendar(as.double(column)), zone_of(column)))
  } else if (is.numeric(column)) {
    number_stamps(column)
  } else {
    text_stamps(as.character(column), options$date_order, name, call)
  }
}

within_calendar <- function(seconds) replace(seconds, which(abs(seconds) > 2e11), NA)

text_stamps <- function(column, date_order, name, call) {
  cells <- unique(column)
  text <- trim_cells(cells)
  parts <- split_stamps(replace(text, is.na(text), ""))
  clocks <- read_clocks(parts$clock)
  clock <- read_dates(parts$date, date_order, name, call) * seconds_per_day + clocks$seconds
  index <- match(column, cells)
  list(clock = clock[index], offset = clocks$offset[index])
}

# A time of day on its own: text, a duration, HHMM or HHMMSS, or a fraction of a day.
clock_stamps <- function(column) {
  if (inherits(column, "difftime")) {
    return(list(clock = as.double(column, units = "secs")))
  }
  if (column_kind(column) == "number") {
    number <- suppressWarnings(as.double(column))
    largest <- max(number, 0, na.rm = TRUE)
    if (largest < 1) {
      return(list(clock = round(number * seconds_per_day, 3)))
    }
    digits <- c(4, 6, 9)[findInterval(largest, c(0, 2401, 240001))]
    column <- ifelse(is.na(number), NA, sprintf("%0*.0f", digits, number))
  }
  clocks <- read_clocks(trim_cells(column))
  list(clock = clocks$seconds, offset = clocks$offset)
}

# What kind of stamp the numbers are, or NULL if they can only be a counter.
stamp_format <- function(x) {
  x <- spread_sample(x[is.finite(x)], 1000)
  mostly <- function(fits) length(x) > 0 && mean(fits) > 0.9
  packed <- function(scale) {
    month <- x %/% scale
    mostly(month >= 170001 & month <= 210012 & month %% 100 %in% 1:12 & x == round(x))
  }
  found <- c(
    yyyymm = packed(1), yyyymmdd = packed(1e2), yyyymmddhhmm = packed(1e6),
    yyyymmddhhmmss = packed(1e8), epoch = mostly(abs(x) >= 4e7) && max(x) > 1e8,
    serial = mostly(x >= 7000 & x < 73051) && min(x) > 366
  )
  if (any(found)) names(which(found))[[1]]
}

number_stamps <- function(x) {
  format <- stamp_format(x)
  if (format == "serial") {
    # Spreadsheets count days from the end of 1899, with too few digits for whole milliseconds.
    seconds <- (x - 25569) * seconds_per_day
    whole <- isTRUE(max(abs(seconds - round(seconds)), na.rm = TRUE) < 0.05)
    return(list(clock = within_calendar(round(seconds, if (whole) 0 else 3))))
  }
  if (format == "epoch") {
    # Seconds, or thousandths of the unit before. A vendor may change the unit within a file.
    size <- if (min(x, na.rm = TRUE) > 1e11) x else stats::median(abs(x), na.rm = TRUE)
    clock <- x / 1000^findInterval(size, c(1e10, 1e13, 1e16))
    return(list(clock = within_calendar(clock), offset = 0, epoch = TRUE))
  }
  if (format == "yyyymm") x <- x * 100 + 1
  scale <- c(yyyymm = 1, yyyymmdd = 1, yyyymmddhhmm = 1e4, yyyymmddhhmmss = 1e6)[[format]]
  dates <- unique(x %/% scale)
  days <- civil_days(dates %/% 1e4, dates %/% 100 %% 100, dates %% 100)[match(x %/% scale, dates)]
  hhmmss <- if (scale > 1) x %% scale * (1e6 / scale) else 0
  seconds <- hhmmss %/% 1e4 * 3600 + hhmmss %/% 100 %% 100 * 60 + hhmmss %% 100
  list(clock = days * seconds_per_day + seconds)
}

settle_instants <- function(time, asset, tz) {
  instant <- within_calendar(as.double(time))
  zone <- zone_of(time)
  clock <- local_clock(instant, zone)
  if (is_daily_clock(clock, asset)) {
    return(.Date(if (is_utc(zone)) utc_days(instant, tz) else floor(clock / seconds_per_day)))
  }
  .POSIXct(instant, if (is_utc(zone)) zone else tz %||% zone)
}

settle_time <- function(stamps, asset, tz) {
  clock <- stamps$clock
  if (is_daily_clock(clock, asset)) {
    if (!is.null(stamps$offset) && all(stamps$offset == 0, na.rm = TRUE)) {
      return(.Date(utc_days(clock, tz, isTRUE(stamps$epoch))))
    }
    return(.Date(floor(clock / seconds_per_day)))
  }
  if (!is.null(stamps$offset)) {
    instant <- clock - stamps$offset
    return(.POSIXct(instant, tz %||% zone_with_offsets(instant, stamps$offset)))
  }
  if (is.null(tz)) {
    return(structure(.POSIXct(clock, "UTC"), zoneless = TRUE))
  }
  .POSIXct(clock - by_quarter_hour(clock, function(at) at - clock_to_instant(at, tz)), tz)
}

# A few days with two stamps are faults in daily data, and are reported as such later.
is_daily_clock <- function(clock, asset) {
  known <- which(!is.na(clock))
  count <- function(x) {
    vctrs::vec_unique_count(vctrs::data_frame(x = x[known], asset = asset[known]))
  }
  days <- count(floor(clock / seconds_per_day))
  known <- utils::head(known, 20 * days + 1e5)
  count(clock) <= 1.2 * days
}

# The market's days for daily stamps in UTC. They often mark a midnight or a morning east of
# Greenwich, which puts Monday on UTC's Sunday. `epoch` counts show no day, and so are moved on.
utc_days <- function(instant, tz, epoch = FALSE) {
  if (!is.null(tz) && any(instant %% seconds_per_day != 0, na.rm = TRUE)) {
    return(floor(local_clock(instant, tz) / seconds_per_day))
  }
  days <- floor(instant / seconds_per_day)
  weekdays <- weekday_number(days)
  late <- instant %% seconds_per_day >= 10 * 3600
  if (epoch && 7 %in% weekdays && !any(5:6 %in% weekdays)) {
    return(days + late)
  }
  sundays <- sum(weekdays == 7 & late, na.rm = TRUE)
  if (all(sundays > max(2, length(days) / 20), 1 %in% weekdays, !6 %in% weekdays)) {
    warn_risk(
      c(
        "The stamps are in UTC, where their weeks start on Sunday.",
        i = "Give the market's zone as {.arg tz}, or the dates may be a day early."
      ),
      class = "zone"
    )
  }
  days
}

# Monday is 1.
weekday_number <- function(days) (as.double(days) + 3) %% 7 + 1

local_clock <- function(instant, tz) {
  if (is_utc(tz)) instant else instant + by_quarter_hour(instant, function(at) zone_offset(at, tz))
}

# Offsets change only on the quarter hour, so `f` need not see every row.
by_quarter_hour <- function(seconds, f) {
  quarter <- floor(seconds / 900)
  distinct <- unique(quarter)
  distinct <- distinct[!is.na(distinct)]
  f(distinct * 900)[match(quarter, distinct)]
}

# A market's zone that shows the stamps as they were written, so that its hours can be given.
zone_with_offsets <- function(instant, offset) {
  zones <- c(
    "UTC", "America/New_York", "America/Chicago", "Europe/London", "Europe/Paris", "Europe/Athens",
    "Europe/Moscow", "Asia/Kolkata", "Asia/Hong_Kong", "Asia/Tokyo", "Australia/Sydney",
    "America/Sao_Paulo", "America/Los_Angeles"
  )
  rows <- spread_sample(which(!is.na(instant)))
  written <- if (length(offset) == 1) offset else offset[rows]
  Find(function(zone) all(zone_offset(instant[rows], zone) == written), zones) %||% "UTC"
}
