# What columns hold where their names do not say: prices, returns, variance, bars or quotes.

# The roles of the columns at `places`. `optional` is for a table whose variance is known.
values_by_shape <- function(table, places, optional, options, call) {
  values <- lapply(places, sample_numbers, table = table)
  informative <- !vapply(values, is_label_number, NA)
  # A level that stands still for long is an asset if it moves later or is named as cash, and so is
  # any among several assets that is not the 0 or 1 of a flag.
  still <- vapply(values, function(x) length(unique(stats::na.omit(x))) == 1, NA) & !informative
  informative[still] <- vapply(places[still], is_still_asset, NA, table, sum(informative))
  if (any(informative)) {
    places <- places[informative]
    values <- values[informative]
  }
  words <- table$words[places]
  is_bar <- has_word(words, bar_words)
  is_other <- has_word(words, paste0(other_words, "|", change_words))
  kept <- !(is_other | is_bar & (optional || sum(is_bar) > 1)) | length(places) == 1 & !optional
  price <- find_quotes(places, words, values) %||%
    find_bars(table, places[kept | is_bar], values[kept | is_bar])
  if (!is.null(price)) {
    return(list(price = price))
  }
  shapes <- vapply(values, value_shape, "")
  # Among several assets, such a name on the same kind of series is a ticker or a fund's.
  is_name <- !grepl(" ", words) | has_word(words, fund_words)
  if (sum(kept) > 1) kept <- kept | shapes %in% shapes[kept] & is_name
  if (!optional) {
    return(roles_of_shapes(table, places[kept], shapes[kept], options, call))
  }
  shape <- shapes[kept]
  if (isTRUE(shape %in% c("price", "returns"))) rlang::set_names(list(places[kept]), shape)
}

# A constant, a flag, or a trade's number or second stamp.
is_label_number <- function(values) {
  values <- values[!is.na(values)]
  whole <- all(values == round(values))
  length(values) >= 5 &&
    (all(values == values[[1]]) || whole && (all(values %in% 0:1) || is_rising_count(values)))
}

is_still_asset <- function(place, table, others) {
  levels <- unique(stats::na.omit(rough_numbers(unique(table$columns[[place]]))))
  words <- table$words[[place]]
  length(levels) > 2 || others > 0 && has_word(words, cash_words) ||
    all(others > 1, words != "", !levels %in% 0:1, !has_word(words, identifier_words))
}

is_rising_count <- function(values) min(values) > 1e5 && !is.unsorted(values)

# One role for all the columns, which are then assets; or one price among volumes.
roles_of_shapes <- function(table, places, shapes, options, call) {
  if (all(!is.null(options$rv_units), shapes != "returns")) shapes[] <- "rv"
  # Columns of a file without a header are more likely fields of one asset than several assets.
  fields <- all(length(places) > 1, !is.null(table$source), table$words[places] == "")
  beside <- shapes[shapes != "price"]
  if (sum(shapes == "price") == 1 && all(beside %in% c("unclear", if (fields) "rv"))) {
    return(list(price = places[shapes == "price"]))
  }
  shape <- setdiff(shapes, "short")
  if (isFALSE(shapes %in% value_roles)) shape <- options$bare
  # New rows for a fit that are too few to have a shape hold what its sample held.
  held <- intersect(value_roles, names(data_record(options$sample)$columns))
  if (all(shapes == "short", length(held) == 1)) shape <- held
  if (!isTRUE(shape %in% value_roles) || fields) {
    abort_data(
      c(
        "Cannot tell which column holds prices, returns or variance.",
        i = "The column{?s} {?is/are} {.val {table$labels}}.",
        i = "Give its name or number as {.arg price}, {.arg returns} or {.arg rv}."
      ),
      c("ambiguous", "columns"), call
    )
  }
  rlang::set_names(list(places), shape)
}

# Returns change sign, prices move by a few percent a day, and variance by tens of percent.
value_shape <- function(values) {
  values <- values[is.finite(values) & values != 0]
  if (length(unique(values)) < 2 && !length(values) %in% 2:4) {
    return("short")
  }
  if (mean(values < 0) > 0.1) {
    return("returns")
  }
  move <- stats::median(abs(diff(log(abs(values)))))
  if (move < 0.1 && !is_gross_return(values)) {
    "price"
  } else if (length(values) < 10) {
    "short"
  } else if (all(move > 0.2, stats::median(values) < 100)) {
    "rv"
  } else {
    "unclear"
  }
}

is_gross_return <- function(values) {
  length(values) >= 30 && abs(mean(values) - 1) < 0.01 &&
    stats::sd(diff(values)) > 1.1 * stats::sd(values)
}

# The places of a bid and an ask: so named, or nameless and always a hair apart.
find_quotes <- function(places, words, values) {
  quotes <- places[match(c("bid", "ask"), sub(" ?price$", "", words))]
  if (length(places) == 2 && all(words == "")) {
    spread <- stats::na.omit(values[[2]] / values[[1]] - 1)
    if (length(spread) >= 5 && all(spread >= 0, spread < 0.005, mean(spread) > 0)) quotes <- places
  }
  if (!anyNA(quotes)) structure(quotes, mid = TRUE)
}
