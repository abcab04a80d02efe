# The steps from a table to market data, and the account given of them.

tidy_table <- function(table, options, call) {
  options <- settle_options(options, table)
  warnings <- character()
  note <- function(condition) {
    warnings <<- c(warnings, gsub("\\s+", " ", cli::ansi_strip(condition$message[[1]])))
  }
  withCallingHandlers(horizonrisk_warning = note, {
    roles <- find_roles(table, options, call)
    gathered <- gather_series(table, roles, options, call)
    ordered <- order_series(drop_unplaced(gathered, call))
    series <- drop_repeats(ordered, call)
    repeats <- length(ordered$row) - length(series$row)
    check_shapes(series, options, call)
    series <- drop_filled_weekends(blank_unusable(series, !is.null(roles$assets), call))
    series$year <- year_of_rows(series, options$sample %||% table$earlier)
    hints <- unit_hints(table, roles, attr(gathered, "percent"), options)
    converted <- convert_units(series, options, hints, call)
    earlier <- if (is_handful(series, options)) options$sample[["ret"]]
    series <- treat_outliers(converted$series, options$outliers %||% "warn", earlier)
    series <- add_range(series, options, isTRUE(table$trusted), call)
    if (!inherits(series$time, "POSIXct")) report_changes_of_scale(series)
  })
  record <- c(
    new_record(table, roles, converted$reading, warnings),
    lasting_record(table, roles, series, options)
  )
  report_reading(series, record, options, repeats, isTRUE(table$trusted))
  zoneless <- attr(gathered$time, "zoneless")
  if (!is.null(zoneless)) attr(series$time, "zoneless") <- NULL
  columns <- series[intersect(c(market_columns, "open", realized_columns, "range"), names(series))]
  structure(new_market_data(columns, record), zoneless = zoneless)
}

# The days in a year, for each row.
year_of_rows <- function(series, earlier) {
  rows <- group_rows(series$group)
  days <- vapply(rows, function(at) {
    days_per_year(series$time[at], series$asset[at[[1]]], earlier)
  }, 0)
  rep(days, lengths(rows))
}

# What the columns' names and percent signs say about their units. `own_name` marks a column that is
# named as in market data, which that of a fit's sample was not.
unit_hints <- function(table, roles, percent, options) {
  decimal <- isTRUE(table$trusted) || !is.null(options$sample) && !is.null(table$earlier)
  before <- data_record(options$sample)$columns
  lapply(c(returns = "returns", rv = "rv"), function(role) {
    words <- table$words[stats::na.omit(roles[[role]])]
    simple <- has_word(words, paste0("simple|", change_words)) & !has_word(words, "log|ln")
    says_percent <- any(grepl("%|percent", words))
    list(
      sure = if (role %in% percent) "percent",
      likely = if (decimal) "decimal" else if (says_percent) "percent",
      type = if (any(simple)) "simple" else "log",
      own_name = identical(table$labels[c(roles$time, roles[[role]])], c("time", "ret")) &&
        !identical(unname(before[c("time", role)]), c("time", "ret"))
    )
  })
}

# The `series` in decimals, with returns if it has prices, and the `reading` that made it so.
convert_units <- function(series, options, hints, call) {
  reading <- list()
  gaps <- rows_after_gaps(series)
  spanned <- is.null(series$ret) && !is.null(series$price)
  report_gaps(series, gaps, spanned)
  if (spanned) {
    series$ret <- replace(price_returns(series), gaps, NA)
  } else if (!is.null(series$ret)) {
    found <- find_return_units(series, options, hints$returns, call)
    series$ret <- as_log_returns(series, found, call)
    reading <- list(units = found$units, return_type = found$type)
  }
  if (!is.null(series$rv)) {
    # A spreadsheet shows a decimal with a percent sign as a hundred times itself.
    signed <- !is.null(hints$rv$sure) && !any(grepl("percent", options$rv_units))
    if (signed) series$rv <- series$rv / 100
    reading$rv_units <- find_variance_units(series, options, hints$rv, call)
    series$rv <- as_daily_variance(series$rv, reading$rv_units, series$year)
    if (!is.null(series$bipower)) {
      series$bipower <- as_daily_variance(series$bipower, reading$rv_units, series$year)
    }
  }
  list(series = series, reading = reading)
}

new_record <- function(table, roles, reading, warnings) {
  labels <- lapply(roles[!names(roles) %in% c("assets", "bars")], function(places) {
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
    settled = settled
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
  if (!any(guessed, inferred, found_bars, repeats > 0, length(record$source) > 0)) {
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
      i = if (repeats > 0) cli::pluralize("Dropped {repeats} repeated row{?s}.")
    ),
    class = c("data", if (any(inferred)) "units")
  )
}
