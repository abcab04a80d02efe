# Numbers as people and spreadsheets write them, and what kind of thing a cell holds.

missing_pattern <- paste0(
  "(?i)^(?:|[.:*?\u2013\u2014-]+|n[./]?[ad][.]?|<na>|nan|nat|null|none|nil|missing|",
  "[+-]?inf(?:inity)?|",
  "#(?:n/?[adv]|value|ref|div|num|name|wert).*)$"
)

currency_pattern <- paste0(
  "[A-Z]{0,2}\\p{Sc}|^[A-Z]{3}\\h+|\\h[A-Z]{3}$|USD|EUR|GB[PpX]|CHF|JPY|",
  "\\h?(?:kr[.]?|z\u0142|K\u010d|Ft)$|^(?:kr|Fr|Rs)[.]?"
)

# With a decimal point; and, with the marks swapped, a decimal comma. Indian groups have two digits.
point_pattern <- paste0(
  "^[+-]?(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{2,3})*,[0-9]{3})(?:[.][0-9]*)?|[.][0-9]+)",
  "(?:[eE][+-]?[0-9]+)?$"
)

# Without padding, and without the marks that make a spreadsheet keep a cell as text.
trim_cells <- function(text) {
  padding <- "[\\h\\v\ufeff\u200b\u200e'\"]"
  text <- gsub(sprintf("^(?:%1$s|=\")+|(?:%1$s|;)+$", padding), "", as_utf8(text), perl = TRUE)
  full_width <- grep("[\uff05-\uff1a]", text, perl = TRUE)
  text[full_width] <- chartr("\uff05\uff0b-\uff1a", "%+-:", text[full_width])
  text
}

# Leaves only the sign, digits, points, commas and exponent of a number.
bare_number <- function(text) {
  text <- gsub("[\u2212\u2013]", "-", text, perl = TRUE)
  text <- gsub(paste0(currency_pattern, "|%"), "", text, perl = TRUE)
  text <- gsub("(?<=[0-9])[\\h'\u2019](?=[0-9]{3}(?![0-9]))", "", text, perl = TRUE)
  text <- gsub("^\\h+|\\h+$|(?<=[(+-])\\h+|\\h+(?=[)])", "", text, perl = TRUE)
  sub("^[(](.*)[)]$|^([0-9.,]+)-$", "-\\1\\2", text, perl = TRUE)
}

fits_point <- function(bare) grepl(point_pattern, bare, perl = TRUE)

fits_comma <- function(bare) fits_point(swap_marks(bare))

swap_marks <- function(bare) chartr(".,", ",.", bare)

# "missing", "date", "clock", "number" or "text" for each cell.
cell_kinds <- function(text) {
  cells <- unique(as.vector(text))
  trimmed <- trim_cells(cells)
  bare <- bare_number(trimmed)
  kind <- rep("text", length(cells))
  kind[fits_point(bare) | fits_comma(bare)] <- "number"
  kind[is.na(cells) | grepl(missing_pattern, trimmed, perl = TRUE)] <- "missing"
  rest <- which(kind == "text" & grepl("[0-9]", trimmed) & nchar(trimmed) < 80)
  if (length(rest) > 0) {
    stamps <- split_stamps(trimmed[rest])
    kind[rest[stamps$date == "" & !is.na(stamps$clock)]] <- "clock"
    kind[rest[date_fields(stamps$date)$order != "none"]] <- "date"
  }
  kind[match(text, cells)]
}

# The commonest kind, where text is only what has neither dates nor numbers to speak of.
usual_kind <- function(kinds) {
  counts <- vapply(c("date", "clock", "number", "text"), function(kind) sum(kinds == kind), 0)
  if (all(counts == 0)) "missing" else names(which.max(counts * c(3, 3, 2, 1)))
}

# Up to `count` values from all along `x`.
spread_sample <- function(x, count = 200) {
  if (length(x) <= count) x else x[round(seq(1, length(x), length.out = count))]
}

# How many cells can only have a decimal point, and how many only a decimal comma.
mark_votes <- function(bare) {
  point <- fits_point(bare)
  comma <- fits_comma(bare)
  c("." = sum(point & !comma), "," = sum(comma & !point))
}

