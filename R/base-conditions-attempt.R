# Conditions caught as plain notes, to be reported later or in another process.

# Runs `code` in silence. Returns its `value`, NULL after an error, and `notes`: for each
# condition its `kind` ("error", "warning" or "message"), the package's `class`es and its `text`.
attempt <- function(code) {
  # The text must not depend on the console of the process that happens to do the work.
  before <- options(
    cli.num_colors = 1, cli.condition_width = Inf, cli.condition_unicode_bullets = FALSE,
    cli.unicode = FALSE, cli.hyperlink = FALSE
  )
  on.exit(options(before))
  notes <- list()
  note <- function(kind, restart = NULL) {
    function(condition) {
      notes[[length(notes) + 1]] <<- list(
        kind = kind, class = grep("^horizonrisk_", class(condition), value = TRUE),
        text = one_line(conditionMessage(condition))
      )
      if (!is.null(restart)) tryInvokeRestart(restart)
      NULL
    }
  }
  value <- tryCatch(
    withCallingHandlers(
      code,
      warning = note("warning", "muffleWarning"), message = note("message", "muffleMessage")
    ),
    error = note("error")
  )
  list(value = value, notes = notes)
}

one_line <- function(text) {
  without_bullets <- gsub("(^|\n)[ix!*] ", " ", paste(text, collapse = "\n"))
  trimws(gsub("[[:space:]]+", " ", without_bullets))
}

# The suffixes of a note's classes, as abort_risk() and its kin take them.
note_class <- function(note) {
  prefix <- paste0("horizonrisk_", note$kind, "_")
  substring(note$class[startsWith(note$class, prefix)], nchar(prefix) + 1)
}

# The warnings and the error of an attempt().
note_texts <- function(outcome) {
  notes <- Filter(function(note) note$kind != "message", outcome$notes)
  vapply(notes, `[[`, "", "text")
}
