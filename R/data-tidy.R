# The steps from a table to market data, and the account given of them.

tidy_table <- function(table, options, call) {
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
    hints <- unit_hints(table, roles, attr(gathered, "percent"))
    converted <- convert_units(series, options, hints, call)
    series <- treat_outliers(converted$series, options$outliers %||% "warn")
    if (!inherits(series$time, "POSIXct")) report_changes_of_scale(series)
  })
  record <- new_record(table, roles, converted$reading, warnings)
  report_reading(series, record, options, repeats, isTRUE(table$trusted))
  zoneless <- attr(gathered$time, "zoneless")
  if (!is.null(zoneless)) attr(series$time, "zoneless") <- NULL
  columns <- series[intersect(c(market_columns, "open", realized_columns), names(series))]
  structure(new_market_data(columns, record), zoneless = zoneless)
}

# What the columns' names and percent signs say about their units.
unit_hints <- function(table, roles, percent) {
  lapply(c(returns = "returns", rv = "rv"), function(role) {
    words <- table$words[stats::na.omit(roles[[role]])]
    simple <- has_word(words, paste0("simple|", change_words)) & !has_word(words, "log|ln")
    says_percent <- any(grepl("%|percent", words))
    list(
      sure = if (role %in% percent) "percent",
      likely = if (isTRUE(table$trusted)) "decimal" else if (says_percent) "percent",
      type = if (any(simple)) "simple" else "log"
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
    reading$rv_units <- find_variance_units(series, options, hints$rv$likely, call)
    series$rv <- as_daily_variance(series$rv, reading$rv_units, series$time)
    if (!is.null(series$bipower)) {
      series$bipower <- as_daily_variance(series$bipower, reading$rv_units, series$time)
    }
  }
  list(series = series, reading = reading)
}

new_record <- function(table, roles, reading, warnings) {
  labels <- lapply(roles[names(roles) != "assets"], function(places) {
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

# Says once what was assumed. Data whose columns and units leave no room for doubt passes quietly.
report_reading <- function(series, record, options, repeats, trusted) {
  roles <- names(record$columns)
  unnamed <- grepl("^V1$", record$columns)
  plain <- unnamed | record$columns == c(asset = "asset", time = "time", role_columns)[roles]
  guessed <- !plain & vapply(options[roles], is.null, NA) | unnamed & roles == "price"
  inferred <- c(returns = is.null(options$units), rv = is.null(options$rv_units %||% options$units))
  inferred <- inferred[names(record$units)] & !(trusted & startsWith(record$units, "decimal"))
  if (!any(guessed, inferred, repeats > 0, length(record$source) > 0)) {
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
      i = if (repeats > 0) cli::pluralize("Dropped {repeats} repeated row{?s}.")
    ),
    class = c("data", if (any(inferred)) "units")
  )
}
