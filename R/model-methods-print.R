#' @export
print.horizonrisk_model <- function(x, ...) {
  check_model(x)
  writeLines(c(model_title(x), describe_sample(x)))
  coefficients <- tidy(x, units = "percent")
  if (nrow(coefficients) > 0) {
    cat("\nCoefficients, for returns in percent:\n")
    table <- rbind(estimate = format_digits(coefficients$estimate))
    if (!all(is.na(coefficients$std.error))) {
      table <- rbind(table, "std. error" = format_digits(coefficients$std.error, 2))
    }
    colnames(table) <- coefficients$term
    print(table, quote = FALSE, right = TRUE, print.gap = 2)
  }
  print_details(model_details(x))
  invisible(x)
}

#' @rdname model_methods
#' @export
summary.horizonrisk_model <- function(object, ..., units = c("percent", "decimal")) {
  check_method(object, ...)
  units <- check_choice(units, c("percent", "decimal"))
  new_summary(object, model_title(object), describe_sample(object), model_details(object), units)
}

#' @export
summary.horizonrisk_panel <- function(object, ..., units = c("percent", "decimal")) {
  check_dots(...)
  units <- check_choice(units, c("percent", "decimal"))
  titles <- unique(vapply(object$models, function(model) model_title(model), ""))
  left_out <- if (nrow(object$failures) > 0) c("Left out" = toString(object$failures$asset))
  new_summary(object, titles, paste("Fitted to", length(object$models), "assets"), left_out, units)
}

new_summary <- function(model, title, sample, details, units) {
  structure(
    list(
      title = title, sample = sample, coefficients = tidy(model, units = units),
      statistics = glance(model), details = details, units = units
    ),
    class = "horizonrisk_model_summary"
  )
}

#' @export
print.horizonrisk_model_summary <- function(x, ...) {
  writeLines(c(x$title, x$sample))
  two_decimals <- function(x) format_fixed(x, 2)
  formats <- list(
    statistic = two_decimals, logLik = two_decimals, AIC = two_decimals, BIC = two_decimals,
    p.value = function(p) ifelse(p < 1e-4 & !is.na(p), "<0.0001", format_fixed(p, 4))
  )
  print_known <- function(heading, table) {
    known <- names(table) != "model" & !vapply(table, function(column) all(is.na(column)), NA)
    if (any(known)) {
      cat("\n", heading, sep = "")
      print_cells(format_columns(table[known], formats))
    }
  }
  scale <- if (x$units == "percent") "percent" else "decimals"
  print_known(sprintf("Coefficients, for returns in %s:\n", scale), x$coefficients)
  print_known("", x$statistics)
  print_details(x$details)
  invisible(x)
}

describe_sample <- function(model) {
  if (is.null(model$fit)) {
    return(character())
  }
  time <- model$fit$data[["time"]]
  dated <- inherits(time, c("Date", "POSIXct"))
  paste0(
    "Fitted to ", count_of(model$fit$nobs, "observation"),
    if (dated) paste0(", ", format(min(time), "%Y-%m-%d"), " to ", format(max(time), "%Y-%m-%d"))
  )
}

print_details <- function(details) {
  if (length(details) > 0) writeLines(c("", paste(format(paste0(names(details), ":")), details)))
}
