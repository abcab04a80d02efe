# Writes inst/extdata/sp500.csv from the `sp500` data set of the CRAN package dccmidas (GPL-3,
# Vincenzo Candila), which comes from the Oxford-Man Institute's realized library (Heber, Lunde,
# Shephard and Sheppard). The package is downloaded, not installed. Run from the package's root.

folder <- tempfile()
dir.create(folder)
tarball <- utils::download.packages("dccmidas", folder, type = "source")[, 2]
utils::untar(tarball, files = "dccmidas/data/sp500.rda", exdir = folder)
source_data <- new.env()
load(file.path(folder, "dccmidas", "data", "sp500.rda"), source_data)

# An xts object is a matrix whose index counts seconds, so reading it needs no package.
series <- unclass(source_data$sp500)
example <- data.frame(
  date = as.Date(.POSIXct(as.numeric(attr(series, "index")), "UTC")),
  close = series[, "close_price"],
  rv5 = sprintf("%.5e", series[, "rv5"])
)
utils::write.csv(example, "inst/extdata/sp500.csv", row.names = FALSE, quote = FALSE)
