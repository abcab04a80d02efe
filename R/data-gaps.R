# Holes in the dates, and the moves across them.

# Few markets close for longer than this.
longest_holiday <- 14

# The rows that follow a hole in the dates.
rows_after_gaps <- function(series) {
  if (inherits(series$time, "Date") && length(series$time) >= 4) {
    longest <- max(longest_holiday, 3 * days_between_rows(series$time, series$asset))
    days <- c(0, diff(as.double(series$time))) * follows_on(series)
    Filter(function(row) !is_yearly_closure(series, days, row), which(days > longest))
  } else if (is.null(series$time) && is.null(series$asset)) {
    which(c(0, diff(series$row)) > longest_holiday)
  }
}

# Some markets have closed for up to three weeks at the lunar new year, whose date moves by a month.
# Such a holiday comes back at the same season, and gaps at other seasons are rare.
is_yearly_closure <- function(series, days, row) {
  if (days[[row]] > 21) {
    return(FALSE)
  }
  others <- setdiff(which(days > 10 & series$group == series$group[[row]]), row)
  years <- as.double(series$time[others] - series$time[[row]]) / 365.25
  in_season <- round(years) != 0 & abs(years - round(years)) < 0.1
  sum(in_season) >= 2 && mean(in_season) > 0.5
}

# `series`, whose returns run from price to price, without those that are the sum of many ordinary
# days. A move beyond what the missing days could add up to is a crash, and stays.
screen_gaps <- function(series) {
  rows <- rows_after_gaps(series)
  if (length(rows) == 0) {
    return(series)
  }
  place <- if (is.null(series$time)) series$row else as.double(series$time)
  missing <- (place[rows] - place[rows - 1]) / days_between_rows(series$time, series$asset)
  within <- split(replace(series$ret, rows, NA), series$group)
  usual <- vapply(within, usual_move, 0)[as.character(series$group[rows])]
  moves <- series$ret[rows]
  # However wild the asset, a move the size of a split within five weeks is no ordinary one.
  limit <- pmin(3 * usual * sqrt(missing), ifelse(missing <= 35, smallest_split, Inf))
  crash <- (usual > 0 & abs(moves) > limit) %in% TRUE
  report_gaps(series, rows, kept = rows[crash], left_out = rows[!crash & !is.na(moves)])
  series$ret[rows[!crash]] <- NA
  series
}

report_gaps <- function(series, rows = rows_after_gaps(series), kept = NULL, left_out = NULL) {
  if (length(rows) == 0) {
    return(invisible())
  }
  moves <- function(rows) { # nolint: object_usage_linter.
    sizes <- percent_labels(signif(expm1(series$ret[rows]), 2))
    name_some(paste(sizes, "to", describe_rows(series, rows)), 3)
  }
  warn_risk(
    c(
      "The rows have {length(rows)} long gap{?s}, the first before
       {describe_rows(series, rows[[1]])}.",
      i = "Models take the rows on either side as consecutive days.",
      i = if (length(kept) > 0) {
        "The move of {moves(kept)} is too large for ordinary days, and counts as one day's."
      },
      i = if (length(left_out) > 0) {
        "The move of {moves(left_out)} is left out of a fit to one series. In a portfolio, or
         among the new days of an update, it counts."
      }
    ),
    class = "gap"
  )
}
