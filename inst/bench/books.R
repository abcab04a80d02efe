# Rscript inst/bench/books.R FOLDER
# Scores portfolios' 1% VaR out of sample, and saves books.csv beside this script. The folder has
# weights.csv (book, asset, weight) and prices.csv*, and those books are pooled. Each stocks*.csv*
# is one more book, in equal weights. The benchmark is the normal VaR of an exponential average
# (0.94) of the portfolio's squared returns, times the square root of the horizon.

library(horizonrisk)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]))
source(file.path(here, "scores.R"))

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1 || !file.exists(file.path(folder, "weights.csv"))) {
  stop("Usage: books.R FOLDER, where FOLDER has weights.csv and prices.csv", call. = FALSE)
}
options(warn = 1)
horizon <- c(1, 10, 21, 63)
fitters <- list(portfolio = fit_portfolio, multiscale = fit_multiscale)

read_prices <- function(file) suppressMessages(read_market_data(file))

# A matrix of prices on the days that all the assets have, with the dates as row names.
common_prices <- function(data, assets) {
  data <- data[data$asset %in% assets & !is.na(data$price), ]
  prices <- tapply(data$price, list(format(data$time), data$asset), identity)[, assets]
  prices[stats::complete.cases(prices), ]
}

# The one-day VaR after each day, named by date.
benchmark_var <- function(prices, weights) {
  returns <- drop(expm1(diff(log(prices))) %*% weights)
  variance <- stats::filter(0.06 * returns^2, 0.94, "recursive", init = mean(returns[1:250]^2))
  stats::setNames(stats::qnorm(1 - scored_alpha) * sqrt(as.vector(variance)), names(returns))
}

forecasts <- function(name, data, weights) {
  message(name)
  prices <- common_prices(data, names(weights))
  daily <- benchmark_var(prices, weights)
  table <- data.frame(
    date = as.Date(rownames(prices)), asset = rep(colnames(prices), each = nrow(prices)),
    price = as.vector(prices)
  )
  do.call(rbind, Map(function(model, fit) {
    backtest <- suppressMessages(scored_backtest(table, fit, horizon, weights = weights))
    data.frame(
      model = model, series = name, horizon = backtest$horizon, loss = backtest$loss,
      var = backtest$var,
      benchmark = unname(daily[format(backtest$origin)]) * sqrt(backtest$horizon)
    )
  }, names(fitters), fitters))
}

score_books <- function(name, rows) {
  benchmark <- rows[rows$model == rows$model[[1]], ]
  benchmark[c("model", "var")] <- list("benchmark", benchmark$benchmark)
  rows <- rbind(rows, benchmark)
  cases <- split(rows, list(rows$horizon, factor(rows$model, unique(rows$model))))
  scores <- do.call(rbind, lapply(cases, function(case) {
    cbind(books = name, case[1, c("model", "horizon")], pooled_score(case))
  }))
  scores$benchmark_rate <- NULL
  print(scores, row.names = FALSE)
}

positions <- utils::read.csv(file.path(folder, "weights.csv"), colClasses = c(asset = "character"))
data <- read_prices(list.files(folder, "^prices[.]csv", full.names = TRUE)[[1]])
books <- split(stats::setNames(positions$weight, positions$asset), positions$book)
pooled <- score_books("pooled", do.call(rbind, Map(forecasts, names(books), list(data), books)))

large <- lapply(list.files(folder, "^stocks.*[.]csv"), function(file) {
  data <- read_prices(file.path(folder, file))
  assets <- unique(data$asset)
  name <- sub("[.]csv.*", "", file)
  weights <- stats::setNames(rep(1 / length(assets), length(assets)), assets)
  score_books(name, forecasts(name, data, weights))
})
scores <- do.call(rbind, c(list(pooled), large))
utils::write.csv(scores, file.path(here, "books.csv"), row.names = FALSE, quote = FALSE)
