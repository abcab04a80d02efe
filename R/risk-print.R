# Results hold decimals and print in percent. Any rows or columns may have been taken out or added,
# so each column is formatted on its own.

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

# `formats` holds a function for each numeric column that has its own look.
print_result <- function(x, heading, formats = list(), n = NULL, call = caller_env()) {
  if (!is.null(n)) n <- check_number(n, min = 0, whole = TRUE, infinite = TRUE, call = call)
  rows <- rows_to_show(x, n)
  writeLines(strwrap(heading, getOption("width")))
  if (length(rows) > 0 && ncol(x) > 0) {
    print_cells(format_columns(vctrs::vec_slice(plain_tibble(x), rows), formats))
  }
  if (nrow(x) == 0) cat("No rows.\n")
  if (length(rows) < nrow(x)) {
    total <- format_count(nrow(x))
    cat(sprintf("Showing %d of %s rows. print(n = Inf) shows them all.\n", length(rows), total))
  }
  invisible(x)
}

# `columns` is a named list of text. Labels go to the left and figures to the right.
print_cells <- function(columns) {
  is_label <- names(columns) %in% c("model", "asset", "term")
  cells <- Map(
    function(name, text, left) format(c(name, text), justify = if (left) "left" else "right"),
    names(columns), columns, is_label
  )
  table <- do.call(cbind, lapply(unname(cells), `[`, -1))
  dimnames(table) <- list(rep("", nrow(table)), vapply(cells, `[[`, "", 1))
  roomy <- sum(nchar(colnames(table), "width") + 2) < getOption("width")
  print(table, quote = FALSE, print.gap = if (roomy) 2 else 1, max = length(table))
}

format_columns <- function(x, formats) {
  common <- list(
    alpha = percent_labels, p = percent_labels, error = format_error,
    horizon = format_exact, day = format_exact, path = format_exact
  )
  formats <- c(formats, common)
  Map(function(name, column) {
    if (!is.null(dim(column)) || is.list(column)) {
      rep(paste0("<", class(column)[[1]], ">"), nrow(x))
    } else if (is.numeric(column) && !is.object(column)) {
      (formats[[name]] %||% format_digits)(column)
    } else {
      encodeString(as.character(column), na.encode = TRUE)
    }
  }, names(x), x)
}

# A long table shows a spread of a density's rows, or the familiar horizons while they are in
# their own order, and else its first rows.
rows_to_show <- function(x, n) {
  if (!is.null(n) || nrow(x) <= 42) {
    return(seq_len(min(n, nrow(x))))
  }
  if ("density" %in% names(x)) {
    return(round(seq(1, nrow(x), length.out = 21)))
  }
  horizon <- x[["horizon"]]
  if (is.numeric(horizon) && !anyNA(horizon)) {
    run <- sorted_distinct(horizon)
    familiar <- which(horizon %in% c(range(run), 1, 5, 10, 21, 63, 126, 252, 1260))
    if (length(run) > 12 && all(horizon == rep_len(run, nrow(x)))) {
      return(utils::head(familiar, 42))
    }
  }
  seq_len(14)
}
