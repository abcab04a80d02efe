# Lining up assets whose rows fall at different times.

# The assets' log returns on one calendar: a matrix `ret` with a column for each asset, and the
# `time` at which each row's returns end (NULL without times). `assets` is from portfolio_assets().
# Each column adds up to the asset's whole move, whichever days are left out.
aligned_returns <- function(assets, calendar, call) {
  aligned <- line_up_assets(assets, calendar, NULL, call)
  times <- aligned$rows$time
  levels <- vapply(aligned$series, function(one) log(prices_at(one, times, FALSE)$close), times)
  ret <- rbind(lead_in_returns(aligned$series, times[[1]]), diff(levels))
  list(time = utils::tail(aligned$time, nrow(ret)), ret = ret)
}

# Each asset's `series`, the portfolio's `rows`, and their `time` in the assets' own class.
line_up_assets <- function(assets, calendar, tz, call) {
  time <- assets[[1]][["time"]]
  day_zone <- if (is_zoneless(assets[[1]])) "UTC" else tz %||% zone_of(time)
  days <- if (has_dates(assets[[1]])) {
    sort(unique(unlist(lapply(assets, function(one) as.double(one$time)), use.names = FALSE)))
  }
  series <- Map(
    function(one, name) asset_series(one, name, days, day_zone, call),
    assets, names(assets) %||% "The asset"
  )
  rows <- portfolio_rows(series, calendar, call)
  list(
    series = series, rows = rows,
    time = if (!is.null(time)) vctrs::vec_restore(rows$time, time[0])
  )
}

# One asset's rows with a price: numeric `time`, `day`, `price`, and `open` or `ret` where they
# apply. Rows without a time are numbered, and each row without a date is a day.
asset_series <- function(one, name, days, tz, call) {
  time <- as.double(one[["time"]] %||% seq_len(nrow(one)))
  intraday <- inherits(one[["time"]], "POSIXct")
  priced <- "price" %in% names(one)
  series <- vctrs::data_frame(
    time = time,
    day = if (intraday) local_day(time, tz) else time,
    price = if (priced && !intraday) return_index(one, name, days) else price_levels(one, call),
    open = one[["open"]],
    ret = if (!priced) one$ret
  )
  known <- !is.na(series$price) & (!is.na(series[["ret"]] %||% 0) | time == time[1])
  vctrs::vec_slice(series, known)
}

# The `time` and `day` of the portfolio's rows.
portfolio_rows <- function(series, calendar, call) {
  firsts <- vctrs::vec_rbind(!!!unname(lapply(series, function(one) {
    vctrs::vec_slice(one[c("time", "day")], !duplicated(one$day))
  })))
  # For each day, how many assets trade on it and when the last of them starts.
  firsts <- vctrs::vec_slice(firsts, order(firsts$time))
  days <- vctrs::vec_slice(firsts, !duplicated(firsts$day, fromLast = TRUE))
  complete <- tabulate(match(firsts$day, days$day), nrow(days)) == length(series)
  within_span <- cumsum(complete) > 0 & rev(cumsum(rev(complete))) > 0
  kept <- if (calendar == "common") complete else within_span

  time <- sort(unique(unlist(lapply(series, `[[`, "time"), use.names = FALSE)))
  day <- pmax(findInterval(time, firsts$time[!duplicated(firsts$day)]), 1)
  keep <- kept[day] & time >= days$time[day]
  if (sum(keep) < 2) {
    abort_risk(
      c(
        "The assets in {.arg x} have prices in common at fewer than two times.",
        i = "Check that their dates overlap, and leave out any asset whose dates do not."
      ),
      class = "calendar", call = call
    )
  }
  lacks_days <- function(one) !is.null(one[["ret"]]) && !all(days$day[within_span] %in% one$day)
  unpriced <- names(Filter(lacks_days, series))
  report_calendar(sum(!within_span), sum(within_span & !complete), unpriced, calendar)
  list(time = time[keep], day = days$day[day[keep]])
}

report_calendar <- function(outside, incomplete, unpriced, calendar) {
  lines <- c(
    if (outside > 0) "Left out {outside} day{?s} at the start or end, where an asset has no price.",
    if (incomplete > 0 && calendar == "common") {
      "Left out {incomplete} day{?s} on which only some assets have a price; the next return spans
       the gap. {.code calendar = \"union\"} keeps such days."
    },
    if (incomplete > 0 && calendar == "union") {
      "On {incomplete} day{?s} an asset has no price, and stands at its last one."
    },
    if (length(unpriced) > 0) {
      "With returns and no prices, {name_some(unpriced)} cannot show a move on a day that
       {cli::qty(length(unpriced))}{?it lacks/they lack}."
    }
  )
  if (length(lines) > 0) inform_risk(lines, class = "calendar")
}

# The asset's latest `close` at each time and, if asked, the `open` of a bar stamped just then.
prices_at <- function(series, time, with_open) {
  latest <- findInterval(time, series$time)
  close <- series$price[latest]
  if (!with_open) {
    return(list(close = close))
  }
  open <- series$open[latest]
  list(close = close, open = ifelse(series$time[latest] == time & !is.na(open), open, close))
}

# Where the assets come as returns, the first row has a return too, and 100 is the value before it.
lead_in_returns <- function(series, start) {
  returns <- vapply(series, function(one) (one[["ret"]] %||% NA_real_)[match(start, one$time)], 0)
  if (!anyNA(returns)) unname(returns)
}

# A label for each row that changes just after each rebalancing.
rebalancing_periods <- function(rows, rebalance, dated, call) {
  if (!dated && !rebalance %in% c("always", "daily", "never")) {
    abort_risk(
      c(
        "{.code rebalance = \"{rebalance}\"} needs dates, and {.arg x} has none.",
        i = "Add a date column, or use {.val daily} or {.val never}."
      ),
      class = "argument", call = call
    )
  }
  switch(rebalance,
    always = seq_along(rows$day),
    daily = rows$day,
    # 1970 began on a Thursday, and weeks begin on Monday.
    weekly = (rows$day + 3) %/% 7,
    monthly = month_number(rows$day),
    quarterly = month_number(rows$day) %/% 3,
    yearly = month_number(rows$day) %/% 12,
    never = integer(length(rows$day))
  )
}

month_number <- function(day) {
  distinct <- unique(day)
  date <- as.POSIXlt(.Date(distinct))
  (12 * date$year + date$mon)[match(day, distinct)]
}
