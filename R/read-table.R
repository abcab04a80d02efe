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

value_roles <- c("price", "returns", "rv")
