#' Estimates, residuals and other parts of a model
#'
#' The usual methods, for every model family. A model made from parameters has only `print()`,
#' `summary()`, `coef()`, `tidy()` and `glance()`; the rest need a fit.
#'
#' A fit describes log daily variance (in decimals) for the models of realized variance, and
#' decimal log returns for the others. `fitted()`, `residuals()` and `logLik()` refer to that
#' series, so likelihoods compare only between models of the same series on the same days.
#'
#' @param object,x A model, or a fit to several assets.
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param units `"percent"` gives coefficients as for returns in percent, the scale that most
#'   papers use. `print()` uses it too.
#' @param standardize Whether to divide each residual by its standard deviation under the model.
#' @param conf.int,conf.level Whether to add a normal confidence interval, and its level.
#'
#' @return
#' * `coef()`: a named vector. `vcov()`: the covariance matrix of the estimated coefficients.
#' * `logLik()`: the log-likelihood, ready for [AIC()] and [BIC()]. `nobs()`: the values it counts.
#' * `fitted()` and `residuals()`: a value for each row of the data, `NA` where there is none.
#' * `tidy()`: a tibble of `term`, `estimate`, `std.error`, `statistic` and `p.value`.
#' * `glance()`: one row of `model`, `persistence`, `nobs`, `logLik`, `AIC` and `BIC`.
#' * `augment()`: the data with `.fitted`, `.resid`, `.std.resid` and `.volatility`, which is the
#'   volatility of each row's return as forecast from the rows before it.
#' * `summary()`: a list of `title`, `sample`, `coefficients` (as `tidy()`), `statistics` (as
#'   `glance()`) and `details`, which prints.
#'
#' For several assets the tibbles gain an `asset` column, `coef()` is a matrix with a row for each,
#' `nobs()` is a named vector, and `vcov()`, `fitted()` and `residuals()` are named lists.
#' `logLik()` is an error, as assets are not independent: see `glance()`.
#' @seealso [simulate.horizonrisk_model()], [autoplot.horizonrisk_model()]
#' @examples
#' fit <- fit_har(example_data())
#' summary(fit)
#' coef(fit, units = "percent")
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' tail(augment(fit))
#' @name model_methods
NULL

#' @rdname model_methods
#' @export
coef.horizonrisk_model <- function(object, ..., units = c("decimal", "percent")) {
  check_method(object, ...)
  units <- check_units(units)
  model_coef(object, units)$value
}

#' @rdname model_methods
#' @export
vcov.horizonrisk_model <- function(object, ..., units = c("decimal", "percent")) {
  check_method(object, ...)
  units <- check_units(units)
  covariance <- fit_part(object, "vcov", "covariance of estimates")
  slope <- coefficient_slopes(object, units)[rownames(covariance)]
  slope[is.na(slope)] <- 1
  covariance * outer(unname(slope), unname(slope))
}

#' @rdname model_methods
#' @export
logLik.horizonrisk_model <- function(object, ...) {
  check_method(object, ...)
  log_lik <- fit_part(object, "log_lik", "likelihood")
  structure(log_lik, df = estimate_count(object), nobs = object$fit$nobs, class = "logLik")
}

#' @rdname model_methods
#' @export
nobs.horizonrisk_model <- function(object, ...) {
  # stats passes use.fallback, so the dots are not checked.
  check_model(object)
  fit_part(object, "nobs", "observations")
}

#' @rdname model_methods
#' @export
fitted.horizonrisk_model <- function(object, ...) {
  check_method(object, ...)
  fit_part(object, "fitted", "fitted values")
}

#' @rdname model_methods
#' @export
residuals.horizonrisk_model <- function(object, ..., standardize = FALSE) {
  check_method(object, ...)
  residuals <- fit_part(object, "residuals", "residuals")
  if (check_flag(standardize)) standardized_residuals(object) else residuals
}

#' @rdname model_methods
#' @export
tidy.horizonrisk_model <- function(x, ..., units = c("decimal", "percent"), conf.int = FALSE,
                                   conf.level = 0.95) { # nolint: object_name_linter.
  check_method(x, ...)
  units <- check_units(units)
  level <- check_number(conf.level, above = 0, below = 1)
  estimate <- model_coef(x, units)$value
  variance <- if (is.null(x$fit$vcov)) numeric() else diag(x$fit$vcov)
  variance <- unname(variance[as.character(names(estimate))])
  std_error <- sqrt(ifelse(variance > 0, variance, NA)) * abs(coefficient_slopes(x, units))
  rows <- tibble::tibble(
    term = as.character(names(estimate)), estimate = as.double(estimate),
    std.error = as.double(std_error)
  )
  rows$statistic <- rows$estimate / rows$std.error
  rows$p.value <- 2 * stats::pnorm(-abs(rows$statistic))
  if (check_flag(conf.int)) {
    margin <- stats::qnorm((1 + level) / 2) * rows$std.error
    rows$conf.low <- rows$estimate - margin
    rows$conf.high <- rows$estimate + margin
  }
  rows
}

