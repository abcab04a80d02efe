# What went wrong while the report was made. A note is a `doubt` if it bears on the headline, and
# `given` if the user has had it as a warning.

new_report_log <- function() {
  rlang::env(notes = vctrs::data_frame(
    label = character(), text = character(), doubt = logical(), given = logical()
  ))
}

# Several questions to one model can give the same warning, which is kept once.
log_notes <- function(log, label, texts, doubt, given = FALSE) {
  said <- log$notes$text[log$notes$label == label | doubt & log$notes$doubt]
  # Market data records only the first line of each warning.
  texts <- Filter(function(text) !any(startsWith(said, text)), unique(without_bullets(texts)))
  added <- vctrs::data_frame(label = label, text = texts, doubt = doubt, given = given)
  log$notes <- vctrs::vec_rbind(log$notes, added)
}

# The value of `code`, or NULL if it fails.
try_part <- function(log, label, code, doubt = FALSE) {
  outcome <- attempt(code)
  log_notes(log, label, note_texts(outcome), doubt)
  outcome$value
}

# For what the report cannot do without: an error stands, and warnings are noted as well as given.
need_part <- function(log, label, code) {
  withCallingHandlers(code, warning = function(warning) {
    log_notes(log, label, conditionMessage(warning), doubt = TRUE, given = TRUE)
  })
}

# A message that was laid out for the console, as running text.
without_bullets <- function(texts) {
  texts <- gsub("[[:space:]]+", " ", cli::ansi_strip(texts))
  trimws(gsub("([.?]) [ix!*\u2139\u2716\u2022] ", "\\1 ", texts))
}

logged_lines <- function(notes) paste0(notes$label, ": ", notes$text, recycle0 = TRUE)
