# Prices often cover more assets than a book holds, and faults in the rest say nothing of its risk.
# `held` is the names in the positions, or NULL if they have none.

# `assets` is a list named by asset. All are kept if one is missing, for the error's near matches.
keep_held <- function(assets, held) {
  kept <- names(assets) %in% held
  if (any(kept) && all(held %in% names(assets) | is_cash_name(held))) assets[kept] else assets
}

# The market data that `read` gives, with the warnings that the held assets would give alone.
# Columns and units are still settled by all the assets. `table`, which is evaluated only if needed,
# and `options` are what `read` works from.
with_held_warnings <- function(read, table, options, held, call) {
  whole <- holding_warnings(read)
  data <- whole$value
  narrows <- length(whole$warnings) > 0 && length(held) > 0 && !all(data[["asset"]] %in% held)
  own <- if (narrows) {
    tryCatch(
      holding_warnings(suppressMessages(tidy_held(table, data_record(data), options, held, call))),
      horizonrisk_error = function(error) NULL
    )
  }
  if (!is.null(own$value)) attr(data, "record")$warnings <- data_record(own$value)$warnings
  for (condition in (if (is.null(own$value)) whole else own)$warnings) warning(condition)
  data
}

holding_warnings <- function(code) {
  warnings <- list()
  value <- withCallingHandlers(code, horizonrisk_warning = function(condition) {
    warnings[[length(warnings) + 1]] <<- condition
    tryInvokeRestart("muffleWarning")
  })
  list(value = value, warnings = warnings)
}

# The held assets of `table`, read as in `record`, or NULL if their cells cannot be told apart.
tidy_held <- function(table, record, options, held, call) {
  labels <- record$labels
  if (any(unlist(labels) %in% table$labels[duplicated(table$labels)])) {
    return(NULL)
  }
  settled <- c(record$settled, record["decimal_mark"], record["date_order"])
  for (name in intersect(names(Filter(length, settled)), names(options))) {
    options[[name]] <- settled[[name]]
  }
  if (is.null(labels$asset)) {
    for (role in intersect(value_roles, names(labels))) {
      own <- labels[[role]][names(labels[[role]]) %in% held]
      if (length(own) == 0) {
        return(NULL)
      }
      options[[role]] <- own
    }
  } else {
    rows <- asset_names(table$columns[[match(labels$asset, table$labels)]]) %in% c(held, NA)
    table$columns <- lapply(table$columns, `[`, rows)
    table$rows <- table$rows[rows]
    options$asset <- labels$asset
  }
  tidy_table(table, options, call)
}

# As read_market_data(), for a book.
read_held_prices <- function(file, held, ..., sheet = NULL, encoding = NULL, call) {
  options <- data_options(list(...), call)
  with_held_warnings(
    read_market_data(file, ..., sheet = sheet, encoding = encoding),
    read_table(check_file(file), sheet, encoding, options, call), options, held, call
  )
}
