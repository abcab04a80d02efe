# The assets of a portfolio: a list of market data, one for each, named where the data names them.

portfolio_assets <- function(x, options, call) {
  if (is_series_list(x)) {
    assets <- lapply(x, market_data_on_clock, options = options, call = call)
    return(check_listed_assets(assets, call))
  }
  data <- market_data_on_clock(x, options, call)
  check_rows_line_up(split_assets(data), data_record(data)$warnings, call)
}

is_series_list <- function(x) {
  is_series <- function(one) is.data.frame(one) || inherits(one, "zoo")
  rlang::is_bare_list(x) && length(x) > 0 && all(vapply(x, is_series, NA))
}

check_listed_assets <- function(assets, call, arg = "x") {
  if (is.null(names(assets))) names(assets) <- seq_along(assets)
  several <- vapply(assets, function(one) length(unique(one[["asset"]])) > 1, NA)
  if (!rlang::is_dictionaryish(assets) || any(several)) {
    abort_risk(
      "A list in {.arg {arg}} must hold one asset in each element, under a name of its own.",
      class = "argument", call = call
    )
  }
  kinds <- vapply(assets, describe_time_column, "")
  other <- match(FALSE, kinds == kinds[[1]])
  if (!is.na(other)) {
    abort_risk(
      c(
        "{.val {names(assets)[1]}} has {kinds[[1]]}, but {.val {names(assets)[other]}} has
         {kinds[[other]]}.",
        i = "Give all daily or all intraday rows, and read stamps without a zone with {.arg tz}."
      ),
      class = "calendar", call = call
    )
  }
  warnings <- unlist(lapply(assets, function(one) data_record(one)$warnings))
  check_rows_line_up(assets, warnings, call, arg)
}

describe_time_column <- function(data) {
  time <- data[["time"]]
  if (inherits(time, "POSIXct")) {
    if (is_zoneless(data)) "stamps without a zone" else "stamps with a zone"
  } else if (inherits(time, "Date")) {
    "dates"
  } else {
    if (is.null(time)) "no dates" else "numbered rows"
  }
}

# Without times, rows are paired by position, and a price that was left out shifts all after it.
check_rows_line_up <- function(assets, warnings, call, arg = "x") {
  if (length(assets) == 1 || "time" %in% names(assets[[1]])) {
    return(assets)
  }
  lost_prices <- any(grepl("^Left out .*price", warnings))
  if (lost_prices || length(unique(vapply(assets, nrow, 0L))) > 1) {
    abort_risk(
      c(
        "The assets in {.arg {arg}} have no dates and lack different rows, so they cannot be lined
         up.",
        i = "Add a date column, or keep only the complete rows."
      ),
      class = "calendar", call = call
    )
  }
  assets
}
