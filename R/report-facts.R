# The figures of the report. A part that cannot be computed is NULL, and the log says why.

# A `subject` is what the page is about:
#   data      its one series, which for a portfolio is that of today's weights
#   record    how the data was read
#   fitters   the named fitting functions, the headline's first
#   asset, assets   among several assets taken alone, the one in focus and a table of them all
#   book      for a portfolio, the value of book_history()
report_facts <- function(subject, brief, log, step, call) {
  step("Computing risk at each horizon")
  # The curves bend most at the start.
  days <- round(seq(1, sqrt(max(brief$horizons)), length.out = 24)^2)
  days <- sorted_distinct(c(brief$horizons, days))
  solved <- solve_report_models(subject, days, brief, log, call)
  label <- names(solved)[[1]]
  model <- solved[[label]]$model
  risk <- solved[[label]]$risk[match(brief$horizons, days), ]
  facts <- c(subject, list(
    label = label, model = model, risk = risk, models = lapply(solved, `[[`, "model"),
    curves = vctrs::vec_rbind(!!!lapply(unname(solved), function(one) plain_tibble(one$risk))),
    along = if (!inherits(model, "horizonrisk_historical")) {
      try_part(log, label, losses_along(model, risk, brief))
    }
  ))
  more_facts <- if (is.null(subject$book)) series_facts else book_facts
  facts <- c(facts, more_facts(facts, brief, log))

  step("Backtesting")
  tested <- subject$fitters[intersect(c(label, "Historical"), names(subject$fitters))]
  facts$backtest <- try_part(log, "Backtest", report_backtest(subject, tested, brief))
  facts
}

# The `model` and `risk` of each fitter that works. The first is the headline's.
solve_report_models <- function(subject, days, brief, log, call) {
  solved <- list()
  for (label in names(subject$fitters)) {
    solve <- function() {
      model <- fit_subject(subject$fitters[[label]], subject)
      check_fitter_value(model, subject$book, call)
      risk <- horizon_risk(rlang::set_names(list(model), label), days, brief$alpha)
      list(model = model, risk = risk)
    }
    leads <- length(solved) == 0
    # No other model may stand in for one that was asked for, or for a portfolio's.
    needed <- leads && (!is.null(brief$model) || !is.null(subject$book))
    solved[[label]] <- if (needed) {
      need_part(log, label, solve())
    } else {
      try_part(log, label, solve(), doubt = leads)
    }
  }
  if (length(solved) == 0) {
    abort_data(c("No model suits {.arg data}.", x = "{logged_lines(log$notes)[1]}"), call = call)
  }
  solved
}

fit_subject <- function(fit, subject) {
  book <- subject$book
  if (takes_assets(fit, book)) {
    # A note on the sum of the weights would mislead where the user gave money, or listed the cash.
    as_given <- !book$money && sum(book$shares != 0) == length(book$weights)
    suppressMessages(
      fit(book$data, weights = book$weights),
      classes = if (as_given) character() else "horizonrisk_message_weights"
    )
  } else {
    fit(check_series_solvent(subject$data, NULL))
  }
}

series_subject <- function(data, brief, log, call) {
  record <- data_record(data)
  assets <- if (has_many_assets(data)) compare_assets(split_assets(data), brief, log)
  asset <- choose_focus(data, assets, brief$focus, call)
  if (!is.null(assets)) data <- split_assets(data)[[asset]]
  list(
    data = data, record = record, fitters = lead_with(brief$model, report_fitters(data)),
    asset = asset, assets = assets
  )
}

series_facts <- function(facts, brief, log) {
  model <- facts$model
  list(
    interval = try_part(log, "Estimation interval", estimation_interval(facts, brief)),
    volatility = if (has_moving_volatility(model)) {
      try_part(log, "Volatility", volatility_today(model, brief$year))
    },
    crash = try_part(log, "Crash scenario", crash_risk(model, brief)),
    causes = try_part(log, "Square-root rule", ratio_causes(model, facts$risk))
  )
}

has_moving_volatility <- function(model) {
  !inherits(model, c("horizonrisk_historical", "horizonrisk_jump"))
}

# The fitting functions that one series supports, the recommended one first.
report_fitters <- function(data) {
  choice <- choose_model(data)
  garch <- function(data) fit_garch(data, asymmetric = TRUE, innovations = "empirical")
  long_enough <- length(note_texts(attempt(check_multiscale_sample(data[["ret"]], NULL)))) == 0
  c(
    if (choice != "har_alone" && long_enough) list(Multiscale = fit_multiscale),
    if (choice != "garch") list(HAR = fit_har, Fractional = fit_fi, AR = fit_ar),
    if (choice != "har_alone") list(GARCH = garch, Historical = fit_historical, Jump = centred_jump)
  )
}

# Puts the user's fitting function first, under its usual name if it has one.
lead_with <- function(fit, fitters) {
  if (is.null(fit)) {
    return(fitters)
  }
  same <- vapply(fitters, identical, NA, fit)
  c(if (any(same)) fitters[same] else list(Chosen = fit), fitters[!same])
}

