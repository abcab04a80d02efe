# The day's log true range, from its high and low. On the way a series holds them as `above` and
# `below`: the logs of the high and the low over the close that is on their basis.

# The places of the `high`, the `low` and their `close`, one for each price and NA where there is
# none. NULL if no price has them.
find_range_columns <- function(table, roles, options, call) {
  given <- lapply(c(high = "high", low = "low"), function(role) {
    given_places(table, options, role, call)
  })
  prices <- if (is.null(attr(roles$price, "mid"))) roles$price
  if (any(lengths(given) > 0 & lengths(given) != length(prices))) {
    abort_data(
      "{.arg high} and {.arg low} must each name one column for each column of prices.",
      c("columns", "argument"), call
    )
  }
  fields <- if (length(prices) > 0) bar_fields(table)
  found <- vapply(seq_along(prices), function(i) {
    known <- lapply(c(high = "high", low = "low"), function(role) {
      given[[role]][i] %||% attr(prices, role)
    })
    known$close <- attr(prices, "raw")
    bar_of_price(table, prices[[i]], known, fields, alone = length(prices) == 1)
  }, c(high = 0, low = 0, close = 0))
  if (!all(is.na(found))) {
    return(lapply(c(high = 1, low = 2, close = 3), function(row) unname(found[row, ])))
  }
  if (any(lengths(given) > 0)) {
    abort_data("Name both {.arg high} and {.arg low}.", c("columns", "argument"), call)
  }
  NULL
}

# For each field, what is left of every column's name without it (the asset's name, if any), or NA
# for a column that is not that field.
bar_fields <- function(table) {
  stem <- function(pattern) {
    rest <- sub(within_name(pattern), " ", table$words, perl = TRUE)
    fill <- any_of_words(adjusted_words, price_words, last_words, "day|daily|de|di|^[0-9][a-b]?")
    trimws(gsub(" +", " ", gsub(sprintf("(?<![^ ])%s(?![^ ])", fill), "", rest, perl = TRUE)))
  }
  field <- function(pattern) {
    pattern <- sprintf("(?:adj)?%s(?:price)?", pattern)
    replace(stem(pattern), !has_word(table$words, pattern) | table$kinds != "number", NA)
  }
  list(
    high = field(high_words), low = field(low_words), close = field(close_words),
    price = stem(sprintf("(?:adj)?%s(?:price)?", close_words)),
    adjusted = grepl("(?:^| )adj", table$words) | has_word(table$words, adjusted_words)
  )
}

# Of the columns named for this price, the three whose close most often lies between the others.
bar_of_price <- function(table, price, known, fields, alone) {
  if (is.na(price) || is.null(known$high) && is_word(table$words[[price]], bar_words)) {
    return(rep(NA_real_, 3))
  }
  named <- function(field) setdiff(which(field %in% c(fields$price[[price]], if (alone) "")), price)
  bars <- expand.grid(
    high = known$high %||% named(fields$high), low = known$low %||% named(fields$low),
    close = c(known$close, named(fields$close), price)
  )
  if (nrow(bars) <= 1) {
    return(as.double(bars[1, ]))
  }
  rows <- spread_sample(which(is_filled_cell(table$columns[[price]])), 100)
  fit <- apply(bars, 1, function(bar) {
    values <- lapply(bar, function(place) rough_numbers(table$columns[[place]][rows]))
    inside <- sum(values$low <= values$close & values$close <= values$high, na.rm = TRUE)
    inside + 0.5 * (length(unique(fields$adjusted[bar])) == 1)
  })
  as.double(bars[which.max(fit), ])
}

# The highs and lows, or else the range of a table that was once market data.
gather_range <- function(table, roles, time, options, call) {
  brought <- "range" %in% table$labels && any(table$trusted, "ret" %in% table$labels)
  if (!is.null(roles$bars) && !inherits(time, "POSIXct")) {
    gather_bounds(table, roles$bars, options, call)
  } else if (brought && is.null(roles$assets)) {
    list(range = rough_numbers(table$columns[[match("range", table$labels)]]))
  }
}

# `above` and `below` for the columns at `places`, asset after asset. A cell that cannot be read
# costs its own day's range and no more.
gather_bounds <- function(table, places, options, call) {
  read <- function(place) {
    values <- if (!is.na(place)) {
      tryCatch(
        read_numbers(table, place, options, call, strict = FALSE)$values,
        horizonrisk_error_ambiguous = function(error) NULL
      )
    }
    values %||% (NA_real_ * table$rows)
  }
  bars <- lapply(places, function(field) unlist(lapply(field, read)))
  close <- abs(bars$close)
  usable <- bars$low > 0 & bars$high > bars$low & bars$high < Inf & close > 0 & close < Inf
  close[!usable | is.na(usable)] <- NA
  list(above = log(bars$high / close), below = log(bars$low / close))
}

# A range this far beyond the day's move comes from a wrong high or low.
widest_range <- 0.5

true_range <- function(above, below, ret) {
  range <- pmax(above, 0, -ret) - pmin(below, 0, -ret)
  replace(range, which(range > abs(ret) + widest_range), NA)
}

is_possible_range <- function(range, ret) {
  range > 0 & range >= abs(ret) * (1 - 1e-4) & range <= abs(ret) + widest_range + 1e-12
}

