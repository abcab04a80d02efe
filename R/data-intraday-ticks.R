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

# The fast route, which copies nothing: one asset whose columns leave nothing to guess or repair.
ticks_as_they_stand <- function(x, options) {
  named <- Filter(length, options[names(options) != "tz"])
  columns <- plain_tick_columns(x, named)
  if (is.null(columns) || !is_one_asset(columns$asset) || cpp_has_spike(columns$price)) {
    return(NULL)
  }
  ticks <- new_ticks(columns$time, columns$price, columns$open, is_zoneless(x))
  if (!is.null(ticks)) rlang::set_names(list(ticks), if (!is.null(columns$asset)) columns$asset[1])
}

is_one_asset <- function(asset) is.null(asset) || isTRUE(all(asset == asset[1]))

plain_tick_names <- list(
  time = c("time", "datetime", "timestamp", "date", "dt"), price = c("price", "close"),
  open = "open", asset = c("asset", "symbol", "ticker")
)

# Numbers whose name claims no role, or the exchange and condition codes of a trade.
is_bystander <- function(column, word) {
  claims <- any_of_words(
    role_words$price, open_words, time_words, clock_words, asset_words, identifier_words
  )
  word %in% c("ex", "exchange", "cond", "condition", "conditions", "side") ||
    (is.numeric(column) || is.logical(column)) && !has_word(word, claims)
}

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
  others <- setdiff(seq_along(words), unlist(places))
  settled <- all(lengths(places) <= 1, lengths(places[c("time", "price", names(named))]) == 1) &&
    all(vapply(others, function(place) is_bystander(x[[place]], words[[place]]), NA))
  columns <- if (settled) lapply(places[lengths(places) == 1], function(place) x[[place]])
  if (settled && has_plain_types(columns)) columns
}

has_plain_types <- function(columns) {
  is_plain <- function(column) is.null(column) || is.double(column) && is.null(attributes(column))
  all(
    inherits(columns$time, "POSIXct"), is.double(columns$time),
    is_plain(columns$price), is_plain(columns$open),
    is.null(columns$asset) || is.character(columns$asset)
  )
}
