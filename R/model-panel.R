# A panel holds one model per asset, by name, and why any other asset has none.

new_panel <- function(models, failures) {
  structure(
    list(format_version = model_format_version, models = models, failures = failures),
    class = "horizonrisk_panel"
  )
}

is_panel <- function(x) inherits(x, "horizonrisk_panel")

# Every fit_*() ends here: `fit_one` takes one asset's market data and returns a model.
fit_each_asset <- function(data, fit_one, call = caller_env()) {
  if (!has_many_assets(data)) {
    return(fit_one(data))
  }
  fits <- map_assets(split_assets(data), fit_one, call)
  new_panel(fits$values, fits$failures)
}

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

#' @export
print.horizonrisk_panel <- function(x, ..., n = 10) {
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  titles <- vapply(x$models, function(model) model_title(model), "")
  for (title in unique(titles)) {
    models <- x$models[titles == title]
    cat(title, ", for ", count_of(length(models), "asset"), "\n", sep = "")
    coefficients <- lapply(utils::head(models, n), function(model) {
      vapply(model_coef(model, "percent")$value, format, "", digits = 4)
    })
    table <- vctrs::vec_rbind(!!!coefficients, .names_to = "asset")
    print(table, row.names = FALSE)
    if (length(models) > n) cat("... and", length(models) - n, "more\n")
  }
  cat("Coefficients are for returns in percent.\n")
  if (nrow(x$failures) > 0) {
    cat("Left out ", count_of(nrow(x$failures), "asset"), " (see `$failures`):\n", sep = "")
    shown <- utils::head(x$failures, n)
    writeLines(strwrap(paste0(shown$asset, ": ", shown$reason), indent = 2, exdent = 4))
  }
  invisible(x)
}

is_list_of <- function(x, test) {
  rlang::is_bare_list(x) && length(x) > 0 && all(vapply(x, test, NA))
}

# Fills the blank names of a list from `fallback`, and makes them all distinct.
name_each <- function(x, fallback) {
  given <- rlang::names2(x)
  rlang::set_names(x, make.unique(ifelse(nzchar(given), given, fallback), sep = " "))
}
