#' Fit a GARCH model to daily prices or returns
#'
#' Estimates the model of [garch_model()] by maximum likelihood. The fit starts its forecasts from
#' the last day of `data`.
#'
#' @section Estimation:
#' Returns have a constant mean `mu`. The variance and the squared shock before the sample both
#' equal the mean of `(return - mu)^2`. The likelihood is climbed by Newton's method with exact
#' derivatives, from 4 starts, and from 12 more if those disagree or there are under 750 returns.
#' The estimates do not depend on the scale of the data.
#'
#' The search keeps `omega` above 0, `alpha`, `alpha + gamma` and `beta` at least 0, the persistence
#' below 1 and `df` between 2.1 and 1,000. A warning says when the estimate sits on a limit that
#' makes long forecasts doubtful. Fewer than 30 returns are an error, and fewer than 100 a warning.
#'
#' With `innovations = "empirical"` the parameters and [logLik()] are those of the normal fit, and
#' forecasts draw on its standardised residuals, smoothed so that they have a density. When
#' these are skewed to the left, an asymmetric model's shocks fade more slowly than [persistence()]
#' says. Forecasts, moments and the long-run level allow for that.
#'
#' @section Standard errors:
#' `vcov(fit)` inverts the Hessian, which is right if the innovations have the assumed law.
#' `vcov(fit, type = "sandwich")` does not rely on that, so prefer it with normal or empirical
#' innovations. On a limit the usual theory is only a guide, and where the likelihood has no
#' curvature to measure, the entries are `NA`.
#'
#' @param data Prices or returns, in any form that [market_data()] takes. A bare vector is returns.
#' @param ... For `fit_garch()`, passed to [market_data()], such as `units = "percent"`.
#'   For `vcov()`, must be empty.
#' @param asymmetric Whether losses may move volatility more, or less, than gains (the GJR form).
#' @param innovations The law of the standardised returns.
#' @param period The trading days in one step of the model. Above 1, the model is fitted to
#'   non-overlapping `period`-day returns, the last of which ends on the last day. Its parameters,
#'   residuals and state are then per period, while horizons stay in days and must be multiples of
#'   it. Dated weekly or monthly rows are taken as they are by `period = 5` or `21`.
#' @param drift The expected decimal log return per day in forecasts, or `"sample"` for the mean
#'   return. The estimate `mu` is too noisy to extrapolate, so forecasts do not use it.
#' @return `fit_garch()` returns a model, or one per asset if `data` has several. `vcov()` returns
#'   the covariance matrix of the coefficients.
#' @references Glosten, Jagannathan and Runkle (1993) introduced the asymmetric form. The start of
#'   the recursion is that of the benchmark of Fiorentini, Calzolari and Panattoni (1996).
#' @seealso `vignette("garch")`, [aggregate_garch()] and [horizon_volatility()].
#' @examples
#' fit <- fit_garch(example_data(), asymmetric = TRUE, innovations = "t")
#' fit
#' sqrt(diag(vcov(fit, type = "sandwich")))
#'
#' fit_garch(example_data(), period = 5)
#' @export
fit_garch <- function(data, ..., asymmetric = FALSE, innovations = c("normal", "t", "empirical"),
                      period = 1, drift = 0) {
  call <- current_env()
  check_supplied(data)
  options <- list(
    asymmetric = check_flag(asymmetric),
    innovations = check_choice(innovations, c("normal", "t", "empirical")),
    period = check_number(period, min = 1, max = longest_daily_horizon, whole = TRUE),
    drift = check_fit_drift(drift)
  )
  data <- fit_data(data, ..., bare = "returns", .period = options$period, call = call)
  fit_each_asset(data, function(one) fit_one_garch(one, options, call))
}

