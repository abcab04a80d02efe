# What columns hold where their names do not say: prices, returns, variance, bars or quotes.

# The roles of the columns at `places`. `optional` is for a table whose variance is known.
values_by_shape <- function(table, places, optional, options, call) {
  values <- lapply(places, sample_numbers, table = table)
  informative <- !vapply(values, is_label_number, NA)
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
  # Among several assets, such a name on the same kind of series is a ticker.
  if (sum(kept) > 1) kept <- kept | shapes %in% shapes[kept] & !grepl(" ", words)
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
  if (length(values) < 2) {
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
  } else if (move > 0.2 && stats::median(values) < 100) {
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

# The place of the close of open-high-low-close bars, with the open's as an attribute, or that of
# an adjusted close which follows them.
find_bars <- function(table, places, values) {
  lettered <- places[match(c("o", "h", "l", "c"), table$words[places])]
  if (!anyNA(lettered)) {
    bar <- as.list(lettered)
    return(structure(bar[[4]], open = bar[[1]], high = bar[[2]], low = bar[[3]]))
  }
  if (length(places) < 4) {
    return(NULL)
  }
  bars <- do.call(cbind, utils::head(values, 5))
  bars <- bars[which(rowSums(bars[, 1:4, drop = FALSE] > 0) == 4), , drop = FALSE]
  ends <- if (nrow(bars) >= 2) open_and_close(table, bars[, 1:4])
  if (is.null(ends)) {
    return(NULL)
  }
  moves <- function(column) diff(log(abs(bars[, column])))
  usual <- function(x) stats::median(abs(x))
  close <- moves(ends[[2]])
  bounds <- setdiff(1:4, ends)
  bounds <- places[bounds[order(-colSums(bars[, bounds]))]]
  if (ncol(bars) == 5 && isTRUE(usual(moves(5) - close) < 0.05 * usual(close))) {
    return(structure(places[[5]], high = bounds[[1]], low = bounds[[2]], raw = places[[ends[[2]]]]))
  }
  structure(places[[ends[[2]]]], open = places[[ends[[1]]]], high = bounds[[1]], low = bounds[[2]])
}

# Which two of four columns they are, if the other two are always the highest and the lowest.
open_and_close <- function(table, bars) {
  high <- apply(bars, 1, max)
  low <- apply(bars, 1, min)
  top <- colMeans(bars == high)
  bottom <- colMeans(bars == low)
  ends <- setdiff(1:4, c(which.max(top), which.max(bottom)))
  rises <- mean(bars[, ends[[1]]] < bars[, ends[[2]]])
  are_bars <- all(
    max(top) > 0.95, max(bottom) > 0.95, length(ends) == 2, rises > 0, rises < 1,
    stats::median(high / low) < 1.2
  )
  if (are_bars && identical(ends, 1:2) && is_close_first(table, bars)) 2:1 else if (are_bars) ends
}

# A close lies nearer to the next open than an open does to the next close.
is_close_first <- function(table, bars) {
  count <- nrow(bars)
  jump <- function(from, to) mean(abs(bars[-1, to] - bars[-count, from]))
  (jump(1, 2) < jump(2, 1)) != is_newest_first(table)
}

is_newest_first <- function(table) {
  place <- date_places(table, seq_along(table$columns))[1]
  if (is.na(place)) {
    return(FALSE)
  }
  time <- read_time(table, place, NULL, list(), call = NULL)
  sum(sign(diff(as.double(time))), na.rm = TRUE) < 0
}
