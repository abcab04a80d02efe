# The daily returns of a book's assets on one calendar. Unlike aligned_returns(), this lets an asset
# be listed late, suspended or dead without shortening the others.

# A list of market data, one for each asset. `sample` is a function that gives, for an asset's name
# or for NULL, the market data that these are new rows for. `held` is as in keep_held().
book_assets <- function(data, options, call, sample = function(asset) NULL, held = NULL) {
  read <- function(x, asset) {
    options$sample <- sample(asset)
    as_market_data(x, options, "data", call)
  }
  if (is_series_list(data)) {
    data <- keep_held(data, held)
    assets <- Map(read, data, names(data) %||% list(NULL))
    return(check_listed_assets(assets, call, "data"))
  }
  rows <- with_held_warnings(read(data, NULL), as_table(data, "data", call), options, held, call)
  check_rows_line_up(keep_held(split_assets(rows), held), data_record(rows)$warnings, call, "data")
}

check_book_rows <- function(assets, call) {
  frequency <- vapply(assets, function(one) row_frequency(.subset2(one, "time")), "")
  slow <- frequency[frequency != "daily"]
  if (length(slow) > 0) {
    abort_data(
      c(
        "A portfolio needs daily rows, unlike those of
         {name_some(sprintf('%s (%s)', names(slow), slow))}.",
        i = "Give daily closes, or those of a similar asset."
      ),
      "frequency", call
    )
  }
  for (one in assets) check_needed_column(one, "returns", call)
}

# Whether an asset's value never moves, or grows at one fixed rate.
is_riskless <- function(one) {
  ret <- one$ret[!is.na(one$ret)]
  length(ret) > 1 && stats::sd(ret) <= 1e-9 * max(abs(ret), 1e-6)
}

# `ret` has a column for each of the `assets`, and is NA where one is not trading. `time` is in the
# assets' own class, or NULL. `notes` is for report_book_calendar().
book_returns <- function(assets, calendar, call) {
  times <- lapply(assets, function(one) as.double(.subset2(one, "time")))
  dates <- if (has_dates(assets[[1]])) sort(unique(unlist(times, use.names = FALSE)))
  logs <- Map(function(one, name) log_values(one, name, dates, call), assets, names(assets))
  days <- sort(unique(unlist(lapply(logs, `[[`, "time"), use.names = FALSE)))
  spells <- lapply(logs, trading_spells, days)
  closed <- Reduce(`|`, lapply(spells, `[[`, "closed"))
  kept <- if (calendar == "common") !closed else rep(TRUE, length(days))

  ret <- unlist(Map(returns_on_days, logs, spells, list(kept)), use.names = FALSE)
  ret <- matrix(ret, ncol = length(assets), dimnames = list(NULL, names(assets)))
  used <- rowSums(!is.na(ret)) > 0
  time <- assets[[1]][["time"]]
  in_class <- function(days) if (is.null(time)) days else vctrs::vec_restore(days, time[0])
  with_spell <- function(part) names(Filter(function(own) own[[part]], spells))
  working <- !is_weekend(in_class(days)) & rep(TRUE, length(days))
  list(
    time = if (!is.null(time)) in_class(days[kept][used]), ret = ret[used, , drop = FALSE],
    notes = list(
      incomplete = sum(closed), lost = mean(!kept[working]), late = with_spell("late"),
      suspended = with_spell("suspended"),
      ended = in_class(vapply(logs[with_spell("ended")], function(own) max(own$time), 0)),
      dead = with_spell("ended"),
      unpriced = intersect(with_spell("skips"), names(Filter(function(own) !own$priced, logs)))
    )
  )
}

# A price that stands still for this many rows has been filled in, and is no sign of a calm market.
longest_standstill <- 20

# An asset's log `value` at each `time` when it traded, and the `first` return, if it has one.
log_values <- function(one, name, days, call) {
  series <- asset_series(one, name, days, tz = NULL, call)
  value <- log(series$price)
  runs <- rle(c(FALSE, diff(value) == 0))
  stale <- runs$values & runs$lengths >= longest_standstill
  # The reader has taken the returns out of a shorter standstill at the end.
  last <- length(stale)
  if (last > 0 && runs$values[[last]] && is.na(one$ret[[nrow(one)]])) stale[[last]] <- TRUE
  traded <- !rep(stale, runs$lengths)[seq_along(value)]
  list(
    time = series$time[traded], value = value[traded], priced = "price" %in% names(one),
    first = one$ret[[1]]
  )
}

# For each of the `days`, the asset's `latest` row, whether it is `trading`, and whether its market
# is merely `closed`. A gap longer than any holiday is a suspension.
trading_spells <- function(logs, days) {
  latest <- findInterval(days, logs$time)
  since <- c(-Inf, logs$time)[latest + 1]
  until <- c(logs$time, days[length(days)])[latest + 1]
  away <- since < days & until - since > longest_holiday
  closed <- since < days & !away
  list(
    latest = latest, trading = !away, closed = closed, skips = any(closed),
    late = latest[1] == 0, ended = away[length(days)],
    suspended = any(away & latest > 0 & latest < length(logs$time))
  )
}

# A move across a holiday or a suspension counts in full on the day that trading resumes.
returns_on_days <- function(logs, spells, kept) {
  rows <- spells$latest[kept & spells$trading]
  ret <- rep(NA_real_, sum(kept))
  if (length(rows) > 0) {
    ret[spells$trading[kept]] <- c(if (rows[[1]] == 1) logs$first else NA, diff(logs$value[rows]))
  }
  ret
}

report_book_calendar <- function(notes, calendar) {
  report_calendar(0, notes$incomplete, notes$unpriced, calendar)
  if (isTRUE(notes$lost > 0.2)) {
    warn_risk(
      c(
        "Some asset has no price on {percent_labels(round(notes$lost, 2))} of the days, so many
         returns span several and a day's risk is overstated.",
        i = "Leave out those with the most gaps, or give {.fn fit_portfolio}
             {.code calendar = \"union\"}."
      ),
      class = "calendar"
    )
  }
  lines <- c(
    if (length(notes$late) > 0) "The history of {name_some(notes$late)} starts late.",
    if (length(notes$suspended) > 0) {
      "Trading in {name_some(notes$suspended)} was suspended. The move across the gap counts as one
       day's."
    }
  )
  if (length(lines) > 0) {
    filled <- "Days without a price are filled from how the asset moves with the others."
    inform_risk(c(lines, i = filled), class = "history")
  }
  warn_dead_assets(notes)
}

warn_dead_assets <- function(notes) {
  if (length(notes$dead) > 0) {
    warn_risk(
      c(
        "The prices of {name_some(paste0(notes$dead, ' (', format(notes$ended), ')'))} end early.",
        i = "Each is taken to trade on with the volatility that it last had. The loss on an asset
             that cannot be sold may be far larger."
      ),
      class = "stale"
    )
  }
}

# A last day that some asset lacks has no next return to carry the others' moves.
warn_assets_behind <- function(assets, returns) {
  ends <- .Date(vapply(assets, function(one) if (has_dates(one)) max(one$time) else NA_real_, 0))
  behind <- setdiff(names(assets)[which(ends < max(ends))], returns$notes$dead)
  if (length(behind) > 0) {
    as_of <- max(returns$time)
    warn_risk(
      c(
        "There is no price on {format(max(ends))} for {name_some(behind)}.",
        i = if (as_of < max(ends)) "The forecast starts after {format(as_of)}, the last full day.",
        i = if (as_of == max(ends)) "The last price stands in."
      ),
      class = "asset"
    )
  }
}
