# Joins new rows to the days that a model has seen, so that it does not matter how days arrive.

# `data`, led by the earlier days that the model has seen if it carries them on.
whole_history <- function(model, data, outliers, call) {
  for (seen in histories_to_try(model, data)) {
    rows <- plain_rows(data)
    seen <- plain_rows(seen)
    if (isTRUE(rows[["asset"]][1] != seen[["asset"]][1])) next
    place <- if (has_dates(rows)) place_by_date else place_by_value
    placed <- place(rows, seen, model)
    if (!is.null(placed)) {
      joined <- without_filled_weekends(join_rows(data, placed, outliers, model), seen)
      if (outliers != "keep") joined$ret <- returns_while_trading(joined, data)
      return(new_market_data(as.list(joined), attr(history_seen(model), "record", exact = TRUE)))
    }
  }
  data
}

# The history of the last move comes before the fit's sample, unless it is only a part of that
# sample which stops short of `data`.
histories_to_try <- function(model, data) {
  moved <- recorded_move(model)[["data"]]
  sample <- sample_rows(model)
  if (has_dates(data) && has_dates(moved) && has_dates(sample)) {
    last <- match(last_date(moved), sample$time)
    column <- state_column(model)
    within <- isTRUE(is_same_value(moved[[column]][nrow(moved)], sample[[column]][last]))
    if (within && isTRUE(sample$time[last + 1] < data$time[[1]])) moved <- NULL
  }
  Filter(Negate(is.null), list(moved, sample))
}

join_rows <- function(data, placed, outliers, model) {
  seen <- placed$seen
  rows <- plain_rows(data)
  if (!has_dates(seen)) rows$time <- NULL
  earlier <- vctrs::vec_slice(seen, seq_len(placed$before))
  known <- vctrs::vec_slice(seen, placed$same)
  is_new_day <- placed$skip == 0 && placed$before > 0 && is.na(placed$same[[1]])
  if (is_new_day) warn_skipped_days(rows, earlier, model)
  warn_lone_correction(rows, known, seen, state_column(model))
  if (!is.null(rows[["ret"]])) {
    screen <- function(move) screen_move(move, rows, earlier, open_bounds(data), outliers)
    if (placed$skip == 0) rows$ret[[1]] <- first_return_of(rows, earlier, known, screen, model)
    rows$ret <- returns_across_gaps(rows, earlier, known, model)
    rows$range <- complete_range(data, rows$ret)
  }
  for (name in setdiff(names(seen), c(names(rows), "span"))) rows[[name]] <- known[[name]]
  if (!is.null(rows[["range"]]) && is.na(rows$range[[1]])) {
    rows$range[[1]] <- known[["range"]][1] %||% NA
  }
  if (!is.null(rows[["asset"]])) {
    rows$asset <- data[["asset"]][1] %||% seen$asset[[1]]
    earlier$asset <- rep(rows$asset[[1]], nrow(earlier))
  }
  vctrs::vec_rbind(earlier, vctrs::vec_slice(rows, seq_len(nrow(rows)) > placed$skip))
}

# Whoever sends a few corrected days hardly means to go back to them.
warn_lone_correction <- function(rows, known, seen, column) {
  if (!has_dates(rows) || nrow(rows) >= telling_rows || last_date(rows) >= last_date(seen)) {
    return(invisible())
  }
  if (!is.null(rows[["price"]]) && column == "ret") column <- "price"
  if (!all(is_same_value(rows[[column]], known[[column]]), na.rm = TRUE)) {
    warn_risk(
      c(
        "{.arg data} changes past days and ends on {format(last_date(rows))}, so the model goes back
         to that day.",
        i = "To correct a day, give it with all the days since, up to {format(last_date(seen))}."
      ),
      class = "rewound"
    )
  }
}

# Only the whole history shows that a price has stopped moving, or that it has started again.
returns_while_trading <- function(history, data) {
  ret <- history[["ret"]]
  if (is.null(ret)) {
    return(NULL)
  }
  still <- which(is.na(ret) & c(NA, diff(history[["price"]] %||% (NA * ret))) == 0)
  ret[setdiff(still, rows_after_gaps(history))] <- 0
  rows <- seq_along(ret)
  series <- list(time = history[["time"]], ret = ret, row = rows, group = rep(1L, length(rows)))
  said <- anyNA(data[["ret"]][-1])
  blank_stale_runs(series, moved_before = TRUE, unsaid = which(!said & !is.na(history$ret)))$ret
}

# A few rows cannot show that their weekends are filled in, but the days `seen` can.
without_filled_weekends <- function(history, seen) {
  closed <- has_dates(history) && nrow(seen) >= telling_rows && !any(is_weekend(seen$time))
  weekend <- if (closed && !is.null(history[["ret"]])) which(is_weekend(history$time))
  if (length(weekend) == 0 || !isTRUE(all(history$ret[weekend] == 0))) {
    return(history)
  }
  warn_risk(
    "Left out {name_some(format(history$time[weekend]))}: the price does not move at weekends.",
    class = "missing"
  )
  vctrs::vec_slice(history, -weekend)
}

# The days strictly between two dates on which a market with these `times` trades.
trading_days_between <- function(from, to, times) {
  days <- from + seq_len(max(as.double(to - from) - 1, 0))
  if (trades_on_weekends(utils::tail(times, 250))) days else days[!is_weekend(days)]
}

