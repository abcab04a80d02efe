# Whether what was taken for prices is something that can be held.

# CRSP puts a minus on the midpoint of bid and ask, on a day without a trade, and has codes for a
# missing return. Under other names the mark shows as signs that flip while the size carries on.
undo_midpoint_marks <- function(series, table, roles) {
  is_crsp <- any(is_word(table$words[roles$price], "(?:alt|dl|dly|mth)?prc"), na.rm = TRUE) ||
    "permno" %in% table$words
  if (is_crsp && !is.null(series$ret)) series$ret[series$ret %in% (-11 * 4:9)] <- NA
  marked <- which(series$price < 0)
  if (length(marked) == 0) {
    return(series)
  }
  flips <- which(diff(sign(series$price)) != 0 & follows_on(series)[-1])
  moves <- abs(diff(log(abs(series$price))))[flips]
  if (is_crsp || length(flips) >= 20 && isTRUE(stats::median(moves) < 0.05)) {
    series$price <- abs(series$price)
    inform_risk(
      "Took the minus on {length(marked)} price{?s} for CRSP's mark of a bid-ask midpoint.",
      class = c("midpoint", "data")
    )
  }
  series
}

report_negative_prices <- function(series) {
  rows <- seq_along(series$price)
  if (length(rows) > 0) {
    warn_risk(
      c(
        "Left out {length(rows)} negative price{?s}:
         {name_some(paste(series$price, 'on', describe_rows(series, rows)), 3)}.",
        i = "A fall below zero has no log return. If it was real, the risk figures lack a loss of
             more than the whole position."
      ),
      class = c("negative", "missing")
    )
  }
}

# `names` are the words that head the prices: one for each asset of a wide table, or one for all.
report_untradable <- function(series, names, has_percent_signs) {
  if (is.null(series$price) || inherits(series$time, "POSIXct")) {
    return(invisible())
  }
  rows <- group_rows(series$group)
  first <- vapply(rows, `[[`, 0, 1)
  labels <- series$asset[first] %||% names # nolint: object_usage_linter.
  words <- plain_words(paste(series$asset[first], if (length(names) == 1) names))
  prices <- lapply(rows, function(at) stats::na.omit(series$price[utils::tail(at, 2000)]))
  rates <- has_percent_signs | unlist(Map(is_rate, prices, words))
  if (any(rates)) {
    warn_risk(
      c(
        "The prices of {name_some(labels[rates])} look like interest rates or yields, whose changes
         are not a holder's returns.",
        i = "Give the prices of the bonds or of a bond fund, or a total return index."
      ),
      class = "untradable"
    )
  }
  moves <- vapply(prices, restless_move, 0, days = row_days(series))
  wild <- !rates & (moves > 0 | has_word(words, volatility_index_words))
  if (any(wild)) {
    size <- if (any(moves > 0)) sprintf(", with moves of %.0f%% a day", 100 * max(moves)) # nolint
    warn_risk(
      c(
        "The values of {name_some(labels[wild])} are unlike a price that can be
         held{size %||% ''}.",
        i = "If they are a variance or a volatility, give them as {.arg rv}. Otherwise name the
             right column as {.arg price}."
      ),
      class = "untradable"
    )
  }
}

# A yield or a spread that crosses zero has the signs of returns, but not their independence.
report_level_returns <- function(series) {
  is_level <- function(rows) {
    ret <- stats::na.omit(series$ret[utils::tail(rows, 2000)])
    length(ret) >= 50 && stats::var(diff(ret)) < 0.2 * stats::var(ret) && mean(ret < 0) > 0.01
  }
  levels <- if (is.null(series$price)) Filter(is_level, group_rows(series$group))
  if (length(levels) > 0) {
    warn_risk(
      c(
        "The returns from {describe_rows(series, levels[[1]][[1]])} change so little from row to row
         that they look like levels, such as rates or spreads.",
        i = "Give the prices or returns of what is held."
      ),
      class = "untradable"
    )
  }
}

# Values cannot tell a yield from a cheap share, so the name must say so too. An exchange rate has
# more decimals than an interest rate.
is_rate <- function(values, words) {
  coarse <- all(abs(100 * values - round(100 * values)) < 1e-6)
  named <- has_word(sub(fund_words, "", words, perl = TRUE), yield_words) ||
    coarse && has_word(words, "rates?|taux|tasa|tasso") && !has_word(words, "exchange|fx|change")
  named && isTRUE(stats::median(values) < 20)
}

# The usual daily move if no price moves so much, or so surely comes back, and otherwise 0.
restless_move <- function(prices, days) {
  moves <- diff(log(prices))
  if (length(moves) < telling_rows) {
    return(0)
  }
  size <- stats::median(abs(moves)) / sqrt(days)
  reversals <- mean(moves[-1] * moves[-length(moves)] < 0)
  if (size > 0.15 || all(size > 0.06, reversals > 0.58, length(moves) > 200)) size else 0
}
