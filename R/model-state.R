#' Move the start of a model's forecasts
#'
#' A model from parameters starts at its long-run level, and a fit starts from the last day of its
#' data. `with_state()` keeps the parameters and moves that start: to a calm or a stressed market,
#' to the end of newer data, or back to a day of the sample. Give exactly one of `variance`,
#' `quantile`, `data` and `date`.
#'
#' @section Daily updates:
#' A model keeps the days that it has seen, and new rows are joined to them. Days given one at a
#' time, in chunks, with an overlap or as the whole history lead to the same start. New rows are
#' read in the units, columns and time zone of the fit's data, unless `...` says otherwise. That
#' holds too for fewer than 20 rows that [read_market_data()] or [market_data()] has already read.
#'
#' * A first new price is measured from the last one seen. A move the size of a split is kept, with
#'   a warning. After a real split, give adjusted prices that repeat two or more days already seen.
#' * A row for a day already seen replaces it. A trading day that is left out gives a warning.
#' * Rows without dates are placed by the values that they repeat, and otherwise follow the last day
#'   seen. So a single undated row is always a new day.
#' * Rows of another asset, rows that contradict the days seen, and rows that start over a year
#'   later are a history of their own. A warning says if it is too short for the model's memory.
#' * An asset of a panel that has no new rows keeps its start and its date, with a warning. If its
#'   start has no date it is left out.
#' * A GARCH fit with a `period` that release 0.1.0 saved holds only the sums over its periods.
#'   Its start is exact a whole number of periods after its sample, and approximate in between.
#'
#' @param model A model, or a fit to several assets.
#' @param ... With `data`, passed to [market_data()]. With `variance`, `units = "percent"` says
#'   that it is in percent squared.
#' @param variance A decimal variance: 1e-4 is a daily volatility of 1%. For GARCH, one number:
#'   tomorrow's conditional variance. For the models of realized variance, past daily values,
#'   oldest first. One number then stands for 1,000 days at that level, and days before those
#'   given sit at the model's `mu`.
#' @param quantile A probability that picks such a level from a fit's own sample: 0.95 is a market
#'   more volatile than on 95% of its days.
#' @param data The days since the model's last, or the whole history, as [market_data()] takes
#'   them. Forecasts start after the last row. Assets are matched by name.
#' @param date A day of a fit's sample, as a `Date` or as text such as `"2008-10-10"`. Forecasts
#'   start after that day, or after the last trading day before it. The parameters are still those
#'   of the whole sample, so use [backtest_risk()] for what could have been known at the time.
#'
#' @return The model with its new start. A fit keeps its estimates, residuals and sample.
#' @examples
#' fit <- fit_har(example_data())
#' states <- list(
#'   calm = with_state(fit, quantile = 0.1),
#'   stressed = with_state(fit, quantile = 0.95),
#'   "2% a day" = with_state(fit, variance = 0.02^2)
#' )
#' horizon_risk(states, horizon = c(1, 21, 252), alpha = 0.01)
#'
#' # As it stood in the week that Lehman Brothers failed.
#' horizon_risk(with_state(fit, date = "2008-09-19"), horizon = 10, alpha = 0.01)
#'
#' # Each morning, give yesterday's row.
#' days <- example_data()
#' fit <- fit_garch(head(days, -1))
#' fit <- with_state(fit, data = tail(days, 1))
#' @export
with_state <- function(model, ..., variance = NULL, quantile = NULL, data = NULL, date = NULL) {
  call <- current_env()
  check_supplied(model)
  start <- list(variance = variance, quantile = quantile, data = data, date = date)
  start <- start[!vapply(start, is.null, NA)]
  if (length(start) != 1) {
    abort_risk(
      "Give exactly one of {.arg variance}, {.arg quantile}, {.arg data} and {.arg date}, by name.",
      class = "argument"
    )
  }
  move_state(model, ..., .by = names(start), .to = start[[1]], .call = call)
}

# `.by` names the argument of with_state() that was given, and `.to` is its unchecked value. A
# method ends with record_move().
move_state <- function(model, ..., .by, .to, .call) UseMethod("move_state")

#' @export
move_state.default <- function(model, ..., .by, .to, .call) {
  first <- models_in(model, .call)[[1]]
  if (.by == "data") {
    return(move_to_data(model, .to, ..., call = .call))
  }
  if (.by == "variance") {
    variance <- check_state_variance(..., variance = .to, model = first, call = .call)
    return(update_models(model, function(one) move_to_level(one, variance, .by, .call), .call))
  }
  check_dots(..., call = .call)
  if (.by == "date") {
    date <- check_state_date(.to, .call)
    check_date_seen(date, models_in(model, .call), .call)
    return(update_models(model, function(one) move_to_date(one, date, .call), .call))
  }
  quantile <- check_number(.to, min = 0, max = 1, arg = "quantile", call = .call)
  update_models(model, call = .call, function(one) {
    move_to_level(one, sample_level(one, quantile, .call), .by, .call)
  })
}

move_to_level <- function(model, variance, by, call) {
  moved <- list(by = by, as_of = no_date, variance = variance)
  moved$data <- recorded_move(model)[["data"]]
  record_move(state_from_variance(model, variance, call), moved)
}

move_to_history <- function(model, history, by, call) {
  moved <- list(by = by, as_of = last_date(history), data = history)
  record_move(state_from_data(model, history, call), moved)
}

update_models <- function(model, update, call) {
  if (is_panel(model)) update_panel(model, model$models, update, call) else update(model)
}

update_panel <- function(panel, inputs, update, call) {
  updated <- map_assets(inputs, update, call)
  panel$models <- updated$values
  panel$failures <- vctrs::vec_rbind(panel$failures, updated$failures)
  panel
}

check_state_variance <- function(..., units = "decimal", variance, model, call) {
  check_dots(..., call = call)
  units_given <- !missing(units)
  variance <- check_numbers(variance, above = 0, call = call)
  if (check_units(units, call = call) == "percent") {
    return(variance / 1e4)
  }
  volatility <- sqrt(stats::median(variance) / model_period(model))
  # A daily volatility given in place of its square lands above the lower limit.
  if (volatility > if (units_given) 0.25 else 0.09) {
    warn_risk(
      c(
        "This {.arg variance} is a daily volatility of {percent_labels(signif(volatility, 3))}.",
        i = "It is read as a decimal. For percent squared, add {.code units = \"percent\"}.",
        i = "If it is a volatility, square it."
      ),
      class = "units"
    )
  }
  variance
}

sample_level <- function(model, quantile, call) {
  variances <- sample_variances(model, call)
  if (length(variances) == 0) abort_unfitted("sample to take a quantile of", call)
  stats::quantile(variances, quantile, names = FALSE)
}
