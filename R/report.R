#' Write a one-page risk report
#'
#' Writes one HTML page for readers who do not use R. It holds its own styles and pictures, so it
#' can be mailed, opened offline or printed, and it needs no pandoc.
#'
#' The page gives the headline VaR and ES, the risk at each horizon under every model that the data
#' supports, how far the square-root rule is off and why, today's volatility against its history, a
#' crash scenario, a backtest, and how the data was read. The headline is from [fit_auto()]'s model,
#' and no model is given a trend in the price.
#'
#' A part that the data cannot support says so on the page. The backtest, for one, needs three
#' years of returns. Several assets are compared in a table, and one of them gets the full report.
#' For their combined risk, see [portfolio_data()].
#'
#' @param data Anything that [market_data()] takes, or the path of a file for [read_market_data()].
#' @param file Where to write the page. A file that is already there is replaced only once the new
#'   page is complete.
#' @param ... Passed to [market_data()] or [read_market_data()], such as `units`.
#' @param horizon The headline horizon, in trading days.
#' @param alpha The tail probability.
#' @param value The worth of the position.
#' @param currency Text to put before amounts, such as `"$"` or `"EUR"`.
#' @param title The page's title.
#' @param focus The asset to report in full, if there are several. By default, the one with the
#'   highest VaR.
#' @param intensity,recovery The crash scenario, as in [with_crashes()]. The default is a fall of
#'   20% in a day, once in 25 years.
#' @param progress Whether to give a message at each step.
#'
#' @return `file`, invisibly.
#' @examples
#' \donttest{
#' spx <- example_data()[3601:4400, ]
#' file <- tempfile(fileext = ".html")
#' risk_report(spx, file, value = 2.5e6, currency = "$", title = "US equity book")
#' if (interactive()) browseURL(file)
#' }
#' @export
risk_report <- function(data, file, ..., horizon = 10, alpha = 0.01, value = 1e6, currency = NULL,
                        title = "Risk report", focus = NULL, intensity = 1 / 25, recovery = 0.8,
                        progress = TRUE) {
  call <- current_env()
  check_supplied(data)
  target <- check_report_file(file, data, call)
  brief <- list(
    horizon = check_number(horizon, min = 1, max = longest_daily_horizon, whole = TRUE),
    alpha = check_alpha(check_number(alpha), "alpha"),
    value = check_number(value, above = 0),
    currency = if (is.null(currency)) "" else check_string(currency),
    title = check_string(title),
    focus = if (!is.null(focus)) check_string(focus),
    intensity = check_number(intensity, above = 0, max = 12),
    recovery = check_number(recovery, min = 0, below = 1)
  )
  brief$horizons <- sorted_distinct(c(1, 10, 21, 63, 252, brief$horizon))
  step <- report_stepper(check_flag(progress))

  step("Reading the data")
  data <- if (rlang::is_string(data)) {
    fit_data(read_market_data(data, ...), need = "any", call = call)
  } else {
    fit_data(data, ..., need = "any", call = call)
  }
  facts <- report_facts(data, brief, step, call)
  step("Drawing the page")
  write_atomically(report_page(facts, brief), target, call)
  if (length(facts$problems) > 0) {
    warn_risk(
      c(
        "The report lists {length(facts$problems)} problem{?s} with its models.",
        x = "{facts$problems[[1]]}"
      ),
      class = "report"
    )
  }
  invisible(file)
}

report_steps <- 5

report_stepper <- function(progress) {
  done <- 0
  function(task) {
    done <<- done + 1
    if (progress) inform_risk("[{done}/{report_steps}] {task}", class = "progress")
  }
}

# The full path, found before any work is done.
check_report_file <- function(file, data, call) {
  file <- check_string(file, call = call)
  path <- normalizePath(file, mustWork = FALSE)
  problem <- if (dir.exists(path) || grepl("[/\\\\]$", file, useBytes = TRUE)) {
    "it names a folder"
  } else if (!dir.exists(dirname(path))) {
    "its folder does not exist"
  } else if (any(file.access(c(dirname(path), path[file.exists(path)]), 2) != 0)) {
    "you have no permission to write there"
  } else if (rlang::is_string(data) && identical(normalizePath(data, mustWork = FALSE), path)) {
    "it is the data file"
  }
  if (!is.null(problem)) abort_unwritable(file, problem, call)
  path
}

abort_unwritable <- function(file, problem, call) {
  abort_risk("Cannot write {.arg file} {.val {file}}: {problem}.", class = "file", call = call)
}

# A rename within one folder either happens whole or not at all.
write_atomically <- function(text, path, call) {
  draft <- tempfile(".report-", dirname(path))
  on.exit(unlink(draft, expand = FALSE))
  bytes <- charToRaw(text)
  outcome <- attempt({
    writeBin(bytes, draft)
    if (file.exists(path)) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
    isTRUE(file.size(draft) == length(bytes)) && file.rename(draft, path)
  })
  if (!isTRUE(outcome$value)) {
    abort_unwritable(path, c(note_texts(outcome), "the disk may be full")[[1]], call)
  }
}
