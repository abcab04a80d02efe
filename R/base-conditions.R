# Each `message` is a cli template. Users' text goes in through `{x}` and is never pasted into the
# template, where its braces would be evaluated. `class` follows "horizonrisk_error_" and so on.

abort_risk <- function(message, ..., class = NULL, call = caller_env(), envir = caller_env()) {
  cli::cli_abort(message, ..., class = condition_class("error", class), call = call, .envir = envir)
}

warn_risk <- function(message, ..., class = NULL, envir = caller_env()) {
  cli::cli_warn(message, ..., class = condition_class("warning", class), .envir = envir)
}

inform_risk <- function(message, ..., class = NULL, envir = caller_env()) {
  cli::cli_inform(message, ..., class = condition_class("message", class), .envir = envir)
}

# For finished text on a quick path: filling in a template takes longer than most fits.
inform_plainly <- function(text, class = NULL) {
  wrap <- function(line) paste(strwrap(line, getOption("width")), collapse = "\n")
  text[] <- vapply(text, wrap, "")
  rlang::inform(text, class = condition_class("message", class))
}

condition_class <- function(kind, class) {
  c(sprintf("horizonrisk_%s_%s", kind, class), paste0("horizonrisk_", kind))
}

abort_data <- function(message, class = "data", call, envir = caller_env()) {
  abort_risk(message, class = unique(c(class, "data")), call = call, envir = envir)
}
