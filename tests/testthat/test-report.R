test_that("the page is complete, self-contained and right", {
  skip_on_cran()
  withr::local_seed(1)
  seed <- .Random.seed
  devices <- grDevices::dev.list()
  data <- example_data()[3601:4400, ]
  page <- report_text(data, value = 2e6, currency = "EUR", title = "<b>{{style}} {stop()} \u00e9")

  model <- quietly(fit_multiscale(data))
  risk <- horizon_risk(model, 10, 0.01, value = 2e6, level = 0.9)
  within <- horizon_risk(model, 10, 0.01, value = 2e6, measure = "within")
  expect_close(figure_after("losing more than EUR ", page), risk$var, two_runs)
  expect_close(figure_after("down by more than EUR ", page), within$var, two_runs)
  expect_close(figure_after("90% interval is EUR ", page), risk$var_lower, 0.005)
  expect_match(page, "<h1>&lt;b&gt;{{style}} {stop()} \u00e9</h1>", fixed = TRUE)
  models <- c("Multiscale", "Fractional", "GARCH", "Jump")
  for (words in c("As of 13 July 2017", models, "Breaches of VaR")) {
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
  local_no_pictures()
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

test_that("a market that trades every day has 365 days in its year", {
  skip_on_cran()
  local_no_pictures()
  data <- as_returns(data.frame(time = as.Date("2021-01-01") + 1:400, ret = garch_days(400)$ret))
  expect_warning(report <- report_parts(data, model = fit_garch), "cannot identify the jumps")
  model <- fit_garch(data)
  expect_equal(report$brief$horizons, c(1, 10, 30, 91, 365))
  expect_close(report$facts$risk$var[[5]], horizon_risk(model, 365, 0.01)$var, 0.002)
  expect_equal(report$facts$volatility$today, sqrt(365 * variance_moments(model, 1)$mean))
  expect_equal(horizon_words(c(252, 365), report$brief), c("252 days", "1 year"))
  expect_match(report$page, "from the Chosen model")
})

test_that("a series too short for the multiscale model still gets a page", {
  skip_on_cran()
  local_no_pictures()
  page <- suppressWarnings(
    report_text(example_data()[3001:3120, ], alpha = 0.05),
    classes = "horizonrisk_warning_report"
  )
  expect_match(page, "from the HAR model")
  expect_match(page, "only 120 days")
})

test_that("warnings about the headline and its data come before it", {
  skip_on_cran()
  local_no_pictures()
  days <- garch_days(300)
  days$ret <- as.vector(stats::filter(days$ret, 0.6, "recursive"))
  prices <- data.frame(date = days$time, close = 100 * exp(cumsum(days$ret)))
  prices$close[[100]] <- -1
  page <- suppressWarnings(report_text(prices), classes = "horizonrisk_warning")
  top <- sub("What could be lost.*", "", page)
  expect_match(top, "positively autocorrelated")
  expect_match(top, format(prices$date[[100]]))
  expect_length(gregexpr("<li>Data: ", page)[[1]], 1)
})

test_that("no other model stands in for the one that was asked for", {
  file <- withr::local_tempfile()
  data <- as_returns(garch_days(300))
  expect_data_error(risk_report(data, file, model = fit_har), "columns", "realized variance")
  expect_data_error(risk_report(data, file, model = nrow), "argument", "must return a model")
  expect_data_error(risk_report(data, file, model = "har"), "argument", "fitting function")
  expect_false(file.exists(file))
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
  unwritable(risk_report(data, file, weights = file), "data")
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
