# Where a portfolio's forecasts start. The parameters and the past days that paths draw are the
# fit's. Only the volatilities and the correlations move.
#
# with_state() and state_from_data() go through the whole history, since a gap is known for a
# holiday or a suspension only once it ends. To visit many origins, line the returns up once, as
# aligned_returns() does, and give advance_portfolio() the rows from each origin to the next.

# `ret` holds the log returns of the days after the model's start, with none missing, and has a
# column named for each asset. `as_of` is the last of those days.
advance_portfolio <- function(model, ret, as_of = no_date) {
  parameters <- model$parameters
  ret <- ret[, parameters$assets, drop = FALSE]
  stopifnot(!anyNA(ret))
  days <- filter_portfolio(parameters, ret, model$state$averages)
  model$state <- portfolio_state(parameters, days$averages, model$state$recent, days$z)
  record_move(model, list(by = "data", as_of = as_of))
}

less_by_column <- function(x, values) x - rep(values, each = nrow(x))

# Each day's `scales` and standardised returns `z`, and the `averages` after the last.
filter_portfolio <- function(parameters, ret, averages = NULL) {
  averages <- averages %||% outer(rep(1, length(multiscale_half_lives)), parameters$level)
  shocks <- less_by_column(ret, parameters$centre)
  track <- cpp_portfolio_filter(parameters, averages, shocks)
  c(track, list(z = shocks / track$scales))
}

# The same with the missing z filled in, in an order that does not depend on the assets' own.
standardize_days <- function(parameters, ret) {
  days <- filter_portfolio(parameters, ret)
  if (anyNA(ret)) {
    turn <- order(colSums(is.na(ret)), parameters$assets, method = "radix")
    days$z[, turn] <- cpp_portfolio_fill(days$z[, turn, drop = FALSE])
  }
  days
}

# `recent` is the mean of z z' before the days `z`.
portfolio_state <- function(parameters, averages, recent, z) {
  c(list(averages = averages), cpp_portfolio_colour(parameters, recent, z))
}

fewest_shared_days <- 20

# An asset's missing days are filled from those that it shares with another.
check_overlap <- function(ret, call) {
  if (nrow(ret) == 0) {
    abort_data("{.arg data} has no returns. Give at least two days of prices.", "short", call)
  }
  known <- !is.na(ret)
  shared <- colSums(known[rowSums(known) >= min(ncol(ret), 2), , drop = FALSE])
  few <- shared[shared < fewest_shared_days & colSums(!known) > 0]
  if (length(few) > 0) {
    abort_data(
      c(
        "Too few returns fall on the same days as another asset's for
         {name_some(sprintf('%s (%d)', names(few), few))}. Each needs {fewest_shared_days}.",
        i = "Lengthen the history with that of a similar asset, or hold that asset in its place."
      ),
      "short", call
    )
  }
}

portfolio_returns <- function(model, assets, call) {
  modelled <- model$parameters$assets
  check_known_assets(modelled, names(assets), "model", call, where = "the data")
  returns <- book_returns(assets[modelled], model$parameters$calendar, call)
  check_overlap(returns$ret, call)
  returns
}

# The start after the first `days` rows of `ret`.
state_from_returns <- function(model, ret, days = nrow(ret)) {
  parameters <- model$parameters
  seen <- ret[seq_len(days), , drop = FALSE]
  averages <- filter_portfolio(parameters, seen)$averages
  unlisted <- colSums(!is.na(seen)) == 0
  if (any(unlisted)) {
    relative <- averages[, !unlisted, drop = FALSE] %*% (1 / parameters$level[!unlisted])
    averages[, unlisted] <- outer(drop(relative) / sum(!unlisted), parameters$level[unlisted])
    inform_risk(
      "{name_some(parameters$assets[unlisted])} had no prices by then, so the other assets stand in
       for how volatile the market was.",
      class = "history"
    )
  }
  z <- standardize_days(parameters, ret)$z[seq_len(days), , drop = FALSE]
  model$state <- portfolio_state(parameters, averages, parameters$long_run, z)
  model
}

# `data` is the whole history of the assets, as market data.
#' @export
state_from_data.horizonrisk_portfolio <- function(model, data, call) {
  assets <- name_lone_asset(split_assets(data), model)
  state_from_returns(model, portfolio_returns(model, assets, call)$ret)
}

name_lone_asset <- function(assets, model) {
  own <- names(model$fit$assets)
  if (is.null(names(assets))) names(assets) <- if (length(own) == 1) own else "one unnamed asset"
  assets
}

# Each asset's rows up to the last that the model has been given, whatever date it now starts from.
latest_assets <- function(model) recorded_move(model)[["assets"]] %||% model$fit$assets

