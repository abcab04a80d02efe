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
  if (!"asset" %in% names(data) || vctrs::vec_unique_count(data$asset) == 1) {
    return(fit_one(data))
  }
  groups <- vctrs::vec_split(data, data$asset)
  fits <- map_assets(rlang::set_names(groups$val, groups$key), fit_one, call)
  new_panel(fits$values, fits$failures)
}

# Applies `f` to each element of a list named by asset. Returns the named `values` of those that
# worked and a tibble of `failures`. It is an error only if none worked.
map_assets <- function(x, f, call) {
  values <- lapply(x, function(one) tryCatch(f(one), horizonrisk_error = identity))
  failed <- vapply(values, inherits, NA, "error")
  if (all(failed)) stop(values[[1]])
  failures <- tibble::tibble(
    asset = names(x)[failed],
    reason = vapply(values[failed], conditionMessage, "", USE.NAMES = FALSE)
  )
  if (any(failed)) {
    warn_risk("Left out {.val {failures$asset}}: {failures$reason[[1]]}", class = "asset")
  }
  list(values = values[!failed], failures = failures)
}
