#' The power of time that VaR grows with
#'
#' Regresses log VaR on log horizon. The square-root rule says that the slope is 0.5.
#'
#' The slope depends on the `loss`. A simple loss cannot pass 100%, so it bends down at long
#' horizons whatever the model: over a year that takes about 0.05 off an equity index's exponent.
#' To see the effect of volatility alone, use `loss = "log"` in [horizon_risk()].
#'
#' The standard errors are those of least squares. They say how straight the line is, not how well
#' the model's parameters are known.
#'
#' @param risk A result of [horizon_risk()] with two or more horizons, or any data frame with
#'   `horizon` and `var`. A VaR that is infinite or not positive is left out with a warning.
#'
#' @return A tibble with a row for each model, asset and `alpha`, and a method for
#'   [autoplot()][autoplot.horizonrisk_return_density]. [Stacked results][stacking] that differ in
#'   their date, unit, side or measure get a row each. VaR is close to
#'   `exp(intercept) * horizon^exponent`, in the units of `risk`. `intercept_se` and `exponent_se`
#'   are `NA` with only two horizons. `stability_index` is `1 / exponent`: the `index` under which
#'   [scale_risk()] would grow at this rate.
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' scaling_law(horizon_risk(model, horizon = 1:252))
#' scaling_law(horizon_risk(model, horizon = 1:252, loss = "log"))
#' @export
scaling_law <- function(risk) {
  call <- current_env()
  check_result(risk, c("horizon", "var"))
  check_numbers(risk$horizon, above = 0, arg = "risk$horizon")
  keys <- intersect(c("model", "asset", "alpha"), names(risk))
  parts <- c("loss", "value", "money", "holding", "side", "measure")
  dated <- !all(is.na(risk[["as_of"]]))
  context <- intersect(c(if (dated) "as_of", meaning_columns(parts)), names(risk))
  check_meaning_kept(risk, parts, call)
  keys <- c(keys, context)
  groups <- vctrs::vec_group_loc(vctrs::new_data_frame(as.list(risk)[keys], n = nrow(risk)))
  usable <- is.finite(risk$var) & risk$var > 0
  lines <- lapply(groups$loc, function(rows) {
    rows <- rows[usable[rows]]
    fit_power_law(risk$horizon[rows], risk$var[rows])
  })
  lines <- vctrs::vec_rbind(!!!lines)
  check_power_laws(lines$exponent, usable, call)
  columns <- c(groups$key[setdiff(keys, context)], lines, groups$key[context])
  meaning <- attributes(risk)[intersect(parts, names(attributes(risk)))]
  rlang::exec(new_result, columns, "scaling_law", !!!meaning)
}

fit_power_law <- function(horizon, var) {
  estimate <- std_error <- c(NA_real_, NA_real_)
  if (length(unique(horizon)) > 1) {
    line <- stats::lm.fit(cbind(1, log(horizon)), log(var))
    estimate <- unname(line$coefficients)
    if (line$df.residual > 0 && line$rank == 2) {
      std_error <- sqrt(diag(chol2inv(qr.R(line$qr))) * sum(line$residuals^2) / line$df.residual)
    }
  }
  c(
    intercept = estimate[[1]], exponent = estimate[[2]],
    intercept_se = std_error[[1]], exponent_se = std_error[[2]], stability_index = 1 / estimate[[2]]
  )
}

check_power_laws <- function(exponent, usable, call) {
  if (all(is.na(exponent))) {
    abort_risk(
      c(
        "{.arg risk} needs a positive, finite VaR at two or more horizons.",
        i = "Try {.code horizon_risk(model, horizon = 1:252)}."
      ),
      class = "argument", call = call
    )
  }
  if (!all(usable) || anyNA(exponent)) {
    warn_risk(
      c(
        "The scaling law does not cover all of {.arg risk}.",
        i = if (!all(usable)) "Left out {sum(!usable)} row{?s} without a positive, finite VaR.",
        i = if (anyNA(exponent)) "It is {.code NA} where fewer than two horizons remain."
      ),
      class = "scaling"
    )
  }
}

#' Scale VaR by a power of time
#'
#' `scale_risk()` is the rule of thumb `var * horizon^(1 / index)`: the square-root rule when
#' `index` is 2. `tail_index()` is Hill's estimate of the index from the largest daily losses.
#'
#' If returns are independent and the chance of a loss beyond `x` falls like `x^-index`, the rule
#' holds far out in the tail. It ignores today's volatility, which [horizon_risk()] does not.
#'
#' Hill's estimate from the `k` largest losses has a standard error of `index / sqrt(k)` if days
#' are independent, and more when volatility clusters. It also moves with `share`, so try several.
#'
#' @param var One-day VaR, as positive losses in any unit.
#' @param horizon Horizons in days.
#' @param index The stability or tail index. Each of `var`, `horizon` and `index` is one number or
#'   as long as the longest.
#' @param data Returns or prices, as [market_data()] takes them. A bare vector is returns.
#' @param ... Passed to [market_data()].
#' @param share The share of days that make up the tail. At least the 10 largest losses are used.
#'
#' @return `scale_risk()` gives a numeric vector in the unit of `var`. `tail_index()` gives a
#'   number, or a named vector for several assets.
#' @references Hill, B. M. (1975). A simple general approach to inference about the tail of a
#'   distribution. *Annals of Statistics*, 3, 1163-1174.
#' @examples
#' scale_risk(0.02, horizon = c(10, 252))
#' index <- tail_index(example_data())
#' scale_risk(0.02, horizon = c(10, 252), index = index)
#' @export
scale_risk <- function(var, horizon, index = 2) {
  var <- check_numbers(var, min = 0, infinite = TRUE)
  horizon <- check_numbers(horizon, above = 0)
  index <- check_numbers(index, above = 0)
  sizes <- lengths(list(var, horizon, index))
  if (!all(sizes %in% c(1, max(sizes)))) {
    abort_risk(
      "{.arg var}, {.arg horizon} and {.arg index} must have one length or length 1, not {sizes}.",
      class = "argument"
    )
  }
  growth <- horizon^(1 / index)
  if (any(growth == 0 | growth == Inf)) {
    abort_risk("{.arg index} is too small: the scaled VaR is out of range.", class = "argument")
  }
  var * growth
}

#' @rdname scale_risk
#' @export
tail_index <- function(data, ..., share = 0.025) {
  call <- current_env()
  check_supplied(data)
  share <- check_number(share, above = 0, below = 0.5)
  data <- fit_data(data, ..., bare = "returns", call = call)
  estimates <- fit_each_asset(data, function(one) hill_index(one$ret, share, call))
  if (is_panel(estimates)) unlist(estimates$models) else estimates
}

hill_index <- function(ret, share, call) {
  losses <- sort(-ret, decreasing = TRUE)
  count <- max(10, floor(share * length(losses)))
  threshold <- losses[count + 1]
  if (length(losses) < 100 || threshold <= 0 || losses[[1]] == threshold) {
    abort_risk(
      c(
        "{.arg data} has too few distinct losses for a tail index.",
        i = "It needs 100 returns and {count + 1} losses that are not all equal. It has
             {length(losses)} and {sum(losses > 0)}."
      ),
      class = c("short", "data"), call = call
    )
  }
  1 / mean(log(losses[seq_len(count)] / threshold))
}
