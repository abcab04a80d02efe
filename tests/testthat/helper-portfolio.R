# Prices on weekdays whose daily returns are normal, with one correlation between all the assets.
made_up_prices <- function(assets = 3, days = 600, correlation = 0.4, volatility = 0.01, seed = 1) {
  ret <- withr::with_seed(seed, {
    own <- matrix(stats::rnorm(assets * days), days)
    sqrt(correlation) * stats::rnorm(days) + sqrt(1 - correlation) * own
  })
  prices <- 100 * exp(apply(ret * rep(volatility, each = days), 2, cumsum))
  colnames(prices) <- c("A", "B", "C", "D", paste0("S", seq_len(assets) + 4))[seq_len(assets)]
  dates <- as.Date("2015-01-05") + 0:(2 * days)
  data.frame(date = dates[!is_weekend(dates)][seq_len(days)], prices)
}

quiet_book <- function(...) quietly(fit_portfolio(...))

european_book <- function(...) {
  quiet_book(EuStockMarkets, amounts = c(DAX = 5e6, SMI = 3e6, FTSE = -2e6), ...)
}

# Independent days at each asset's own level of volatility, whatever has happened.
without_clustering <- function(model) {
  model$parameters$blend[c("base", "weights")] <- list(1, numeric(4))
  model
}

# The covariance of tomorrow's log returns.
next_covariance <- function(model) {
  scales <- next_scales(model$parameters, model$state$averages)
  crossprod(model$state$z) / nrow(model$state$z) * outer(scales, scales)
}

shared_prices <- local({
  prices <- NULL
  function() {
    path <- shared_file("data", "books", "prices.csv.gz")
    prices <<- prices %||% utils::read.csv(path, colClasses = c(close = "numeric"))
    prices
  }
})

# One of the shared books: its `weights`, and its `prices` on the days that all its assets have.
shared_book <- function(name) {
  weights <- read_shared("data", "books", "weights.csv")
  weights <- weights[weights$book == name, c("asset", "weight")]
  prices <- shared_prices()
  prices <- prices[prices$asset %in% weights$asset, ]
  complete <- names(which(table(prices$date) == nrow(weights)))
  list(weights = weights, prices = prices[prices$date %in% complete, ])
}

risk_figures <- function(model, horizon = c(1, 10), alpha = 0.025, ...) {
  unlist(horizon_risk(model, horizon, alpha, ...)[c("var", "es")], use.names = FALSE)
}
