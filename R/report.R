#' Write a one-page risk report
#'
#' Writes one HTML page for readers who do not use R. It holds its own styles and pictures, so it
#' can be mailed, opened offline or printed, and it needs no pandoc.
#'
#' The page opens with any warning that puts its figures in doubt. It then gives the headline VaR
#' and ES, the loss along the way, the risk at each horizon under every model that the data
#' supports, how far the square-root rule is off, today's volatility against its history, a
#' backtest on an expanding window, and how the data was read. A part that the data cannot support
#' says so. The backtest, for one, needs three years of returns. A year is 252 rows, or 365 for a
#' market that trades every day.
#'
#' @section One series:
#' The headline is from [fit_multiscale()], or from [fit_auto()]'s model where the data has no
#' returns or under 125 days. It comes with an interval for [estimation error][estimation_error] and
#' a crash scenario. Several assets without positions are compared in a table, and one of them gets
#' the full report.
#'
#' @section A portfolio:
#' With `weights` or `amounts` the headline is from [fit_portfolio()]. The page adds the positions,
#' their [risk_contributions()], what diversification saves, the [worst_periods()], and the risk
#' from the day on which these positions were most volatile. Percentages are shares of `value` for
#' weights. For amounts and quantities they are shares of the net value or, where that is under a
#' tenth of the gross amount, of the gross. A column `group` in a table of positions adds
#' contributions by group. To keep the report quick, a portfolio's backtest covers at most ten years
#' and does not start from every day. Its losses along the way are solved to 1%, or to 2.5% beyond
#' both half a year and the headline horizon. Give the prices as a path or a plain table, and only
#' the assets that are held can raise a warning.
#'
#' @param data Anything that [market_data()] takes, or the path of a file for [read_market_data()].
#' @param file Where to write the page. A file that is already there is replaced only once the new
#'   page is complete.
#' @param ... Passed to [market_data()] or [read_market_data()], such as `units`.
#' @param horizon The headline horizon, in trading days.
#' @param alpha The tail probability.
#' @param value The worth of the position, or the capital that `weights` are shares of.
#' @param currency Text to put before amounts, such as `"$"` or `"EUR"`.
#' @param title The page's title.
#' @param focus The asset to report in full, if there are several and no positions. By default, the
#'   one with the highest VaR.
#' @param intensity,recovery The crash scenario for one series, as in [with_crashes()]. The default
#'   is a fall of 20% in a day, once in 25 years.
#' @param progress Whether to give a message at each step.
#' @param weights,amounts A portfolio's positions, as [fit_portfolio()] takes them. `weights` may
#'   also be the path of a file for [read_positions()].
#' @param model The fitting function for the headline, such as `fit_har`, in place of the
#'   recommended one. For a portfolio it is called as in [backtest_risk()].
#'
#' @return `file`, invisibly.
#' @examples
#' \donttest{
#' spx <- example_data()[3601:4400, ]
#' file <- tempfile(fileext = ".html")
#' risk_report(spx, file, value = 2.5e6, currency = "$", title = "US equity book")
#' if (interactive()) browseURL(file)
#'
#' risk_report(EuStockMarkets, file, amounts = c(DAX = 4e6, SMI = 3e6, FTSE = -2e6))
#' }
#' @export
risk_report <- function(data, file, ..., horizon = 10, alpha = 0.01, value = 1e6, currency = NULL,
                        title = "Risk report", focus = NULL, intensity = 1 / 25, recovery = 0.8,
                        progress = TRUE, weights = NULL, amounts = NULL, model = NULL) {
  call <- current_env()
  check_supplied(data)
  target <- check_report_file(file, list(data, weights), call)
  options <- mget(report_options(), call)
  brief <- check_brief(options, value_given = !missing(value), call)
  write_report(data, ..., .path = target, .brief = brief, .call = call)
  invisible(file)
}

report_options <- function() setdiff(names(formals(risk_report)), c("data", "file", "..."))

