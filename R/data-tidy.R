# The steps from a table to market data, and the account given of them.

tidy_table <- function(table, options, call) {
  options <- settle_options(options, table)
  warnings <- character()
  note <- function(condition) warnings <<- c(warnings, warning_line(condition))
  withCallingHandlers(horizonrisk_warning = note, {
    report_later_tables(table)
    roles <- find_roles(table, options, call)
    report_other_column(table, roles, options)
    gathered <- gather_series(table, roles, options, call)
    ordered <- order_series(drop_unplaced(gathered, call))
    series <- drop_repeats(ordered, call)
    repeats <- length(ordered$row) - length(series$row)
    series <- undo_midpoint_marks(series, table, roles)
    check_shapes(series, options, call)
    series <- drop_filled_weekends(blank_unusable(series, !is.null(roles$assets), call))
    series$year <- year_of_rows(series, options$sample %||% table$earlier)
    hints <- unit_hints(table, roles, attr(gathered, "percent"), options)
    converted <- convert_units(series, options, hints, call)
    series <- screen_values(converted$series, table, roles, attr(gathered, "percent"), options)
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
  record$unsettled <- unsettled_reading(table, options, record, series, columns)
  `attr<-`(new_market_data(columns, record), "zoneless", zoneless)
}

warning_line <- function(condition) gsub("\\s+", " ", cli::ansi_strip(condition$message[[1]]))

report_later_tables <- function(table) {
  if (length(table$later) > 0) {
    warn_risk(
      c(
        "Read only the first table of the file, and not {name_some(table$later)}.",
        i = "Save another table in a file of its own to read it."
      ),
      class = "tables"
    )
  }
}

screen_values <- function(series, table, roles, percent, options) {
  outliers <- options$outliers %||% "warn"
  sample <- options$sample
  if (is.null(sample) && !isTRUE(table$trusted)) {
    report_untradable(series, table$labels[roles$price], "price" %in% percent)
    report_level_returns(series)
  }
  series <- treat_outliers(series, outliers, if (is_handful(series, options)) sample[["ret"]])
  if (outliers == "keep") {
    return(series)
  }
  blank_stale_runs(series, moved_before = !is.null(sample) && !has_many_assets(sample))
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
  from_prices <- is.null(series$ret) && !is.null(series$price)
  if (!from_prices) report_gaps(series)
  if (from_prices) {
    series$ret <- price_returns(series)
    series <- screen_gaps(series)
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
