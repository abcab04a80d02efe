# Lining up assets whose rows fall at different times.

# One asset's rows with a price: numeric `time`, `day`, `price`, and `open` or `ret` where they
# apply. Rows without a time are numbered, and each row without a date is a day.
asset_series <- function(one, tz, call) {
  time <- as.double(one[["time"]] %||% seq_len(nrow(one)))
  intraday <- inherits(one[["time"]], "POSIXct")
  priced <- "price" %in% names(one)
  series <- vctrs::data_frame(
    time = time,
    day = if (intraday) local_day(time, tz) else time,
    price = if (priced && !intraday) return_index(one) else price_levels(one, call),
    open = one[["open"]],
    ret = if (!priced) one$ret
  )
  known <- !is.na(series$price) & (!is.na(series[["ret"]] %||% 0) | time == time[1])
  vctrs::vec_slice(series, known)
}

# Returns may hold dividends or have had a split taken out, so prices only fill the holes in them.
return_index <- function(one) {
  priced <- which(!is.na(one$price))
  moves <- replace(numeric(nrow(one)), priced[-1], diff(log(one$price[priced])))
  moves[is_split_sized(moves)] <- 0
  # After a row without a price, the price's move would count that row's return a second time.
  moves[which(!is.na(one$ret) & is.na(one$price)) + 1] <- 0
  steps <- ifelse(is.na(one$ret), moves[seq_len(nrow(one))], one$ret)
  replace(exp(cumsum(steps)), is.na(one$price) & is.na(one$ret), NA)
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
  report_calendar(sum(!within_span), sum(within_span & !complete), calendar)
  list(time = time[keep], day = days$day[day[keep]])
}

report_calendar <- function(outside, incomplete, calendar) {
  lines <- c(
    if (outside > 0) "Left out {outside} day{?s} at the start or end, where an asset has no price.",
    if (incomplete > 0 && calendar == "common") {
      "Left out {incomplete} day{?s} on which only some assets have a price; the next return spans
       the gap. {.code calendar = \"union\"} keeps such days."
    },
    if (incomplete > 0 && calendar == "union") {
      "On {incomplete} day{?s} an asset has no price, and stands at its last one."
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
