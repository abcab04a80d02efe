# Values that are missing, impossible or suspect. None is dropped or bridged without a warning.

# What data libraries write for a missing return.
missing_return_codes <- c(-99.99, -999, -9999, -999.99)

# Turns what cannot be a price, return or variance into NA, and warns of all that is missing.
blank_unusable <- function(series, padded, call) {
  is_negative <- seq_along(series$row) %in% which(series$price < 0 & series$price > -Inf)
  negative <- slice_series(series, is_negative)
  for (name in names(series_values(series))) {
    values <- series[[name]]
    wrong <- if (name == "ret") values %in% missing_return_codes else values <= 0
    series[[name]] <- replace(values, which(wrong | !is.finite(values)), NA)
  }
  if (!is.null(series$open)) series$open[which(!(series$open > 0 & series$open < Inf))] <- NA
  empty <- has_no_values(series)
  if (all(empty)) {
    abort_data("The data has no usable values: all are missing, zero or negative.", "empty", call)
  }
  # In a wide table the rows before an asset's first value and after its last are only padding.
  inside <- is_inside_span(series, !empty)
  counted <- if (padded) inside else TRUE
  lost <- setdiff(series$asset, series$asset[!empty])
  if (length(lost) > 0) {
    warn_risk("Left out {name_some(lost)}, with no usable values.", class = c("asset", "missing"))
    counted <- counted & !series$asset %in% lost
  }
  report_negative_prices(negative)
  report_missing(series, counted & !is_negative)
  if (!any(empty)) {
    return(series)
  }
  # A row without a price is a holiday, whereas a missing return or variance holds its place.
  holds_place <- is.null(series$price) & inside & !is_weekend(series$time)
  slice_series(series, !empty | holds_place)
}

is_inside_span <- function(series, known) {
  if (all(known)) {
    return(known)
  }
  unlist(lapply(group_rows(series$group), function(rows) {
    cumsum(known[rows]) > 0 & rev(cumsum(rev(known[rows]))) > 0
  }))
}

is_weekend <- function(time) if (inherits(time, "Date")) weekday_number(time) > 5 else FALSE

report_missing <- function(series, counted) {
  nouns <- c(price = "price", ret = "return", rv = "variance")
  lines <- lapply(names(series_values(series)), function(name) {
    missing <- is.na(series[[name]]) & counted
    rows <- which(if (name == "ret" && any(missing)) missing & follows_on(series) else missing)
    if (length(rows) > 0) {
      first <- rows[[which.min(if (is.null(series$time)) rows else series$time[rows])]]
      sprintf(
        "%s %s %s%s, first at %s", format_count(length(rows)),
        if (name == "ret") "missing" else "missing, zero or negative", nouns[[name]],
        if (length(rows) > 1) "s" else "", describe_rows(series, first)
      )
    }
  })
  lines <- unlist(lines)
  if (length(lines) > 0) {
    spanned <- identical(names(series_values(series)), "price")
    warn_risk(
      c(
        "Left out {paste(lines, collapse = '; and ')}.",
        i = if (spanned) "The next return runs from the last price before."
      ),
      class = "missing"
    )
  }
}

price_returns <- function(series) {
  replace(c(NA, diff(log(series$price))), !follows_on(series), NA)
}

# Calendars filled with Friday's price would count two calm days in every week.
drop_filled_weekends <- function(series) {
  weekend <- which(is_weekend(series$time))
  if (length(weekend) < 8 || is.null(series$price) && is.null(series$ret)) {
    return(series)
  }
  moves <- series$ret %||% price_returns(series)
  is_filled <- function(rows) {
    still <- moves[rows] == 0
    on_weekend <- is_weekend(series$time[rows])
    sum(on_weekend) >= 8 && all(still[on_weekend], na.rm = TRUE) && !all(still, na.rm = TRUE)
  }
  filled <- intersect(weekend, unlist(Filter(is_filled, group_rows(series$group))))
  if (length(filled) == 0) {
    return(series)
  }
  warn_risk(
    "Left out {length(filled)} weekend rows on which the price never moves, first at
     {describe_rows(series, filled[[1]])}.",
    class = "missing"
  )
  slice_series(series, -filled)
}

# The rows, over all assets, at which `find` is TRUE for one asset's values.
find_by_asset <- function(series, values, find) {
  unlist(lapply(group_rows(series$group), function(rows) rows[which(find(values[rows]))]))
}

# The standard deviation, were the returns normal, from a measure that outliers leave alone.
usual_move <- function(ret) {
  moves <- abs(spread_sample(ret[which(ret != 0)], 1e5))
  if (length(moves) == 0) 0 else stats::median(moves) / stats::qnorm(0.75)
}

# Whether each move passes both `least` and so many `times` the usual one. Most series have none
# that passes the first, and are spared a median.
is_large_move <- function(ret, least, times, usual = usual_move(ret)) {
  large <- abs(ret) > least
  if (any(large, na.rm = TRUE)) large & abs(ret) > times * usual else large
}

