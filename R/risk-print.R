# Results hold decimals and print in percent.

#' @export
print.horizonrisk_risk <- function(x, ..., n = NULL) {
  if (is.null(attr(x, "value"))) {
    return(NextMethod())
  }
  meaning <- common_meaning(x)
  heading <- paste(c("Risk by horizon in trading days", describe_loss(meaning)), collapse = ": ")
  level <- if (is.na(meaning$level)) NULL else percent_labels(meaning$level)
  interval <- as_sentence(paste(c(level, "interval for estimation error"), collapse = " "))
  aside <- list(columns = bound_columns, heading = interval)
  print_result(x, heading, risk_formats, n, aside)
}

bound_columns <- c("var_lower", "var_upper", "es_lower", "es_upper")

# Such as "log loss on a position of 1,000,000", or NULL where the rows share none of that.
describe_loss <- function(meaning) {
  holding <- if (identical(meaning$holding, "portfolio")) "portfolio" else "position"
  unit <- if (isTRUE(meaning$value != 1)) {
    paste("on a", holding, "of", money_labels(meaning$value))
  } else if (isTRUE(meaning$money)) {
    "in money"
  }
  if (!is.na(meaning$loss) || !is.null(unit)) {
    paste(c(stats::na.omit(meaning$loss), "loss", unit), collapse = " ")
  }
}

# Each loss is shown in the unit of its own row, and as a bare number if that is no longer known.
risk_formats <- function(rows) {
  money <- is_money(row_meaning(rows))
  format_loss <- function(loss) {
    text <- character(length(loss))
    text[which(money)] <- format_money(loss[which(money)])
    text[which(!money)] <- format_percent(loss[which(!money)])
    text[is.na(money)] <- format_digits(loss[is.na(money)])
    text
  }
  losses <- names(rows)[is_loss_column(names(rows))]
  c(rlang::rep_named(losses, list(format_loss)), ratio = format_fixed)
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
  print_result(x, c(heading, as_sentence(describe_loss(common_meaning(x)))), formats, n)
  meaning <- row_meaning(x)
  if (any(meaning$loss == "simple" & meaning$side == "short", na.rm = TRUE)) {
    print_wrapped("A short's simple losses compound, which raises the exponent.")
  }
  if (any(meaning$loss == "simple" & meaning$side == "long", na.rm = TRUE)) {
    cat("Simple losses stop at 100%, which lowers the exponent. Compare with loss = \"log\".\n")
  }
  invisible(x)
}

#' @export
print.horizonrisk_paths <- function(x, ..., n = NULL) {
  heading <- "Simulated log returns, with variance shown in percent squared"
  print_result(x, heading, list(ret = format_percent, variance = format_percent_squared), n)
}
