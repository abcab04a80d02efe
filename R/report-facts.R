# The figures of the report. A part that cannot be computed is NULL, and `problems` says why.

report_facts <- function(data, brief, step, call) {
  problems <- character()
  try_part <- function(label, code) {
    outcome <- attempt(code)
    problems <<- c(problems, sprintf("%s: %s", label, note_texts(outcome)))
    outcome$value
  }
  record <- data_record(data)

  step("Fitting models")
  assets <- if (has_many_assets(data)) compare_assets(split_assets(data), brief, try_part)
  asset <- choose_focus(data, assets, brief$focus, call)
  if (!is.null(assets)) data <- split_assets(data)[[asset]]
  fitters <- report_fitters(data)
  models <- Map(function(label, fit) try_part(label, fit(data)), names(fitters), fitters)

  step("Computing risk at each horizon")
  days <- sorted_distinct(c(brief$horizons, round(seq(1, max(brief$horizons), length.out = 252))))
  risks <- lapply(rlang::set_names(names(models)[lengths(models) > 0]), function(label) {
    try_part(label, horizon_risk(models[label], days, brief$alpha))
  })
  risks <- risks[lengths(risks) > 0]
  if (length(risks) == 0) {
    abort_risk(c("No model suits {.arg data}.", x = "{problems[1]}"), class = "data", call = call)
  }
  label <- names(risks)[[1]]
  model <- models[[label]]
  facts <- list(
    data = data, record = record, asset = asset, assets = assets, label = label,
    curves = vctrs::vec_rbind(!!!lapply(unname(risks), plain_tibble)),
    risk = plain_tibble(risks[[1]])[match(brief$horizons, days), ],
    volatility = if (label %in% moving_models) try_part("Volatility", volatility_today(model)),
    crash = try_part("Crash scenario", crash_risk(model, brief))
  )
  facts$causes <- try_part("Square-root rule", ratio_causes(model, facts$risk, label))

  step("Backtesting")
  tested <- fitters[intersect(c(label, "Historical"), names(fitters))]
  facts$backtest <- try_part("Backtest", report_backtest(data, tested, brief))
  c(facts, list(problems = unique(problems)))
}

# The models whose volatility changes from day to day.
moving_models <- c("HAR", "Fractional", "AR", "GARCH")

# The fitting functions that one asset's data supports, with fit_auto()'s choice first.
report_fitters <- function(data) {
  choice <- choose_model(data)
  garch <- function(data) fit_garch(data, asymmetric = TRUE, innovations = "empirical")
  c(
    if (choice != "garch") list(HAR = fit_har, Fractional = fit_fi, AR = fit_ar),
    if (choice != "har_alone") list(GARCH = garch, Historical = fit_historical, Jump = centred_jump)
  )
}

# The fitted jump diffusion with the drift that offsets its jumps, as the other models have none.
centred_jump <- function(data) {
  estimates <- as.list(coef(fit_jump(data, drift = "sample")))
  jump_model(
    estimates$sigma, estimates$intensity, estimates$recovery,
    jump_sd = estimates$jump_sd, drift = -estimates$intensity * log(estimates$recovery)
  )
}

# A row for each asset that can be fitted, the riskiest first.
compare_assets <- function(assets, brief, try_part) {
  rows <- Map(function(asset, data) {
    try_part(asset, {
      model <- fit_auto(data)
      risk <- horizon_risk(model, brief$horizon, brief$alpha)
      vctrs::data_frame(
        asset = asset, var = risk$var, es = risk$es, ratio = risk$ratio,
        volatility = volatility_today(model)$today, last_day = last_day(data)
      )
    })
  }, names(assets), assets)
  rows <- vctrs::vec_rbind(!!!unname(rows))
  if (nrow(rows) > 0) rows[order(-rows$var), ] else rows
}

choose_focus <- function(data, assets, focus, call) {
  known <- unique(as.character(data[["asset"]]))
  if (is.null(focus)) {
    return(if (length(known) > 0) c(assets[["asset"]], known)[[1]])
  }
  if (!focus %in% known) {
    expected <- if (length(known) > 0) paste("one of", name_some(known)) else "`NULL` for one asset"
    abort_argument(expected, focus, "focus", call)
  }
  focus
}

last_day <- function(data) if (has_dates(data)) long_date(max(data$time)) else NA_character_

# In English, whatever the locale.
long_date <- function(date) {
  parts <- as.POSIXlt(date)
  paste(parts$mday, month.name[parts$mon + 1], parts$year + 1900)
}

days_per_report_year <- 252

# Annual volatility: the forecast for tomorrow, and that for each past day.
volatility_today <- function(model) {
  rows <- augment(model)
  history <- vctrs::data_frame(
    time = if (has_dates(rows)) rows$time else seq_len(nrow(rows)),
    volatility = sqrt(days_per_report_year) * rows$.volatility
  )
  history <- history[!is.na(history$volatility), ]
  today <- sqrt(days_per_report_year * variance_moments(model, 1)$mean)
  list(
    today = today, history = history, median = stats::median(history$volatility),
    rank = mean(history$volatility < today)
  )
}

# Splits `ratio` into three factors whose product it is: the expected change in volatility, the
# change in the distribution's shape, and the step from log to simple losses.
ratio_causes <- function(model, risk, label) {
  log_var <- -log1p(-risk$var)
  log_ratio <- log_var / (sqrt(risk$horizon) * log_var[[1]])
  volatility <- rep(1, nrow(risk))
  if (label %in% moving_models) {
    variance <- variance_moments(model, risk$horizon)$mean
    volatility <- sqrt(variance / (risk$horizon * variance[[1]]))
  }
  vctrs::data_frame(
    volatility = volatility, shape = log_ratio / volatility, compounding = risk$ratio / log_ratio
  )
}

crash_risk <- function(model, brief) {
  crashing <- with_crashes(
    model, brief$intensity, brief$recovery,
    days_per_year = days_per_report_year
  )
  plain_tibble(horizon_risk(crashing, brief$horizons, brief$alpha))
}

# NULL without enough returns. It covers the last 20 years at most, and at most a month ahead:
# longer losses overlap so much that there is little to test.
report_backtest <- function(data, fitters, brief) {
  days <- sum(!is.na(data[["ret"]]))
  if (days < 3 * days_per_report_year) {
    return(NULL)
  }
  window <- if (days >= 1500) 1000 else 500
  recent <- vctrs::vec_slice(data, utils::tail(seq_len(nrow(data)), 20 * days_per_report_year))
  horizon <- unique(c(1, min(brief$horizon, 21)))
  forecasts <- backtest_risk(
    recent, fitters, horizon, brief$alpha,
    window = window, refit_every = 63
  )
  list(forecasts = forecasts, scores = plain_tibble(summary(forecasts)), window = window)
}
