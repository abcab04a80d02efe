# What the returns are measured in. Where it cannot be told, an error asks.

# Catches one kind of series given as another, before its signs are taken for faults.
check_shapes <- function(series, options, call) {
  first <- group_rows(series$group)
  first <- first[[which.max(lengths(first))]]
  if (is_handful(series, options)) {
    return(invisible())
  }
  for (name in names(series_values(series))) {
    values <- utils::head(series[[name]][first], 1e5)
    values <- values[is.finite(values) & values != 0]
    problem <- if (length(unique(values)) > 2) shape_problem(name, values, options)
    if (!is.null(problem)) abort_data(problem, "shape", call)
  }
}

shape_problem <- function(name, values, options) {
  negative <- mean(values < 0)
  move <- stats::median(abs(diff(log(abs(values)))))
  if (name == "ret") {
    return(if (negative <= 0.01) unsigned_returns_problem(values, move))
  }
  if (negative > 0.3 && length(values) >= 10) {
    noun <- c(price = "prices", rv = "variances")[[name]]
    return(c(
      sprintf("Many of the %s are negative, so they look like returns, rates or logarithms.", noun),
      i = "Give returns as {.arg returns}, and undo logarithms with {.fn exp}."
    ))
  }
  if (name == "price" && are_day_numbers(utils::head(values, 30))) {
    return(c("The prices look like dates.", i = "Name the right column as {.arg price}."))
  }
  if (all(name == "rv", is.null(options$rv_units), move < 0.05, stats::median(values) > 0.01)) {
    c(
      "The variances change so little from day to day that they look like prices.",
      i = "Give prices as {.arg price}. If they are variances, set {.arg rv_units}."
    )
  }
}

unsigned_returns_problem <- function(values, move) {
  if (is_gross_return(values)) {
    c("The returns lie around 1, like gross returns.", i = "Take their {.fn log}.")
  } else if (move < 0.15 && (length(values) >= 20 || stats::median(values) > 1)) {
    c(
      "The returns look like prices: they are positive and change little from row to row.",
      i = "Give prices as {.code market_data(x, price = )}, with the column's name or number."
    )
  } else if (length(values) >= 30) {
    c(
      "The returns are almost never negative, so they look like variances or prices.",
      i = "Say what they are with {.arg rv} or {.arg price} in {.fn market_data}."
    )
  }
}

# About the daily standard deviation, as written, of each asset that moves.
return_scales <- function(series) {
  scales <- vapply(group_rows(series$group), function(rows) {
    moves <- abs(series$ret[rows])
    stats::quantile(moves[which(moves > 0)], 0.9, names = FALSE) / stats::qnorm(0.95)
  }, 0)
  scales[!is.na(scales)] / sqrt(row_days(series))
}

# The trading days that a row stands for.
row_days <- function(series) {
  if (!inherits(series$time, "POSIXct")) {
    return(max(1, days_between_rows(series$time, series$asset) * 5 / 7))
  }
  days <- vctrs::vec_unique_count(floor(as.double(series$time) / seconds_per_day))
  min(1, days * max(series$group) / length(series$time))
}

# The `units` and `type` of the returns. `hint` is what the column's name or signs suggest.
find_return_units <- function(series, options, hint, call) {
  matched <- match_price_returns(series)
  units <- options$units %||% hint$sure %||% matched$units
  if (!is.null(matched) && units != matched$units) {
    abort_data(
      c(
        "{.arg units} is {.val {units}}, but the prices show the returns to be
         {.val {matched$units}}.",
        i = "Leave {.arg units} out. Market data is always in decimals."
      ),
      "units", call
    )
  }
  scales <- return_scales(series)
  sample <- options$sample
  type <- if (!identical(hint$likely, "decimal")) data_record(sample)$return_type
  if (all(is.null(units), !is.null(sample[["ret"]]))) {
    settled <- settled_return_units(series, sample, hint, call)
    units <- settled$units
    type <- settled$type
  } else if (is.null(units)) {
    units <- infer_return_units(series, scales, hint$likely, call)
  } else if (all(is.null(matched), is.null(hint$sure), !is_handful(series, options))) {
    warn_implausible_returns(scales / if (units == "percent") 100 else 1, units)
  }
  # Rounding hides the type of a few small returns.
  shown <- if (any(is.null(type), !is_handful(series, options))) matched$type
  list(units = units, type = options$return_type %||% shown %||% type %||% hint$type)
}

# The reading under which the returns are those of the prices beside them, if there is one.
match_price_returns <- function(series) {
  if (is.null(series$price)) {
    return(NULL)
  }
  truth <- price_returns(series)
  rows <- spread_sample(which(truth != 0 & !is.na(series$ret)), 5000)
  ratio <- stats::median(series$ret[rows] / truth[rows])
  units <- c("decimal", "percent")[which(abs(ratio / c(1, 100) - 1) < 0.2)]
  if (length(units) == 0) {
    return(NULL)
  }
  given <- series$ret[rows] / if (units == "percent") 100 else 1
  simple <- mean(abs(given - expm1(truth[rows])) < abs(given - truth[rows])) > 0.5
  list(units = units, type = if (simple) "simple" else "log")
}

# A wild coin in decimals and a managed currency in percent both fall between these daily sizes.
unclear_return_scales <- c(0.05, 0.18)

infer_return_units <- function(series, scales, likely, call) {
  if (length(scales) == 0) {
    return("decimal")
  }
  size <- signif(stats::median(scales), 2)
  if (size > 25) {
    abort_data(
      c(
        "The returns are about {size} a day, too large even for percent.",
        i = "Give prices or returns, not changes in value or basis points; or set {.arg units}."
      ),
      "units", call
    )
  }
  sides <- c("decimal", NA, "percent")[findInterval(scales, unclear_return_scales) + 1]
  units <- unique(sides[!is.na(sides)])
  if (length(units) == 0) units <- likely %||% units_from_context(series, size)
  if (length(units) != 1) {
    abort_data(
      c(
        "Cannot tell whether returns of about {signif(unique(range(scales)), 2)} a day are in
         decimals or in percent.",
        i = "Set {.code units = \"decimal\"} or {.code units = \"percent\"}."
      ),
      c("units", "ambiguous"), call
    )
  }
  units
}

units_from_context <- function(series, size) {
  beside <- if (!is.null(series$rv)) stats::median(series$rv, na.rm = TRUE) / size^2
  if (isTRUE(beside < 1e-3)) {
    "percent"
  } else if (trades_on_weekends(series$time) && size < 0.12) {
    "decimal"
  }
}

warn_implausible_returns <- function(scales, units) {
  size <- stats::median(scales)
  if (isTRUE(size > 0.3 || units == "percent" && size < 2e-4)) {
    warn_risk(
      "With {.code units = \"{units}\"} the returns are about {signif(100 * size, 2)}% a day. Check
       {.arg units}.",
      class = "units"
    )
  }
}

as_log_returns <- function(series, reading, call) {
  ret <- series$ret / if (reading$units == "percent") 100 else 1
  ruin <- which(if (reading$type == "simple") ret <= -1 else abs(ret) > 700)
  if (length(ruin) > 0) {
    abort_data(
      c(
        "The {reading$type} return at {describe_rows(series, ruin[[1]])} is
         {signif(100 * ret[[ruin[[1]]]], 4)}%, which no price can make.",
        i = "Correct it, or check {.arg units} and {.arg return_type}."
      ),
      "units", call
    )
  }
  if (reading$type == "simple") log1p(ret) else ret
}
