# A price that has stopped moving was suspended, pegged or filled forward, and as zero returns its
# days would pass for a calm market.

# A month of trading days.
long_stale_run <- 20

# One that never moved is cash, unless `moved_before`. Runs that miss `unsaid` pass quietly.
blank_stale_runs <- function(series, moved_before, unsaid = seq_along(series$ret)) {
  if (is.null(series$ret) || inherits(series$time, "POSIXct")) {
    return(series)
  }
  assets <- lapply(group_rows(series$group), function(rows) rows[!is.na(series$ret[rows])])
  ends <- lapply(assets, function(rows) {
    utils::tail(rows, stale_days(series$ret[rows], moved_before))
  })
  earlier <- unlist(lapply(assets, filled_runs, series$ret), recursive = FALSE)
  report <- function(runs, which, cause) {
    runs <- Filter(function(run) any(run %in% unsaid), runs)
    if (length(runs) > 0) {
      since <- describe_rows(series, vapply(runs, `[[`, 0, 1)) # nolint: object_usage_linter.
      warn_risk(
        c(
          "The price is unchanged on
           {which}{name_some(paste(lengths(runs), 'rows, from', since))}.",
          i = "It seems to have {cause}, so those returns are left out and do not count as calm
               days. Set {.code outliers = \"keep\"} if they are real."
        ),
        class = "stale"
      )
    }
  }
  report(earlier, "", "been suspended or filled in")
  report(ends, "the last ", "stopped trading")
  series$ret[unlist(c(earlier, ends))] <- NA
  series
}

# The zeros that end `ret`, if they are more than its own share of still days explains, or else 0.
stale_days <- function(ret, moved_before) {
  last <- max(which(ret != 0), 0)
  run <- length(ret) - last
  still <- if (last > 0) mean(utils::tail(ret[seq_len(last)], 250) == 0) else 1 - moved_before
  if (run >= 5 && still < 1 && (run >= long_stale_run || still^run < 1e-3)) run else 0
}

# The runs of a month or more without a move, before the last, in a price that moves on most of the
# days around them.
filled_runs <- function(rows, ret) {
  still <- ret[rows] == 0
  if (sum(still) < long_stale_run) {
    return(list())
  }
  runs <- rle(still)
  last <- cumsum(runs$lengths)
  long <- which(runs$values & runs$lengths >= long_stale_run & last < length(rows))
  places <- lapply(long, function(i) seq(to = last[[i]], length.out = runs$lengths[[i]]))
  is_unusual <- function(at) {
    around <- c(min(at) - 1:250, max(at) + 1:250)
    mean(still[around[around > 0]], na.rm = TRUE) < 0.5
  }
  lapply(Filter(is_unusual, places), function(at) rows[at])
}
