# The figures that the report adds for a portfolio. Losses are shares of its capital.

report_book_data <- function(.data, ..., .brief, .call) {
  held <- held_names(.brief$weights, .brief$amounts, .call)
  if (rlang::is_string(.data)) {
    history_data(read_held_prices(.data, held, ..., call = .call), .held = held, call = .call)
  } else {
    history_data(.data, ..., .held = held, call = .call)
  }
}

# Whether a warning from when `data` was read lists all its assets, none of which the book holds.
is_about_others <- function(text, data, book) {
  if (is.null(book) || !is_market_data(data)) {
    return(FALSE)
  }
  padded <- function(x) paste0(" ", gsub("[^[:alnum:]]+", " ", x), " ")
  is_named <- function(asset) grepl(gsub(" +", " ", padded(asset)), padded(text), fixed = TRUE)
  named <- Filter(is_named, unique(data[["asset"]]))
  length(named) > 0 && !any(named %in% names(book$weights)) && !grepl("others|more|first", text)
}

book_subject <- function(data, brief, log, call) {
  if (!is.null(brief$focus)) abort_argument("`NULL` for a portfolio", brief$focus, "focus", call)
  book <- need_part(log, data_label, {
    # The fit keeps days that this shared history lacks, and gives its own account of the calendar.
    suppressMessages(
      book_history(data, brief$weights, brief$amounts, call),
      classes = "horizonrisk_message_calendar"
    )
  })
  check_value_wanted(brief$value_given, book$money, call)
  series <- history_series(book)
  fitters <- list(Portfolio = fit_portfolio)
  if (!-Inf %in% series$ret && !ends_early(last_date(series), book)) {
    others <- report_fitters(series)
    fitters <- c(fitters, others[names(others) != "Jump"])
  }
  fitters <- lead_with(brief$model, fitters)
  list(data = series, record = data_record(data), fitters = fitters, book = book)
}

# Whether a forecast from this date has missed over a week of some asset's prices.
ends_early <- function(date, book) {
  has_dates(book$data) && isTRUE(date < max(book$data$time) - 7)
}

book_facts <- function(facts, brief, log) {
  # A model of the portfolio's one series cannot tell the positions apart.
  label <- if (is_portfolio(facts$model)) facts$label else "Portfolio"
  model <- facts$models[[label]]
  risk <- facts$curves[facts$curves$model == label & facts$curves$horizon == brief$horizon, ]
  volatility <- try_part(log, "Volatility", {
    series <- check_series_solvent(facts$data, NULL)
    volatility_today(facts$models$Multiscale %||% fit_multiscale(series), brief$year)
  })
  # With the cash, so that the positions add up to the book.
  shares <- facts$book$shares[facts$book$shares != 0]
  split_by <- function(by) {
    if (!is.null(model)) {
      try_part(log, "Contributions", split_risk(with_positions(model, shares), risk, brief, by))
    }
  }
  groups <- facts$book$groups[names(shares)]
  groups[is.na(groups) | groups == ""] <- "No group"
  list(
    split_label = label, split_total = risk, contributions = split_by(NULL),
    group_contributions = if (varies(groups[names(facts$book$weights)])) split_by(groups),
    volatility = if (!ends_early(last_date(facts$data), facts$book)) volatility,
    worst = try_part(log, "Worst periods", {
      worst <- book_worst_periods(facts$book, brief$horizon, 5, NULL)
      replace(plain_tibble(worst), "loss", list(worst$loss / facts$book$capital))
    }),
    stress = if (!is.null(volatility)) {
      try_part(log, "Stressed day", stressed_risk(facts, volatility, brief))
    }
  )
}

# The largest first. Their paths are not those of the `total`, so they are scaled to add up to it.
split_risk <- function(model, total, brief, by) {
  rows <- plain_tibble(risk_contributions(model, brief$horizon, brief$alpha, by = by))
  add_up_to <- function(parts, whole) if (sum(parts) == 0) parts else parts * whole / sum(parts)
  rows$var_contribution <- add_up_to(rows$var_contribution, total$var)
  rows$es_contribution <- add_up_to(rows$es_contribution, total$es)
  rows[order(-rows$es_contribution), ]
}

# The `risk` from the close of the `day` after which the portfolio's volatility was highest.
stressed_risk <- function(facts, volatility, brief) {
  # Each row's volatility was forecast at the close before it.
  history <- volatility$history
  closes <- facts$data$time[!is.na(facts$data$ret)]
  day <- closes[[which.max(c(history$volatility[-1], volatility$today))]]
  model <- if (is.object(day)) {
    with_state(facts$model, date = day)
  } else {
    seen <- if (is_portfolio(facts$model)) facts$book$data else facts$data
    state_from_data(facts$model, vctrs::vec_slice(seen, asset_days(seen) <= day), call = NULL)
  }
  risk <- horizon_risk(model, brief$horizons, brief$alpha)
  list(day = day, risk = plain_tibble(risk))
}

# A test of the 1% VaR needs about 300 forecasts. Each costs in proportion to the number of assets,
# so a very large book has fewer.
book_backtest_plan <- function(book, days, year) {
  span <- min(days - 500, 10 * year)
  forecasts <- min(max(16000 / length(book$weights), 100), 600)
  list(span = 10 * year, refit_every = year, step = ceiling(span / forecasts))
}
