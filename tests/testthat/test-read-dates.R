dates_from <- function(text, ...) {
  tidy_quietly(data.frame(date = text, close = 100 + seq_along(text) / 100), ...)$time
}

test_that("every usual way of writing a date is read", {
  withr::local_locale(c(LC_TIME = "C"))
  formats <- c(
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y",
    "%y-%m-%d", "%d-%b-%y", "%d%b%Y", "%b %d, %Y", "%A, %B %d, %Y", "%Y-%b-%d", "%d %B %Y",
    "%a %b %d 00:00:00 EST %Y", "%m/%d/%Y 4:00:00 PM", "%Y-%m-%dT00:00:00.000Z", "%d/%m/%Y 0:00"
  )
  for (days in list(trading_days(25, "1999-12-13"), trading_days(280, "2011-02-01"))) {
    for (format in formats) expect_identical(dates_from(format(days, format)), days, label = format)
  }
})

test_that("months are known in the main European languages", {
  written <- c(
    "3. M\u00e4rz 2024", "mar, 5 mar 2024", "6 de marzo de 2024", "March 7th, 2024", "8 mrt 2024"
  )
  expect_identical(dates_from(written), as.Date("2024-03-03") + c(0, 2:5))
  written <- c("28 juin 2024", "1 juil. 2024", "2 lug 2024")
  expect_identical(dates_from(written), as.Date(c("2024-06-28", "2024-07-01", "2024-07-02")))
})

test_that("an order that the column does not settle is asked for", {
  early <- c("01/02/2024", "01/03/2024", "01/04/2024")
  expect_data_error(dates_from(early), "ambiguous", "date_order")
  expect_identical(dates_from(early, date_order = "mdy"), as.Date("2024-01-02") + 0:2)
  expect_identical(dates_from(early, date_order = "dmy")[3], as.Date("2024-04-01"))
  months <- seq(as.Date("2020-01-01"), by = "month", length.out = 30)
  expect_identical(dates_from(format(months, "%d/%m/%Y")), months)
  expect_identical(dates_from(format(months, "%m/%d/%Y")), months)
  expect_identical(dates_from(format(months, "%Y-%m")), months)
})

test_that("impossible and inconsistent dates are errors", {
  expect_data_error(dates_from(c("2023-02-28", "2023-02-29")), "time", "2023-02-29")
  expect_data_error(dates_from(c("13/01/2024", "01/14/2024", "15/01/2024")), "time")
  expect_data_error(dates_from(c("13/01/2024", "14/01/2024"), date_order = "mdy"), "time")
  expect_data_error(dates_from(c("15-Jan", "16-Jan")), "time")
  days <- trading_days(40)
  swapped <- ifelse(format(days, "%d") <= "12", format(days, "%Y-%d-%m"), format(days, "%d/%m/%Y"))
  expect_data_error(dates_from(swapped), "time", "swapped")
})
