# Whatever the user has, as one plain table:
#   columns    a list of vectors, of numbers, text, dates or times
#   labels     their names, with V1, V2 and so on where there are none
#   words      the names as plain_words(), with "" where there are none
#   kinds      what each holds, as in cell_kinds()
#   rows       the number to quote for each row
#   source, separator   the file's, if there is one

new_table <- function(columns, names, rows = seq_along(columns[[1]]), ...) {
  names <- trim_cells(names %||% rep("", length(columns)))
  unnamed <- is.na(names) | grepl("^(|V[0-9]+|X|[.]{3}[0-9]+|Unnamed: .*|Series [0-9]+)$", names)
  columns <- lapply(unname(columns), plain_column)
  list(
    columns = columns,
    labels = ifelse(is.na(names) | names == "", paste0("V", seq_along(names)), names),
    words = ifelse(unnamed, "", plain_words(names)),
    kinds = vapply(columns, column_kind, ""), rows = rows, ...
  )
}

plain_column <- function(column) {
  if (inherits(column, c("yearmon", "yearqtr"))) {
    period_starts(unclass(column))
  } else if (inherits(column, "ITime")) {
    as.difftime(as.double(unclass(column)), units = "secs")
  } else if (inherits(column, "POSIXlt")) {
    as.POSIXct(column)
  } else if (!has_plain_values(column) || NCOL(column) != 1) {
    rep(NA, NROW(column))
  } else if (is.factor(column) || inherits(column, "integer64")) {
    as.character(column)
  } else if (inherits(column, c("Date", "POSIXct", "difftime"))) {
    column
  } else {
    as.vector(unclass(column))
  }
}

has_plain_values <- function(x) typeof(x) %in% c("double", "integer", "character", "logical")

column_kind <- function(column) {
  if (inherits(column, c("Date", "POSIXct"))) {
    return("date")
  }
  if (inherits(column, "difftime")) {
    return("clock")
  }
  if (is.character(column)) {
    kind <- usual_kind(cell_kinds(spread_sample(column)))
    return(if (kind == "missing") usual_kind(cell_kinds(unique(column))) else kind)
  }
  if (anyNA(column) && all(is.na(column))) {
    return("missing")
  }
  if (is.numeric(column)) "number" else "text"
}

# The first day of the month that each fractional year falls in.
period_starts <- function(years) {
  months <- round(as.double(years) * 12)
  .Date(civil_days(months %/% 12, months %% 12 + 1, rep(1, length(months))))
}

as_table <- function(x, arg, call) {
  check_tabular(x, arg, call)
  index <- row_index(x, call)
  if (is.list(x)) {
    columns <- .subset(x, seq_along(names(x)))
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
