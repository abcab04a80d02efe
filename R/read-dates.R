# Dates and times of day from text. Days count from 1970, and a clock in seconds from midnight.

zone_pattern <- paste0(
  "(?:(?:GMT|UTC)?\\h?[+-][0-9]{1,2}(?::?[0-9]{2})?|", "[A-Z][A-Za-z]+/[\\w/]+|[A-Z]{1,4}\\b)"
)

clock_pattern <- paste0(
  "(?:(?<=[0-9])T|(?<![0-9:+]))(?:[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,:][0-9]+)?)?|",
  "(?<=[0-9]{8}[ T_])[0-9]{4,9}(?:[.][0-9]+)?)(?:\\h?(?i:[ap][.]?m\\b[.]?))?",
  "(?:\\h?", zone_pattern, ")?(?:\\h?[(\\[].*|\\h[A-Z]{3,4}$)?"
)

# Cuts stamps into the text of the `date` and of the `clock`, which is NA where there is none.
split_stamps <- function(text) {
  zoned_date <- "^([0-9]{4}-[0-9]{2}-[0-9]{2})(?:Z|\\h?[+-][0-9]{2}:[0-9]{2}| UTC)$"
  text <- sub(zoned_date, "\\1", text, perl = TRUE)
  start <- as.vector(found <- regexpr(clock_pattern, text, perl = TRUE))
  end <- start + attr(found, "match.length")
  timed <- which(start > 0)
  clock <- rep(NA_character_, length(text))
  clock[timed] <- substr(text[timed], start[timed], end[timed] - 1L)
  trailing <- which(start > 0 & end <= nchar(text))
  tail <- substring(text[trailing], end[trailing])
  text[timed] <- substr(text[timed], 1L, start[timed] - 1L)
  text[trailing] <- paste(text[trailing], tail)
  list(date = text, clock = clock)
}

# The groups of `pattern` as a matrix with a row for each text: "" where a group is not there.
capture_groups <- function(pattern, text) {
  found <- regexpr(pattern, text, perl = TRUE)
  start <- attr(found, "capture.start")
  groups <- substring(text, start, start + attr(found, "capture.length") - 1L)
  matrix(groups, length(text), ncol(start))
}

# The seconds from midnight and the zone's `offset` (NA if there is none) of each clock text.
read_clocks <- function(text) {
  cells <- unique(text)
  compact <- "^T?([0-9]{2})([0-9]{2})([0-9]{2})?[.]?([0-9]*)"
  spelt <- sub(compact, "\\1:\\2:0\\3.\\4", cells, perl = TRUE)
  parts <- capture_groups("^T?([0-9]+):([0-9]+)(?::([0-9]+)[.,:]?([0-9]*))?(.*)$", spelt)
  hour <- as.double(parts[, 1])
  minute <- as.double(parts[, 2])
  second <- as.double(paste0("0", replace(parts[, 3], is.na(cells), ""), ".")) +
    as.double(paste0("0.", replace(parts[, 4], is.na(cells), "")))
  half <- grepl("^\\h?[ap][.]?m\\b", parts[, 5], perl = TRUE, ignore.case = TRUE)
  hour[half] <- hour[half] %% 12 + 12 * grepl("^\\h?[pP]", parts[half, 5], perl = TRUE)
  seconds <- ifelse(hour <= 24 & minute < 60 & second < 61, hour * 3600 + minute * 60 + second, NA)
  index <- match(text, cells)
  offset <- read_offsets(parts[, 5])
  list(
    seconds = replace(seconds, is.na(cells), 0)[index],
    offset = if (!all(is.na(offset))) offset[index]
  )
}

read_offsets <- function(text) {
  parts <- capture_groups("([+-])([0-9]{1,2}?):?([0-9]{2})?(?![0-9:])", text)
  minutes <- as.double(parts[, 3])
  offset <- as.double(parts[, 2]) * 3600 + replace(minutes, is.na(minutes), 0) * 60
  offset <- ifelse(parts[, 1] == "-", -offset, offset)
  replace(offset, is.na(offset) & grepl("(Z|UTC|GMT)$", text), 0)
}

# Each date's three `numbers` as written, and their `order` where the text itself settles it.
date_fields <- function(text) {
  words <- plain_words(gsub("(?<=[0-9])(?=\\p{L})|(?<=\\p{L})(?=[0-9])", " ", text, perl = TRUE))
  words <- sub("^([0-9]{4})([0-9]{2})([0-9]{2})$", "\\1 \\2 \\3", words, perl = TRUE)
  month <- rep(NA_integer_, length(text))
  lettered <- which(grepl("[a-z]", words, perl = TRUE))
  month[lettered] <- named_month(words[lettered])
  # Months, weekdays, short words such as "de", and East Asia's signs for year, month and day.
  known <- sprintf(
    "\\b(?:%s[a-z]*|[a-z]{1,2})\\b|[\u5e74\u6708\u65e5\ub144\uc6d4\uc77c]",
    any_of_words(month_starts, weekday_starts)
  )
  digits <- trimws(gsub(known, "", words, perl = TRUE))
  parts <- capture_groups("^([0-9]{1,4})(?: +([0-9]{1,4}))?(?: +([0-9]{1,4}))?$", digits)
  numbers <- matrix(as.double(parts), ncol = 3)
  count <- rowSums(!is.na(numbers))
  year_first <- nchar(parts[, 1]) == 4 & count > 0
  year_second <- nchar(parts[, 2]) == 4 & count == 2
  named <- !is.na(month)

  order <- rep("none", length(text))
  order[!named & count == 3 & nchar(parts[, 2]) <= 2] <- "open"
  set <- function(rows, year, month, day) {
    order[rows] <<- "ymd"
    numbers[rows, ] <<- cbind(year, month, day)[rows, ]
  }
  written <- numbers
  set(order == "open" & year_first, written[, 1], written[, 2], written[, 3])
  set(named & count == 2, written[, 2], month, written[, 1])
  set(named & count == 2 & year_first, written[, 1], month, written[, 2])
  set(named & count == 1 & year_first, written[, 1], month, 1)
  set(!named & count == 2 & year_first, written[, 1], written[, 2], 1)
  set(!named & year_second, written[, 2], written[, 1], 1)
  list(numbers = numbers, order = order)
}

