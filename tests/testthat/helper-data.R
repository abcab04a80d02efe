# Small series and files for the tests of market data.

trading_days <- function(count, from = "2024-01-08") {
  days <- as.Date(from) + seq_len(2 * count + 7) - 1
  days[format(days, "%u") < "6"][seq_len(count)]
}

# A random walk in cents around 1,200, so that thousands marks show.
sample_prices <- function(count = 40, seed = 1) {
  moves <- withr::with_seed(seed, stats::rnorm(count, sd = 0.01))
  data.frame(date = trading_days(count), close = round(1200 * exp(cumsum(moves)), 2))
}

plain_example <- function(rows = 2:1001) {
  as.data.frame(lapply(as.list(example_data()[rows, c("time", "ret", "rv")]), identity))
}

local_lines <- function(lines, fileext = ".csv", eol = "\n", encoding = "UTF-8",
                        envir = parent.frame()) {
  file <- withr::local_tempfile(fileext = fileext, .local_envir = envir)
  text <- paste0(lines, eol, collapse = "")
  writeBin(iconv(enc2utf8(text), "UTF-8", encoding, toRaw = TRUE)[[1]], file)
  file
}

read_lines_quietly <- function(lines, ...) quietly(read_market_data(local_lines(lines), ...))

tidy_quietly <- function(x, ...) quietly(market_data(x, ...))

expect_prices <- function(data, expected) {
  testthat::expect_identical(data$time, expected$date)
  testthat::expect_equal(data$price, expected$close, tolerance = 1e-12)
}

expect_data_error <- function(code, class, words = NULL) {
  testthat::expect_error(quietly(code), words, class = paste0("horizonrisk_error_", class))
}

# The value of `code`, which must give this warning and no other.
with_data_warning <- function(code, class, words) {
  testthat::expect_warning(
    value <- quietly(code), gsub(" ", "\\\\s+", words),
    class = paste0("horizonrisk_warning_", class)
  )
  value
}

# Daily bars from a walk of 20 steps a day, and their true range by its definition.
sample_bars <- function(count = 40, seed = 1) {
  steps <- withr::with_seed(seed, stats::rnorm(20 * count, sd = 0.002))
  path <- matrix(100 * exp(cumsum(steps)), 20)
  data.frame(
    Date = trading_days(count), Open = path[1, ], High = apply(path, 2, max),
    Low = apply(path, 2, min), Close = path[20, ]
  )
}

range_of_bars <- function(bars) {
  before <- c(NA, utils::head(bars$Close, -1))
  log(pmax(bars$High, before) / pmin(bars$Low, before))
}
