#' Historical simulation, scaled by the square root of time
#'
#' The common practice that other models should beat. The one-day VaR is a quantile of past
#' returns, and the log return over `h` days is taken to be `sqrt(h)` times that over one.
#'
#' Quantiles are those of [stats::quantile()]'s default, and ES is the mean loss at or beyond VaR.
#' No forecast goes beyond the worst day in the sample, so there is a warning under `1 / alpha`
#' days. Because it is the log return that scales, the `ratio` of [horizon_risk()] is 1 for
#' `loss = "log"` and under 1 for the simple loss.
#'
#' Given new data, by [with_state()] or between the refits of a backtest, the model takes the
#' latest returns, at most as many as it was fitted on. Its density is a kernel estimate, and
#' `simulate()` draws days independently from the sample.
#'
#' @param data Anything that [market_data()] takes. A bare vector means returns.
#' @param ... Passed to [market_data()], such as `units`.
#' @return A model, or a panel of them if `data` has several assets.
#' @examples
#' fit <- fit_historical(example_data())
#' horizon_risk(fit, horizon = c(1, 10), alpha = 0.01)
#' @export
fit_historical <- function(data, ...) {
  call <- current_env()
  data <- fit_data(data, ..., bare = "returns", call = call)
  fit_each_asset(data, function(one) {
    returns <- historical_sample(one, Inf, call)
    days <- length(returns)
    centre <- mean(returns)
    spread <- stats::sd(returns)
    # The standard errors of a sample's mean and standard deviation, by the delta method.
    influence <- cbind(mean = returns - centre, sd = (returns - centre)^2 / (2 * spread))
    fit <- new_fit(
      one,
      vcov = stats::cov(influence) / days, log_lik = NA_real_, nobs = days,
      fitted = rep(centre, nrow(one)), residuals = one$ret - centre,
      volatility = rep(spread, nrow(one))
    )
    new_model("historical", "Historical", list(days = days), list(returns = returns), fit)
  })
}

fewest_historical_days <- 100

# The latest `days` returns, sorted.
historical_sample <- function(data, days, call) {
  returns <- data[["ret"]]
  returns <- returns[!is.na(returns)]
  if (length(returns) < fewest_historical_days) {
    abort_risk(
      "Historical simulation needs at least {fewest_historical_days} returns, and {.arg data} has
       {length(returns)}.",
      class = c("short", "data"), call = call
    )
  }
  returns <- sort.int(returns[max(length(returns) - days + 1, 1):length(returns)], method = "quick")
  if (returns[[1]] == returns[[length(returns)]]) {
    abort_risk(
      "The returns in {.arg data} are constant, so they say nothing about risk.",
      class = c("constant", "data"), call = call
    )
  }
  returns
}

sorted_quantile <- function(sorted, p) {
  place <- 1 + (length(sorted) - 1) * p
  below <- sorted[floor(place)]
  below + (place - floor(place)) * (sorted[ceiling(place)] - below)
}

#' @export
model_title.horizonrisk_historical <- function(model) {
  "Historical simulation, scaled by the square root of time"
}

#' @export
model_coef.horizonrisk_historical <- function(model, units) {
  slope <- c(mean = 1, sd = 1) * if (units == "percent") 100 else 1
  returns <- model$state$returns
  list(value = slope * c(mean(returns), stats::sd(returns)), slope = slope)
}

#' @export
model_details.horizonrisk_historical <- function(model) {
  returns <- model$state$returns
  c(
    Sample = count_of(length(returns), "return"),
    Worst = paste("a log return of", percent_labels(signif(returns[[1]], 3)))
  )
}

#' @export
state_from_data.horizonrisk_historical <- function(model, data, call) {
  model$state$returns <- historical_sample(data, model$parameters$days, call)
  model
}

#' @export
law_tail.horizonrisk_historical <- function(model, horizon, p, tolerance) {
  historical_tail(model$state$returns, horizon, p)
}

