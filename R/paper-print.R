# Prints a paper's table in the paper's layout: our values, then the published ones.

#' @export
print.horizonrisk_paper_table <- function(x, ...) {
  layout <- attr(x, "layout")
  if (!fits_layout(x, layout)) {
    return(NextMethod())
  }
  heading <- sprintf("Table %d of the %s paper: %s", x$table[[1]], x$paper[[1]], layout$title)
  block <- function(name, values) {
    if (!all(is.na(values))) c("", name, format_cells(x, values, layout))
  }
  writeLines(c(
    strwrap(c(heading, layout$units, attr(x, "note"))),
    block("Computed", x$value),
    block("Published", x$published),
    if (!all(is.na(x$value - x$published))) c("", strwrap(describe_largest_difference(x, layout)))
  ))
  invisible(x)
}

# False once a table has lost columns or has been stacked on another.
fits_layout <- function(x, layout) {
  keys <- c(layout$rows, layout$columns)
  !is.null(layout) && all(c("paper", "table", "model", keys, "value", "published") %in% names(x)) &&
    vctrs::vec_unique_count(paste(x$paper, x$table)) == 1 && !anyNA(x$table) &&
    !anyDuplicated(key_text(x, keys))
}

key_labels <- function(x, key) {
  switch(key,
    model = toupper(x$model),
    alpha = percent_labels(x$alpha),
    as.character(x[[key]])
  )
}

key_text <- function(x, keys) {
  do.call(paste, c(lapply(keys, function(key) paste(key, key_labels(x, key))), sep = ", "))
}

format_cells <- function(x, values, layout) {
  digits <- if (is.null(names(layout$digits))) layout$digits else layout$digits[x$statistic]
  row <- in_given_order(key_text(x, layout$rows))
  column <- key_text(x, layout$columns)
  column <- factor(column, unique(column[order(match(x$model, realized_families))]))
  body <- matrix("", nlevels(row), nlevels(column))
  body[cbind(row, column)] <- ifelse(is.na(values), "", sprintf("%.*f", as.integer(digits), values))
  filled <- rowSums(body != "") > 0
  body <- body[filled, , drop = FALSE]
  stub <- layout_labels(x, layout$rows, match(levels(row)[filled], row))
  header <- t(layout_labels(x, layout$columns, match(levels(column), column)))
  corner <- matrix("", nrow(header), ncol(stub))
  corner[, ncol(stub)] <- layout$columns
  left <- apply(rbind(corner, layout$rows, stub), 2, format)
  right <- apply(rbind(header, "", body), 2, format, justify = "right")
  trimws(apply(cbind(left, right), 1, paste, collapse = "  "), "right")
}

# One column per key. An outer key's label is shown only where it changes.
layout_labels <- function(x, keys, first) {
  labels <- do.call(cbind, lapply(keys, function(key) key_labels(x, key)[first]))
  for (outer in seq_len(ncol(labels) - 1)) {
    repeated <- c(FALSE, labels[-1, outer] == labels[-nrow(labels), outer])
    labels[which(repeated), outer] <- ""
  }
  labels
}

describe_largest_difference <- function(x, layout) {
  absolute <- identical(layout$difference, "absolute")
  gap <- abs(if (absolute) x$value - x$published else x$value / x$published - 1)
  worst <- which.max(gap)
  size <- signif(gap[worst], 2)
  sprintf(
    "Largest difference: %s (%s).",
    if (absolute) format(size, scientific = FALSE) else percent_labels(size),
    key_text(x, c(layout$rows, layout$columns))[worst]
  )
}
