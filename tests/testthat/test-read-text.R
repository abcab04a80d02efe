prices <- sample_prices()
iso <- format(prices$date)
point <- sprintf("%.2f", prices$close)
comma <- chartr(".", ",", point)
grouped <- formatC(prices$close, format = "f", digits = 2, big.mark = ",")
clean <- c("Date,Close", paste(iso, point, sep = ","))

test_that("encodings and line ends do not matter", {
  french <- c("Date;Ouverture;Cl\u00f4ture", paste0(iso, ";1;", comma, " \u20ac"))
  for (encoding in c("UTF-8", "CP1252", "UTF-16LE", "UTF-16BE")) {
    expect_prices(quietly(read_market_data(local_lines(french, ".txt", "\r\n", encoding))), prices)
  }
  for (eol in c("\r", "\r\r\n")) {
    expect_prices(quietly(read_market_data(local_lines(c("Title", "", french), eol = eol))), prices)
  }
  marked <- replace(french, 1, paste0("\ufeff", french[1]))
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_prices(quietly(read_market_data(local_lines(marked, encoding = encoding))), prices)
  }
  russian <- c("\u0414\u0430\u0442\u0430;x;\u0426\u0435\u043d\u0430", paste0(iso, ";1;", comma))
  file <- local_lines(russian, encoding = "CP1251")
  expect_prices(quietly(read_market_data(file, encoding = "CP1251")), prices)
  expect_data_error(read_market_data(file, encoding = "no such thing"), "file")
})

test_that("files read the same in an ASCII locale", {
  file <- local_lines(c("Date;x;Cl\u00f4ture", paste0(iso, ";1;", comma, "\u00a0\u20ac")))
  withr::local_locale(c(LC_CTYPE = "C"))
  expect_prices(quietly(read_market_data(file)), prices)
})

test_that("the separator is found whatever the numbers and dates hold", {
  worded <- paste0(month.abb[as.POSIXlt(prices$date)$mon + 1], format(prices$date, " %d, %Y"))
  layouts <- list(
    c("Date\tClose", paste(worded, grouped, sep = "\t")),
    c("Date|Close", paste(iso, comma, sep = "|")),
    c("Date   Close", paste("", iso, "  ", point)),
    c("sep=;", "Date;Close;Volume", paste(iso, comma, "1,234,567", sep = ";")),
    c("Date, Close,", paste0(iso, ", ", point, ",")),
    c("Date,Close;;", paste0(iso, ",", point, ";;")),
    c("\"Date\",\"Close\"", sprintf("\"%s\",\"%s\"", worded, comma)),
    c("Date,Name,Close", sprintf("%s,\"Acme, \"\"A\"\"; Inc\",%s", iso, point)),
    paste0("\"", clean, "\"")
  )
  for (lines in layouts) expect_prices(read_lines_quietly(lines), prices)
})

test_that("one column with decimal commas is not split in two", {
  expect_equal(read_lines_quietly(c("Kurs", comma))$price, prices$close)
  expect_equal(read_lines_quietly(comma)$price, prices$close)
  expect_equal(read_lines_quietly(c("Close", paste0("\"", grouped, "\"")))$price, prices$close)
  expect_equal(read_lines_quietly(c("Rendite", "0,5", "-1,25", "2"))$ret, c(0.5, -1.25, 2) / 100)
})

test_that("rows split in the wrong place are refused", {
  unquoted <- c("Date,Close", paste0(iso, ",", grouped))
  expect_data_error(read_lines_quietly(unquoted), "file", "quotes")
  expect_data_error(read_lines_quietly(c("Date,Close", paste0(iso, ",", comma))), "file", "quotes")
  expect_data_error(read_lines_quietly(replace(clean, 20, unquoted[20])), "file", "20")
  noted <- c("Date,Close,Note", paste0(iso, ",", point, ",x"))
  noted[c(5, 9)] <- paste0(clean[c(5, 9)], c(",\"a", ",b\""))
  expect_data_error(read_lines_quietly(noted), "file", "quote")
})

test_that("a large file, whose plain columns are parsed by fread(), reads as a small one", {
  count <- 45000
  time <- as.POSIXct("2024-01-08", "UTC") + 60 * seq_len(count)
  price <- round(100 + sin(seq_len(count) / 50), 4)
  lines <- c("Title", "time,price", paste0(format(time), ",", price))
  data <- read_lines_quietly(lines)
  expect_equal(data$time, time)
  expect_equal(data$price, price)
  expect_equal(data[1:50, ], read_lines_quietly(lines[1:52]))
  expect_equal(read_lines_quietly(c(lines, "", "Source: the vendor")), data)
  lines[30000] <- sub(",.*", ",1o1.5", lines[30000])
  expect_data_error(read_lines_quietly(lines), "number", "30000")
})
