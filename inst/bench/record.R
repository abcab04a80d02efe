# Rscript inst/bench/record.R FOLDER [MODEL...]
# Scores the 1% VaR out of sample on every file in a folder, against normal GARCH's one-day log VaR
# times the square root of the horizon. It saves the folder's rows in record.csv beside this script,
# for the backtesting vignette. A file called "stock-IBM.csv" is of the kind "stock".
# The models are multiscale (the default), short, closes, auto, har and historical.

library(horizonrisk)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]))
source(file.path(here, "scores.R"))

horizon <- c(1, 10, 21, 63, 252)
fitters <- list(
  multiscale = fit_multiscale, short = fit_multiscale,
  closes = function(data) fit_multiscale(data, input = "close"),
  auto = fit_auto, har = fit_har, historical = fit_historical
)
arguments <- commandArgs(trailingOnly = TRUE)
files <- list.files(arguments[1], full.names = TRUE)
models <- if (length(arguments) > 1) arguments[-1] else "multiscale"
if (length(files) == 0 || !all(models %in% names(fitters))) {
  stop("Usage: record.R FOLDER [", paste(names(fitters), collapse = "|"), "]...", call. = FALSE)
}

# Warnings about single windows are expected among thousands. Failed windows are left unscored.
silently <- function(code) suppressMessages(suppressWarnings(code))

# One entry for each asset of each file, with the benchmark's one-day log VaR at each origin.
read_series <- function(file) {
  data <- silently(read_market_data(file))
  assets <- if ("asset" %in% names(data)) split(data, data$asset) else list(data)
  lapply(assets[vapply(assets, nrow, 0) > 1000 + max(horizon)], function(data) {
    garch <- silently(scored_backtest(data, fit_garch, 1))
    list(
      name = paste(basename(file), data[["asset"]][1]), data = data,
      kind = if (grepl("-", basename(file))) sub("-.*", "", basename(file)) else "other",
      row = garch$row, daily = -log1p(-garch$var)
    )
  })
}

forecasts <- function(series, model) {
  side <- if (model == "short") "short" else "long"
  backtest <- silently(scored_backtest(series$data, fitters[[model]], horizon, side = side))
  daily <- series$daily[match(backtest$row, series$row)]
  scaled <- daily * sqrt(backtest$horizon)
  thirds <- stats::quantile(series$daily, 1:2 / 3, na.rm = TRUE)
  data.frame(
    series = series$name, kind = series$kind, horizon = backtest$horizon,
    start = c("calm", "middling", "stressed")[findInterval(daily, thirds) + 1],
    loss = backtest$loss, var = backtest$var,
    benchmark = if (side == "long") -expm1(-scaled) else expm1(scaled)
  )
}

score_groups <- function(rows) {
  groups <- c(list(all = rows), split(rows, rows$kind), split(rows, rows$start))
  do.call(rbind, Map(function(group, own) {
    scores <- do.call(rbind, lapply(split(own, own$horizon), pooled_score))
    cbind(group = group, horizon = sort(unique(own$horizon)), scores)
  }, names(groups), groups))
}

all_series <- unlist(lapply(files, read_series), recursive = FALSE)
saved <- file.path(here, "record.csv")
for (model in models) {
  rows <- do.call(rbind, lapply(all_series, forecasts, model))
  scores <- cbind(folder = basename(arguments[[1]]), model = model, score_groups(rows))
  print(scores[scores$group == "all", ], row.names = FALSE)
  record <- if (file.exists(saved)) utils::read.csv(saved)
  others <- record[record$folder != scores$folder[[1]] | record$model != model, ]
  utils::write.csv(rbind(others, scores), saved, row.names = FALSE, quote = FALSE)
}