# The series with its `range`, where it has highs and lows or brought a range with it.
add_range <- function(series, options, trusted, call) {
  if (inherits(series$time, "POSIXct")) {
    if (!is.null(options$high %||% options$low)) {
      abort_data("{.arg high} and {.arg low} are for daily rows.", "argument", call)
    }
    return(series[setdiff(names(series), c("above", "below", "range"))])
  }
  if (is.null(series$above)) {
    return(check_brought_range(series, trusted))
  }
  off_basis <- find_by_asset(series, series$above < 0 | series$below > 0, is_in_run)
  if (length(off_basis) > sum(!is.na(series$above)) / 2) {
    warn_risk(
      c(
        "The price lies outside its high and low on {length(off_basis)} rows, which get no range.",
        i = "That is so for an adjusted close without the raw one. Otherwise check {.arg price}."
      ),
      class = "range"
    )
  }
  series$above[off_basis] <- NA
  series$above[leading_rows(series)] <- NA
  if (!all(is.na(series$above))) {
    series$range <- true_range(series$above, series$below, series$ret)
  }
  series
}

# Outside market data, a column called range may be anything: it must fit the returns.
check_brought_range <- function(series, trusted) {
  if (!is.null(series$range) && !is.null(series$ret)) {
    possible <- is_possible_range(series$range, series$ret)
    series$range[!possible | is.na(possible)] <- NA
    if (!trusted && !isTRUE(mean(possible, na.rm = TRUE) > 0.95)) series$range <- NULL
  }
  series
}

# A settlement price is now and then outside the day's trades. A close that is outside them day
# after day has been adjusted, and they have not.
is_in_run <- function(outside) {
  known <- which(!is.na(outside))
  if (length(known) < 5 || !any(outside[known])) {
    return(FALSE)
  }
  total <- c(0, cumsum(outside[known]))
  from <- pmax(seq_along(known) - 10, 1)
  to <- pmin(seq_along(known) + 10, length(known))
  seq_along(outside) %in% known[total[to + 1] - total[from] >= 0.8 * (to - from + 1)]
}

# The rows whose high and low belong to the next row's return, with a warning. A close is near the
# high after a rise, and says nothing of tomorrow. One that is near the low before a rise, and says
# nothing of today, is in truth the start of the day that the high and low describe.
leading_rows <- function(series) {
  place <- (series$above + series$below) / (series$below - series$above)
  place <- pmin(pmax(place, -1), 1)
  tomorrow <- replace(c(series$ret[-1], NA), !c(follows_on(series)[-1], FALSE), NA)
  evidence <- -place * (sign(series$ret) + sign(tomorrow))
  rows <- find_by_asset(series, replace(evidence, is.na(evidence), 0), is_in_leading_stretch)
  if (length(rows) > 0) {
    warn_risk(
      c(
        "Left out the highs and lows of {length(rows)} rows, from
         {describe_rows(series, rows[[1]])} to {describe_rows(series, max(rows))}: they belong to
         the next row's return.",
        i = "They would show a model tomorrow's move. The closes are kept."
      ),
      class = "range"
    )
  }
  rows
}

# The stretches over which `evidence` adds up to `enough`. It gains about 0.5 a day on leading rows,
# and never reached 23 on 87 sound series. Each runs on until the evidence has clearly turned.
is_in_leading_stretch <- function(evidence, enough = 32) {
  total <- c(0, cumsum(evidence))
  gain <- total - cummin(total)
  end <- which.max(gain)
  if (gain[[end]] < enough) {
    return(logical(length(evidence)))
  }
  start <- which.min(total[seq_len(end)])
  steps <- seq_along(total)
  from <- max(which(steps < start & total > total[[start]] + enough / 4), 1)
  to <- min(which(steps > end & total < total[[end]] - enough / 4), length(total)) - 1
  c(
    is_in_leading_stretch(evidence[seq_len(from - 1)], enough), rep(TRUE, to - from + 1),
    is_in_leading_stretch(evidence[-seq_len(to)], enough)
  )
}

row_keys <- function(data, names = c("asset", "time", "price")) {
  vctrs::new_data_frame(.subset(data, intersect(names, names(data))))
}

# The rows that have a high and a low but no return yet, for complete_range().
open_ranges <- function(series) {
  rows <- which(!is.na(series$above) & is.na(series$ret))
  if (length(rows) > 0) {
    vctrs::vec_slice(row_keys(series, c("asset", "time", "price", "above", "below")), rows)
  }
}

# The `above` and `below` of each row of `data` that was read without a return, and otherwise NA.
open_bounds <- function(data) {
  open <- data_record(data)$open_ranges
  shared <- intersect(names(row_keys(data)), names(open))
  if (length(shared) == 0) {
    return(list(above = NA_real_, below = NA_real_))
  }
  found <- vctrs::vec_match(row_keys(data, shared), row_keys(open, shared))
  list(above = open$above[found], below = open$below[found])
}

complete_range <- function(data, ret) {
  range <- data[["range"]]
  if (is.null(range)) {
    return(NULL)
  }
  open <- open_bounds(data)
  ifelse(is.na(range), true_range(open$above, open$below, ret), range)
}

describe_range <- function(series, labels) {
  from <- if (length(labels$high) == 1) paste(labels, collapse = " and ") else "The highs and lows"
  known <- if (is.null(series$range)) 0 else sum(!is.na(series$above))
  sprintf("%s give the range on %s of them.", from, if (known > 0) format_count(known) else "none")
}
