# From what the user has to one set of ticks per asset: `time`, `price`, `open` (or NULL), the
# `utc_days` that have a row, the stamps' `zone` and whether they are `zoneless`. The list is named
# if the data names its assets.

intraday_ticks <- function(x, options, call) {
  ready <- if (is.data.frame(x)) ticks_as_they_stand(x, options)
  if (!is.null(ready)) {
    return(ready)
  }
  data <- market_data_on_clock(x, options, call)
  if (!inherits(data[["time"]], "POSIXct")) abort_not_intraday(call)
  zoneless <- is_zoneless(data)
  lapply(split_assets(data), function(one) {
    if (anyNA(one[["price"]])) one <- vctrs::vec_slice(one, !is.na(one$price))
    new_ticks(one$time, price_levels(one, call), one[["open"]], zoneless) %||%
      abort_data("{.arg x} has times thousands of years away, or no usable price.", call = call)
  })
}

# Market data has had its stamps settled, and `tz` would only have it checked again.
market_data_on_clock <- function(x, options, call) {
  if (is_market_data(x)) options["tz"] <- list(NULL)
  as_market_data(x, options, "x", call)
}

is_zoneless <- function(data) isTRUE(attr(data, "zoneless", exact = TRUE))

# One asset's prices or, failing those, an index that has its returns.
price_levels <- function(one, call) {
  if ("price" %in% names(one)) {
    return(one$price)
  }
  if (!"ret" %in% names(one)) {
    abort_risk("{.arg x} has neither prices nor returns.", class = "data", call = call)
  }
  exp(cumsum(replace(one$ret, is.na(one$ret), 0)))
}

# NULL unless the rows are in order and every price is usable.
new_ticks <- function(time, price, open, zoneless) {
  utc_days <- cpp_days_of_clean_ticks(time, price)
  if (length(utc_days) > 0) {
    list(
      time = time, price = price, open = open,
      utc_days = utc_days, zone = zone_of(time), zoneless = zoneless
    )
  }
}

# The fast route, for columns that leave nothing to guess or repair. It copies nothing if the rows
# are of one asset and in order.
ticks_as_they_stand <- function(x, options) {
  named <- Filter(length, options[names(options) != "tz"])
  columns <- plain_tick_columns(x, named)
  assets <- if (!is.null(columns)) split_tick_columns(columns)
  ticks <- lapply(assets, ordered_ticks, is_zoneless(x))
  if (length(ticks) > 0 && all(lengths(ticks) > 0)) ticks
}

# The columns of each asset, or NULL if the assets' names need tidying.
split_tick_columns <- function(columns) {
  asset <- columns$asset
  columns$asset <- NULL
  if (is.null(asset)) {
    return(list(columns))
  }
  is_one <- isTRUE(all(asset == asset[1]))
  groups <- vctrs::vec_group_loc(if (is_one) asset[1] else asset)
  names <- asset_names(groups$key)
  if (anyNA(names) || anyDuplicated(names) > 0) {
    return(NULL)
  }
  rows_of <- function(rows) if (is_one) columns else slice_series(columns, rows)
  rlang::set_names(lapply(groups$loc, rows_of), names)
}

# NULL if a time is missing, or a price is unusable or looks like a bad tick.
ordered_ticks <- function(columns, zoneless) {
  ticks <- new_ticks(columns$time, columns$price, columns$open, zoneless)
  # Bars out of order may also be repeated, which is for market_data() to settle.
  if (is.null(ticks) && is.null(columns$open) && !anyNA(columns$time)) {
    columns <- slice_series(columns, time_order(as.double(columns$time)))
    ticks <- new_ticks(columns$time, columns$price, NULL, zoneless)
  }
  if (!is.null(ticks) && !cpp_has_spike(ticks$price)) ticks
}

plain_tick_names <- list(
  time = c("time", "datetime", "timestamp", "date", "dt"), price = c("price", "close"),
  open = "open", asset = c("asset", "symbol", "ticker")
)

# The exchange and condition codes of a trade, or a column whose name claims no role. Text could
# still tell assets apart, unless that is `settled`.
is_bystander <- function(column, word, settled) {
  claims <- any_of_words(
    role_words$price, open_words, time_words, clock_words, asset_words, identifier_words
  )
  if (word %in% c("ex", "exchange", "cond", "condition", "conditions", "side")) {
    return(TRUE)
  }
  !has_word(word, claims) &&
    (is.numeric(column) || is.logical(column) || is_free_text(column) && settled)
}

is_text <- function(column) is.character(column) || is.factor(column)

is_free_text <- function(column) {
  is_text(column) && column_kind(as.character(spread_sample(column))) %in% c("text", "missing")
}

# Assets are told apart by an unnamed column only where over a tenth of the stamps repeat.
has_own_stamps <- function(time) 1.1 * vctrs::vec_unique_count(unclass(time)) >= length(time)

# The columns by role, or NULL if any name or type calls for market_data()'s judgement. `named`
# holds the arguments that were given for market_data().
plain_tick_columns <- function(x, named) {
  if (!all(rlang::names2(named) %in% c("time", "price", "asset")) ||
    !all(vapply(named, rlang::is_string, NA))) {
    return(NULL)
  }
  words <- plain_words(rlang::names2(x))
  places <- lapply(rlang::set_names(names(plain_tick_names)), function(role) {
    given <- named[[role]]
    which(if (is.null(given)) words %in% plain_tick_names[[role]] else names(x) == given)
  })
  found <- all(lengths(places) <= 1, lengths(places[c("time", "price", names(named))]) == 1)
  columns <- if (found) lapply(places[lengths(places) == 1], function(place) x[[place]])
  if (!found || !has_plain_types(columns)) {
    return(NULL)
  }
  # Counting the stamps is slow, and is only needed beside a column of text.
  settled <- function() !is.null(columns$asset) || has_own_stamps(columns$time)
  others <- setdiff(seq_along(words), unlist(places))
  if (all(vapply(others, function(at) is_bystander(x[[at]], words[[at]], settled()), NA))) columns
}

has_plain_types <- function(columns) {
  is_plain <- function(column) is.null(column) || is.double(column) && is.null(attributes(column))
  all(
    inherits(columns$time, "POSIXct"), is.double(columns$time),
    is_plain(columns$price), is_plain(columns$open),
    is.null(columns$asset) || is_text(columns$asset)
  )
}