skipped_days <- function(rows, earlier, model) {
  if (!has_dates(rows)) {
    return(NULL)
  }
  last <- last_date(earlier)
  spacing <- days_between_rows(utils::tail(earlier$time, 6))
  in_step <- abs(as.double(rows$time[[1]] - last) / spacing - 1) < 0.5
  if (model_period(model) == 1 || spacing < 5 || !in_step) {
    trading_days_between(last, rows$time[[1]], earlier$time)
  }
}

warn_skipped_days <- function(rows, earlier, model) {
  skipped <- skipped_days(rows, earlier, model)
  # A return that was given, and runs from the last price, shows that no day is missing.
  if (length(skipped) > 0 && !isTRUE(abs(price_move(rows, earlier) - rows[["ret"]][1]) < 1e-9)) {
    warn_risk(
      c(
        "Neither the days that the model has seen nor {.arg data} has
         {name_some(format(skipped))}.",
        i = "Unless the market was closed, give every day since {format(last_date(earlier))}."
      ),
      class = "gap"
    )
  }
}

# The log move to the first price of `rows` from where `earlier` ends, or NA.
price_move <- function(rows, earlier) {
  last <- max(0, which(!is.na(earlier[["price"]])))
  if (last == 0 || is.null(rows[["price"]])) {
    return(NA_real_)
  }
  log(rows$price[[1]] / earlier$price[[last]]) - sum(earlier$ret[-seq_len(last)], na.rm = TRUE)
}

# A first price has no return of its own, and a first return does not span days that were left out.
# `known` holds what was seen of the days of `rows`.
first_return_of <- function(rows, earlier, known, screen, model) {
  move <- price_move(rows, earlier)
  if (!is.na(rows$ret[[1]])) {
    if (!misses_move(rows, move, earlier, model)) {
      return(rows$ret[[1]])
    }
  } else if (!is.na(known[["ret"]][1] %||% NA) && (is.na(move) || !is_new_price(rows, known))) {
    return(known$ret[[1]])
  }
  if (is.na(move)) {
    if (nrow(earlier) > 0 && !is.null(rows[["price"]])) warn_no_earlier_price(rows)
    return(NA_real_)
  }
  screen(move)
}

# Returns that hold dividends, or were rounded, differ a little from the prices' on any day.
misses_move <- function(rows, move, earlier, model) {
  if (is.na(move) || length(skipped_days(rows, earlier, model)) == 0) {
    return(FALSE)
  }
  usual <- abs(earlier$ret[-1] - diff(log(earlier$price)))
  abs(move - rows$ret[[1]]) > max(2 * utils::tail(usual, 250), 1e-9, na.rm = TRUE)
}

# Whether the first price of `rows` corrects the one seen for its day. If the next day's has changed
# in step, or it has changed by as much as a split, the prices have been put on another basis.
is_new_price <- function(rows, known) {
  change <- log(rows$price / known$price)
  if (is.na(change[[1]]) || nrow(rows) == 1) {
    return(!isTRUE(abs(change[[1]]) < 1e-12))
  }
  if (abs(change[[1]]) < 1e-12 || isTRUE(abs(change[[2]] - change[[1]]) < abs(change[[1]]) / 2)) {
    return(FALSE)
  }
  corrected <- !is_split_sized(c(0.01, 0.01, change[[1]]))[[3]] || abs(known$ret[[1]]) > 0.3
  if (abs(change[[1]]) > 1e-4) {
    warn_risk(
      c(
        "{name_first_price(rows)} is {signif(rows$price[[1]], 6)}, and was
         {signif(known$price[[1]], 6)} when the model saw it.",
        i = if (corrected) "It is taken as a correction." else "It is taken as a change of basis.",
        i = "Start {.arg data} two days earlier to leave no doubt."
      ),
      class = "basis"
    )
  }
  corrected
}

name_first_price <- function(rows) {
  if (has_dates(rows)) paste("The price of", format(rows$time[[1]])) else "The first new price"
}

warn_no_earlier_price <- function(rows) {
  warn_risk(
    c(
      "{name_first_price(rows)} has no return, as the model has seen no price before it.",
      i = "Start {.arg data} a day earlier, or give returns."
    ),
    class = "missing"
  )
}

screen_move <- function(move, rows, earlier, bounds, outliers) {
  suspect <- is_split_sized(c(move, utils::tail(earlier$ret, 1000)))[[1]] &&
    !is_borne_out(move, bounds$above[[1]], bounds$below[[1]], earlier$ret)
  if (outliers == "keep" || !suspect) {
    return(move)
  }
  remedy <- if (outliers == "drop") {
    "The move is left out."
  } else {
    "The move is kept. If it is not real, give adjusted prices that repeat two days already seen."
  }
  warn_risk(
    c(
      "{name_first_price(rows)} is {percent_labels(signif(abs(expm1(move)), 3))}
       {if (move < 0) 'below' else 'above'} the one before, as in a split or a change of basis.",
      i = remedy
    ),
    class = "outlier"
  )
  if (outliers == "drop") NA_real_ else move
}

# A move across a long gap stays as the fit had it. Since the fit it counts, whether or not it leads
# to a first row.
returns_across_gaps <- function(rows, earlier, known, model) {
  if (!has_dates(rows) || is.null(rows[["price"]])) {
    return(rows$ret)
  }
  before <- if (nrow(earlier) > 0) last_date(earlier) else no_date
  after_gap <- (diff(as.double(c(before, rows$time))) > longest_holiday) %in% TRUE
  fitted <- (rows$time <= last_date(model$fit$data)) %in% TRUE
  ret <- ifelse(after_gap & !fitted & is.na(rows$ret), c(NA, diff(log(rows$price))), rows$ret)
  ifelse(after_gap & fitted & !is.na(known$time), known[["ret"]] %||% ret, ret)
}
