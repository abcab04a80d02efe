#' The drift at which the square-root rule is right
#'
#' Crashes make the square-root rule understate VaR, and a positive drift makes it overstate VaR.
#' The critical drift is where the two cancel, for the log loss. With a lower drift the rule
#' understates the risk over `horizon` days.
#'
#' With `recovery = 0` this is equation 9 of Danielsson and Zigrand (2005), and it is `Inf` from the
#' horizon where ruin is as likely as `alpha`. Other crashes work too. The model's own drift plays
#' no part. At one day, where the rule is right for any drift, the result is the limit from nearby
#' horizons.
#'
#' @param model A [jump_model()] or [fit_jump()], a panel of fits, or a named list of these.
#' @param horizon Horizons in trading days, each at least 1.
#' @param alpha Tail probabilities.
#' @return A tibble of `horizon`, `alpha` and `drift`, which is annual and decimal. A list of models
#'   adds a `model` column, and a panel an `asset` column. [autoplot()] draws it.
#' @inherit jump_model references
#' @export
#' @examples
#' model <- jump_model(sigma = 0.1584, intensity = 1 / 25, recovery = 0)
#' critical_drift(model, horizon = 10, alpha = 0.01)
#' autoplot(critical_drift(model, horizon = 1:60, alpha = c(0.01, 0.05)))
critical_drift <- function(model, horizon = c(5, 10, 21, 63), alpha = 0.01) {
  call <- current_env()
  horizon <- unique(check_numbers(horizon, min = 1))
  alpha <- unique(check_alpha(alpha))
  check_memory(16 * length(horizon) * length(alpha), "Ask for fewer horizons or alphas.")
  question <- function(one) critical_drift_rows(one, horizon, alpha, call)
  drifts <- ask_models(model, question, "critical_drift")
  if (rlang::is_bare_list(model)) drifts else new_result(as.list(drifts)[-1], "critical_drift")
}

# Drift takes drift * h off the log VaR, so the rule holds where
# VaR(h) - drift * h = sqrt(h) * (VaR(1) - drift), both VaRs being those without drift.
critical_drift_rows <- function(model, horizon, alpha, call) {
  if (!inherits(model, "horizonrisk_jump")) {
    abort_risk(
      c(
        "{.arg model} must be a jump diffusion, from {.fn jump_model} or {.fn fit_jump}.",
        i = "It is: {model_title(model)}."
      ),
      class = "unsupported", call = call
    )
  }
  days <- pmax(check_horizon(model, horizon, call), 1 + 1e-7)
  model <- without_jump_drift(model)
  find_tail <- function(horizon, p) law_tail(model, horizon, p, tolerance = 1e-12)
  var <- -tail_in_order(find_tail, c(1, days), alpha, "quantile", call)$quantile
  if (any(is.infinite(var[1, ]))) {
    abort_risk(
      c(
        "The one-day VaR is infinite, so there is no square-root rule to compare with.",
        i = "Ruin within a day is as likely as {.arg alpha}. Lower {.arg intensity}."
      ),
      class = "argument", call = call
    )
  }
  daily <- (var[-1, , drop = FALSE] / sqrt(days) - rep(var[1, ], each = length(days))) /
    (sqrt(days) - 1)
  list(
    horizon = rep(horizon, length(alpha)), alpha = rep(alpha, each = length(horizon)),
    drift = as.vector(daily) * jump_days_per_year(model)
  )
}
