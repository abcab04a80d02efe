#' Fit a jump diffusion to daily returns
#'
#' Estimates the parameters of [jump_model()] by maximum likelihood, with standard errors from the
#' Hessian.
#'
#' # Rare crashes are better set by judgement
#'
#' Fifty years of data hold about two crashes of the kind that comes every 25 years, which says
#' little about their rate or size. On real returns the likelihood instead spends the jumps on
#' volatility clustering: it finds dozens of small ones a year. Such a fit describes the tails of
#' one day, and understates the risk of a crash. To allow for one, choose `intensity` and `recovery`
#' yourself, and give them to [jump_model()] or [with_crashes()].
#'
#' # What the fit guards against
#'
#' A mixture's likelihood has no upper bound: it spikes where `sigma` shrinks onto one return, or
#' onto repeated ones such as stale prices give. The search starts from several points, keeps
#' `sigma` above a tenth of the typical return and `intensity` below one jump a day, and rejects
#' a solution on the floor for `sigma`.
#'
#' A warning says when the data cannot identify the jumps: when a normal law does as well by the
#' Bayesian information criterion, when `intensity` reaches its limit, or when its standard error is
#' over half its size. Another warning says when jumps are upward on average, as `recovery` cannot
#' pass 1. Standard errors are `NA` for a parameter at its limit, and if the likelihood is flat.
#'
#' @param data Daily prices or returns: anything that [market_data()] takes. At least 100 returns.
#' @param ... Passed to [market_data()], such as `units`.
#' @param drift The annual drift between jumps to use in forecasts, as a decimal, or `"sample"` for
#'   the estimate. It does not affect the estimates, of which the drift is `mu`. Jumps come on top
#'   of it, so with `drift = 0` the expected return is negative. A message says when it is below
#'   -5% a year and you have not set `drift`.
#' @inheritParams jump_model
#' @return A fitted model, or a panel of them if `data` has several assets. Its coefficients are
#'   `mu`, `sigma`, `intensity`, `recovery` and `jump_sd`, with rates per year.
#' @export
#' @examples
#' truth <- jump_model(sigma = 0.15, intensity = 2, recovery = 0.95, jump_sd = 0.02)
#' returns <- simulate(truth, seed = 1, horizon = 2500)$ret
#' tidy(fit_jump(returns, units = "decimal", drift = "sample"))
fit_jump <- function(data, ..., drift = 0, days_per_year = 250) {
  call <- current_env()
  drift_is_default <- missing(drift)
  drift <- if (is.character(drift)) check_choice(drift, "sample") else check_jump_decimal(drift)
  options <- list(drift = drift, days_per_year = check_days_per_year(days_per_year, call))
  data <- fit_data(data, ..., bare = "returns", call = call)
  fit_each_asset(data, function(one) {
    model <- fit_one_jump(one, options, call)
    if (drift_is_default) inform_jump_drag(model)
    model
  })
}

fewest_jump_returns <- 100

# The search runs on `theta`: drift, log sigma, log intensity, mean and sd of the log jump, per day
# and in units of the typical return. The sd has either sign, which makes zero an interior point.
jump_lower_bounds <- c(-Inf, log(0.1), log(1e-7), -Inf, -Inf)
jump_upper_bounds <- c(Inf, log(1e6), 0, 0, Inf)

