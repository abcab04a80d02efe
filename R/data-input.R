# Turns the objects that users hold into the plain table of new_table().

as_table <- function(x, arg, call) {
  check_tabular(x, arg, call)
  index <- row_index(x, call)
  if (is.list(x)) {
    columns <- .subset(x, seq_along(unclass(x)))
    names <- names(x)
  } else {
    values <- matrix(if (is.factor(x)) as.character(x) else unclass(x), NROW(x))
    columns <- lapply(seq_len(ncol(values)), function(column) values[, column])
    names <- if (is.matrix(x)) colnames(x)
  }
  if (is.null(index)) {
    return(new_table(columns, names))
  }
  # The index comes last, so that the columns keep their numbers.
  table <- new_table(c(columns, list(index)), c(names %||% rep("", length(columns)), "time"))
  table$index <- length(table$columns)
  table
}

check_tabular <- function(x, arg, call) {
  if (rlang::is_string(x)) {
    abort_data(
      c("{.arg {arg}} must be data, not text.", i = "Read a file with {.fn read_market_data}."),
      "argument", call
    )
  }
  is_columns <- is.data.frame(x) || is_list_of_columns(x)
  is_time <- inherits(x, c("Date", "POSIXct", "difftime"))
  is_values <- all(has_plain_values(x), length(dim(x)) <= 2, !is_time)
  if (!is_columns && !is_values) {
    abort_argument("a data frame, matrix, xts, zoo, ts or numeric vector", x, arg, call)
  }
  if (length(x) == 0 || NROW(if (is_columns) x[[1]] else x) == 0) {
    abort_data("{.arg {arg}} is empty.", "empty", call)
  }
}

is_list_of_columns <- function(x) {
  rlang::is_bare_list(x) &&
    all(rlang::is_named(x), vapply(x, is.atomic, NA), length(unique(lengths(x))) == 1)
}

# The times that an object keeps beside its columns, or NULL.
row_index <- function(x, call) {
  if (inherits(x, "zoo")) {
    return(zoo_index(x, call))
  }
  if (stats::is.ts(x)) {
    return(ts_dates(x))
  }
  names <- if (is.list(x)) attr(x, "row.names") else rownames(x) %||% names(x)
  if (is.character(names) && is_dated_column(names)) names
}

zoo_index <- function(x, call) {
  check_installed(if (inherits(x, "xts")) "xts" else "zoo", "to read this object", call)
  index <- zoo::index(x)
  if (is.object(index) || is.character(index)) index
}

is_dated_column <- function(text) {
  cells <- spread_sample(text)
  column_kind(cells) == "date" || all(grepl("^(19|20)[0-9]{2}[01][0-9][0-3][0-9]$", cells))
}

# A ts knows its dates only if it is weekly or slower. Its rows are otherwise taken as daily.
ts_dates <- function(x) {
  years <- as.double(stats::time(x))
  if (years[[1]] < 1600 || years[[length(years)]] > 2400) {
    return(NULL)
  }
  frequency <- round(stats::frequency(x))
  if (frequency %in% c(4, 12)) {
    period_starts(years)
  } else if (frequency == 52) {
    .Date(round((years[[1]] - 1970) * 365.2425) + 7 * (seq_along(years) - 1))
  }
}
