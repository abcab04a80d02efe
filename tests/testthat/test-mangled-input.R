# Every exported function gets each of its arguments replaced by odd values. It must then give a
# result with no NaN, or one of the package's own errors.

odd_values <- function() {
  list(
    NULL, NA, NaN, Inf, -Inf, 0, -1, 0.5, 1, 2.5, 1e-300, 1e300, .Machine$integer.max, numeric(),
    c(1, NA), c(3, 2, 2), TRUE, "", "{stop('run')}", c("a", "b"), NA_character_, factor("x"), 1i,
    as.raw(1), list(), list(1, "a"), data.frame(), data.frame(a = 1), matrix(0, 2, 2),
    array(1, c(1, 1, 1)), as.Date("2020-01-01"), identity, quote(x), emptyenv(),
    structure(list(), class = "horizonrisk_model")
  )
}

valid_calls <- function(folder) {
  data <- example_data()[1:420, ]
  garch <- garch_model(2e-6, 0.08, 0.9)
  har <- fit_har(data)
  jump <- jump_model(0.16, 0.04, 0.75)
  ticks <- data.frame(
    time = as.POSIXct("2024-03-04 09:30", tz = "UTC") + rep(0:2 * 86400, each = 79) + 0:78 * 300,
    price = 100 * exp(sin(1:237) / 500)
  )
  pair <- data.frame(date = data$time, a = data$price, b = rev(data$price))
  halves <- c(a = 0.5, b = 0.5)
  book <- fit_portfolio(pair, halves)
  realized <- list(mu = -9, omega = 0.4)
  list(
    aggregate_garch = list(model = garch, horizon = 10),
    ar_model = c(realized, phi = 0.8),
    backtest_risk = list(
      data = data, models = list(plain = fit_historical), horizon = 1, window = 400
    ),
    coverage_test = list(hits = 1:200 %% 50 == 0, alpha = 0.01),
    critical_drift = list(model = jump, horizon = 10, alpha = 0.01),
    describe_data = list(x = data),
    fi_model = c(realized, d = 0.4),
    fit_ar = list(data = data), fit_auto = list(data = data), fit_fi = list(data = data),
    fit_garch = list(data = data), fit_har = list(data = data),
    fit_historical = list(data = data), fit_jump = list(data = data),
    fit_multiscale = list(data = data), fit_portfolio = list(data = pair, weights = halves),
    garch_model = list(omega = 2e-6, alpha = 0.08, beta = 0.9),
    har_model = c(realized, list(phi = c(0.4, 0.3, 0.2))),
    horizon_risk = list(model = har, horizon = 3, alpha = 0.05),
    horizon_volatility = list(model = garch, horizon = 10, data = data),
    impulse_response = list(model = har, horizon = 5),
    jump_model = list(sigma = 0.16, intensity = 0.04, recovery = 0.75),
    liquidation_risk = list(model = book, days = c(a = 2, b = 3), tolerance = 0.05),
    long_memory = list(x = log(data$rv)),
    market_data = list(x = as.data.frame(data)),
    panel_scaling_law = list(
      models = lapply(c(a = 0.5, b = 0.6, c = 0.8), ar_model, mu = -9, omega = 0.4),
      horizon = c(1, 2, 4)
    ),
    paper_figure = list(paper = "jump", number = 1),
    paper_table = list(paper = "jump", number = 1),
    persistence = list(model = garch),
    portfolio_data = list(x = pair, weights = c(0.5, 0.5)),
    read_market_data = list(file = write_prices(data, folder)),
    read_positions = list(file = write_positions(folder)),
    realized_variance = list(x = ticks),
    return_density = list(model = garch, horizon = 2, at = 0),
    return_quantile = list(model = jump, horizon = 2, p = 0.1),
    risk_contributions = list(model = book, horizon = 2, tolerance = 0.05),
    risk_report = list(data = data[1:300, ], file = file.path(folder, "report.html")),
    scale_risk = list(var = 0.02, horizon = 10),
    scaling_law = list(risk = horizon_risk(jump, 1:5)),
    tail_index = list(data = data),
    variance_density = list(model = garch, horizon = 3),
    variance_moments = list(model = har, horizon = 5),
    with_crashes = list(model = garch, intensity = 0.04, recovery = 0.7),
    with_positions = list(model = book, weights = c(a = 1, b = -1)),
    with_state = list(model = har, variance = 1e-4),
    worst_periods = list(data = pair, weights = halves)
  )
}

write_prices <- function(data, folder) {
  file <- file.path(folder, "prices.csv")
  writeLines(c("Date,Close", paste0(data$time, ",", data$price)), file)
  file
}

