#' Move the start of a model's forecasts
#'
#' A model from parameters starts at its long-run level, and a fit starts from the last day of its
#' data. `with_state()` keeps the parameters and moves that start: to a calm or a stressed market,
#' or to the end of newer data. Give exactly one of `variance`, `quantile` and `data`.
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
#' @param data Data to filter with the model's parameters, as [market_data()] takes it. Forecasts
#'   start after its last day. Assets are matched by name. For a daily GARCH or realized-variance
#'   fit with dates, the days since the fit are enough: they are joined to its sample. Otherwise
#'   give the whole history. A warning says if it is too short for the model's memory.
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
#' @export
with_state <- function(model, ..., variance = NULL, quantile = NULL, data = NULL) {
  call <- current_env()
  models <- models_in(model, call)
  if (sum(!is.null(variance), !is.null(quantile), !is.null(data)) != 1) {
    abort_risk(
      "Give exactly one of {.arg variance}, {.arg quantile} and {.arg data}, by name.",
      class = "argument"
    )
  }
  if (!is.null(data)) {
    data <- fit_data(
      data, ...,
      bare = bare_input(models[[1]]), need = "any", .period = model_period(models[[1]]), call = call
    )
    return(state_by_asset(model, data, call))
  }
  if (!is.null(variance)) {
    variance <- check_state_variance(..., variance = variance, model = models[[1]], call = call)
    return(update_models(model, function(one) state_from_variance(one, variance, call), call))
  }
  check_dots(...)
  quantile <- check_number(quantile, min = 0, max = 1)
  update_models(model, function(one) state_from_quantile(one, quantile, call), call)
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

state_from_quantile <- function(model, quantile, call) {
  variances <- sample_variances(model, call)
  if (length(variances) == 0) abort_unfitted("sample to take a quantile of", call)
  state_from_variance(model, stats::quantile(variances, quantile, names = FALSE), call)
}
