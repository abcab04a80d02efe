# Which columns hold the time and the asset. Columns are known by their place in the table.

# The places of the columns that argument `role` names, or NULL if it was left out.
given_places <- function(table, options, role, call) {
  given <- options[[role]]
  if (is.null(given)) {
    return(NULL)
  }
  places <- if (is.numeric(given)) {
    match(given, seq_along(table$labels))
  } else {
    exact <- match(as_utf8(given), table$labels)
    ifelse(is.na(exact), match(plain_words(given), table$words, incomparables = ""), exact)
  }
  if (anyNA(places)) {
    abort_data(
      c(
        "{.arg {role}} names column {.val {given[is.na(places)][1]}}, which is not there.",
        i = "The columns are {.val {table$labels}}."
      ),
      c("columns", "argument"), call
    )
  }
  # Only the columns that a fit has settled come with the names of their assets.
  if (is.null(names(given))) places else structure(places, names = names(given), wide = TRUE)
}

# One place for stamps, two for a date and a time of day, or three for year, month and day.
find_time <- function(table, free) {
  if (!is.null(table$index) && table$kinds[[table$index]] == "date") {
    return(table$index)
  }
  parts <- match(c("year", "month", "day"), table$words)
  dates <- date_places(table, free)
  if (length(dates) == 0 && all(parts %in% free)) {
    return(parts)
  }
  if (length(dates) == 0) {
    counters <- is_word(table$words, paste0(time_words, "|t")) & table$kinds != "missing"
    return(utils::head(intersect(which(counters), free), 1))
  }
  c(dates[[1]], find_clock(table, setdiff(free, dates[[1]])))
}

# The columns of dates, best first: those that vary, then those named as such.
date_places <- function(table, free) {
  named <- has_word(table$words, time_words) | table$words == "t"
  dated <- Filter(function(place) {
    table$kinds[[place]] == "date" ||
      table$kinds[[place]] == "number" && holds_stamps(table, place, named[[place]])
  }, free)
  varies <- vapply(table$columns[dated], function(x) length(unique(spread_sample(x))) > 1, NA)
  # Milliseconds and finer are larger than any trade's number.
  fine <- vapply(dated, function(place) {
    table$kinds[[place]] == "date" || any(sample_numbers(table, place, 10) > 1e11, na.rm = TRUE)
  }, NA)
  dated[order(!varies, !is_word(table$words[dated], time_words), !named[dated], !fine)]
}

# Without a name to say so, numbers are stamps only if they could not be prices or volumes.
holds_stamps <- function(table, place, named) {
  if (length(table$columns) > 1 && are_day_numbers(sample_numbers(table, place, 30))) {
    return(TRUE)
  }
  is_value <- has_word(table$words[[place]], any_of_words(unlist(role_words), other_words))
  if (!named && any(is_value, "date" %in% table$kinds, length(table$columns) == 1)) {
    return(FALSE)
  }
  values <- sample_numbers(table, place)
  format <- stamp_format(values) %||% ""
  steps <- diff(values[!is.na(values)])
  one_way <- max(sum(steps >= 0), sum(steps <= 0)) >= 0.95 * length(steps)
  first <- place == match("number", table$kinds)
  # A count of seconds from before 2001 would be as likely a trade's number.
  surely_epoch <- format == "epoch" && any(first, min(values, na.rm = TRUE) > 1e9)
  format != "" && any(named, startsWith(format, "yyyymmdd"), one_way && any(first, surely_epoch))
}

find_clock <- function(table, free) {
  is_clock <- function(place) {
    table$kinds[[place]] == "clock" || table$kinds[[place]] == "number" &&
      is_word(table$words[[place]], clock_words) &&
      all(sample_numbers(table, place) < 2.4e8, na.rm = TRUE)
  }
  Find(is_clock, free)
}

# A column's first numbers, roughly read: enough to tell what it holds. In a long table they come
# asset by asset.
sample_numbers <- function(table, place, count = 2000) {
  column <- table$columns[[place]]
  if (!is.null(table$by_asset)) column <- column[table$by_asset]
  column <- column[seq(match(FALSE, is.na(column), 1), length.out = min(count, length(column)))]
  rough_numbers(column)
}

rough_numbers <- function(column) {
  if (is.numeric(column) || is.character(column) && are_plain_numbers(column)) {
    return(as.double(column))
  }
  bare <- bare_number(trim_cells(as.character(column)))
  if (which.max(mark_votes(bare)) == 2) bare <- swap_marks(bare)
  suppressWarnings(as.double(gsub(",", "", bare, fixed = TRUE)))
}

find_asset <- function(table, time, free) {
  free <- free[table$kinds[free] %in% c("text", "number")]
  named <- free[is_word(table$words[free], asset_words)]
  if (length(named) > 0 || length(time) == 0) {
    return(utils::head(named, 1))
  }
  labels <- any_of_words(identifier_words, asset_words, "fund|firm|company")
  labelled <- has_word(table$words[free], labels)
  texts <- table$kinds[free] == "text"
  codes <- Filter(function(place) may_hold_codes(table, place), utils::head(free[!texts], 3))
  candidates <- unique(c(free[labelled], free[texts], codes))
  if (length(candidates) == 0) {
    return(NULL)
  }
  count <- function(places) {
    columns <- rlang::set_names(table$columns[places], seq_along(places))
    vctrs::vec_unique_count(vctrs::new_data_frame(columns))
  }
  stamps <- count(time)
  Find(function(place) {
    pairs <- count(c(time, place))
    pairs > 1.1 * stamps && pairs > 0.98 * length(table$rows) && count(place) <= pairs / 2
  }, candidates)
}

# Whole numbers that are neither a count of something nor a time of day.
may_hold_codes <- function(table, place) {
  values <- sample_numbers(table, place, 50)
  known <- any_of_words(unlist(role_words), other_words, bar_words, clock_words, time_words)
  !has_word(table$words[[place]], known) && isTRUE(all(values == round(values), values >= 1000))
}

# Blocks pasted side by side each have their own dates, in the nearest such column on the left.
time_for_column <- function(table, time, place) {
  if (length(time) != 1 || !is.null(table$index)) {
    return(time)
  }
  stem <- sub(" ?[0-9]+$", "", table$words)
  like <- which(table$kinds == table$kinds[[time]] & (table$kinds == "date" | stem != "") &
    stem %in% c(stem[[time]], ""))
  max(like[like < place & like >= time], time)
}