fit_one_jump <- function(data, options, call) {
  returns <- data$ret[!is.na(data$ret)]
  unit <- typical_return(returns, call)
  best <- maximise_jump_likelihood(returns / unit, call)
  theta <- best$theta
  best$vcov <- jump_covariance(theta, jump_objective(returns / unit))
  warn_jump_estimates(best, returns / unit)

  days_per_year <- options$days_per_year
  estimates <- jump_estimates(theta, unit, days_per_year)
  slope <- c(mu = unit * days_per_year, estimates[2:3], estimates[4] * unit, jump_sd = unit)
  if (theta[[5]] < 0) slope[["jump_sd"]] <- -unit
  parameters <- jump_parameters(estimates, options)
  jumps <- sum_over_jumps(jump_process(parameters), 1, theta[[4]] * unit, (theta[[5]] * unit)^2)
  on_rows <- function(value) ifelse(is.na(data$ret), NA_real_, value)
  fitted <- on_rows(theta[[1]] * unit + jumps$mean)
  new_jump_model(parameters, new_fit(
    data,
    vcov = outer(slope, slope) * best$vcov,
    log_lik = best$log_lik - length(returns) * log(unit), nobs = length(returns),
    fitted = fitted, residuals = data$ret - fitted,
    volatility = on_rows(sqrt(parameters$sigma^2 / days_per_year + jumps$variance)),
    mu = estimates[["mu"]], options = options
  ))
}

jump_estimates <- function(theta, unit, days_per_year) {
  c(
    mu = theta[[1]] * unit * days_per_year,
    sigma = exp(theta[[2]]) * unit * sqrt(days_per_year),
    intensity = exp(theta[[3]]) * days_per_year,
    recovery = exp(theta[[4]] * unit),
    jump_sd = abs(theta[[5]]) * unit
  )
}

jump_parameters <- function(estimates, options) {
  c(as.list(estimates[-1]), list(
    drift = if (identical(options$drift, "sample")) estimates[["mu"]] else options$drift,
    max_jumps = Inf, days_per_year = options$days_per_year
  ))
}

# A scale that neither crashes nor repeated values can move far.
typical_return <- function(returns, call) {
  if (length(returns) < fewest_jump_returns) {
    abort_risk(
      "{.arg data} is too short: it has {length(returns)} return{?s} and needs
       {fewest_jump_returns}.",
      class = c("short", "data"), call = call
    )
  }
  distance <- abs(returns - stats::median(returns))
  distance <- distance[distance > 1e-12]
  if (length(distance) == 0) {
    abort_risk(
      "The returns in {.arg data} are constant.",
      class = c("constant", "data"), call = call
    )
  }
  stats::median(distance) / stats::qnorm(0.75)
}

# Functions `value` and `gradient` of theta: minus the log-likelihood, from one pass over the data.
jump_objective <- function(returns) {
  last <- list()
  evaluate <- function(theta) {
    if (!identical(theta, last$theta)) {
      process <- list(
        drift = theta[[1]], sigma = exp(theta[[2]]), intensity = exp(theta[[3]]),
        jump_mean = theta[[4]], jump_sd = theta[[5]], max_jumps = Inf
      )
      last <<- list(theta = theta, values = -cpp_jump_likelihood(process, returns))
    }
    last$values
  }
  list(value = function(theta) evaluate(theta)[[1]], gradient = function(theta) evaluate(theta)[-1])
}

# Jumps that are frequent and small, occasional, and like the outliers on both sides and below.
jump_starts <- function(returns) {
  centre <- stats::median(returns)
  moves <- returns - centre
  like <- function(jumps) {
    spread <- sqrt(mean((jumps - mean(jumps))^2) + 1)
    c(centre, 0, log(length(jumps) / length(moves)), min(mean(jumps), 0), spread)
  }
  unique(list(
    c(centre, log(0.7), log(0.3), -0.1, 1.5),
    c(centre, 0, log(0.03), -1, 3),
    like(moves[abs(moves) >= min(4, max(abs(moves)))]),
    like(moves[moves <= max(-4, min(moves))])
  ))
}

maximise_jump_likelihood <- function(returns, call) {
  objective <- jump_objective(returns)
  searches <- lapply(jump_starts(returns), search_jump_likelihood, objective, length(returns))
  searches <- searches[order(vapply(searches, `[[`, 0, "objective"))]
  spiked <- vapply(searches, function(one) one$par[[2]] < jump_lower_bounds[[2]] + 1e-6, NA)
  if (spiked[[1]]) report_jump_spike(returns, fatal = all(spiked), call)
  best <- searches[!spiked][[1]]
  list(theta = best$par, log_lik = -best$objective, converged = best$convergence == 0)
}

