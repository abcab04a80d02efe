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
#' * **Encodings**: UTF-8, UTF-16 and UTF-32. Chinese, Japanese, Korean and Russian code pages are
#'   known by their word for a close, and anything else is taken as Windows-1252.
#' * **Layout**: titles, several header rows or none, footers, and rows in any order. Of several
#'   tables, one under another, the first is read and a warning names the rest.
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
#' @return Market data: see [market_data()], which also says how highs and lows are kept.
#' @seealso [read_positions()] for a portfolio's holdings.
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
  tidy_table(read_table(path, sheet, encoding, options, call), options, call)
}

read_table <- function(path, sheet, encoding, options, call) {
  with_file(path, call, function(source) {
    format <- check_format(source, sheet)
    if (format == "text") {
      read_text_table(source, encoding, options)
    } else {
      read_workbook(open_workbook(source, format), sheet, options)
    }
  })
}
