# Files that hold several tables, one under another. Only the first is read.

# Where the second table starts in `columns`, as `end`, and the `titles` of all the later tables;
# or NULL. `notes` are the rows that hold no data, and `rows` the numbers to quote.
later_tables <- function(columns, notes, layout, rows) {
  count <- length(columns[[1]])
  blocks <- unname(split(notes, notes - seq_along(notes)))
  blocks <- Filter(function(block) min(block) > 1, blocks)
  cells <- lapply(blocks, function(block) {
    text <- unlist(lapply(columns, function(column) as.character(column[block])))
    matrix(replace(text, is.na(text), ""), length(block))
  })
  worded <- vapply(cells, function(text) any(grepl("[^ ]", text, useBytes = TRUE)), NA)
  # What ends the file is a footer, unless it has rows of numbers.
  for (i in which(vapply(blocks, max, 0) == count)) {
    numbers <- matrix(cell_kinds(cells[[i]]) == "number", nrow(cells[[i]]))
    worded[[i]] <- sum(rowSums(numbers) > 0) > 2
  }
  blocks <- blocks[worded]
  cells <- lapply(cells[worded], function(text) array(trim_cells(text), dim(text)))
  ends <- c(vapply(blocks, min, 0)[-1] - 1, count)
  first <- Position(function(i) {
    before <- setdiff(seq_len(min(blocks[[i]]) - 1), notes)
    after <- setdiff(max(blocks[[i]]):ends[[i]], notes)
    has_other_header(cells[[i]], layout) || starts_again(columns, layout, before, after)
  }, seq_len(min(length(blocks), 50)))
  if (is.na(first)) {
    return(NULL)
  }
  titles <- vapply(first:length(blocks), function(i) {
    lines <- apply(cells[[i]], 1, function(row) toString(row[row != ""]))
    top <- match(TRUE, lines != "", 1)
    sprintf("\"%s\" (row %d)", strtrim(lines[[top]], 60), rows[[blocks[[i]][[top]]]])
  }, "")
  list(end = min(blocks[[first]]), titles = titles)
}

# Whether a row of `cells` names the columns of values, and not as the header did.
has_other_header <- function(cells, layout) {
  values <- setdiff(which(layout$kinds == "number"), layout$key)
  values <- values[values <= ncol(cells)]
  if (is.null(layout$names) || length(values) == 0) {
    return(FALSE)
  }
  names <- cells[, values, drop = FALSE]
  # A sentence with a comma in it is a note. A header names its dates, or else stands apart.
  over_key <- plain_words(cells[, layout$key])
  apart <- seq_along(over_key) > 1 & !grepl(" |^note", over_key)
  heads <- matrix(cell_kinds(names), nrow(names))[, 1] == "text" &
    (over_key == "" | has_word(over_key, time_words) | apart)
  same <- apply(names, 1, function(row) all(row != "" & endsWith(layout$names[values], row)))
  any(heads) && !any(same)
}

# Whether the rows `after` a note have another kind of date, or go over the same dates again with
# other values and no column that could tell assets apart.
starts_again <- function(columns, layout, before, after) {
  key <- columns[[min(layout$key, length(columns))]]
  width <- function(rows) stats::median(nchar(as_utf8(as.character(spread_sample(key[rows])))))
  if (isTRUE(width(before) %in% c(6, 8) && width(before) - width(after) >= 2)) {
    return(TRUE)
  }
  labels <- plain_words(layout$names %||% "")
  if (any(layout$kinds == "text", has_word(labels, any_of_words(asset_words, identifier_words)))) {
    return(FALSE)
  }
  stamps <- union(layout$key, which(layout$kinds %in% c("date", "clock")))
  repeated <- function(places) {
    table <- vctrs::new_data_frame(rlang::set_names(columns[places], places))
    mean(vctrs::vec_in(vctrs::vec_slice(table, after), vctrs::vec_slice(table, before)))
  }
  isTRUE(layout$dated && repeated(stamps) - repeated(seq_along(columns)) > 0.5)
}