write_positions <- function(folder) {
  file <- file.path(folder, "positions.csv")
  writeLines(c("Ticker,Side,Value", "a,long,\"$1,500\"", "b,short,$500", "Total,,$1000"), file)
  file
}

# What is wrong with the outcome of `code`, or NULL. A model must also answer a question.
fault_in <- function(code, may_refuse = TRUE) {
  tryCatch(
    suppressMessages(suppressWarnings(classes = "horizonrisk_warning", {
      value <- code
      if (is_model(value)) value <- horizon_risk(value, c(1, 3), 0.05, tolerance = 0.05)
      if (is.data.frame(value) || is.double(value)) {
        if (any(rapply(list(value), is.nan, "numeric", how = "unlist"))) "NaN"
      }
    })),
    horizonrisk_error = function(error) if (!may_refuse) paste("refused:", conditionMessage(error)),
    error = function(error) paste("error:", conditionMessage(error)),
    warning = function(warning) paste("warning:", conditionMessage(warning))
  )
}

test_that("odd arguments give a result or a classed error", {
  skip_on_cran()
  withr::local_seed(1)
  folder <- withr::local_tempdir()
  withr::local_dir(folder)
  calls <- suppressWarnings(quietly(valid_calls(folder)), classes = "horizonrisk_warning")
  without_arguments <- c("example_data", "augment", "autoplot", "glance", "tidy")
  expect_setequal(c(names(calls), without_arguments), getNamespaceExports("horizonrisk"))
  # HORIZONRISK_FUZZ=all tries every value, which takes several minutes.
  values <- odd_values()
  count <- if (Sys.getenv("HORIZONRISK_FUZZ") == "all") length(values) else 4
  for (name in names(calls)) {
    # A call that was refused anyway would show nothing about its odd argument.
    fault <- fault_in(do.call(name, calls[[name]], quote = TRUE), may_refuse = FALSE)
    faults <- sprintf("valid arguments: %s", fault)
    for (argument in setdiff(names(formals(name)), "...")) {
      for (value in sample(values, count)) {
        arguments <- calls[[name]]
        arguments[argument] <- list(value)
        fault <- fault_in(do.call(name, arguments, quote = TRUE))
        faults <- c(faults, sprintf("%s = %s: %s", argument, deparse1(value), fault))
      }
    }
    expect(length(faults) == 0, paste0(name, "(", faults, collapse = "\n"))
  }
})

test_that("a mangled file is read or refused with a classed error", {
  skip_on_cran()
  withr::local_seed(2)
  folder <- withr::local_tempdir()
  files <- c(write_prices(example_data()[1:40, ], folder), write_positions(folder))
  readers <- list(read_market_data, read_positions)
  clean <- lapply(files, readBin, "raw", 1e5)
  for (kind in 1:2) expect_null(fault_in(readers[[kind]](files[[kind]]), may_refuse = FALSE))
  faults <- lapply(1:210, function(i) {
    kind <- if (i <= 150) 1 else 2
    file <- files[[kind]]
    bytes <- clean[[kind]]
    places <- sample(length(bytes), sample(c(1, 5, 50), 1))
    pool <- if (i %% 2 == 0) as.raw(0:255) else charToRaw("\",;\t\n\r.-/e0 ")
    bytes[places] <- sample(pool, length(places), replace = TRUE)
    writeBin(if (i %% 5 == 0) bytes[seq_len(places[[1]])] else bytes, file)
    sprintf("file %d: %s", i, fault_in(readers[[kind]](file)))
  })
  expect_identical(unlist(faults), character())
})

test_that("random valid models give ordered, finite risk", {
  skip_on_cran()
  withr::local_seed(3)
  for (i in 1:24) {
    persistence <- runif(1, 0, 0.995)
    alpha <- runif(1, 0, min(persistence, 0.3))
    model <- switch(i %% 3 + 1,
      random_realized_model(),
      garch_model(10^runif(1, -8, -5), alpha, persistence - alpha, df = sample(c(4, 9, Inf), 1)),
      jump_model(10^runif(1, -2, 0), 10^runif(1, -2, 2), runif(1, 0.5, 1))
    )
    if (i %% 3 != 2 && i > 18) model <- with_crashes(model, 0.2, runif(1))
    risk <- horizon_risk(model, sample(120, 1), c(0.001, 0.01, 0.1), tolerance = 0.01)
    expect_true(all(diff(risk$var) <= 0, risk$es >= risk$var, risk$es <= 1, risk$error <= 0.01))
  }
})