# A parameter on a bound is held there, and has no standard error.
jump_covariance <- function(theta, objective) {
  hessian <- stats::optimHess(
    theta, objective$value, objective$gradient,
    control = list(ndeps = rep(1e-5, length(theta)))
  )
  free <- theta > jump_lower_bounds & theta < jump_upper_bounds
  vcov <- array(NA_real_, dim(hessian))
  vcov[free, free] <- tryCatch(chol2inv(chol(hessian[free, free])), error = function(error) NA)
  vcov
}

search_jump_likelihood <- function(start, objective, size) {
  # Roughly the inverse standard errors, without which rare jumps make the search crawl.
  jumps <- size * exp(start[[3]])
  scale <- sqrt(c(size, size, jumps, rep(jumps / (1 + start[[5]]^2), 2)))
  stats::nlminb(
    start, objective$value, objective$gradient,
    scale = scale, lower = jump_lower_bounds, upper = jump_upper_bounds,
    control = list(iter.max = 500, eval.max = 1000)
  )
}

report_jump_spike <- function(returns, fatal, call) {
  equal <- max(vctrs::vec_count(returns)$count)
  cause <- c(
    i = if (equal > 1) "{equal} of the {length(returns)} returns are equal.",
    i = "Leave out days with stale prices, or set the parameters in {.fn jump_model}."
  )
  if (fatal) {
    abort_risk(
      c("The likelihood has no maximum but a spike where {.arg sigma} collapses.", cause),
      class = "fit", call = call
    )
  }
  warn_risk(
    c("Passed over a spike in the likelihood where {.arg sigma} collapses.", cause),
    class = "spike"
  )
}

warn_jump_estimates <- function(best, returns) {
  doubt <- doubt_about_jumps(best, returns)
  if (!is.null(doubt)) {
    warn_risk(
      c(
        "The data cannot identify the jumps: {doubt}.",
        i = "Set them by judgement in {.fn jump_model} or {.fn with_crashes}."
      ),
      class = "identification"
    )
  } else if (!best$converged) {
    warn_risk("The search for the likelihood's maximum did not converge.", class = "convergence")
  } else if (best$theta[[4]] == 0) {
    warn_risk(
      c(
        "{.arg recovery} is at its limit of 1: the jumps in the data are not losses on average.",
        i = "The fit has symmetric jumps, and no standard error for {.arg recovery}."
      ),
      class = "boundary"
    )
  }
}

doubt_about_jumps <- function(best, returns) {
  size <- length(returns)
  normal_log_lik <- -size / 2 * (log(2 * pi * mean((returns - mean(returns))^2)) + 1)
  if (2 * (best$log_lik - normal_log_lik) < 3 * log(size)) {
    "a normal law without any fits as well"
  } else if (best$theta[[3]] > jump_upper_bounds[[3]] - 1e-6) {
    "at one a day or more they blend into the diffusion"
  } else if (is.na(best$vcov[3, 3])) {
    "the likelihood is flat around the estimates"
  } else if (sqrt(best$vcov[3, 3]) > 0.5) {
    "the standard error of their intensity is over half its size"
  }
}

inform_jump_drag <- function(model) {
  expected <- model$parameters$intensity * log(model$parameters$recovery)
  if (expected < -0.05) {
    inform_risk(
      c(
        "With no drift between jumps, forecasts expect a log return of
         {round(100 * expected)}% a year.",
        i = "{.code drift = {signif(-expected, 3)}} makes that zero.",
        i = "{.code drift = \"sample\"} uses the estimate, {signif(model$fit$mu, 3)}."
      ),
      class = "drift"
    )
  }
}
