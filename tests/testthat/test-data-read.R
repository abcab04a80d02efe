prices <- sample_prices()
clean <- c("Date,Close", paste(prices$date, prices$close, sep = ","))

test_that("it says once what it used, and keeps a record", {
  lines <- c("Date,Close,Adj Close", paste0(prices$date, ",5,", replace(prices$close, 3, "null")))
  file <- local_lines(lines)
  messages <- capture_messages(expect_warning(data <- read_market_data(file)))
  expect_length(messages, 1)
  expect_match(messages, "Adj\\sClose")
  record <- data_record(data)
  expect_identical(record$source, basename(file))
  expect_identical(record$columns, c(time = "Date", price = "Adj Close"))
  expect_match(record$warnings, "2024-01-10 (row 4)", fixed = TRUE)
})

test_that("the contents decide how a file is read, not its name", {
  for (compressed in list(gzfile, bzfile, xzfile, file)) {
    for (extension in c(".csv.gz", ".xls")) {
      path <- withr::local_tempfile(fileext = extension)
      connection <- compressed(path, "wb")
      writeLines(clean, connection)
      close(connection)
      expect_prices(quietly(read_market_data(path)), prices)
    }
  }
  expect_equal(nrow(quietly(read_market_data(test_path("fixtures", "prices.zip")))), 3)
})

test_that("a compressed file that was cut short is refused", {
  path <- withr::local_tempfile(fileext = ".gz")
  connection <- gzfile(path, "wb")
  writeLines(clean, connection)
  close(connection)
  writeBin(readBin(path, "raw", file.size(path) - 40), path)
  expect_data_error(read_market_data(path), "file", "damaged")
})

test_that("what is not a table is refused with the cause", {
  expect_data_error(read_market_data(tempfile()), "file", "exist")
  expect_data_error(read_market_data("echo 1,2"), "file", "exist")
  expect_data_error(read_market_data(tempdir()), "file", "folder")
  expect_data_error(read_market_data("https://example.invalid/a.csv"), "file", "Download")
  expect_data_error(read_market_data(local_lines("", eol = "")), "empty")
  expect_data_error(read_lines_quietly(c("", " ")), "empty")
  expect_data_error(read_lines_quietly("Date,Close"), "empty")
  expect_data_error(read_lines_quietly("<!DOCTYPE html><p>404</p>"), "file", "web")
  expect_data_error(read_lines_quietly("{\"close\": [1, 2]}"), "file", "JSON")
  path <- withr::local_tempfile()
  saveRDS(prices, path)
  expect_data_error(read_market_data(path), "binary")
  for (bad in list(1, NA, c("a", "b"), prices)) expect_data_error(read_market_data(bad), "argument")
  expect_data_error(read_market_data(), "argument")
})

test_that("an oversized file is refused with the limit", {
  skip_on_cran()
  skip_on_os("windows")
  path <- withr::local_tempfile()
  connection <- file(path, "wb")
  seek(connection, 2.1e9, rw = "write")
  writeBin(as.raw(10), connection)
  close(connection)
  expect_data_error(read_market_data(path), "size", "2\\sGB")
})

test_that("a misspelt, partial or unnamed argument is an error", {
  expect_data_error(read_lines_quietly(clean, pri = "Close"), "argument", "pri")
  expect_data_error(read_lines_quietly(clean, shee = 1), "argument", "shee")
  expect_data_error(read_lines_quietly(clean, "Close"), "argument", "named")
  expect_data_error(read_lines_quietly(clean, sheet = 1), "argument", "workbook")
  expect_data_error(read_lines_quietly(clean, price = 1, price = 2), "argument", "twice")
})

test_that("mangled files give data or a classed error", {
  skip_on_cran()
  withr::local_seed(1)
  bytes <- charToRaw(paste0(clean[1:12], "\n", collapse = ""))
  noise <- c(charToRaw("\",;\t\n\r -.:/%{}eZ09"), as.raw(c(0, 0xe9, 0xff)))
  path <- withr::local_tempfile()
  for (trial in 1:25) {
    places <- sample(length(bytes), sample(c(1, 3, 30), 1))
    mangled <- replace(bytes, places, sample(noise, length(places), replace = TRUE))
    writeBin(utils::head(mangled, sample(c(15, 40, 1000), 1)), path)
    result <- tryCatch(
      suppressWarnings(quietly(read_market_data(path)), classes = "horizonrisk_warning"),
      horizonrisk_error = function(error) NULL
    )
    expect_true(is.null(result) || is_intact_data(result))
  }
})

test_that("real vendor downloads read as expected", {
  skip_if_not_installed("readxl")
  read_vendor <- function(name, ...) {
    suppressWarnings(
      quietly(read_market_data(shared_file("data", "vendor", name), ...)),
      classes = "horizonrisk_warning_missing"
    )
  }
  expected <- read_shared("data", "vendor", "expected.csv")
  for (row in split(expected, expected$file)) {
    data <- read_vendor(row$file)
    ends <- data[c(1, nrow(data)), ]
    expect_identical(nrow(data), row$rows)
    expect_identical(format(ends$time), c(row$first_time, row$last_time))
    expect_close(ends$price, c(row$first_price, row$last_price), 1e-12)
  }
  factors <- read_vendor("french_factors_daily.csv", returns = "Mkt-RF")
  expect_identical(format(range(factors$time)), c("1926-07-01", "1927-10-24"))
  expect_equal(c(nrow(factors), factors$ret[c(1, 395)]), c(395, 0.001, 0.0037))
  expect_identical(nrow(read_vendor("bloomberg_bdh_spx.xlsx", sheet = 2)), 676L)
})

test_that("real variance files read in decimals, with their faults named", {
  read_real <- function(name) read_market_data(shared_file("data", name))
  percent <- with_data_warning(read_real("sp500_percent_1997_2013.csv"), "missing", "2 missing")
  expect_equal(c(percent$ret[1], percent$rv[1]), c(0.5221657537e-2, 0.37209668e-4))
  with_data_warning(read_real("spy_1996_2022.csv"), "outlier", "4 rows: 1996-07-02")
  dow <- with_data_warning(read_real("dow_2003_2015.csv"), "missing", "2,355")
  expect_length(unique(dow$asset), 25)
  expect_equal(dow$rv[1], 6.493909e-4)
})
