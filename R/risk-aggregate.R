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
    obstacle <- aggregation_obstacle(one$parameters)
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
    c(list(horizon = horizon), drost_nijman(one$parameters, steps))
  }
  rows <- as.list(ask_models(model, question, "aggregate_garch"))
  new_result(if (rlang::is_bare_list(model)) rows else rows[-1], "aggregate_garch")
}

# The horizons in steps of the model, which must be GARCH.
garch_steps <- function(model, horizon, call) {
  if (!inherits(model, "horizonrisk_garch")) {
    abort_risk(
      c(
        "{.arg model} must be a GARCH model, from {.fn garch_model} or {.fn fit_garch}.",
        i = "It is: {model_title(model)}."
      ),
      class = "unsupported", call = call
    )
  }
  period <- model_period(model)
  if (any(horizon %% period != 0)) {
    abort_argument(
      sprintf("multiples of the model's period of %d days", period),
      horizon[horizon %% period != 0][[1]], "horizon", call
    )
  }
  horizon / period
}

# Why the formulas do not apply, or NULL.
aggregation_obstacle <- function(parameters) {
  growth <- garch_growth(parameters)
  square_growth <- growth$variance + growth$mean^2
  if (parameters$gamma != 0) {
    "the model is asymmetric, as its gamma is not 0"
  } else if (parameters$df <= 4) {
    "the fourth moment of returns is infinite, as df is not above 4"
  } else if (square_growth >= 1 || is.na(garch_long_run_variance(parameters))) {
    sprintf(
      "the fourth moment of returns is infinite, as %s is %.4f and not below 1",
      "(alpha + beta)^2 + (the innovations' kurtosis - 1) alpha^2", max(square_growth, 1)
    )
  }
}

# `a` and `b` are the paper's. Its quadratic is rearranged so that nothing cancels, whether the
# persistence to the power h is near 1 or near 0.
drost_nijman <- function(parameters, h) {
  if (!is.null(parameters$innovations)) {
    warn_risk(
      "The Drost-Nijman formulas are approximate here: they leave out the innovations' skewness.",
      class = "approximate"
    )
  }
  alpha <- parameters$alpha
  beta <- parameters$beta
  persistence <- alpha + beta
  reversion <- 1 - persistence
  square_reversion <- reversion * (1 + persistence)
  remaining <- persistence^h
  faded <- -expm1(h * log(persistence))

  shock_kurtosis <- sum(innovation_moments(parameters)$fourth)
  kurtosis <- shock_kurtosis / (1 - (shock_kurtosis - 1) * alpha^2 / square_reversion)
  noise <- square_reversion + alpha^2
  link <- alpha * (1 - beta * persistence)
  overlap <- pmax(h * reversion - faded, 0) * link
  a <- h * (1 - beta)^2 +
    (2 * h * (h - 1) * reversion^2 * noise / (kurtosis - 1) + 4 * overlap) / square_reversion
  b <- link * faded * (1 + remaining) / square_reversion

  root <- faded * sqrt(a * (a * (1 + remaining)^2 - 4 * b))
  beta_h <- 2 * (a * remaining - b) / (a * (1 + remaining^2) - 2 * b + root)
  list(
    omega = h * parameters$omega * faded / reversion,
    alpha = ifelse(h == 1, alpha, b * (1 - beta_h)^2 / (a * (1 - beta_h * remaining))),
    beta = ifelse(h == 1, beta, beta_h),
    kurtosis = 3 + (kurtosis - 3) / h + 6 * (kurtosis - 1) * overlap / ((h * reversion)^2 * noise)
  )
}

#' @export
print.horizonrisk_aggregate_garch <- function(x, ..., n = NULL) {
  heading <- "GARCH model of h-day returns, with omega shown in percent squared"
  formats <- rlang::rep_named(c("alpha", "beta"), list(function(x) format_fixed(x, 4)))
  print_result(x, heading, c(formats, omega = format_percent_squared, kurtosis = format_fixed), n)
}
