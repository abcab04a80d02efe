#' Read market data from a file
#'
#' Reads a text file or a workbook as it was downloaded or saved, and passes it to [market_data()].
#' It says once which columns and units it used. Where a file can be read in two ways, it stops
#' and names the argument that settles it.
#'
#' @section What it reads:
#' * **Files**: text with commas, semicolons, tabs, bars or spaces; the same compressed by gzip,
#'   bzip2, xz or zip; and Excel workbooks, with the readxl package. The contents decide, not the
#'   extension. The limit is 2 GB, after decompression.
#' * **Encodings**: UTF-8, UTF-16 and UTF-32. Anything else is taken as Windows-1252.
#' * **Layout**: titles, several header rows or none, footers, and rows in any order.
#' * **Numbers**: decimal points or commas, thousands marks, currency and percent signs. Empty cells
#'   and words such as `null`, `.` and `#N/A` are missing values.
#' * **Dates**: ISO, day or month first (decided from the whole column), month names, two-digit
#'   years, `YYYYMMDD`, epoch seconds to nanoseconds, Excel serials, and separate date and time
#'   columns.
#'
#' Rows in messages are lines of the file, or rows of the sheet.
#'
#' @param file The path of a file.
#' @param ... Passed to [market_data()], such as `price`, `returns`, `units` or `tz`.
#' @param sheet A workbook's sheet, by name or number. The default is the first with a table.
#' @param encoding The encoding of a text file, such as `"CP1250"`: see [iconvlist()].
#' @return Market data: see [market_data()].
#' @examples
#' read_market_data(system.file("extdata", "sp500.csv", package = "horizonrisk"))
#'
#' file <- tempfile(fileext = ".csv")
#' writeLines(c("Datum;Schlusskurs", "15.01.2024;1.204,50", "12.01.2024;1.198,25"), file)
#' read_market_data(file)
#' unlink(file)
#' @export
read_market_data <- function(file, ..., sheet = NULL, encoding = NULL) {
  call <- current_env()
  path <- check_file(file)
  options <- data_options(list(...), call)
  if (!is.null(encoding)) encoding <- check_string(encoding)
  scratch <- tempfile("horizonrisk")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))

  source <- list(name = as_utf8(basename(path)), path = path, scratch = scratch, call = call)
  source$path <- unpack_file(source)
  format <- file_format(source)
  if (format %in% c("xlsx", "xls")) {
    table <- read_workbook(source, format, sheet, options)
  } else if (is.null(sheet)) {
    table <- read_text_table(source, encoding, options)
  } else {
    abort_file(source, "is not a workbook", "Leave `sheet` out.", "argument")
  }
  tidy_table(table, options, call)
}
