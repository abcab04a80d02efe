#' The GARCH model of h-day returns
#'
#' If daily returns follow a GARCH(1,1) model, so do non-overlapping h-day returns, in the weak
#' sense that its variance equation is the best linear forecast of their square. This gives that
#' equation's parameters, and the kurtosis of h-day returns. As the horizon grows, `alpha` and
#' `beta` tend to 0 and the kurtosis to 3: aggregation wears volatility clustering away.
#'
#' The formulas need a symmetric model with a finite fourth moment, which for innovations of
#' kurtosis \eqn{k} means \eqn{k \alpha^2 + 2 \alpha \beta + \beta^2 < 1}. Anything else is an
#' error. Empirical innovations give a warning, as the formulas leave out their skewness.
#'
#' The h-day `beta` can be negative, and h-day innovations are not independent, so these are not
#' parameters for [garch_model()]. For h-day risk, ask the daily model with [horizon_risk()].
#'
#' @param model A model from [garch_model()] or [fit_garch()], or a named list of them.
#' @param horizon Horizons in trading days.
#' @return A tibble of `horizon`, `omega` (a decimal variance), `alpha`, `beta` and `kurtosis`. A
#'   list of models adds the column `model`, and several assets add `asset`.
#' @references Drost and Nijman (1993), "Temporal aggregation of GARCH processes", as given by
#'   Diebold, Hickman, Inoue and Schuermann (1997).
#' @seealso [horizon_volatility()] runs these parameters over data.
#' @examples
#' model <- garch_model(omega = 0.05, alpha = 0.1, beta = 0.85, units = "percent")
#' aggregate_garch(model, horizon = c(1, 10, 90))
#' autoplot(aggregate_garch(model, horizon = 1:120))
#' @export
aggregate_garch <- function(model, horizon = c(1, 5, 10, 21, 63, 126, 252)) {
  call <- current_env()
  horizon <- unique(check_numbers(horizon, min = 1, max = 1e12, whole = TRUE))
  question <- function(one) {
    steps <- garch_steps(one, horizon, call)
    obstacle <- aggregation_obstacle(one)
    if (!is.null(obstacle)) {
      abort_risk(
        c(
          "The Drost-Nijman formulas do not apply: {obstacle}.",
          i = "{.fn variance_moments} and {.fn horizon_risk} work for every GARCH model, and
               {.code fit_garch(period = )} fits longer returns directly."
        ),
        class = "unsupported", call = call
      )
    }
    c(list(horizon = horizon), drost_nijman(one, steps))
  }
  rows <- as.list(ask_models(model, question, "aggregate_garch"))
  new_result(if (rlang::is_bare_list(model)) rows else rows[-1], "aggregate_garch")
}

#' @export
print.horizonrisk_aggregate_garch <- function(x, ..., n = NULL) {
  heading <- "GARCH model of h-day returns, with omega shown in percent squared"
  formats <- rlang::rep_named(c("alpha", "beta"), list(function(x) format_fixed(x, 4)))
  print_result(x, heading, c(formats, omega = format_percent_squared, kurtosis = format_fixed), n)
}
