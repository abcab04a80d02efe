# Open, high, low and close, told apart by their values.

# The place of the close of open-high-low-close bars, with the open's as an attribute, or that of
# an adjusted close which follows them.
find_bars <- function(table, places, values) {
  lettered <- places[match(c("o", "h", "l", "c"), table$words[places])]
  if (!anyNA(lettered) && are_lettered_bars(table, lettered, places)) {
    bar <- as.list(lettered)
    return(structure(bar[[4]], open = bar[[1]], high = bar[[2]], low = bar[[3]]))
  }
  # Changes and volumes may stand between them, and a previous close among them.
  level <- which(vapply(values, function(x) value_shape(x) %in% c("price", "short"), NA))
  level <- utils::head(level, 6)
  if (length(level) < 4) {
    return(NULL)
  }
  rows <- complete_rows(table, places[level])
  for (four in utils::combn(length(level), 4, simplify = FALSE)) {
    bar <- order_bar(table, rows[, four, drop = FALSE])
    if (!is.null(bar)) {
      return(close_of_bar(places[level], rows, four[bar]))
    }
  }
  NULL
}

# O, H, L and C are tickers too. Price services write them small, among few other letters.
are_lettered_bars <- function(table, lettered, places) {
  bars <- complete_rows(table, lettered)
  is_inside <- function(x) mean(bars[, 3] <= x & x <= bars[, 2]) > 0.8
  as_service <- all(table$labels[places] %in% c("o", "h", "l", "c", "v", "vw", "n"))
  nrow(bars) == 0 || is_inside(bars[, 1]) &&
    (as_service || is_inside(bars[, 4]) && is_narrow(log(bars[, 2] / bars[, 3]), bars[, 4]))
}

# Whether highs and lows are no further apart than a few days' moves.
is_narrow <- function(widths, closes) {
  width <- stats::median(widths)
  if (length(closes) < telling_rows) width < 0.18 else width <= 10 * mean(abs(diff(log(closes))))
}

# The first rows in which the columns at `places` all have a value, as a matrix.
complete_rows <- function(table, places) {
  filled <- which(Reduce(`&`, lapply(table$columns[places], is_filled_cell)))
  if (!is.null(table$by_asset)) filled <- intersect(table$by_asset, filled)
  filled <- utils::head(filled, 2000)
  rows <- do.call(cbind, lapply(table$columns[places], function(x) rough_numbers(x[filled])))
  rows[which(rowSums(rows > 0) == ncol(rows)), , drop = FALSE]
}

# `bar` says which of the `places`, and of the columns of `rows`, are open, high, low and close.
close_of_bar <- function(places, rows, bar) {
  moves <- function(column) diff(log(rows[, column]))
  usual <- function(x) stats::median(abs(x))
  close <- moves(bar[[4]])
  after <- max(bar) + 1
  at <- as.list(places[bar])
  if (after <= ncol(rows) && isTRUE(usual(moves(after) - close) < 0.05 * usual(close))) {
    return(structure(places[[after]], high = at[[2]], low = at[[3]], raw = at[[4]]))
  }
  structure(at[[4]], open = at[[1]], high = at[[2]], low = at[[3]])
}

# Which of four columns are the open, high, low and close, if two are always the highest and the
# lowest, and no further apart than a few days' moves.
order_bar <- function(table, bars) {
  if (nrow(bars) < 2) {
    return(NULL)
  }
  high <- do.call(pmax, asplit(bars, 2))
  low <- do.call(pmin, asplit(bars, 2))
  top <- colMeans(bars == c(high))
  bottom <- colMeans(bars == c(low))
  ends <- setdiff(1:4, c(which.max(top), which.max(bottom)))
  rises <- mean(bars[, ends[[1]]] < bars[, ends[[2]]])
  widths <- log(high / low)
  are_bars <- all(
    max(top) > 0.95, max(bottom) > 0.95, length(ends) == 2, rises > 0, rises < 1,
    stats::median(widths) < 0.18, is_narrow(widths, bars[, ends[[1]]])
  )
  if (!are_bars) {
    return(NULL)
  }
  # A few rows go by the usual order, in which the open comes first.
  telling <- nrow(bars) >= telling_rows || identical(ends, 1:2)
  if (telling && is_close_first(table, bars[, ends])) ends <- rev(ends)
  c(ends[[1]], which.max(top), which.max(bottom), ends[[2]])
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
  if (!is.null(table$by_asset)) time <- time[table$by_asset]
  sum(sign(diff(as.double(time))), na.rm = TRUE) < 0
}