# The decimal mark of one column of `table`, from its own cells or else from the other columns.
find_decimal_mark <- function(bare, table, name, call) {
  votes <- mark_votes(bare)
  marked <- grepl("[.,]", bare) & fits_point(bare)
  if (all(votes == 0) && any(marked)) {
    others <- table$columns[table$kinds == "number"]
    cells <- unlist(lapply(others, function(column) as.character(spread_sample(column))))
    votes <- mark_votes(bare_number(trim_cells(cells)))
    if (sum(votes > 0) != 1) {
      return(settle_decimal_mark(bare, marked, table$separator, name, call))
    }
  }
  names(which.max(votes))
}

# For a column where every mark is followed by three digits, as in 1.234 or 1,234.
settle_decimal_mark <- function(bare, marked, separator, name, call) {
  mark <- if (grepl(",", bare[marked][1], fixed = TRUE)) "," else "."
  whole <- as.double(bare[!marked & fits_point(bare)])
  crosses_thousand <- length(whole) > 0 && min(whole) >= 100 &&
    max(as.double(sub("[.,].*", "", bare[marked]))) < 50
  if (crosses_thousand) {
    return(swap_marks(mark))
  }
  if (mark == "," && !identical(separator, ";")) {
    abort_data(
      c(
        "In column {.field {name}}, {.val {bare[marked][1]}} may have a decimal comma or a
         thousands mark.",
        i = "Set {.arg decimal_mark} to {.val ,} or {.val .}."
      ),
      "ambiguous", call
    )
  }
  mark
}

# The column at `place` as doubles, as written, and whether they had percent signs. Unless
# `strict`, a cell that is no number is missing.
read_numbers <- function(table, place, options, call, strict = TRUE) {
  column <- table$columns[[place]]
  if (is.numeric(column) || table$kinds[[place]] == "missing" && !is.character(column)) {
    return(list(values = as.double(column), percent = FALSE))
  }
  if (!is.character(column) || table$kinds[[place]] %in% c("date", "clock")) {
    abort_data("Column {.field {table$labels[[place]]}} must hold numbers.", "columns", call)
  }
  if (!identical(options$decimal_mark, ",") && are_plain_numbers(column)) {
    return(list(values = as.double(column), percent = FALSE))
  }
  parse_numbers(table, place, options, call, strict)
}

# Most files have only these, which need no cleaning. One that is not 1.234 settles the mark.
are_plain_numbers <- function(cells) {
  matches <- function(pattern) grepl(pattern, cells, perl = TRUE, useBytes = TRUE)
  all(matches("^(?:-?[0-9]+(?:[.][0-9]+)?)?$")) &&
    (!any(matches("[.]")) || any(matches("[.](?![0-9]{3}$)")))
}

parse_numbers <- function(table, place, options, call, strict) {
  column <- table$columns[[place]]
  name <- table$labels[[place]]
  cells <- unique(column)
  text <- trim_cells(cells)
  bare <- bare_number(text)
  mark <- options$decimal_mark %||% find_decimal_mark(bare, table, name, call)
  if (mark == ",") bare <- swap_marks(bare)
  valid <- fits_point(bare)
  values <- rep(NA_real_, length(cells))
  values[valid] <- as.double(gsub(",", "", bare[valid], fixed = TRUE))

  refuse <- function(wrong, problem) {
    if (strict && any(wrong)) {
      cell <- cells[wrong][1]
      abort_cell(table, place, match(cell, column), problem, "number", call)
    }
  }
  is_text <- !valid & !is.na(text) & !grepl(missing_pattern, text, perl = TRUE)
  refuse(
    is_text & (grepl("\\p{N}", text, perl = TRUE) | !any(valid)),
    sprintf("is not a number with the decimal mark \"%s\" (see `decimal_mark`)", mark)
  )
  percent <- valid & grepl("%", text, fixed = TRUE)
  refuse(any(percent) & valid & !percent & values != 0, "has no percent sign, as other rows do")
  list(values = values[match(column, cells)], percent = any(percent))
}

abort_cell <- function(table, place, index, problem, class, call) {
  cell <- table$columns[[place]][[index]] # nolint: object_usage_linter.
  abort_data(
    c(
      "{.val {strtrim(as_utf8(format(cell, digits = 15)), 60)}} in column
       {.field {table$labels[[place]]}}, row {table$rows[[index]]}, {problem}.",
      i = "Correct the cell, or remove the row."
    ),
    class, call
  )
}
