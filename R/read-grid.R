# A small file as grids of text, one for each sheet, for tables that are not a series of days. A
# grid has a row for each line, and its separator as an attribute.

read_grids <- function(source, sheet, encoding) {
  format <- check_format(source, sheet)
  if (format == "text") {
    source$path <- decode_file(source, encoding)
    if (file.size(source$path) >= 2^21) abort_file(source, "holds more than 2 MB", class = "size")
    return(list(lines_as_grid(first_lines(source, Inf))))
  }
  source <- open_workbook(source, format)
  sheets <- if (is.null(sheet)) source$sheets else check_sheet(sheet, source$sheets, source$call)
  lapply(rlang::set_names(sheets), function(name) {
    columns <- sheet_columns(source, name)
    if (length(columns) <= 1) {
      return(lines_as_grid(c(unlist(columns), "")))
    }
    do.call(cbind, lapply(columns, trim_cells))
  })
}

lines_as_grid <- function(lines) {
  if (is_quoted_whole(lines)) lines <- unquote_lines(lines)
  # A line break inside quotes belongs to its cell.
  open <- cumsum(nchar(gsub("[^\"]", "", lines))) %% 2 == 1
  starts <- grepl("(?:^|[,;\t|])\"[^\"]*$", lines, perl = TRUE)
  for (row in rev(which(open & starts & c(!open[-1], FALSE)))) {
    lines[row + 0:1] <- c(paste(lines[[row]], lines[[row + 1]]), "")
  }
  separators <- c("\t", ";", "|", ",", " ")
  grids <- lapply(separators, split_lines, lines = lines)
  scores <- vapply(grids, function(grid) {
    split <- rowSums(grid != "") > 1
    sum(split & rowSums(matrix(cell_kinds(grid), nrow(grid)) == "number") > 0)
  }, 0)
  # Spaces are in names too, and part cells only where nothing else does.
  if (any(scores[1:3] > 0) || any(grepl("[^0-9],|,[^0-9]", lines) & scores[[4]] > 0)) scores[5] <- 0
  if (scores[[5]] >= scores[[4]] && scores[[5]] > 0) scores[4] <- 0
  best <- match(TRUE, scores >= 0.8 * max(scores))
  structure(grids[[best]], separator = separators[[best]])
}
