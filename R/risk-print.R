# Results hold decimals and print in percent.

#' @export
print.horizonrisk_risk <- function(x, ..., n = NULL) {
  value <- attr(x, "value")
  if (is.null(value)) {
    return(NextMethod())
  }
  heading <- sprintf("Risk by horizon in trading days: %s loss", attr(x, "loss"))
  if (value != 1) heading <- paste(heading, "on a position of", money_labels(value))
  losses <- names(x)[is_loss_column(names(x))]
  format_loss <- if (value == 1) format_percent else format_money
  formats <- c(rlang::rep_named(losses, list(format_loss)), ratio = format_fixed)
  print_result(x, heading, formats, n)
}

#' @export
print.horizonrisk_return_quantile <- function(x, ..., n = NULL) {
  print_result(x, "Quantiles of the log return", list(ret = format_percent), n)
}

#' @export
print.horizonrisk_return_density <- function(x, ..., n = NULL) {
  heading <- "Distribution of the log return (density per unit of decimal return)"
  print_result(x, heading, list(ret = format_percent, cdf = format_probability), n)
}

#' @export
print.horizonrisk_variance_moments <- function(x, ..., n = NULL) {
  heading <- "Integrated variance, shown in percent squared"
  print_result(x, heading, list(mean = format_percent_squared, sd = format_percent_squared), n)
}

#' @export
print.horizonrisk_variance_density <- function(x, ..., n = NULL) {
  formats <- list(variance = format_percent_squared, density = function(x) format_digits(x / 1e4))
  print_result(x, "Density of integrated variance, shown in percent squared", formats, n)
}

#' @export
print.horizonrisk_impulse_response <- function(x, ..., n = NULL) {
  print_result(x, "Response of volatility to a shock of size 1", list(), n)
}

#' @export
print.horizonrisk_scaling_law <- function(x, ..., n = NULL) {
  heading <- "VaR = exp(intercept) * horizon^exponent; the square-root rule has exponent 0.5"
  formats <- c(
    rlang::rep_named(c("intercept", "exponent", "stability_index"), list(format_fixed)),
    rlang::rep_named(c("intercept_se", "exponent_se"), list(function(x) format_digits(x, 2)))
  )
  print_result(x, heading, formats, n)
  if (identical(attr(x, "loss"), "simple")) {
    cat("Simple losses stop at 100%, which lowers the exponent. Compare with loss = \"log\".\n")
  }
  invisible(x)
}

#' @export
print.horizonrisk_paths <- function(x, ..., n = NULL) {
  heading <- "Simulated log returns, with variance shown in percent squared"
  print_result(x, heading, list(ret = format_percent, variance = format_percent_squared), n)
}