# A move that the next row takes back, and that is huge even for its time.
is_bad_tick <- function(ret) {
  huge <- which(is_large_move(ret, 0.08, 15))
  undone <- huge[which(abs(ret[huge] + ret[huge + 1]) < 0.25 * abs(ret[huge]))]
  nearby <- vapply(undone, function(row) usual_move(ret[max(row - 10, 1):(row + 10)]), 0)
  seq_along(ret) %in% undone[abs(ret[undone]) > 8 * nearby]
}

# Three for two, the smallest common split, moves the log price by 0.405.
smallest_split <- 0.37

is_split_sized <- function(ret, usual = usual_move(ret)) {
  is_large_move(ret, smallest_split, 8, usual)
}

# Whether a day's high and low bear out its `move`, given the returns `before` it. A split or a bad
# tick leaves the day's trading as narrow as ever, and a real shock does not.
is_borne_out <- function(move, above, below, before) {
  recent <- mean(abs(utils::tail(before[!is.na(before)], 20)))
  isTRUE(above >= 0 && below <= 0 && above - below > max(abs(move) / 6, 3 * recent))
}

rows_borne_out <- function(series, rows, earlier) {
  vapply(rows, function(row) {
    first <- match(series$group[[row]], series$group)
    before <- c(earlier, utils::head(series$ret[first:row], -1))
    is_borne_out(series$ret[[row]], series$above[row] %||% NA, series$below[row] %||% NA, before)
  }, NA)
}

is_stray_variance <- function(rv) {
  known <- which(!is.na(rv))
  if (length(known) < 5) {
    return(FALSE)
  }
  width <- min(21, length(known) - 1 + length(known) %% 2)
  level <- stats::runmed(log(rv[known]), width, endrule = "constant")
  seq_along(rv) %in% known[abs(log(rv[known]) - level) > log(1000)]
}

# A step, between runs of 40 rows, of the size that a change of units makes.
is_change_of_scale <- function(values, factor) {
  known <- which(values != 0)
  runs <- length(known) %/% 40
  if (runs < 2) {
    return(FALSE)
  }
  level <- colMeans(matrix(log(abs(values[known[seq_len(40 * runs)]])), 40))
  step <- abs(level[pmin(seq_len(runs) + 1, runs)] - level[pmax(seq_len(runs) - 1, 1)])
  seq_along(values) %in% known[40 * which.max(step) - 20][max(step) > log(factor)]
}

# `earlier` holds returns that show the usual move, where `series` is too short to.
treat_outliers <- function(series, outliers, earlier = NULL) {
  if (outliers == "keep") {
    return(series)
  }
  drop <- outliers == "drop"
  report <- function(rows, what, remedy, class) {
    if (length(rows) > 0) {
      shown <- toString(describe_rows(series, utils::head(rows, 6)))
      if (length(rows) > 6) shown <- paste(shown, "and others")
      warn_risk(c("{what} on {length(rows)} row{?s}: {shown}.", i = "{remedy}"), class = class)
    }
  }
  remedy <- "Set `outliers = \"drop\"` to leave them out, or `\"keep\"` if they are real."
  if (drop) remedy <- "They are left out."
  if (!is.null(series$rv)) {
    strays <- find_by_asset(series, series$rv, is_stray_variance)
    what <- "The variance is over a thousand times below or above its neighbours"
    report(strays, what, remedy, "outlier")
    if (drop) series$rv[strays] <- NA
  }
  if (!is.null(series$ret)) {
    ticks <- find_by_asset(series, series$ret, is_bad_tick)
    ticks <- ticks[!(rows_borne_out(series, ticks, earlier) &
      rows_borne_out(series, ticks + 1, earlier))]
    is_split <- function(ret) is_split_sized(ret, usual_move(earlier %||% ret))
    splits <- setdiff(find_by_asset(series, series$ret, is_split), c(ticks, ticks + 1))
    splits <- splits[!rows_borne_out(series, splits, earlier)]
    report(ticks, "The price leaps and comes straight back, like a bad tick,", remedy, "outlier")
    what <- "The price moves as in an unadjusted split or a bad tick"
    report(splits, what, paste("If so, use adjusted prices.", remedy), "outlier")
    if (drop) series$ret[c(ticks, ticks + 1, splits)] <- NA
    if (drop && !is.null(series$price)) series$price[ticks] <- NA
  }
  series
}

report_changes_of_scale <- function(series) {
  for (name in intersect(c("ret", "rv"), names(series))) {
    factor <- c(ret = 30, rv = 1000)[[name]]
    rows <- find_by_asset(series, series[[name]], function(x) is_change_of_scale(x, factor))
    if (length(rows) > 0) {
      warn_risk(
        c(
          "{.field {name}} changes size over {factor} times near
           {describe_rows(series, rows[[1]])}.",
          i = "Check that percent and decimal figures were not joined."
        ),
        class = "units"
      )
    }
  }
}
