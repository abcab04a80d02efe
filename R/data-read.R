#' Read market data from a file
#'
#' @param file The path of a CSV file.
#' @param ... Passed to [market_data()].
#' @return Market data: see [market_data()].
#' @examples
#' read_market_data(system.file("extdata", "sp500.csv", package = "horizonrisk"))
#' @export
read_market_data <- function(file, ...) {
  market_data(data.table::fread(file = check_string(file), data.table = FALSE), ...)
}
