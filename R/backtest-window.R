# Cuts one asset's history into windows, and makes the forecasts of each.

# Enough to make a batch worth sending to a worker, and few enough to share one series out.
windows_per_batch <- 8

# A window is the `first` row that its fit sees and the `origins` that use that fit, which sees up
# to the first of them. A batch is some `windows` and their `data`, after `skipped` rows, and
# for a portfolio its `book`.
window_batches <- function(data, plan, book = NULL) {
  start <- first_return(data)
  last <- nrow(data) - min(plan$horizon)
  origins <- as.integer(seq(start + plan$window - 1, last, by = plan$step))
  fits <- unname(split(origins, (origins - origins[[1]]) %/% plan$refit_every))
  windows <- lapply(fits, function(own) {
    list(first = if (plan$expanding) start else own[[1]] - plan$window + 1, origins = own)
  })
  lapply(unname(split(windows, (seq_along(windows) - 1) %/% windows_per_batch)), function(own) {
    rows <- own[[1]]$first:max(own[[length(own)]]$origins)
    list(
      windows = own, data = vctrs::vec_slice(data, rows), skipped = rows[[1]] - 1,
      book = book_for_batch(book, max(rows))
    )
  })
}

# For each model, a list with the result of each window.
forecast_batch <- function(batch, models, plan) {
  lapply(models, function(fit) lapply(batch$windows, forecast_window, batch, fit, plan))
}

# The `origins`, the `notes` on what went wrong, and the four forecasts, each with alpha varying
# fastest, then horizon, then origin.
forecast_window <- function(window, batch, fit, plan) {
  data <- vctrs::vec_slice(batch$data, (window$first:max(window$origins)) - batch$skipped)
  origins <- as.integer(window$origins - window$first + 1)
  book <- batch$book
  outcome <- attempt({
    model <- if (takes_assets(fit, book)) {
      fit(assets_seen(book, window, plan), weights = book$weights)
    } else {
      fit(check_series_solvent(vctrs::vec_slice(data, seq_len(origins[[1]])), NULL))
    }
    warn_unused_state(check_fitter_value(model, book, NULL))
    forecast_risk(model, length(origins), plan, function(horizon, exposure) {
      if (is_portfolio(model)) {
        return(book_tail_from(model, book, window, horizon, exposure, plan))
      }
      check_series_solvent(data, NULL)
      loss_tail_from(model, data, origins, horizon, plan$alpha, exposure, plan$tolerance)
    })
  })
  missing <- rep(NA_real_, length(origins) * length(plan$horizon) * length(plan$alpha))
  c(
    outcome$value %||% list(var = missing, es = missing, var_sqrt = missing, es_sqrt = missing),
    list(
      origins = window$origins,
      notes = Filter(function(note) note$kind != "message", outcome$notes)
    )
  )
}

check_fitter_value <- function(model, book, call) {
  if (!is_model(model)) {
    abort_risk(
      "The fitting function must return a model, not {describe_value(model)}.",
      class = "argument", call = call
    )
  }
  if (is_portfolio(model) && (is.null(book) || model_book(model)$money)) {
    abort_risk(
      "A fitting function that returns a portfolio must take its positions from {.arg weights}.",
      class = "argument", call = call
    )
  }
  model
}

warn_unused_state <- function(model) {
  if (state_was_moved(model)) {
    warn_risk(
      "The start that the fitting function set with {.fn with_state} is not used: each forecast
       starts from the data up to its origin.",
      class = "state"
    )
  }
}

# `find_tails(horizon, exposure)` gives the losses from all `count` origins, like loss_tail_from().
forecast_risk <- function(model, count, plan, find_tails) {
  period <- model_period(model)
  horizon <- sort(union(period, check_horizon(model, plan$horizon, call = NULL)))
  tails <- find_tails(horizon, new_exposure(plan$side, loss = "simple"))
  check_solved(tails[c("var", "es")], horizon, call = NULL)
  if (any(tails$.judged_error > tails$.tolerance * (1 + 1e-9))) {
    warn_risk("The numerical error of a forecast is above {.arg tolerance}.", class = "tolerance")
  }

  offset <- rep((seq_len(count) - 1) * length(horizon), each = length(plan$horizon))
  wanted <- offset + match(plan$horizon, horizon)
  root <- sqrt(plan$horizon / period)
  flatten <- function(values) as.vector(t(values))
  list(
    var = flatten(tails$var[wanted, , drop = FALSE]),
    es = flatten(tails$es[wanted, , drop = FALSE]),
    var_sqrt = flatten(root * tails$var[offset + 1, , drop = FALSE]),
    es_sqrt = flatten(root * tails$es[offset + 1, , drop = FALSE])
  )
}
