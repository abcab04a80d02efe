#' h-day volatility through time, three ways
#'
#' Runs a GARCH model over data, and sets the square-root rule's h-day volatility beside two that
#' follow from the model. Scaling carries every swing of daily volatility into the longer horizon.
#' The other two damp the swings, because volatility reverts to its mean within the horizon.
#'
#' Each row's values use only the returns before that row:
#'
#' * `scaled` is that day's volatility times the square root of the horizon.
#' * `forecast` is the model's standard deviation of the h-day return that starts on that day.
#' * `drost_nijman` is the volatility of the non-overlapping h-day return that contains that day,
#'   from earlier such returns alone and the parameters of [aggregate_garch()]. These returns are
#'   counted from the first row, where it starts at its long-run level. It is `NA`, with a warning,
#'   for a model that [aggregate_garch()] refuses.
#'
#' @inheritParams aggregate_garch
#' @param ... Passed to [market_data()] along with `data`.
#' @param data Prices or returns, in any form that [market_data()] takes. By default, the data that
#'   `model` was fitted to.
#' @return A tibble of `model`, `horizon`, `time`, `scaled`, `drost_nijman` and `forecast`, with a
#'   row per horizon and return, or per period for a model with a longer `period`. Volatilities are
#'   decimal standard deviations of the h-day log return. Without dates, `time` counts the rows.
#'   Several assets add the column `asset`.
#' @seealso `vignette("garch")`
#' @examples
#' volatility <- horizon_volatility(fit_garch(example_data()), horizon = c(10, 90))
#' volatility
#' autoplot(volatility)
#' @export
horizon_volatility <- function(model, horizon = 10, ..., data = NULL) {
  call <- current_env()
  horizon <- unique(check_numbers(horizon, min = 1, max = longest_daily_horizon, whole = TRUE))
  models <- as_model_list(model, call)
  by_asset <- any(vapply(models, is_panel, NA))
  if (is.null(data)) {
    check_dots(...)
  } else {
    period <- model_period(models_in(models[[1]], call)[[1]])
    data <- fit_data(data, ..., bare = "returns", .period = period, call = call)
  }
  question <- function(one) {
    steps <- garch_steps(one, horizon, call)
    path <- garch_variance_path(one, data, by_asset, call)
    check_memory(12 * length(path$time) * length(horizon), "Ask for fewer horizons.", call)
    list(
      horizon = rep(horizon, each = length(path$time)),
      time = rep(path$time, length(horizon)),
      scaled = sqrt(c(outer(path$variance, steps))),
      drost_nijman = sqrt(aggregated_variances(one, path$shock, steps)),
      forecast = sqrt(forecast_variances(one, path$variance, steps))
    )
  }
  tryCatch(
    ask_models(model, question, "horizon_volatility", call = call),
    vctrs_error_incompatible_type = function(condition) {
      abort_risk(
        c("Only some of the models have dated rows.", i = "Give them the same {.arg data}."),
        class = "data", call = call
      )
    }
  )
}

#' @export
print.horizonrisk_horizon_volatility <- function(x, ..., n = NULL) {
  formats <- rlang::rep_named(c("scaled", "drost_nijman", "forecast"), list(format_percent))
  print_result(x, "Volatility over the horizon in trading days", formats, n)
}
