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

# The models of a panel, by asset, or a list of the one model.
models_in <- function(model, call) {
  check_supplied(model, call = call)
  models <- if (is_panel(model) && is.list(model)) model$models else list(model)
  check_model(if (length(models) > 0) models[[1]], "model", call)
  models
}

ask_assets <- function(model, question, call, random = FALSE) {
  if (!is_panel(model)) {
    return(question(model))
  }
  models <- model$models
  answers <- if (random) lapply(models, question) else map_assets(models, question, call)$values
  stack_columns(answers, "asset")
}
