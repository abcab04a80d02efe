# Where the table lies in a file's grid of cells: under titles and headers, and above footers.

# `first` is the first row of data, `key` the column that marks a row as data (the dates, or else
# the first numbers), `kinds` what each column holds and `names` the header, or NULL.
find_layout <- function(grid, source, options) {
  cells <- matrix(cell_kinds(grid), nrow(grid))
  has_number <- rowSums(cells == "number") > 0
  if (!any(has_number)) {
    advice <- "It needs a column of prices, returns or variance."
    abort_file(source, "has no rows of numbers", advice, "empty")
  }
  dated <- has_number & rowSums(cells == "date") > 0
  typical <- which(if (sum(dated) > sum(has_number) / 4) dated else has_number)
  # The later rows, as titles and headers may hold numbers too.
  typical <- utils::tail(typical, max(ceiling(0.75 * length(typical)), 3))
  kinds <- apply(cells[typical, , drop = FALSE], 2, usual_kind)
  key <- c(which(kinds == "date"), which(kinds == "number"), which.max(colSums(cells == "number")))
  first <- first_data_row(grid, cells, kinds, key[[1]])
  header <- which(rowSums(cells == "text") > 0 & seq_len(nrow(grid)) < first)
  key <- key[[1]]
  days <- suppressWarnings(as.double(utils::head(grid[first:nrow(grid), key], 30)))
  held <- replace(kinds, key[are_day_numbers(days)], "date")
  names <- if (length(header) > 0) {
    header_names(grid[utils::tail(header, 12), , drop = FALSE], held, unlist(options[value_roles]))
  }
  list(first = first, key = key, kinds = kinds, names = names, dated = held[[key]] == "date")
}

first_data_row <- function(grid, cells, kinds, key) {
  values <- cells[, kinds == "number", drop = FALSE]
  numbers <- rowSums(values == "number")
  keyed <- cells[, key] == kinds[[key]]
  fitting <- keyed & numbers > 0 & numbers >= rowSums(values == "text")
  first <- match(TRUE, fitting, match(TRUE, rowSums(cells == "number") > 0))
  # Rows at the top may have a key or values that are missing or at fault, and are still data.
  is_worded <- cells == "text" & !grepl("^[0-9]", grid)
  wordless <- rowSums(is_worded[, kinds != "text", drop = FALSE]) == 0
  below_header <- cumsum(rowSums(cells == "text") > 0) > 0
  is_data <- keyed & (kinds[[key]] == "date" | wordless) |
    wordless & below_header & (numbers > 0 | ncol(grid) == 1 & grid[, key] != "")
  while (first > 1 && is_data[[first - 1]]) first <- first - 1
  first
}

# One name for each column, from the rows above the data. A title alone gives NULL.
header_names <- function(rows, kinds, wanted) {
  used <- kinds != "missing"
  rows[, 1] <- sub("^[#%/]+\\h*(?=\\p{L})", "", rows[, 1], perl = TRUE)
  words <- matrix(plain_words(rows), nrow(rows))
  fields <- any_of_words(unlist(role_words), bar_words, "volume")
  is_field <- matrix(has_word(words, fields) & nchar(words) < 40 | rows %in% wanted, nrow(rows))
  is_time <- matrix(is_word(words, time_words), nrow(rows))
  filled <- rowSums(rows[, used, drop = FALSE] != "")
  values <- kinds == "number"
  covers <- rowSums(rows[, values, drop = FALSE] != "") > 0 | filled >= sum(used) - 1 & filled > 1 |
    is_field[, 1] & sum(used) == 2
  known <- rowSums(is_field[, values, drop = FALSE]) + (rowSums(is_time) > 0)
  # A title starts over the dates, where a header may have nothing.
  over_dates <- rowSums((rows != "" & !is_time)[, kinds == "date", drop = FALSE])
  score <- covers * pmax(filled - over_dates + 2 * known, 0.5)
  if (all(score == 0)) {
    return(NULL)
  }
  best <- max(which(score == max(score)))
  names <- rows[best, ]
  # The name of the dates may be in another row, under a label for the whole header row.
  may_be_time <- kinds == "date" | seq_along(kinds) == 1
  for (place in which(colSums(is_time) > 0 & !is_time[best, ] & may_be_time)) {
    if (covers[is_time[, place]][[1]] || filled[is_time[, place]][[1]] == 1) {
      names[[place]] <- rows[is_time[, place], place][[1]]
    }
  }
  places <- which(values & !is_word(plain_words(names), time_words))
  qualify_names(names, rows[-best, , drop = FALSE], places)
}

