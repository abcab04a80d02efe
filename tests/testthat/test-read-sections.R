x <- sample_prices(150)
rows <- function(dates = x$date, values = x$close) paste(dates, values, sep = ",")
packed <- format(x$date, "%Y%m%d")

test_that("the first of several tables is read, and the others are named", {
  for (second in list(
    c("Second", "Date,Close", rows(packed, 2 * x$close)), c("Second", rows(packed, 2 * x$close)),
    c("Second", "Date,Volume,Trades", paste0(rows(as.double(packed) + 1e4), ",5")),
    c("Second", "Name,A,B", paste0("n", 1:9, ",1.5,2.5")),
    c("Second", "Date,Close", rows(2001:2005, 1:5))
  )) {
    lines <- c("First", "Date,Close", rows(packed), "", second)
    expect_prices(with_data_warning(read_lines_quietly(lines), "tables", "Second"), x)
  }
})

test_that("one table stays whole across a repeated header or a note", {
  for (between in c("Date,Close", "Closed for a holiday", "Note: closed, by order")) {
    expect_prices(read_lines_quietly(c("Date,Close", append(rows(), between, 70))), x)
  }
  long <- c("Date,Close,Code", paste0(rows(), ",1001"), "Date,Close,Code", paste0(rows(), ",1002"))
  expect_identical(unique(read_lines_quietly(long)$asset), c("1001", "1002"))
})

test_that("a footer may have more separators than the table, at any length", {
  for (count in c(90, 120, 1500)) {
    x <- sample_prices(count)
    lines <- c("Date,Close", paste0(x$date, ",", x$close), "Source: Acme, Inc., London")
    expect_prices(read_lines_quietly(lines), x)
  }
})

test_that("a title is no header, and dates are no prices", {
  for (dates in list(packed, as.double(x$date) + 25569, x$date)) {
    for (title in c("Closing prices", "Daily returns", "Prices, daily")) {
      data <- read_lines_quietly(c(title, ",A,B", paste0(rows(dates), ",", rev(x$close))))
      expect_prices(data[data$asset == "A", ], x)
    }
  }
  expect_prices(read_lines_quietly(c("Price,A", rows(packed))), x)
  table <- data.frame(day = as.double(packed), x = x$close)
  expect_data_error(market_data(table, price = 1), "shape", "dates")
})

test_that("numeric codes tell assets apart, and keep their zeros", {
  for (name in c("fund_code", "scheme")) {
    lines <- c(paste0(name, ",date,nav"), paste0(rep(c("001234,", "110022,"), each = 150), rows()))
    expect_identical(unique(read_lines_quietly(lines)$asset), c("001234", "110022"))
  }
})
