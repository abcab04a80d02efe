report_text <- function(data, ...) {
  file <- withr::local_tempfile(fileext = ".html")
  expect_identical(quietly(risk_report(data, file, ...)), file)
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

test_that("the page is complete, self-contained and right", {
  skip_on_cran()
  withr::local_seed(1)
  seed <- .Random.seed
  devices <- grDevices::dev.list()
  data <- example_data()[3601:4400, ]
  page <- report_text(data, value = 2e6, currency = "EUR", title = "<b>{{style}} {stop()} \u00e9")

  var <- horizon_risk(quietly(fit_auto(data)), 10, 0.01)$var
  pattern <- ".*losing more than EUR ([0-9,]+) over 10 days.*"
  expect_close(as.numeric(gsub(",", "", sub(pattern, "\\1", page))), 2e6 * var, 0.01)
  expect_match(page, "<h1>&lt;b&gt;{{style}} {stop()} \u00e9</h1>", fixed = TRUE)
  for (words in c("As of 13 July 2017", "Fractional", "GARCH", "Jump", "Breaches of VaR")) {
    expect_match(page, words, fixed = TRUE)
  }
  links <- regmatches(page, gregexpr("(src|srcset|href)=\"[^\"]{0,27}", page))[[1]]
  expect_length(links, 6)
  expect_match(links, "\"data:image/png;base64,iVBOR")
  expect_length(gregexpr(" alt=\"[^\"]{40}", page)[[1]], 3)
  expect_no_match(gsub("base64,[^\"]*", "", page), "\\b(NA|NaN|Inf|NULL)\\b|could not be computed")
  expect_identical(.Random.seed, seed)
  expect_identical(grDevices::dev.list(), devices)
})

test_that("a file of several assets with variance alone gets a page that says what it lacks", {
  skip_on_cran()
  days <- as.data.frame(utils::tail(example_data(), 300))
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(row.names = FALSE, file = file, data.frame(
    date = days$time, asset = rep(c("calm", "<i>{1 + 1}"), each = 300), rv = c(days$rv, 4 * days$rv)
  ))
  # The crash of 2020 puts the fractional model's memory near 1.
  expect_warning(page <- report_text(file, rv_units = "decimal"), "1 problem with its models")
  expect_match(page, "page is about &lt;i&gt;{1 + 1}.", fixed = TRUE)
  expect_no_match(page, "<i>", fixed = TRUE)
  for (words in c("miss overnight moves", "only 300 days", "no backtest", basename(file))) {
    expect_match(page, words, fixed = TRUE)
  }
})

test_that("a failure leaves an existing file as it was", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("last week", file)
  expect_error(
    quietly(risk_report(0.01 * sin(1:20), file, units = "decimal")), "No model",
    class = "horizonrisk_error_data"
  )
  expect_equal(readLines(file), "last week")

  dir.create(file.path(folder, "taken"))
  expect_error(
    write_atomically("page", file.path(folder, "taken"), NULL),
    class = "horizonrisk_error_file"
  )
  write_atomically("this week\n", file, NULL)
  expect_equal(readLines(file), "this week")
  expect_setequal(list.files(folder, all.files = TRUE, no.. = TRUE), c("report.html", "taken"))
})

test_that("a bad destination or option is refused before any work", {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "prices.csv")
  file.create(file)
  data <- example_data()
  unwritable <- function(code, words) expect_error(code, words, class = "horizonrisk_error_file")
  unwritable(risk_report(data, folder), "folder")
  unwritable(risk_report(data, file.path(folder, "absent", "a.html")), "exist")
  unwritable(risk_report(file, file), "data")
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(risk_report(data), "file")
  refused(risk_report(data, file, alpha = 0.99), "0.01")
  refused(risk_report(data, file, horizon = c(1, 10)), "horizon")
  refused(risk_report(data, file, focus = "SPX", progress = FALSE), "focus")
  refused(risk_report(data, file, curency = "$", progress = FALSE), "curency")
})

test_that("progress is shown unless it is turned off", {
  expect_message(report_stepper(TRUE)("Reading"), "1/5", class = "horizonrisk_message_progress")
  expect_silent(report_stepper(FALSE)("Reading"))
})
