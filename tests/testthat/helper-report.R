report_text <- function(data, ...) {
  file <- withr::local_tempfile(fileext = ".html")
  testthat::expect_identical(quietly(risk_report(data, file, ...)), file)
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

# The `facts` and `brief` of a report, and its `page`.
report_parts <- function(data, ...) {
  file <- withr::local_tempfile(fileext = ".html")
  brief <- brief_with(list(...), NULL)
  report <- quietly(write_report(data, .path = file, .brief = brief, .call = NULL))
  c(report, page = paste(readLines(file, encoding = "UTF-8"), collapse = "\n"))
}

# Drawing takes most of a report's time.
local_no_pictures <- function(env = parent.frame()) {
  package <- asNamespace("horizonrisk")
  unlockBinding("save_png", package)
  blank <- function(plot, file, ...) writeLines("blank", file)
  rlang::local_bindings(save_png = blank, .env = package, .frame = env)
}

figure_after <- function(words, page) {
  found <- regmatches(page, regexpr(paste0("(?<=", words, ")[0-9,]+"), page, perl = TRUE))
  as.numeric(gsub(",", "", found))
}

# How far apart two runs of the path engine may be: three standard errors, and rounding.
two_runs <- 3 * sqrt(2) * 0.005 + 0.005

# Wide daily prices of three assets that share a factor.
three_assets <- function(days = 400) {
  market <- garch_days(days, seed = 11)$ret
  price <- function(seed, beta) 100 * exp(cumsum(beta * market + 0.5 * garch_days(days, seed)$ret))
  dates <- weekdays_from_2001(days)
  data.frame(date = dates, A = price(1, 1), B = price(2, 0.8), C = price(3, -0.3))
}

# The loss on `positions` from the rows `from` to the rows `to` of wide prices.
loss_between <- function(prices, positions, from, to) {
  prices <- as.matrix(prices[names(positions)])
  unname(drop((1 - prices[to, , drop = FALSE] / prices[from, , drop = FALSE]) %*% positions))
}
