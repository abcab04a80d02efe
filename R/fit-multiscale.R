#' Fit the recommended model: multiscale volatility with the asset's own shocks
#'
#' Tomorrow's volatility is a fixed blend of four moving averages of past moves, with half-lives of
#' 2, 10, 50 and 250 days. The blend is the same for all assets, because one asset's history says
#' too little about its long memory. Future days reuse the asset's own past shocks, so they have its
#' skew and its tails. Only two numbers are estimated, and the fit cannot fail to converge.
#'
#' `level` is the mean size of a day's move. `leverage` says how much more a fall raises volatility
#' than a rise does. It is kept between -1.6 and 1.6, and stock indices often reach 1.6.
#' `vignette("methods")` has the equations, and `vignette("backtesting")` the record out of sample,
#' with the cases where the model does not win.
#'
#' @section What it answers:
#' One day ahead the answer is read from the sorted shocks, with no error. Later days are simulated
#' until the error is within `tolerance`, with the same digits on every call.
#'
#' * [return_density()] is a kernel estimate: see its help.
#' * [variance_moments()] and [variance_density()] come from up to 131,072 fixed paths. The tails
#'   of variance are heavy, so its `sd` over many months is rough.
#' * [impulse_response()] is the effect of a unit rise in today's move on later days' expected
#'   moves, and [persistence()] the daily rate at which the last of it fades. Both follow from the
#'   blend alone.
#' * `with_state(variance = )` puts all four averages at the level that gives that variance
#'   tomorrow.
#' * There is no [logLik()], and `level` has no standard error. For how sure a figure is, use
#'   `horizon_risk(level = )`.
#'
#' No simulated day is worse, for its volatility, than the sample's worst. You get a warning if
#' fewer than two of the sample's days lie in the tail asked for. [with_crashes()] adds crashes that
#' the sample lacks.
#'
#' @param data At least 125 days of prices or returns, in any form that [market_data()] takes, with
#'   highs and lows or realized variance if you have them. A bare vector is returns.
#' @param ... Passed to [market_data()], such as `units = "percent"`.
#' @param input What measures a day's move beside its return: realized variance (`"rv"`), the true
#'   range from the high and the low (`"range"`), or nothing (`"close"`). `"auto"` takes the first
#'   of these that is known on 80% of the last 250 days, and says which. A day without the measure
#'   counts by its return alone.
#' @param block The mean length of the runs of past days that a path draws. With 1, days are
#'   independent. Use 20 or more where one day's return carries over to the next, as it does in
#'   smoothed fund prices. A warning says when that is so.
#' @inheritParams fit_garch
#' @return A model, or a panel of them if `data` has several assets.
#' @references Corsi, F. (2009). A simple approximate long-memory model of realized volatility.
#'   *Journal of Financial Econometrics* 7, 174-196.
#'
#'   Bollerslev, T., Hood, B., Huss, J. and Pedersen, L. H. (2018). Risk everywhere: modeling and
#'   managing volatility. *Review of Financial Studies* 31, 2729-2773.
#' @examples
#' fit <- fit_multiscale(example_data())
#' fit
#' horizon_risk(fit, horizon = c(1, 10, 252), alpha = 0.01)
#' horizon_risk(fit, horizon = 10, alpha = 0.01, side = "short", measure = "within")
#' @export
fit_multiscale <- function(data, ..., input = c("auto", "rv", "range", "close"), block = 1,
                           drift = 0) {
  call <- current_env()
  check_supplied(data)
  input <- check_choice(input, c("auto", "rv", "range", "close"))
  block <- check_number(block, min = 1, max = longest_daily_horizon)
  drift <- check_fit_drift(drift)
  data <- fit_data(data, ..., bare = "returns", call = call)
  fit_each_asset(data, function(one) {
    check_multiscale_sample(one$ret, call)
    model <- estimate_multiscale(one, choose_input(one, input, call), block, drift)
    if (input == "auto") announce_input(model$parameters$input)
    if (block == 1) warn_if_smoothed(model$parameters$z)
    model
  })
}

fewest_multiscale_days <- 125

check_multiscale_sample <- function(returns, call) {
  # The first of 125 prices has no return.
  days <- sum(!is.na(returns)) + is.na(returns[[1]])
  if (days < fewest_multiscale_days) {
    abort_data(
      c(
        "{.arg data} is too short: it has {days} day{?s}, and the multiscale model needs at least
         {fewest_multiscale_days}.",
        i = "Use a longer history, or that of a similar asset."
      ),
      "short", call
    )
  }
  if (!isTRUE(stats::sd(returns, na.rm = TRUE) > 1e-9 * max(abs(returns), 1e-15, na.rm = TRUE))) {
    abort_data(
      c(
        "The returns in {.arg data} are constant, so there is no volatility to model.",
        i = "Check that the right column was read."
      ),
      "constant", call
    )
  }
}