historical_tail <- function(sorted, horizon, p) {
  quantile <- sorted_quantile(sorted, p)
  in_tail <- findInterval(quantile, sorted)
  root <- sqrt(horizon)
  es_simple <- vapply(in_tail, function(count) {
    -.colMeans(expm1(tcrossprod(sorted[seq_len(count)], root)), count, length(root))
  }, root)
  list(
    quantile = tcrossprod(root, quantile),
    es_log = tcrossprod(root, -cumsum(sorted)[in_tail] / in_tail),
    es_simple = matrix(es_simple, length(horizon)),
    error = matrix(0, length(horizon), length(p))
  )
}

# Sorts once, and takes each origin's days from that order.
#' @export
law_tail_from.horizonrisk_historical <- function(model, data, origins, horizon, p, tolerance) {
  known <- !is.na(data$ret)
  returns <- data$ret[known]
  day <- order(returns)
  sorted <- returns[day]
  stack_tails(lapply(cumsum(known)[origins], function(last) {
    historical_tail(sorted[day <= last & day > last - model$parameters$days], horizon, p)
  }))
}

#' @export
law_short_tail.horizonrisk_historical <- function(model, horizon, alpha, loss, tolerance) {
  reversed <- -rev(model$state$returns)
  tail <- historical_tail(reversed, horizon, alpha)
  rise <- -tail$quantile
  es <- tail$es_log
  if (loss == "simple") {
    in_tail <- findInterval(sorted_quantile(reversed, alpha), reversed)
    es[] <- mapply(function(count, root, most) {
      mean(expm1(pmin(-root * reversed[seq_len(count)], most)))
    }, in_tail[col(es)], sqrt(horizon)[row(es)], rise + log(most_price_multiple))
  }
  list(var = as_short_loss(rise, loss), es = es, error = tail$error)
}

#' @export
path_process.horizonrisk_historical <- function(model, days, call) {
  abort_risk(
    c(
      "Historical simulation has no losses along the way: no paths agree with its square-root
       rule.",
      i = "Use {.fn fit_multiscale}, which also draws on the asset's own past days."
    ),
    class = "unsupported", call = call
  )
}

#' @export
warn_beyond_sample.horizonrisk_historical <- function(model, alpha) {
  days <- length(model$state$returns)
  if ((days + 1) * min(alpha) < 1) {
    warn_risk(
      c(
        "A sample of {days} returns cannot show a loss as rare as {.arg alpha} = {min(alpha)}.",
        i = "VaR and ES stop at the worst day, and so are too low. Use more data or another model."
      ),
      class = "short"
    )
  }
}

#' @export
law_evaluator.horizonrisk_historical <- function(model, horizon, refinement) {
  daily <- model$state$returns
  days <- length(daily)
  kernel <- stats::density(daily, n = 4096, cut = 6)
  kernel$y <- kernel$y / sum(kernel$y) / diff(kernel$x[1:2])
  daily_density <- stats::approxfun(kernel$x, kernel$y, yleft = 0, yright = 0)
  function(horizon, at) {
    returns <- sqrt(horizon) * daily
    below <- findInterval(at, returns)
    # The inverse of sorted_quantile().
    left <- pmin(pmax(below, 1), days - 1)
    cdf <- (left - 1 + (at - returns[left]) / (returns[left + 1] - returns[left])) / (days - 1)
    cdf[below == 0] <- 0
    cdf[below == days] <- 1
    sum_below <- function(values) c(0, cumsum(values))[below + 1]
    list(
      cdf = cdf, survival = 1 - cdf,
      density = daily_density(at / sqrt(horizon)) / sqrt(horizon),
      excess_log = ifelse(below == 0, 0, below * at - sum_below(returns)) / days,
      excess_simple = ifelse(below == 0, 0, below - exp(-at) * sum_below(exp(returns))) / days,
      error = numeric(length(at))
    )
  }
}

#' @export
draw_paths.horizonrisk_historical <- function(model, days, paths, call) {
  returns <- model$state$returns
  list(
    ret = matrix(sample(returns, days * paths, replace = TRUE), days),
    variance = matrix(stats::var(returns), days, paths)
  )
}

#' @export
draw_totals.horizonrisk_historical <- function(model, horizon, paths, call) {
  outer(sorted_quantile(model$state$returns, stats::runif(paths)), sqrt(horizon))
}
