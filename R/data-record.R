# The record of how data was read, and the account given of it.

new_record <- function(table, roles, reading, warnings) {
  labels <- lapply(roles[!names(roles) %in% c("assets", "bars", "unused")], function(places) {
    table$labels[stats::na.omit(as.vector(places))]
  })
  if (identical(roles$time, table$index)) labels$time <- NULL
  columns <- vapply(labels, function(names) {
    toString(c(utils::head(names, 5), if (length(names) > 5) "..."))
  }, "")
  if (!is.null(attr(roles$price, "mid"))) {
    columns[["price"]] <- paste("the midpoint of", paste(labels$price, collapse = " and "))
  }
  returns <- reading[["units"]]
  units <- c(
    character(),
    returns = if (!is.null(returns)) paste(returns, reading$return_type, "returns"),
    rv = if (!is.null(reading$rv_units)) variance_units[reading$rv_units, "text"]
  )
  settled <- c(reading, if (is.null(returns)) list(units = reading$rv_units))
  list(
    source = as.character(table$source), columns = columns, units = units, warnings = warnings,
    settled = settled, unused = table$labels[roles$unused]
  )
}

# The part of the record that later rows are read by: see data_record().
lasting_record <- function(table, roles, series, options) {
  places <- c(roles[c("time", "asset", value_roles)], roles$bars[c("high", "low")])
  if (identical(roles$time, table$index)) places$time <- NULL
  if (!is.null(attr(roles$price, "mid"))) places$price <- NULL
  places <- Filter(length, places)
  labels <- Map(function(role, at) {
    assets <- if (role %in% value_roles) roles$assets
    rlang::set_names(table$labels[at], assets)[!is.na(at)]
  }, names(places), places)
  text <- function(at) Filter(is.character, table$columns[stats::na.omit(unlist(at))])
  dates <- text(roles$time[1])
  first <- !follows_on(series)
  before <- data_record(table$earlier)
  Filter(length, list(
    labels = labels, width = length(table$labels), zone = options$tz %||% before$zone,
    date_order = options$date_order %||% if (length(dates) > 0) written_date_order(dates[[1]]),
    decimal_mark = options$decimal_mark %||% written_mark(text(roles[value_roles])),
    days_per_year = rlang::set_names(series$year[first], series$asset[first]),
    open_ranges = open_ranges(series) %||% before$open_ranges
  ))
}

# Says once what was assumed. Data whose columns and units leave no room for doubt passes quietly.
report_reading <- function(series, record, options, repeats, trusted) {
  roles <- names(record$columns)
  unnamed <- grepl("^V1$", record$columns)
  plain <- unnamed | record$columns == c(asset = "asset", time = "time", role_columns)[roles]
  guessed <- !plain & vapply(options[roles], is.null, NA) | unnamed & roles == "price"
  inferred <- c(returns = is.null(options$units), rv = is.null(options$rv_units %||% options$units))
  inferred <- inferred[names(record$units)] & !(trusted & startsWith(record$units, "decimal"))
  bars <- record$labels[c("high", "low")]
  found_bars <- !is.null(series$above) && is.null(options$high)
  unused <- if (!trusted) record$unused
  if (!any(guessed, inferred, found_bars, repeats > 0, lengths(list(record$source, unused)) > 0)) {
    return(invisible())
  }
  units <- record$units[roles]
  parts <- paste0(
    roles, ifelse(unnamed, "", paste(" from", record$columns)),
    ifelse(is.na(units), "", paste0(" (", units, ")"))
  )
  rows <- c(
    format_count(length(series$row)),
    if (is.object(series$time)) row_frequency(series$time, series$asset),
    if (length(series$row) == 1) "row" else "rows",
    if (max(series$group) > 1) paste("of", length(unique(series$group)), "assets"),
    if (length(record$source) > 0) paste("in", record$source)
  )
  inform_plainly(
    c(
      sprintf("Read %s: %s.", paste(rows, collapse = " "), paste(parts, collapse = "; ")),
      i = if (!is.null(series$above)) describe_range(series, bars),
      i = if (length(unused) > 0) paste0("Columns left out: ", name_some(unused, 20), "."),
      i = describe_early_ends(series),
      i = if (repeats > 0) cli::pluralize("Dropped {repeats} repeated row{?s}.")
    ),
    class = c("data", if (any(inferred)) "units")
  )
}

describe_early_ends <- function(series) {
  last <- which(c(!follows_on(series)[-1], TRUE))
  early <- if (has_dates(series)) last[series$time[last] < max(series$time[last]) - 7]
  if (length(early) > 0) {
    ends <- paste(series$asset[early], "on", format(series$time[early]))
    paste0("Some assets end before the others: ", name_some(ends), ".")
  }
}

# How the data was read, as plain text. Any part may be empty:
#   source    the file's name
#   columns   the column that each of asset, time, price, returns and rv came from, named by role
#   units     the units of returns and rv, named likewise
#   warnings  one line for each warning given
# And for reading more rows alike, NULL where unknown or where an older release saved the data:
#   settled        `units`, `rv_units` and `return_type`, as market_data() takes them
#   return_type    "log" or "simple", if the returns were given and did not come from the prices
#   labels, width  every column of each role, named by asset in a wide table; the number of columns
#   zone, date_order, decimal_mark   as given, or as the table showed them
#   days_per_year  for each asset: ask data_days_per_year()
#   open_ranges    the highs and lows of rows that have no return
#   unsettled      for a few rows whose units were guessed, what read_as_sample() needs
#
# A first price has no return, and so no `range`. Once the return is known from earlier data,
# `complete_range(data, ret)` gives the `range` column of `data` (NULL if it has none) with such
# rows filled in, where `ret` is its `ret` column with the new returns put in. `data` may be any
# slice of the rows that were read.
data_record <- function(x) {
  record <- as.list(attr(x, "record", exact = TRUE))
  record[setdiff(c("source", "columns", "units", "warnings"), names(record))] <- list(character())
  record$return_type <- record$settled$return_type
  record
}

# 365 if every asset trades on all seven days, and otherwise 252. A few rows cannot show which, and
# go by the data that they were cut from or carry on.
data_days_per_year <- function(data) {
  assets <- as.character(data[["asset"]] %||% character(nrow(data)))
  times <- if (has_dates(data)) split(data$time, assets) else list(NULL)
  min(vapply(seq_along(times), function(i) days_per_year(times[[i]], names(times)[i], data), 0))
}

days_per_year <- function(time, asset, earlier) {
  if (length(time) >= telling_rows || is.null(earlier)) {
    return(if (trades_on_weekends(time)) 365 else 252)
  }
  known <- data_record(earlier)$days_per_year
  if (is.null(known)) {
    own <- if (isTRUE(asset %in% earlier[["asset"]])) earlier$asset == asset else TRUE
    return(days_per_year(earlier[["time"]][own], asset, NULL))
  }
  if (isTRUE(asset %in% names(known))) known[[asset]] else min(known)
}

# A week from Sunday to Thursday has five days too.
trades_on_weekends <- function(time) {
  inherits(time, "Date") && length(time) >= 7 &&
    all(tabulate(weekday_number(time), 7) > length(time) / 14)
}
