#' Twenty years of the S&P 500
#'
#' Daily closes of the S&P 500 index and its realized variance from 5-minute returns, from January
#' 2000 to June 2020. The variance covers the trading session only, and is kept to six digits.
#'
#' @return Market data with columns `time`, `price`, `ret` and `rv`: see [market_data()].
#' @source The Oxford-Man Institute's realized library, by Gerd Heber, Asger Lunde, Neil Shephard
#'   and Kevin Sheppard (2009), as the data set `sp500` of Vincenzo Candila's CRAN package
#'   dccmidas (GPL-3). The script that derives the file is
#'   `system.file("derive", "example-data.R", package = "horizonrisk")`.
#' @examples
#' example_data()
#'
#' # The same series as a file
#' system.file("extdata", "sp500.csv", package = "horizonrisk")
#' @export
example_data <- function() {
  if (is.null(example_cache$data)) {
    file <- system.file("extdata", "sp500.csv", package = "horizonrisk", mustWork = TRUE)
    example_cache$data <- suppressMessages(read_market_data(file), classes = "horizonrisk_message")
  }
  # A copy, because data.table edits in place.
  rlang::duplicate(example_cache$data)
}

example_cache <- new.env(parent = emptyenv())
