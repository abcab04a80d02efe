# Excel workbooks. A sheet becomes a grid of text, so that it is laid out as a text file is.

# `source`, with the names of its `sheets`.
open_workbook <- function(source, format) {
  check_installed("readxl", "to read workbooks", source$call)
  # readxl goes by the extension.
  path <- file.path(source$scratch, paste0("workbook.", format))
  file.copy(source$path, path)
  source$path <- path
  sheets <- guard_reader(readxl::excel_sheets(path), source, "is not a workbook that can be read")
  c(source, list(sheets = sheets))
}

read_workbook <- function(source, sheet, options) {
  sheets <- source$sheets
  if (!is.null(sheet)) {
    return(read_sheet(source, check_sheet(sheet, sheets, source$call), options))
  }
  # A cover sheet may hold a date and a number or two, but no long table.
  tables <- list()
  for (name in sheets) {
    tables[[name]] <- tryCatch(read_sheet(source, name, options), horizonrisk_error = identity)
    if (length(tables[[name]]$rows) >= 20) break
  }
  best <- tables[[which.max(vapply(tables, function(table) length(table$rows), 0))]]
  if (inherits(best, "error")) stop(best) else best
}

check_sheet <- function(sheet, sheets, call) {
  place <- if (is.atomic(sheet)) match(sheet, if (is.numeric(sheet)) seq_along(sheets) else sheets)
  if (length(place) != 1 || is.na(place)) {
    expected <- paste("the name or number of one of the sheets", toString(dQuote(sheets, FALSE)))
    abort_argument(expected, sheet, "sheet", call)
  }
  sheets[[place]]
}

sheet_columns <- function(source, sheet) {
  cells <- guard_reader(source = source, problem = "is not a workbook that can be read", {
    suppressWarnings(readxl::read_excel(
      source$path, sheet,
      range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
      progress = FALSE, .name_repair = "minimal"
    ))
  })
  if (nrow(cells) > 0) lapply(unname(as.list(cells)), cells_as_text)
}

read_sheet <- function(source, sheet, options) {
  columns <- sheet_columns(source, sheet)
  source$name <- paste0(source$name, ", sheet ", sheet)
  if (length(columns) == 0) abort_file(source, "is empty", class = "empty")
  if (length(columns) == 1) {
    return(read_lines_table(columns[[1]], source, options))
  }
  grid <- do.call(cbind, lapply(columns, function(column) trim_cells(utils::head(column, 300))))
  layout <- find_layout(grid, source, options)
  rows <- layout$first:length(columns[[1]])
  body_table(lapply(columns, `[`, rows), grid, layout, source, NULL)
}

# Fractions get an exponent, which keeps every digit and cannot be taken for a thousands mark.
cells_as_text <- function(cells) {
  text <- character(length(cells))
  is_text <- vapply(cells, is.character, NA)
  is_stamp <- vapply(cells, is.object, NA)
  is_number <- vapply(cells, is.double, NA) & !is_stamp
  text[is_text] <- as.character(unlist(cells[is_text]))
  numbers <- as.double(unlist(cells[is_number]))
  text[is_number] <- sprintf(c("%.16e", "%.0f")[1 + (numbers == round(numbers))], numbers)
  milliseconds <- round(1000 * as.double(unlist(cells[is_stamp])))
  stamps <- format(.POSIXct(milliseconds %/% 1000, "UTC"), "%Y-%m-%d %H:%M:%S")
  # A time of day on its own falls on the day before the calendar starts.
  stamps <- sub("^(1899-12-3[01]|1904-01-01) ", "", stamps)
  text[is_stamp] <- sprintf("%s.%03.0f", stamps, milliseconds %% 1000)
  replace(text, is.na(text), "")
}
