# Prints a result. Any rows or columns may have been taken out or added, so each column is
# formatted on its own.

# `formats` holds a function for each numeric column that has its own look, or makes that list from
# the rows shown. `aside` names the `columns` of a second table, and its `heading`.
print_result <- function(x, heading, formats = list(), n = NULL, aside = NULL,
                         call = caller_env()) {
  if (!is.null(n)) n <- check_number(n, min = 0, whole = TRUE, infinite = TRUE, call = call)
  rows <- rows_to_show(x, n)
  context <- as_sentence(c(describe_exposure(common_meaning(x)), describe_as_of(x)))
  print_wrapped(c(heading, context))
  if (length(rows) > 0 && ncol(x) > 0) print_tables(x, rows, formats, aside)
  if (nrow(x) == 0) cat("No rows.\n")
  if (length(rows) < nrow(x)) {
    total <- format_count(nrow(x))
    cat(sprintf("Showing %d of %s rows. print(n = Inf) shows them all.\n", length(rows), total))
  }
  if (length(rows) > 0 && "error" %in% names(x)) {
    print_wrapped("error is numerical: that of the arithmetic alone, and not estimation error.")
  }
  invisible(x)
}

print_wrapped <- function(text) writeLines(strwrap(as.character(text), getOption("width")))

print_tables <- function(x, rows, formats, aside) {
  shown <- vctrs::vec_slice(x, rows)
  if (is.function(formats)) formats <- formats(shown)
  cells <- format_columns(plain_tibble(shown), formats)
  # What the heading says, or a label says better, needs no column.
  one_date <- inherits(x[["as_of"]], "Date") && !varies(x[["as_of"]])
  said <- names(cells) %in% c(meaning_columns(), if (one_date) "as_of")
  if (!all(said)) cells <- cells[!said]
  labels <- lapply(meaning_labels(x), `[`, rows)
  leading <- cumsum(!names(cells) %in% c("model", "asset")) == 0
  cells <- c(cells[leading], labels, cells[!leading])

  apart <- names(cells) %in% aside$columns
  if (!all(apart)) print_cells(cells[!apart])
  if (any(apart)) {
    keys <- names(cells) %in% c("model", "asset", names(labels), "horizon", "alpha", "as_of")
    level <- row_meaning(shown)$level
    print_wrapped(c("", aside$heading))
    print_cells(c(
      cells[keys], if (varies(row_meaning(x)$level)) list(level = percent_labels(level)),
      cells[apart]
    ))
  }
}

# `columns` is a named list of text. Labels go to the left and figures to the right.
print_cells <- function(columns) {
  is_label <- names(columns) %in% c("model", "asset", "term", "side", "measure", "holding")
  cells <- Map(
    function(name, text, left) format(c(name, text), justify = if (left) "left" else "right"),
    names(columns), columns, is_label
  )
  table <- do.call(cbind, lapply(unname(cells), `[`, -1))
  dimnames(table) <- list(rep("", nrow(table)), vapply(cells, `[[`, "", 1))
  roomy <- sum(nchar(colnames(table), "width") + 2) < getOption("width")
  print(table, quote = FALSE, print.gap = if (roomy) 2 else 1, max = length(table))
}

format_columns <- function(x, formats) {
  common <- list(
    alpha = percent_labels, p = percent_labels, error = format_error,
    horizon = format_exact, day = format_exact, path = format_exact
  )
  formats <- c(formats, common)
  Map(function(name, column) {
    if (!is.null(dim(column)) || is.list(column)) {
      rep(paste0("<", class(column)[[1]], ">"), nrow(x))
    } else if (is.numeric(column) && !is.object(column)) {
      (formats[[name]] %||% format_digits)(column)
    } else {
      encodeString(as.character(column), na.encode = TRUE)
    }
  }, names(x), x)
}

# A long table shows a spread of a density's rows, or the familiar horizons while they are in
# their own order, and else its first rows.
rows_to_show <- function(x, n) {
  if (!is.null(n) || nrow(x) <= 42) {
    return(seq_len(min(n, nrow(x))))
  }
  if ("density" %in% names(x)) {
    return(round(seq(1, nrow(x), length.out = 21)))
  }
  horizon <- x[["horizon"]]
  if (is.numeric(horizon) && !anyNA(horizon)) {
    run <- sorted_distinct(horizon)
    familiar <- which(horizon %in% c(range(run), 1, 5, 10, 21, 63, 126, 252, 1260))
    if (length(run) > 12 && all(horizon == rep_len(run, nrow(x)))) {
      return(utils::head(familiar, 42))
    }
  }
  seq_len(14)
}