fit_one_garch <- function(data, options, call) {
  data <- period_data(data, options$period, call)
  known <- !is.na(data$ret)
  returns <- data$ret[known]
  check_garch_sample(returns, options$period, call)
  estimate <- estimate_garch(returns, options$asymmetric, options$innovations == "t", call)
  parameters <- garch_parameters(estimate$value, returns, options)
  covariances <- garch_covariances(estimate$found, estimate$slope, estimate$estimated)
  warn_garch_limits(estimate$found$limits, covariances$hessian, parameters)

  mu <- estimate$value$mu
  filtered <- filter_garch_sample(parameters, returns - mu)
  by_row <- function(values) replace(rep(NA_real_, length(known)), known, values)
  fit <- new_fit(
    data, covariances$hessian, estimate$log_lik, length(returns),
    fitted = by_row(mu), residuals = by_row(returns - mu), volatility = by_row(filtered$volatility),
    sandwich = covariances$sandwich, asymmetric = options$asymmetric, mu = mu,
    startup = filtered$startup, next_variance = filtered$next_variance, options = options
  )
  new_garch(parameters, filtered$next_variance, fit)
}

# The parameters that forecasts use, given the estimates `value` from these returns.
garch_parameters <- function(value, returns, options) {
  parameters <- c(
    value[c("omega", "alpha", "beta", "gamma", "df")],
    drift = if (is.character(options$drift)) mean(returns) else options$drift * options$period,
    period = options$period,
    list(innovations = NULL)
  )
  if (options$innovations == "empirical") {
    shocks <- returns - value$mu
    volatility <- filter_garch_sample(parameters, shocks)$volatility
    parameters$innovations <- smooth_innovations(shocks / volatility)
  }
  parameters
}

# Starts the recursion as the likelihood does, which takes half of the shocks to be losses.
filter_garch_sample <- function(parameters, shocks) {
  persistence <- parameters$alpha + parameters$gamma / 2 + parameters$beta
  startup <- parameters$omega + persistence * mean(shocks^2)
  variances <- garch_variances(parameters, shocks, startup)
  list(
    startup = startup, volatility = sqrt(variances[seq_along(shocks)]),
    next_variance = variances[[length(variances)]]
  )
}

check_garch_sample <- function(returns, period, call) {
  count <- length(returns)
  remedy <- paste0("Use a longer sample", if (period > 1) " or a shorter `period`", ".")
  if (count < 30) {
    abort_risk(
      c(
        "{.arg data} is too short: it has {count} {period_name(period)} {cli::qty(count)}return{?s},
         and GARCH needs at least 30.",
        i = remedy
      ),
      class = c("short", "data"), call = call
    )
  }
  if (!isTRUE(stats::sd(returns) > 1e-9 * max(abs(returns), 1e-15))) {
    abort_risk(
      c(
        "The returns in {.arg data} are constant, so there is no volatility to model.",
        i = "Check that the right column was read."
      ),
      class = c("constant", "data"), call = call
    )
  }
  if (count < 100) {
    warn_risk(
      c("GARCH estimates from only {count} {period_name(period)} returns are rough.", i = remedy),
      class = "short"
    )
  }
}

# The search runs on standardised returns, which is what frees it from the data's scale.
estimate_garch <- function(returns, asymmetric, student, call, max_evaluations = 500) {
  centre <- mean(returns)
  scale <- sqrt(mean((returns - centre)^2))
  found <- cpp_garch_estimate((returns - centre) / scale, asymmetric, student, max_evaluations)
  check_garch_search(found, returns, call)
  df <- 1 / found$point[[6]]
  slope <- c(mu = scale, omega = scale^2, alpha = 1, beta = 1, gamma = 1, df = -df^2)
  value <- as.list(found$point * slope)
  value$mu <- value$mu + centre
  value$df <- df
  list(
    value = value, log_lik = found$log_lik - length(returns) * log(scale),
    found = found, slope = slope, estimated = c(rep(TRUE, 4), asymmetric, student)
  )
}