choose_input <- function(data, input, call) {
  known <- which(!is.na(data$ret))
  measured <- function(input) !is.na(day_measures(data, input)[known])
  is_current <- function(input) mean(utils::tail(measured(input), 250)) >= 0.8
  if (input == "auto") {
    return(Find(is_current, c("rv", "range")) %||% "close")
  }
  if (input == "close" || is_current(input)) {
    return(input)
  }
  if (sum(measured(input)) < 20) {
    abort_data(
      c(
        "{.code input = \"{input}\"} needs {multiscale_inputs[[input]]}, which {.arg data} has
         on {count_of(sum(measured(input)), 'day')}.",
        i = if (input == "rv") "Name its column as {.arg rv}.",
        i = if (input == "range") "Name their columns as {.arg high} and {.arg low}.",
        i = "Or use {.code input = \"auto\"}."
      ),
      "columns", call
    )
  }
  warn_risk(
    c(
      "Over a fifth of the last 250 days lack {multiscale_inputs[[input]]}, and count by their
       returns alone.",
      i = "{.code input = \"auto\"} picks what the recent days have."
    ),
    class = "missing"
  )
  input
}

announce_input <- function(input) {
  text <- switch(input,
    rv = "Measured volatility from realized variance.",
    range = "Measured volatility from each day's high and low.",
    close = "Measured volatility from closes alone, for want of recent highs and lows."
  )
  # Even inform_plainly() would take longer than the estimation.
  class <- condition_class("message", c(paste0("input_", input), "input"))
  message(rlang::message_cnd(class, message = paste0(text, "\n")))
}

estimate_multiscale <- function(data, input, block, drift) {
  known <- !is.na(data$ret)
  returns <- data$ret[known]
  centre <- mean(returns)
  shocks <- returns - centre
  measures <- day_measures(data, input)[known]
  ratio <- sum(abs(shocks[!is.na(measures)])) / sum(measures, na.rm = TRUE)
  moves <- day_moves(shocks, measures, ratio)
  blend <- multiscale_blend(input)
  found <- cpp_multiscale_estimate(blend, shocks, moves)
  parameters <- list(
    input = input, blend = blend, level = found$level, leverage = found$leverage, block = block,
    drift = if (is.character(drift)) centre else drift, centre = centre, ratio = ratio
  )
  days <- length(shocks)
  track <- cpp_multiscale_filter(parameters, shocks, moves, days)
  scales <- track$scales[seq_len(days)]
  z <- shocks / scales
  v <- moves / scales
  parameters$z <- (z - mean(z)) / mean(v)
  parameters$v <- v / mean(v)

  by_row <- function(values) replace(rep(NA_real_, length(known)), known, values)
  terms <- c("level", "leverage")
  fit <- new_fit(
    data,
    vcov = matrix(c(NA, NA, NA, found$leverage_variance), 2, dimnames = list(terms, terms)),
    log_lik = NA_real_, nobs = days, fitted = by_row(centre), residuals = by_row(shocks),
    volatility = by_row(scales * shock_size(parameters)), sample_drift = is.character(drift)
  )
  state <- list(averages = track$averages, scale = track$scales[[days + 1]])
  new_model("multiscale", "multiscale", parameters, state, fit)
}

# The same fit to other data, with no checks and no messages.
refit_multiscale <- function(model, data) {
  parameters <- model$parameters
  drift <- if (model$fit$sample_drift) "sample" else parameters$drift
  estimate_multiscale(data, parameters$input, parameters$block, drift)
}

# Lo and MacKinlay's variance ratio over ten days. It must be both large and beyond chance.
warn_if_smoothed <- function(z) {
  days <- length(z)
  span <- 10
  ratio <- mean(diff(c(0, cumsum(z)), span)^2) / (span * mean(z^2))
  std_error <- sqrt(2 * (2 * span - 1) * (span - 1) / (3 * span * days))
  if (ratio > max(1.5, 1 + 3 * std_error)) {
    warn_risk(
      c(
        "The returns are positively autocorrelated, as those of smoothed or stale prices are.",
        x = "Ten-day moves are {round(100 * (sqrt(ratio) - 1))}% larger than independent days would
             give, so the risk beyond one day is understated.",
        i = "Fit with {.code block = 20} or more, which draws past days in runs."
      ),
      class = "autocorrelation"
    )
  }
}
