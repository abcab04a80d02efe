usage <- "Usage: Rscript inst/scripts/run.R [PRICES [POSITIONS]] [OPTIONS]

Prints the risk, and writes risk-report.html, risk-figures.csv and horizon-risk.png.
It first installs horizonrisk, unless the source is as it was the last time.

  PRICES        Daily prices or returns of one asset or many, as text or a workbook.
                Without it, the bundled S&P 500 series is used.
  POSITIONS     Asset names beside weights, amounts or quantities, for a portfolio.

  --horizon=10  The headline horizon, in trading days.
  --alpha=0.01  The tail probability: 0.01 gives the 99% VaR.
  --value=1e6   The worth of the position, or the capital that weights are shares of.
  --currency=   Text to put before amounts, such as EUR.
  --title=      The report's title.
  --focus=      The asset to report in full, among several without positions.
  --out=.       The folder to write in, which is made if need be.
  --help        Shows this.

Where a file can be read in two ways, a message asks for one more option. For the prices:
--time, --asset, --price, --returns, --rv, --units, --rv_units, --return_type, --date_order,
--decimal_mark, --outliers, --sheet and --encoding. ?market_data and ?read_market_data describe
them. For the positions they are those of ?read_positions after a prefix, as in
--positions_amount=Value. A column is given by its name or its number.

In the CSV, an apostrophe comes before any name that a spreadsheet would take for a formula, a
number or a date. The exit status is 0 on success, 1 for bad data and 2 for a bad command.
"

refuse <- function(..., status = 2) {
  message("Error: ", ..., if (status == 2) " Try --help.")
  quit(status = status)
}

parse_options <- function(flags) {
  numbers <- c("horizon", "alpha", "value")
  of_positions <- function(...) paste0("positions_", c(...))
  places <- c(
    "time", "asset", "price", "returns", "rv", "sheet",
    of_positions("asset", "weight", "amount", "quantity", "side", "group", "sheet")
  )
  known <- c(
    numbers, places, "currency", "title", "focus", "out", "units", "rv_units", "return_type",
    "date_order", "decimal_mark", "outliers", "encoding",
    of_positions("units", "decimal_mark", "encoding")
  )
  names <- sub("^--([a-z_]+)=.+", "\\1", flags)
  if (!all(names %in% known)) refuse("Cannot use the option ", flags[!names %in% known][[1]], ".")
  options <- stats::setNames(as.list(sub("^[^=]*=", "", flags)), names)
  options <- options[!duplicated(names, fromLast = TRUE)]
  for (name in intersect(numbers, names)) {
    options[[name]] <- suppressWarnings(as.numeric(options[[name]]))
    if (is.na(options[[name]])) refuse("--", name, " must be a number.")
  }
  # A longer number is a name, such as the ticker 7203 or the sheet 2024.
  numbered <- names(options) %in% places & grepl("^[1-9][0-9]{0,2}$", options)
  options[numbered] <- lapply(options[numbered], as.numeric)
  options
}

arguments <- commandArgs(trailingOnly = TRUE)
if (any(arguments %in% c("--help", "-h"))) {
  cat(usage)
  quit()
}
files <- arguments[!startsWith(arguments, "--")]
options <- parse_options(arguments[startsWith(arguments, "--")])
if (length(files) > 2) refuse("Give at most a file of prices and a file of positions.")
if (length(files) < 2 && any(startsWith(as.character(names(options)), "positions_"))) {
  refuse("An option for the positions needs a file of them.")
}
for (file in files[!file.exists(files)]) refuse("There is no file ", file, status = 1)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]])
script <- gsub("~+~", " ", script, fixed = TRUE) # how Rscript passes a space
source(file.path(dirname(script), "setup.R"))
root <- normalizePath(file.path(dirname(script), "..", ".."))

# The copy of this script inside an installed package has nothing to install.
if (dir.exists(file.path(root, "src"))) {
  install_dependencies(root, needed = if (any(grepl("[.]xls.?$", tolower(files)))) "readxl")
  install_if_changed(root)
}

folder <- if (is.null(options$out)) "." else options$out
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
quit(status = horizonrisk:::run_command(files, options[names(options) != "out"], folder))