#' @rdname model_methods
#' @export
glance.horizonrisk_model <- function(x, ...) {
  check_method(x, ...)
  log_lik <- as.double(x$fit$log_lik %||% NA)
  nobs <- as.integer(x$fit$nobs %||% NA)
  count <- estimate_count(x)
  tibble::tibble(
    model = x$name,
    persistence = tryCatch(
      unname(model_persistence(x, call = NULL)),
      horizonrisk_error_unsupported = function(e) NA_real_
    ),
    nobs = nobs, logLik = log_lik,
    AIC = 2 * count - 2 * log_lik, BIC = log(nobs) * count - 2 * log_lik
  )
}

#' @rdname model_methods
#' @export
augment.horizonrisk_model <- function(x, ...) {
  check_method(x, ...)
  rows <- plain_tibble(fit_part(x, "data", "data"))
  rows$.fitted <- x$fit$fitted %||% NA_real_
  rows$.resid <- x$fit$residuals %||% NA_real_
  rows$.std.resid <- if (is.null(x$fit$residuals)) NA_real_ else standardized_residuals(x)
  rows$.volatility <- x$fit$volatility %||% NA_real_
  rows
}

check_method <- function(.model, ..., call = caller_env()) {
  check_dots(..., call = call)
  check_model(.model, "model", call)
}

fit_part <- function(model, part, what, call = caller_env()) {
  value <- check_fitted(model, what, call)[[part]]
  if (length(value) == 0 || (part == "log_lik" && is.na(value))) {
    abort_unsupported(model, what, call)
  }
  value
}

check_fitted <- function(model, what, call) model$fit %||% abort_unfitted(what, call)

abort_unfitted <- function(what, call) {
  abort_risk(
    c(
      "This model has no {what}, as its parameters were given and not fitted to data.",
      i = "Ask a fit, such as {.fn fit_garch} or {.fn fit_har} returns."
    ),
    class = "unsupported", call = call
  )
}

coefficient_slopes <- function(model, units) {
  coefficients <- model_coef(model, units)
  terms <- names(coefficients$value)
  rlang::set_names(rep_len(as.double(coefficients$slope), length(terms)), terms)
}

estimate_count <- function(model) model$fit[["df"]] %||% NROW(model$fit$vcov)

# Shocks to log variance have one spread throughout, and returns have each day's volatility.
standardized_residuals <- function(model) {
  residuals <- model$fit$residuals
  if (bare_input(model) == "returns") {
    return(residuals / model$fit$volatility)
  }
  residuals / sqrt(mean(residuals^2, na.rm = TRUE))
}

# Several assets ----

#' @export
coef.horizonrisk_panel <- function(object, ...) {
  rows <- vctrs::vec_rbind(!!!unname(lapply(object$models, coef, ...)))
  matrix(unlist(rows), nrow(rows), dimnames = list(names(object$models), names(rows)))
}

#' @export
vcov.horizonrisk_panel <- function(object, ...) lapply(object$models, vcov, ...)

#' @export
fitted.horizonrisk_panel <- function(object, ...) lapply(object$models, fitted, ...)

#' @export
residuals.horizonrisk_panel <- function(object, ...) lapply(object$models, residuals, ...)

#' @export
nobs.horizonrisk_panel <- function(object, ...) unlist(lapply(object$models, nobs))

#' @export
logLik.horizonrisk_panel <- function(object, ...) {
  abort_risk(
    c("Fits to several assets have no joint likelihood.", i = "{.fn glance} gives each asset's."),
    class = "unsupported"
  )
}

#' @export
tidy.horizonrisk_panel <- function(x, ...) stack_assets(lapply(x$models, tidy, ...))

#' @export
glance.horizonrisk_panel <- function(x, ...) stack_assets(lapply(x$models, glance, ...))

#' @export
augment.horizonrisk_panel <- function(x, ...) stack_assets(lapply(x$models, augment, ...))

stack_assets <- function(tables) {
  tables <- lapply(tables, function(table) table[names(table) != "asset"])
  tibble::as_tibble(stack_columns(tables, "asset"))
}
