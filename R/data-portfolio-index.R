# The value of one unit of an asset that has both daily prices and returns. The returns may hold
# dividends or have had a split taken out, so the prices speak only for what the returns miss.

# `days` are those on which any asset of the portfolio has a row, or NULL without dates.
return_index <- function(one, name, days) {
  ret <- one$ret
  priced <- which(!is.na(one$price))
  # What is left of each price's move after the returns of any rows without a price before it.
  unpriced_total <- cumsum(replace(ret, is.na(ret) | !is.na(one$price), 0))
  moves <- rep(NA_real_, nrow(one))
  moves[priced[-1]] <- diff(log(one$price[priced]) - unpriced_total[priced])

  holes <- cumsum(follows_lost_rows(one, ret - moves, days))
  after_hole <- seq_along(ret) %in% priced[-1][diff(holes[priced]) > 0]
  from_prices <- !is.na(moves) & (is.na(ret) | after_hole & abs(ret - moves) > price_rounding)
  surprise <- ifelse(from_prices, moves - replace(ret, is.na(ret), 0), 0)
  large <- from_prices & abs(surprise) > smallest_split & is_split_sized(moves)
  dropped <- large & is.na(ret) & was_dropped(one)
  report_large_moves(one, name, moves, which(large & !dropped), which(dropped))

  steps <- ifelse(from_prices, moves, ret)
  steps[is.na(steps) | dropped] <- 0
  replace(exp(cumsum(steps)), is.na(one$price) & is.na(ret), NA)
}

price_rounding <- 1e-9

# The rows before which others may have been taken out. `excess` is each return less its price's.
follows_lost_rows <- function(one, excess, days) {
  if (!has_dates(one)) {
    return(rep(!"returns" %in% names(data_record(one)$columns), nrow(one)))
  }
  time <- as.double(one$time)
  step <- c(1, diff(time))
  differs <- abs(excess) > price_rounding
  weekend <- step > 1 & step <= 3 & weekday_number(one$time) == 1
  # Mondays differ as a rule when a seven-day market has lost its weekends.
  ordinary <- abs(excess) < smallest_split
  lost_weekends <- trades_on_weekends(one$time) ||
    isTRUE(mean(differs[weekend & ordinary], na.rm = TRUE) > 0.5)
  skips <- step > 1 & (!weekend | lost_weekends)
  if (!any(differs & !skips & ordinary, na.rm = TRUE)) {
    return(skips)
  }
  # These returns hold dividends, and one may fall just after a holiday that every asset keeps.
  holiday <- step <= 4 & c(1, diff(match(time, days))) == 1 & !weekend
  skips & !(holiday & excess > -1e-3 & excess < 0.1) %in% TRUE
}

# The rows on which a missing return can be one that `outliers = "drop"` took out.
was_dropped <- function(one) {
  after_gap <- if (has_dates(one)) c(0, diff(as.double(one$time))) > longest_holiday else FALSE
  any(grepl("split", data_record(one)$warnings)) & !after_gap
}

describe_moves <- function(one, moves, rows) {
  place <- if (has_dates(one)) format(one$time[rows]) else paste("row", rows)
  name_some(paste(percent_labels(signif(expm1(moves[rows]), 3)), "at", place))
}

report_large_moves <- function(one, name, moves, kept, dropped) {
  if (length(kept) > 0) {
    warn_risk(
      c(
        "{name} has no return for a price move of {describe_moves(one, moves, kept)}.",
        i = "The portfolio takes the move from the prices. If it is a split, use adjusted prices."
      ),
      class = "outlier"
    )
  }
  if (length(dropped) > 0) {
    inform_risk(
      "{name}'s price move of {describe_moves(one, moves, dropped)} was dropped as an outlier, and
       stays out.",
      class = "dropped"
    )
  }
}
