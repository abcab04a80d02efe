# New rows for a fit are read as its sample was, since a few rows cannot show their own units.

# From this many values on, new rows can speak for themselves.
telling_rows <- 20

is_handful <- function(series, options) {
  !is.null(options$sample) && max(tabulate(series$group)) < telling_rows
}

# `options`, with what the user left out taken from `options$sample`, the fit's market data.
settle_options <- function(options, table) {
  sample <- options$sample
  if (is.null(sample)) {
    return(options)
  }
  record <- data_record(sample)
  if (!isTRUE(table$trusted)) options <- settle_columns(options, table, record)
  text <- table$columns[table$kinds == "number" & vapply(table$columns, is.character, NA)]
  settled <- list(
    tz = record$zone, date_order = record$date_order,
    decimal_mark = if (length(text) > 0 && is.null(written_mark(text))) record$decimal_mark
  )
  for (name in names(Filter(length, settled))) {
    options[[name]] <- options[[name]] %||% settled[[name]]
  }
  options
}

settle_columns <- function(options, table, record) {
  labels <- record$labels %||% as.list(record$columns)
  roles <- c("time", "asset", "rv")
  if (is.null(options$price %||% options$returns)) roles <- c(roles, "price", "returns")
  if (is.null(options$price) && length(labels$price) == 1) roles <- c(roles, "high", "low")
  # A column without a name is known only by its place in a table of the same width.
  same_width <- identical(record$width, length(table$labels))
  here <- table$labels[(table$words != "" | same_width) & !duplicated(table$labels)]
  here <- setdiff(here, table$labels[duplicated(table$labels)])
  found <- lapply(labels[intersect(roles, names(labels))], function(names) names[names %in% here])
  if (length(found$time) < length(labels$time)) found$time <- NULL
  if (any(lengths(found[c("price", "high", "low")]) == 0)) found[c("high", "low")] <- NULL
  # A return beside a new price is not to be lost for want of the price before.
  if (length(found$returns) == 0 && "ret" %in% here && identical(found$price, "price")) {
    found$returns <- "ret"
  }
  for (role in names(Filter(length, found))) options[[role]] <- options[[role]] %||% found[[role]]
  options
}

# A few rows that are read on their own, as from the morning's file, may yet be given to a fit.
unsettled_reading <- function(table, options, record, series, columns) {
  alone <- is.null(options$sample) && is.null(table$earlier) && !isTRUE(table$trusted)
  if (alone && length(record$units) > 0 && max(tabulate(series$group)) < telling_rows) {
    list(table = table, options = Filter(length, options), rows = plain_rows(columns))
  }
}

# Whether `x` holds such rows, of a kind whose units `sample` has settled.
is_unsettled <- function(x, sample) {
  record <- if (!is.null(sample) && is_intact_data(x)) data_record(x)
  !is.null(record$unsettled) && all(names(x) %in% names(record$unsettled$rows)) &&
    any(names(record$units) %in% names(data_record(sample)$units))
}

# The rows read again, in the units of `options$sample`. NULL if they have been edited.
read_as_sample <- function(x, options, call) {
  record <- data_record(x)
  first <- record$unsettled
  rows <- vctrs::vec_match(plain_rows(x), first$rows[names(x)])
  if (anyNA(rows)) {
    return(NULL)
  }
  kept <- setdiff(names(first$options), names(Filter(length, options)))
  options[kept] <- first$options[kept]
  data <- withCallingHandlers(
    tidy_table(first$table, options, call),
    horizonrisk_message = rlang::cnd_muffle,
    horizonrisk_warning = function(warning) {
      if (warning_line(warning) %in% record$warnings) rlang::cnd_muffle(warning)
    }
  )
  if (nrow(data) != nrow(first$rows)) {
    return(NULL)
  }
  changed <- setdiff(data_record(data)$units, record$units)
  if (length(changed) > 0) {
    inform_risk("Read the new rows again, as {changed}.", class = c("data", "units"))
  }
  data[rows, intersect(names(data), names(x))]
}

# A few prices under another name, or of another field, may be no continuation of the sample's.
report_other_column <- function(table, roles, options) {
  before <- data_record(options$sample)$labels$price
  guessed <- is.null(options$price %||% roles[["asset"]]) && length(table$rows) < telling_rows
  if (!guessed || length(before) != 1 || length(roles$price) != 1) {
    return(invisible())
  }
  words <- c(table$words[[roles$price]], plain_words(before))
  named <- !is_word(words, "|v[0-9]+|x|value") & !has_word(words, any_of_words(role_words$price))
  is_field <- is_word(words[[1]], any_of_words(bar_words, other_words))
  if (words[[1]] != words[[2]] && (all(named) || is_field)) {
    warn_risk(
      c(
        "The new prices are from column {.field {table$labels[[roles$price]]}}, and those of the fit
         from {.field {before}}.",
        i = "If that is right, name the column as {.arg price}."
      ),
      class = "columns"
    )
  }
}

# Whether bare numbers carry on the prices that a fit's returns came from.
continues_prices <- function(values, sample) {
  last <- utils::tail(stats::na.omit(sample[["price"]]), 1)
  is.null(data_record(sample)$return_type) && length(last) == 1 && last > 0.2 &&
    isTRUE(all(values > 0) && abs(log(values[[1]] / last)) < log(3))
}