# The last month named, as "mar" at the start may be a Tuesday.
named_month <- function(words) {
  month <- rep(NA_integer_, length(words))
  place <- rep(0, length(words))
  for (number in 1:12) {
    found <- regexpr(sprintf("^.*\\b(?:%s)", month_starts[number]), words, perl = TRUE)
    later <- attr(found, "match.length") > place
    month[later] <- number
    place[later] <- attr(found, "match.length")[later]
  }
  month
}

# NA where there is no such day. A two-digit year is the latest that is not in the future.
civil_days <- function(year, month, day) {
  latest <- as.POSIXlt(Sys.Date())$year + 1901
  year <- ifelse(year < 100, latest - (latest - year) %% 100, year)
  valid <- which(year >= 1600 & year <= 2400 & month >= 1 & month <= 12 & day >= 1 & day <= 31)
  days <- rep(NA_real_, length(year))
  text <- sprintf("%.0f-%.0f-%.0f", year[valid], month[valid], day[valid])
  days[valid] <- as.double(as.Date(text, format = "%Y-%m-%d"))
  days
}

# Whether numbers can only be dates: YYYYMMDD or YYYYMM, or a spreadsheet's days one after another.
are_day_numbers <- function(x) {
  x <- x[!is.na(x)]
  if (length(unique(x)) < 5 || any(x != round(x), x < 7000, x > 21001231)) {
    return(FALSE)
  }
  if (max(x) < 73051) {
    steps <- diff(x) * sign(x[[length(x)]] - x[[1]])
    return(length(x) >= 10 && all(steps > 0) && stats::median(steps) == 1)
  }
  if (max(x) < 1e6) x <- 100 * x + 1
  min(x) > 17e6 && !anyNA(civil_days(x %/% 1e4, x %/% 100 %% 100, x %% 100))
}

date_orders <- list(dmy = c(3, 2, 1), mdy = c(3, 1, 2), ymd = 1:3)

# The day of each date text, or NA. The order of day and month is decided from all of them.
read_dates <- function(text, date_order, name, call) {
  cells <- unique(text)
  fields <- date_fields(cells)
  days_in <- function(order, rows) {
    numbers <- fields$numbers[rows, date_orders[[order]], drop = FALSE]
    civil_days(numbers[, 1], numbers[, 2], numbers[, 3])
  }
  days <- rep(NA_real_, length(cells))
  settled <- fields$order == "ymd"
  days[settled] <- days_in("ymd", settled)
  open <- fields$order == "open"
  if (any(open)) {
    check_half_converted(fields, cells, name, call)
    readings <- lapply(rlang::set_names(date_order %||% names(date_orders)), days_in, open)
    days[open] <- choose_date_reading(readings, cells[open], name, call)
  }
  days[match(text, cells)]
}

# A spreadsheet set to the other order converts the dates that it can, swapping day and month.
check_half_converted <- function(fields, cells, name, call) {
  converted <- fields$numbers[fields$order == "ymd", 3]
  left <- fields$numbers[fields$order == "open", 1:2, drop = FALSE]
  if (length(converted) >= 5 && all(converted <= 12) && all(pmax(left[, 1], left[, 2]) > 12)) {
    abort_data(
      c(
        "Column {.field {name}} mixes dates like {.val {cells[fields$order == 'ymd'][1]}} and
         {.val {cells[fields$order == 'open'][1]}}.",
        i = "A spreadsheet may have swapped day and month in some: use the original file."
      ),
      "time", call
    )
  }
}

choose_date_reading <- function(readings, cells, name, call) {
  failures <- vapply(readings, function(days) sum(is.na(days)), 0)
  readings <- readings[failures == min(failures) & !duplicated(readings)]
  if (length(readings) == 1 || min(failures) > 0) {
    return(readings[[1]])
  }
  # The wrong order scatters neighbouring days over months or years.
  even <- vapply(readings, function(days) {
    steps <- diff(sort(unique(days)))
    length(steps) > 0 && mean(steps) < 2.5 * stats::median(steps) && stats::median(steps) < 100
  }, NA)
  if (any(even)) readings <- readings[even]
  if (all(grepl("[0-9][.][0-9]", cells)) && length(readings) > 1) readings$mdy <- NULL
  if (length(readings) > 1) {
    abort_data(
      c(
        "The dates in column {.field {name}}, such as {.val {cells[[1]]}}, may have the day or the
         month first.",
        i = "Set {.arg date_order} to one of {.val {names(readings)}}."
      ),
      "ambiguous", call
    )
  }
  readings[[1]]
}
