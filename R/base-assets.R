# Work on each of several assets, where one that fails must not stop the rest.

# Applies `f` to each element of a list named by asset. Returns the named `values` of those that
# worked and a tibble of `failures`. It is an error only if none worked.
map_assets <- function(x, f, call) {
  outcomes <- map_work(x, attempt_asset, f)
  notes <- lapply(outcomes, `[[`, "notes")
  last_notes <- lapply(notes, function(own) if (length(own) > 0) own[[length(own)]])
  failed <- vapply(last_notes, function(note) identical(note$kind, "error"), NA, USE.NAMES = FALSE)
  if (all(failed)) {
    abort_risk(
      c("{last_notes[[1]]$text}", i = "That is for {.val {names(x)[[1]]}}, and no asset worked."),
      class = note_class(last_notes[[1]]), call = call
    )
  }
  relay_notes(notes[!failed])
  failures <- tibble::tibble(
    asset = names(x)[failed],
    reason = vapply(last_notes[failed], `[[`, "", "text", USE.NAMES = FALSE)
  )
  if (any(failed)) {
    warn_risk(
      c(
        "Left out {nrow(failures)} of {length(x)} assets: {name_some(failures$asset)}.",
        x = "{failures$asset[[1]]}: {failures$reason[[1]]}"
      ),
      class = "asset"
    )
  }
  list(values = lapply(outcomes[!failed], `[[`, "value"), failures = failures)
}

attempt_asset <- function(one, f) attempt(f(one))

# Gives each kind of warning or message once, with the assets that raised it.
relay_notes <- function(notes) {
  asset <- rep(names(notes), lengths(notes))
  notes <- unlist(notes, recursive = FALSE, use.names = FALSE)
  topic <- vapply(notes, function(note) paste(note$kind, c(note_class(note), note$text)[[1]]), "")
  for (same in split(seq_along(notes), in_given_order(topic))) {
    note <- notes[[same[[1]]]]
    assets <- unique(asset[same])
    signal <- if (note$kind == "warning") warn_risk else inform_risk
    signal(
      c(
        "{assets[[1]]}: {note$text}",
        i = if (length(assets) > 1) "Likewise for {name_some(assets[-1])}."
      ),
      class = note_class(note)
    )
  }
}
