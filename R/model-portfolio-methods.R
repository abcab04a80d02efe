# What a portfolio shows of itself: a row for each asset where another model has one figure.

#' @export
model_title.horizonrisk_portfolio <- function(model) {
  held <- if (model$parameters$rebalance == "never") "held" else "rebalanced daily"
  paste0("Portfolio of ", count_of(length(model$positions$asset), "position"), ", ", held)
}

#' @export
model_details.horizonrisk_portfolio <- function(model) {
  positions <- model$positions
  parameters <- model$parameters
  size <- function(x) {
    if (positions$money) money_labels(signif(x, 7)) else percent_labels(signif(round(x, 9), 3))
  }
  sides <- c(sum(pmax(positions$position, 0)), sum(pmax(-positions$position, 0)))
  gains <- rowSums(first_day_gains(book_inputs(model)))
  as_of <- model_as_of(model)
  c(
    Value = sprintf(
      "%s long, %s short, %s net", size(sides[[1]]), size(sides[[2]]), size(sides[[1]] - sides[[2]])
    ),
    Capital = if (positions$money) size(positions$capital),
    Drift = if (varies(parameters$drift)) {
      "each asset's sample mean"
    } else {
      paste(percent_labels(signif(parameters$drift[[1]], 3)), "a day")
    },
    Start = paste0(
      percent_labels(signif(round(stats::sd(gains), 9), 3)), " daily volatility on the capital",
      if (!is.na(as_of)) paste(", as of", format(as_of))
    ),
    Shocks = paste0(
      count_of(length(gains), "past day"), ", drawn ",
      if (parameters$block == 1) "one at a time" else paste("in runs of about", parameters$block)
    )
  )
}

#' @export
model_coef.horizonrisk_portfolio <- function(model, units) {
  parameters <- model$parameters
  slope <- rep(c(if (units == "percent") 100 else 1, 1), length(parameters$assets))
  names(slope) <- paste0(c("level", "leverage"), ".", rep(parameters$assets, each = 2))
  list(value = slope * as.vector(rbind(parameters$level, parameters$leverage)), slope = slope)
}

# A row for each asset, as for a fit to several.
#' @export
coef.horizonrisk_portfolio <- function(object, ...) {
  terms <- list(object$parameters$assets, c("level", "leverage"))
  matrix(NextMethod(), ncol = 2, byrow = TRUE, dimnames = terms)
}

#' @export
tidy.horizonrisk_portfolio <- function(x, ...) {
  check_model(x)
  parameters <- x$parameters
  tables <- lapply(seq_along(parameters$assets), function(place) {
    terms <- c("level", "leverage")
    variance <- x$fit$leverage_variance[[place]]
    vcov <- matrix(c(NA, NA, NA, variance), 2, dimnames = list(terms, terms))
    own <- lapply(parameters[terms], `[[`, place)
    tidy(new_model("multiscale", "multiscale", own, fit = list(vcov = vcov)), ...)
  })
  stack_assets(rlang::set_names(tables, parameters$assets))
}

# Matrices with a row for each day of the sample, NA where an asset was not trading.
portfolio_days <- function(model) {
  ret <- model$fit$returns
  days <- filter_portfolio(model$parameters, ret)
  size <- sqrt(colMeans(days$z^2, na.rm = TRUE))
  residuals <- less_by_column(ret, model$parameters$centre)
  list(
    ret = ret, fitted = ret - residuals, residuals = residuals, size = size,
    volatility = 0 * ret + days$scales * rep(size, each = nrow(ret))
  )
}

#' @export
fitted.horizonrisk_portfolio <- function(object, ...) {
  check_method(object, ...)
  portfolio_days(object)$fitted
}

#' @export
residuals.horizonrisk_portfolio <- function(object, ..., standardize = FALSE) {
  check_method(object, ...)
  days <- portfolio_days(object)
  if (check_flag(standardize)) days$residuals / days$volatility else days$residuals
}

#' @export
augment.horizonrisk_portfolio <- function(x, ...) {
  check_method(x, ...)
  days <- portfolio_days(x)
  known <- !is.na(days$ret)
  tibble::tibble(
    asset = x$parameters$assets[col(known)[known]],
    time = x$fit$data[["time"]][row(known)[known]],
    ret = days$ret[known], .fitted = days$fitted[known], .resid = days$residuals[known],
    .std.resid = (days$residuals / days$volatility)[known], .volatility = days$volatility[known]
  )
}

# Each position, with its asset's daily volatility tomorrow and on average, its correlation with the
# book tomorrow, and the days that it has in the sample. Cash has no volatility.
position_table <- function(model) {
  parameters <- model$parameters
  z <- model$state$z
  size <- sqrt(colMeans(z^2))
  gains <- rowSums(first_day_gains(book_inputs(model)))
  place <- match(model$positions$asset, parameters$assets)
  or_zero <- function(x) ifelse(is.na(place), 0, x[place])
  tibble::tibble(
    asset = model$positions$asset, position = model$positions$position,
    volatility = or_zero(size * next_scales(parameters, model$state$averages)),
    usual = or_zero(size * parameters$level),
    correlation = if (stats::sd(gains) > 1e-9) drop(stats::cor(z, gains))[place] else NA_real_,
    days = unname(colSums(!is.na(model$fit$returns)))[place]
  )
}

print_positions <- function(table, money, n) {
  shown <- if (nrow(table) > n) table[order(-abs(table$position))[seq_len(n)], ] else table
  formats <- list(
    position = if (money) format_money else format_percent, volatility = format_percent,
    usual = format_percent, correlation = function(x) format_fixed(x, 2), days = format_count
  )
  cat("\n")
  print_cells(format_columns(shown, formats))
  if (nrow(table) > n) cat("... and", nrow(table) - n, "smaller. print(n = Inf) shows them all.\n")
  print_wrapped("Volatility is daily: tomorrow's, and the usual. Correlation is with the book.")
}

#' @export
print.horizonrisk_portfolio <- function(x, ..., n = 10) {
  check_model(x)
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  writeLines(c(model_title(x), describe_sample(x)))
  print_positions(position_table(x), x$positions$money, n)
  print_details(model_details(x))
  invisible(x)
}

#' @export
summary.horizonrisk_portfolio <- function(object, ...) {
  summary <- NextMethod()
  summary$positions <- position_table(object)
  summary$money <- object$positions$money
  summary$correlation <- object$state$correlation
  dimnames(summary$correlation) <- rep(list(object$parameters$assets), 2)
  class(summary) <- c("horizonrisk_portfolio_summary", class(summary))
  summary
}

#' @export
print.horizonrisk_portfolio_summary <- function(x, ...) {
  NextMethod()
  print_positions(x$positions, x$money, Inf)
  if (nrow(x$correlation) %in% 2:12) {
    cat("\nCorrelations at the start:\n")
    print(round(x$correlation, 2))
  }
  invisible(x)
}