# Where names repeat, another header row tells the assets apart: "Close" becomes "SPY Close".
qualify_names <- function(names, others, places) {
  if (!anyDuplicated(names[places])) {
    return(names)
  }
  for (row in rev(seq_len(nrow(others)))) {
    labels <- others[row, ]
    # A merged cell has its text in the first column only.
    labels <- c("", labels[labels != ""])[cumsum(labels != "") + 1]
    joined <- trimws(paste(labels, names))
    if (!anyDuplicated(joined[places])) {
      return(replace(names, places, joined[places]))
    }
  }
  names
}

body_table <- function(columns, grid, layout, source, separator) {
  rows <- seq_along(columns[[1]]) + as.integer(layout$first) - 1L
  notes <- note_rows(columns, layout)
  later <- later_tables(columns, notes, layout, rows)
  if (!is.null(later)) notes <- union(notes, later$end:length(rows))
  if (length(notes) > 0) {
    columns <- lapply(columns, `[`, -notes)
    rows <- rows[-notes]
  }
  if (length(rows) == 0) abort_file(source, "has no rows of numbers", class = "empty")
  names <- if (!is.null(layout$names)) fit_header(layout, columns, rows, source, separator)
  new_table(columns, names, rows, source = source$name, separator = separator, later = later$titles)
}

is_filled_cell <- function(column) {
  if (is.character(column)) !is.na(column) & nzchar(column) else !is.na(column)
}

# Rows that are not data: empty ones, comments and repeated headers, and totals and notes at the
# end. Any other row that lacks a good key stays, to be reported.
note_rows <- function(columns, layout) {
  key <- columns[[min(layout$key, length(columns))]]
  odd <- which(!is_filled_cell(key))
  if (is.character(key)) {
    # Data starts with a digit, or is a date in words.
    worded <- which(grepl("^[^0-9+.-]|[A-Za-z]{4}", key, perl = TRUE, useBytes = TRUE))
    odd <- sort(c(odd, worded[cell_kinds(key[worded]) == "text"]))
  }
  if (length(odd) == 0) {
    return(odd)
  }
  kinds <- unlist(lapply(columns, function(column) cell_kinds(as.character(column[odd]))))
  kinds <- matrix(kinds, length(odd))
  labelled <- rowSums(kinds == "text") > 0
  valueless <- rowSums(kinds == "number" | kinds == "date") == 0
  at_end <- odd > length(key) - rev(seq_along(odd))
  if (length(columns) == 1) valueless <- FALSE
  comment <- grepl("^\\s*#", as.character(columns[[1]][odd]), useBytes = TRUE) & labelled
  footer <- at_end & (cumsum(at_end & labelled) > 0 | rowSums(kinds != "missing") == 0)
  odd[valueless | comment | footer & (labelled | rowSums(kinds == "date") == 0)]
}

# The names, one for each column. A row with more cells than names has been split in a wrong place.
fit_header <- function(layout, columns, rows, source, separator) {
  names <- c(layout$names, character(length(columns)))[seq_along(columns)]
  if (is.null(separator)) {
    return(names)
  }
  named <- max(which(layout$names != ""), 0)
  beyond <- lapply(columns[seq_along(columns) > named], is_filled_cell)
  extra <- which(Reduce(`|`, beyond, FALSE))
  if (length(extra) > 0 && has_row_names(columns, names, layout$kinds, named)) {
    return(c("", names)[seq_along(columns)])
  }
  digits <- lapply(columns[seq_along(columns) > named], function(column) {
    grepl("^ *[0-9.+-]", column[extra], useBytes = TRUE)
  })
  extra <- extra[Reduce(`|`, digits, FALSE)]
  too_many_cells <- length(extra) > 0 && separator %in% c(",", " ")
  if (too_many_cells || separator == " " && named > length(columns)) {
    row <- rows[[c(extra, 1)[[1]]]]
    abort_file(
      source, sprintf("has %d column names, which do not match the cells of row %d", named, row),
      "Numbers or names that hold the separator must be in quotes. Or save it with semicolons."
    )
  }
  names
}

# write.table() gives the column of row names no name of its own.
has_row_names <- function(columns, names, kinds, named) {
  counter <- identical(as.character(columns[[1]]), as.character(seq_along(columns[[1]])))
  dates_unnamed <- kinds[[1]] == "date" && !has_word(plain_words(names[[1]]), time_words)
  sum(kinds != "missing") == named + 1 && (counter || dates_unnamed || identical(kinds[2], "date"))
}