# The sample's values of `column` on the days of the new rows, and NA on other days.
sample_values <- function(series, sample, column) {
  if (!has_dates(series) || !has_dates(sample) || is.null(sample[[column]])) {
    return(NA_real_)
  }
  keys <- c("time", if (!is.null(series$asset) && !is.null(sample[["asset"]])) "asset")
  sample[[column]][vctrs::vec_match(row_keys(series, keys), row_keys(sample, keys))]
}

# Whether the new rows were cut from market data: they say so, or repeat the sample's values.
are_sample_decimals <- function(series, sample, column, hint) {
  ratio <- series[[column]] / sample_values(series, sample, column)
  identical(hint$likely, "decimal") || isTRUE(abs(stats::median(ratio, na.rm = TRUE) - 1) < 1e-9)
}

# The `units` and `type` of new returns that neither the user nor their prices explain.
settled_return_units <- function(series, sample, hint, call) {
  record <- data_record(sample)
  settled <- if (!is.null(record$return_type)) record$settled$units
  reading <- list(units = settled %||% hint$likely %||% "decimal", type = record$return_type)
  if (are_sample_decimals(series, sample, "ret", hint)) {
    settled <- "decimal"
    reading <- list(units = settled, type = "log")
  }
  moves <- abs(series$ret[which(series$ret != 0)])
  usual <- usual_move(sample[["ret"]])
  if (length(moves) == 0 || usual == 0) {
    return(reading)
  }
  divisors <- c(decimal = 1, percent = 100)
  times_usual <- usual_move(moves) / divisors / usual
  other <- setdiff(names(divisors), reading$units)
  misfit <- abs(log(times_usual))
  if (length(moves) >= telling_rows && misfit[[other]] < log(5)) {
    if (!is.null(settled)) warn_changed_units("returns", other, settled, "units")
    return(list(units = other))
  }
  moves <- moves / divisors[[reading$units]]
  check_new_returns(moves, usual, reading$units, is.null(settled), hint$own_name, call)
  reading
}

# One crash is believable. Several days that are all huge or all tiny are in other units.
check_new_returns <- function(moves, usual, units, assumed, own_name, call) {
  size <- stats::median(moves)
  several <- length(moves) >= 3
  problem <- c(
    "Read as {units}, the new returns are about {signif(100 * size, 2)}% a day, and those of the
     fit {signif(100 * usual, 2)}%.",
    i = "Set {.arg units}, or name a column of prices as {.arg price}."
  )
  if (size > max(if (several) 0.25 else 1, 15 * usual)) abort_data(problem, "units", call)
  large <- size > usual * if (assumed) 6 else if (several) 15 else Inf
  small <- units == "percent" && max(moves) < usual / 25 && (several || own_name)
  if (large || small) warn_risk(problem, class = "units")
}

# The units of new variances, or NULL if they are to be found from the rows.
settled_variance_units <- function(series, sample, hint) {
  if (is.null(sample[["rv"]])) {
    return(NULL)
  }
  units <- data_record(sample)$settled$rv_units %||% "decimal"
  if (are_sample_decimals(series, sample, "rv", hint)) units <- "decimal"
  variance <- as_daily_variance(series$rv, units, series$year)
  ratio <- stats::median(variance, na.rm = TRUE) / stats::median(sample$rv, na.rm = TRUE)
  # The worst days of a crisis have some 200 times the usual variance.
  if (isTRUE(ratio > 500 || ratio < 1 / 150)) {
    if (sum(!is.na(variance)) >= telling_rows) {
      warn_changed_units("variances", "other units", variance_units[units, "text"], "rv_units")
      return(NULL)
    }
    warn_risk(
      c(
        "Read as {variance_units[units, 'text']}, the new {.field rv} is {signif(ratio, 2)} times
         that of the fit.",
        i = "Set {.arg rv_units}."
      ),
      class = "units"
    )
  }
  units
}

warn_changed_units <- function(what, now, before, arg) {
  warn_risk(
    c(
      "The new {what} are read in {now}: their size rules out {before}, as the fit had.",
      i = "Set {.arg {arg}} to be sure."
    ),
    class = "units"
  )
}

# The decimal mark that text `columns` show beyond doubt, or NULL.
written_mark <- function(columns) {
  if (length(columns) == 0) {
    return(NULL)
  }
  cells <- unlist(lapply(spread_sample(columns, 5), spread_sample, 40))
  votes <- mark_votes(bare_number(trim_cells(as.character(cells))))
  if (sum(votes > 0) == 1) names(which.max(votes))
}

# The order of day and month that a text column shows beyond doubt, or NULL.
written_date_order <- function(column) {
  cells <- trim_cells(spread_sample(column[is_filled_cell(column)], 100))
  if (all(grepl("^[0-9]{4}", cells))) {
    return(NULL)
  }
  fields <- date_fields(split_stamps(cells)$date)
  numbers <- fields$numbers[fields$order == "open", , drop = FALSE]
  fits <- vapply(date_orders, function(at) {
    !anyNA(civil_days(numbers[, at[[1]]], numbers[, at[[2]]], numbers[, at[[3]]]))
  }, NA)
  if (sum(fits) == 1) names(which(fits))
}
