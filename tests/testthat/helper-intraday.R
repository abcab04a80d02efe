new_york <- "America/New_York"
cash_session <- c("09:30", "16:00")

random_walk <- function(size, sd = 5e-4) 100 * exp(cumsum(stats::rnorm(size, sd = sd)))

# A price at each of `seconds` after the clock shows `open` on each of `days`.
prices_on <- function(days, seconds = 60 * 0:390, open = "09:30", tz = new_york) {
  time <- rep(as.POSIXct(paste(days, open), tz = tz), each = length(seconds)) + seconds
  data.frame(time = time, price = random_walk(length(time)))
}

# The bars between neighbouring prices of each day, stamped at their start.
bars_between <- function(prices) {
  from <- which(diff(as.double(prices$time)) < 3600)
  data.frame(time = prices$time[from], open = prices$price[from], close = prices$price[from + 1])
}

# One session's measures by the definition, with no thought for speed.
measures_by_definition <- function(time, price, origin, every) {
  time <- as.double(time)
  grid <- seq(as.double(origin) - every, max(time), by = every)
  points <- unique(c(min(time), grid[grid > min(time)], max(time)))
  returns <- diff(log(vapply(points, function(point) price[max(which(time <= point))], 0)))
  c(
    price = price[length(price)], rv = sum(returns^2),
    bipower = pi / 2 * sum(abs(returns[-1] * returns[-length(returns)])), n = length(returns)
  )
}

# A portfolio's value by keeping the books: shares and cash, traded after the rows `trade_after`.
value_by_bookkeeping <- function(prices, weights, trade_after) {
  value <- rep(100, nrow(prices))
  for (row in seq_len(nrow(prices))) {
    if (row > 1) value[row] <- cash + sum(shares * prices[row, ])
    if (row == 1 || trade_after[row]) {
      shares <- value[row] * weights / prices[row, ]
      cash <- value[row] * (1 - sum(weights))
    }
  }
  value
}