# The fitted jump diffusion with the drift that offsets its jumps, as the other models have none.
centred_jump <- function(data) {
  year <- data_days_per_year(data)
  estimates <- as.list(coef(fit_jump(data, drift = "sample", days_per_year = year)))
  jump_model(
    estimates$sigma, estimates$intensity, estimates$recovery,
    jump_sd = estimates$jump_sd, drift = -estimates$intensity * log(estimates$recovery),
    days_per_year = year
  )
}

# A row for each asset that can be fitted, the riskiest first.
compare_assets <- function(assets, brief, log) {
  rows <- Map(function(asset, data) {
    try_part(log, asset, {
      model <- (brief$model %||% report_fitters(data)[[1]])(data)
      risk <- horizon_risk(model, brief$horizon, brief$alpha)
      vctrs::data_frame(
        asset = asset, var = risk$var, es = risk$es, ratio = risk$ratio, as_of = risk$as_of,
        volatility = annual_volatility(model, data_days_per_year(data))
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

# The worst loss at any close and the largest drawdown. Their paths are not the headline's, and
# noise must not put them below it.
losses_along <- function(model, risk, brief) {
  # Valuing every position at every close is the dearest of a portfolio's questions, above all far
  # ahead, where a drawdown from a high peak has a long tail.
  far <- is_portfolio(model) & brief$horizons > max(brief$horizon, brief$year / 2)
  lapply(c(within = "within", drawdown = "drawdown"), function(measure) {
    ask <- function(days, aim) {
      horizon_risk(model, days, brief$alpha, measure = measure, tolerance = aim)
    }
    near <- ask(brief$horizons[!far], if (is_portfolio(model)) 0.01)
    along <- rbind(near, if (any(far)) ask(brief$horizons[far], 0.025))
    list(var = pmax(along$var, risk$var), es = pmax(along$es, risk$es))
  })
}

report_level <- 0.9

# At the headline horizon alone, as every resample is solved anew. NULL for a model with no sample.
estimation_interval <- function(facts, brief) {
  if (is.null(facts$model$fit)) {
    return(NULL)
  }
  risk <- horizon_risk(facts$model, brief$horizon, brief$alpha, level = report_level)
  if (!anyNA(risk[bound_columns])) plain_tibble(risk)[bound_columns]
}

# The forecast for tomorrow, as a figure for a year.
annual_volatility <- function(model, year) {
  if (has_moving_volatility(model)) sqrt(year * variance_moments(model, 1)$mean) else NA_real_
}

volatility_history <- function(model, year) {
  rows <- augment(model)
  history <- vctrs::data_frame(
    time = if (has_dates(rows)) rows$time else seq_len(nrow(rows)),
    volatility = sqrt(year) * rows$.volatility
  )
  history[!is.na(history$volatility), ]
}

volatility_today <- function(model, year) {
  history <- volatility_history(model, year)
  today <- annual_volatility(model, year)
  list(
    today = today, history = history, median = stats::median(history$volatility),
    rank = mean(history$volatility < today)
  )
}

# Splits `ratio` into three factors whose product it is: the expected change in volatility, the
# change in the distribution's shape, and the step from log to simple losses.
ratio_causes <- function(model, risk) {
  log_var <- -log1p(-risk$var)
  log_ratio <- log_var / (sqrt(risk$horizon) * log_var[[1]])
  volatility <- rep(1, nrow(risk))
  if (has_moving_volatility(model)) {
    variance <- variance_moments(model, risk$horizon)$mean
    volatility <- sqrt(variance / (risk$horizon * variance[[1]]))
  }
  vctrs::data_frame(
    volatility = volatility, shape = log_ratio / volatility, compounding = risk$ratio / log_ratio
  )
}

crash_risk <- function(model, brief) {
  crashing <- with_crashes(model, brief$intensity, brief$recovery, days_per_year = brief$year)
  plain_tibble(horizon_risk(crashing, brief$horizons, brief$alpha))
}

# NULL without three years of returns. Like the headline's, each fit sees all the earlier days. It
# looks at most a month ahead: longer losses overlap so much that there is little to test.
report_backtest <- function(subject, fitters, brief) {
  days <- sum(!is.na(subject$data[["ret"]]))
  year <- brief$year
  if (days < 3 * year) {
    return(NULL)
  }
  book <- subject$book
  plan <- if (is.null(book)) {
    list(span = 20 * year, refit_every = round(year / 4), step = 1)
  } else {
    book_backtest_plan(book, days, year)
  }
  forecasts <- backtest_risk(
    book$data %||% subject$data, fitters, unique(c(1, min(brief$horizon, round(year / 12)))),
    brief$alpha,
    window = max(if (days >= 1500) 1000 else 500, days - plan$span), expanding = TRUE,
    refit_every = plan$refit_every, step = plan$step, tolerance = 0.02, weights = book$weights
  )
  list(forecasts = forecasts, scores = plain_tibble(summary(forecasts)), plan = plan)
}