# From the options that are `given`, and risk_report()'s defaults.
brief_with <- function(given, call) {
  defaults <- lapply(formals(risk_report)[setdiff(report_options(), names(given))], eval)
  check_brief(c(given, defaults), "value" %in% names(given), call)
}

# The user's options, checked.
check_brief <- function(options, value_given, call) {
  checked <- function(check, name, ...) check(options[[name]], ..., arg = name, call = call)
  optional <- function(name) if (!is.null(options[[name]])) checked(check_string, name)
  if (!is.null(options$model) && !is.function(options$model)) {
    abort_argument("a fitting function, such as `fit_har`", options$model, "model", call)
  }
  list(
    horizon = checked(check_number, "horizon", min = 1, max = longest_daily_horizon, whole = TRUE),
    alpha = check_alpha(checked(check_number, "alpha"), "alpha", call),
    value = checked(check_number, "value", above = 0), value_given = value_given,
    currency = optional("currency") %||% "", title = checked(check_string, "title"),
    focus = optional("focus"),
    intensity = checked(check_number, "intensity", above = 0, max = 12),
    recovery = checked(check_number, "recovery", min = 0, below = 1),
    progress = checked(check_flag, "progress"),
    weights = options$weights, amounts = options$amounts, model = options$model
  )
}

# Returns the page's `facts`, and the `brief` with what the data has settled. `.reword` puts the
# warnings in the user's own terms.
write_report <- function(.data, ..., .path, .brief, .call, .read_positions = read_positions,
                         .reword = identity) {
  brief <- .brief
  step <- report_stepper(brief$progress)
  log <- new_report_log()
  step("Reading the data")
  is_book <- !is.null(brief$weights %||% brief$amounts)
  if (rlang::is_string(brief$weights)) {
    brief$positions_file <- basename(brief$weights)
    brief$weights <- need_part(log, data_label, .read_positions(brief$weights))
  }
  data <- need_part(log, data_label, {
    if (is_book) {
      report_book_data(.data, ..., .brief = brief, .call = .call)
    } else if (rlang::is_string(.data)) {
      fit_data(read_market_data(.data, ...), need = "any", call = .call)
    } else {
      fit_data(.data, ..., need = "any", call = .call)
    }
  })

  step("Fitting models")
  subject <- (if (is_book) book_subject else series_subject)(data, brief, log, .call)
  for (text in subject$record$warnings) {
    log_notes(log, data_label, text, doubt = !is_about_others(text, .data, subject$book))
  }
  brief$year <- data_days_per_year(subject$data)
  brief$horizons <- sorted_distinct(c(1, 10, round(brief$year / c(12, 4, 1)), brief$horizon))
  if (isTRUE(subject$book$money)) brief$value <- subject$book$capital
  facts <- report_facts(subject, brief, log, step, .call)
  facts$notes <- log$notes
  facts$notes$text <- .reword(facts$notes$text)

  step("Drawing the page")
  write_atomically(report_page(facts, brief), .path, .call)
  warn_report_problems(logged_lines(log$notes[!log$notes$given & log$notes$label != data_label, ]))
  list(facts = facts, brief = brief)
}

# The warnings under this label have been given already.
data_label <- "Data"

warn_report_problems <- function(problems) {
  if (length(problems) > 0) {
    warn_risk(
      c("The report lists {length(problems)} problem{?s} with its models.", x = "{problems[[1]]}"),
      class = "report"
    )
  }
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
check_report_file <- function(file, inputs, call) {
  file <- check_string(file, call = call)
  path <- normalizePath(file, mustWork = FALSE)
  inputs <- as.character(Filter(rlang::is_string, inputs))
  problem <- if (dir.exists(path) || grepl("[/\\\\]$", file, useBytes = TRUE)) {
    "it names a folder"
  } else if (!dir.exists(dirname(path))) {
    "its folder does not exist"
  } else if (any(file.access(c(dirname(path), path[file.exists(path)]), 2) != 0)) {
    "you have no permission to write there"
  } else if (path %in% normalizePath(inputs, mustWork = FALSE)) {
    "it is a data file"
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