check_garch_search <- function(found, returns, call) {
  # With repeated returns the likelihood can rise for ever as the variance on those days vanishes.
  degenerate <- !found$converged || "omega" %in% found$limits || "fewest_df" %in% found$limits
  repeats <- if (degenerate) mean(diff(returns) == 0) else 0
  if (repeats > 0.1) {
    abort_risk(
      c(
        "The GARCH likelihood has no sound maximum, as {round(100 * repeats)}% of the returns in
         {.arg data} repeat the one before.",
        i = "Leave out the days without trading, or use a longer {.arg period}."
      ),
      class = "convergence", call = call
    )
  }
  if (!found$converged) {
    abort_risk(
      c(
        "The GARCH fit did not converge: the likelihood was still rising when the search ended.",
        i = "Check {.arg data} for wrong prices, or use a longer sample or a simpler model."
      ),
      class = "convergence", call = call
    )
  }
}

# On a limit the likelihood need not curve down in every direction. The parameters on it are then
# held fixed, and have no standard error.
garch_covariances <- function(found, slope, estimated) {
  limited <- c(persistence = "beta", fewest_df = "df", most_df = "df")
  held <- names(slope) %in% c(found$limits, limited[found$limits])
  empty <- matrix(NA_real_, 6, 6, dimnames = list(names(slope), names(slope)))
  covariances <- list(hessian = empty, sandwich = empty)
  for (free in list(estimated, estimated & !held, names(slope) == "mu")) {
    inverse <- invert_curvature(-found$hessian[free, free, drop = FALSE])
    if (!is.null(inverse)) {
      sandwich <- inverse %*% found$score_products[free, free] %*% inverse
      covariances$hessian[free, free] <- inverse
      covariances$sandwich[free, free] <- (sandwich + t(sandwich)) / 2
      break
    }
  }
  lapply(covariances, function(x) (x * tcrossprod(slope))[estimated, estimated])
}

# NULL unless `curvature` is clearly positive definite.
invert_curvature <- function(curvature) {
  if (!isTRUE(all(diag(curvature) > 0))) {
    return(NULL)
  }
  scale <- tcrossprod(sqrt(diag(curvature)))
  unit <- curvature / scale
  smallest <- min(eigen(unit, symmetric = TRUE, only.values = TRUE)$values)
  if (smallest > 1e-10) chol2inv(chol(unit)) / scale
}

# A zero alpha beside a positive gamma, a zero beta or a huge df is an ordinary model, and passes.
warn_garch_limits <- function(limits, covariance, parameters) {
  causes <- c(
    if (parameters$alpha == 0 && parameters$gamma == 0) {
      "`alpha` is 0: the data shows no volatility clustering, and says little about `beta`."
    } else if (is.na(covariance["omega", "omega"]) && !"omega" %in% limits) {
      "The likelihood has no clear peak, so the variance equation has no standard errors."
    },
    if ("persistence" %in% limits || is.na(garch_long_run_variance(parameters))) {
      "The persistence reaches 1, the edge of stationarity: expected variance grows without limit."
    },
    if ("omega" %in% limits) "`omega` is next to 0: expected variance decays to nothing.",
    if ("fewest_df" %in% limits) "`df` is at its least: the tails are too heavy for a variance."
  )
  if (length(causes) > 0) {
    warn_risk(
      c(
        "The GARCH estimate is on a boundary, so treat long horizons with care.",
        rlang::set_names(causes, "x"),
        i = "A short sample, a wrong price or a lasting change in volatility can cause this."
      ),
      class = "boundary"
    )
  }
}

#' @param object A GARCH fit.
#' @param type Which estimate of the covariance to give.
#' @param units For `vcov()`, the units of returns that the coefficients refer to.
#' @rdname fit_garch
#' @export
vcov.horizonrisk_garch <- function(object, ..., type = c("hessian", "sandwich"),
                                   units = c("decimal", "percent")) {
  check_dots(...)
  if (check_choice(type, c("hessian", "sandwich")) == "sandwich") {
    object$fit$vcov <- check_fitted(object, "covariance of estimates", current_env())$sandwich
  }
  vcov.horizonrisk_model(object, units = units)
}