#' @export
move_state.horizonrisk_portfolio <- function(model, ..., .by, .to, .call) {
  check_model(model, call = .call)
  if (.by == "data") {
    return(move_portfolio_to_data(model, .to, data_options(list(...), .call), .call))
  }
  if (.by != "date") {
    abort_risk(
      c(
        "A portfolio has no single variance, so it cannot be moved by {.arg {(.by)}}.",
        i = "For a calm or a stressed market, give the {.arg date} of one."
      ),
      class = "unsupported", call = .call
    )
  }
  check_dots(..., call = .call)
  move_portfolio_to_date(model, check_state_date(.to, .call), .call)
}

# One asset, as the functions that join new rows to old ones expect a model to be.
asset_history <- function(asset, model) {
  one <- new_model("multiscale", asset, NULL, fit = list(data = model$fit$assets[[asset]]))
  one$moved <- list(data = recorded_move(model)[["assets"]][[asset]])
  one
}

move_portfolio_to_date <- function(model, date, call) {
  assets <- latest_assets(model)
  if (isTRUE(date <= last_date(model$fit$data))) assets <- model$fit$assets
  returns <- portfolio_returns(model, assets, call)
  rows <- vctrs::data_frame(time = returns$time)
  check_date_seen(date, list(new_model("multiscale", "", NULL, fit = list(data = rows))), call)
  days <- sum(returns$time <= date)
  moved <- list(by = "date", as_of = returns$time[[days]])
  moved$assets <- recorded_move(model)[["assets"]]
  record_move(state_from_returns(model, returns$ret, days), moved)
}

move_portfolio_to_data <- function(model, data, options, call) {
  modelled <- model$parameters$assets
  histories <- lapply(rlang::set_names(modelled), asset_history, model)
  sample <- function(asset) {
    own <- if (is.null(asset)) histories else histories[intersect(asset, names(histories))]
    if (length(own) > 0) settled_data(own)
  }
  new <- name_lone_asset(book_assets(data, options, call, sample), model)
  if (!any(modelled %in% names(new))) {
    check_known_assets(modelled, names(new), "model", call, where = "the data")
  }
  assets <- model$fit$assets
  warn_moving_cash(assets[!names(assets) %in% modelled], new)
  assets[modelled] <- join_assets(histories, new[intersect(modelled, names(new))], options, call)
  returns <- portfolio_returns(model, assets, call)
  as_of <- last_date(list(time = returns$time))
  report_new_days(model, assets, returns)
  model <- state_from_returns(model, returns$ret)
  model$positions <- revalue_quantities(model$positions, assets, call)
  record_move(model, list(by = "data", as_of = as_of, assets = assets))
}

# An asset without `new` rows keeps those that it had, up to the others' last day.
join_assets <- function(histories, new, options, call) {
  check_book_rows(new, call)
  outcomes <- Map(function(one, rows) {
    attempt(whole_history(one, rows, options$outliers %||% "warn", call))
  }, histories[names(new)], new)
  joined <- lapply(outcomes, `[[`, "value")
  for (asset in names(joined)[lengths(joined) == 0]) {
    whole_history(histories[[asset]], new[[asset]], "keep", call)
  }
  relay_notes(lapply(outcomes, `[[`, "notes"))
  end <- max(vapply(joined, last_date, 0))
  for (asset in setdiff(names(histories), names(new))) {
    rows <- history_seen(histories[[asset]])
    joined[[asset]] <- if (has_dates(rows) && !is.na(end)) rows[rows$time <= end, ] else rows
  }
  joined[names(histories)]
}

report_new_days <- function(model, assets, returns) {
  warn_assets_behind(assets[model$parameters$assets], returns)
  warn_dead_assets(returns$notes)
  if (nrow(returns$ret) < min(max(multiscale_half_lives), model$fit$nobs)) {
    warn_risk(
      c(
        "{.arg data} has {count_of(nrow(returns$ret), 'day')}, and a start rests on about 250.",
        i = "The days before are taken to be ordinary. Give the whole history."
      ),
      class = "short"
    )
  }
}

warn_moving_cash <- function(cash, new) {
  has_moved <- function(asset) {
    rate <- mean(cash[[asset]]$ret, na.rm = TRUE)
    rows <- new[[asset]]
    repriced <- rate == 0 & rows[["price"]] != last_prices(cash[asset])
    any(abs(rows[["ret"]] - rate) > 1e-9, repriced, na.rm = TRUE)
  }
  moving <- Filter(has_moved, intersect(names(cash), names(new)))
  if (length(moving) > 0) {
    warn_risk(
      "The price of {name_some(moving)} has moved, but still counts as cash. Fit the book again.",
      class = "cash"
    )
  }
}

revalue_quantities <- function(positions, assets, call) {
  if (is.null(positions$quantity)) {
    return(positions)
  }
  values <- rlang::set_names(positions$quantity, positions$asset)
  given <- list(kind = "quantity", values = values, group = positions$group, arg = "weights")
  suppressMessages(value_positions(given, last_prices(assets), call))
}
