# Market data is a tibble with a class, so that it is checked once, and a record of how it was read.

market_columns <- c("asset", "time", "price", "ret", "rv")

# Made by realized_variance(), and carried along.
realized_columns <- c("bipower", "n", "thin")

# `columns` is a list of equally long vectors, sorted by asset and time and in decimals.
new_market_data <- function(columns, record = NULL) {
  tibble::new_tibble(
    columns,
    record = record, nrow = length(columns[[1]]), class = "horizonrisk_data"
  )
}

is_market_data <- function(x) inherits(x, "horizonrisk_data")

# How the data was read, as plain text. Any part may be empty:
#   source    the file's name
#   columns   the column that each of asset, time, price, returns and rv came from, named by role
#   units     the units of returns and rv, named likewise
#   warnings  one line for each warning given
data_record <- function(x) {
  empty <- list(
    source = character(), columns = character(), units = character(), warnings = character()
  )
  utils::modifyList(empty, as.list(attr(x, "record", exact = TRUE)))
}
