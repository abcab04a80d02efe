#' @export
print.horizonrisk_backtest_summary <- function(x, ..., n = 60) {
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  shown <- c(
    "model", "horizon", "alpha", "rule", "forecasts", "breaches", "rate", "p_kupiec",
    "p_independence", "p_es", "too_short", "traffic_light", "fz_score", "gain", "p_dm"
  )
  meaning <- row_meaning(x)[c("side", "benchmark", "pooled")]
  if (!all(shown %in% names(x)) || anyNA(meaning) || nrow(x) == 0) {
    print_wrapped(describe_exposure(common_meaning(x)))
    print(plain_tibble(x), ..., n = n)
    return(invisible(x))
  }
  # At one day the two rules are the same forecast.
  rows <- plain_tibble(x)
  rows[meaning_columns(names(meaning))] <- meaning
  if ("model" %in% rows$rule) rows <- rows[rows$horizon > 1 | rows$rule == "model", ]
  first <- utils::head(rows, n)
  keys <- c("asset", "horizon", "alpha", "forecasts", "too_short", meaning_columns())
  print_wrapped(describe_exposure(common_meaning(x)))
  for (block in vctrs::vec_split(first, first[intersect(keys, names(first))])$val) {
    print_summary_block(block, names(Filter(varies, meaning)))
  }
  if (nrow(rows) > n) cat("... and", count_of(nrow(rows) - n, "more row"), "(use `n = Inf`).\n")
  writeLines(strwrap(paste0(
    if (!all(meaning$pooled)) "Kupiec, indep., ES and ", "DM: p-values. FZ: joint score, ",
    "lower is better. Gain: how far the quantile score is below that of ",
    if (varies(meaning$benchmark)) "the benchmark" else meaning$benchmark[[1]], "."
  )))
  invisible(x)
}

# `mixed` names the parts of their meaning in which the blocks differ.
print_summary_block <- function(block, mixed) {
  cat(
    if (!is.na(block[["asset"]][1] %||% NA)) paste0(block$asset[[1]], ", "),
    if ("pooled" %in% mixed && block$.pooled[[1]]) "pooled, ",
    if ("side" %in% mixed) paste0(block$.side[[1]], ", "),
    block$horizon[[1]], "-day ", percent_labels(block$alpha[[1]]), " VaR, ",
    count_of(block$forecasts[[1]], "forecast"),
    if ("benchmark" %in% mixed) paste(", against", block$.benchmark[[1]]),
    if (isTRUE(block$too_short[[1]])) ": too short a sample for the tests to tell", "\n",
    sep = ""
  )
  p_value <- function(p) ifelse(p < 0.001, "<.001", sprintf("%.3f", p))
  columns <- list(
    model = block$model, rule = block$rule, breaches = block$breaches,
    rate = sprintf("%.2f%%", 100 * block$rate), Kupiec = p_value(block$p_kupiec),
    indep. = p_value(block$p_independence), ES = p_value(block$p_es),
    FZ = round(block$fz_score, 3), gain = sprintf("%.1f%%", 100 * block$gain),
    DM = p_value(block$p_dm), Basel = block$traffic_light
  )
  columns <- Filter(function(column) !all(is.na(column)), columns)
  if (all(block$horizon == 1)) columns$rule <- NULL
  print(vctrs::new_data_frame(columns), row.names = FALSE, na.print = "")
  cat("\n")
}

#' @export
print.horizonrisk_backtest <- function(x, ...) {
  print_wrapped(paste0("Backtest", describe_plan(attr(x, "plan")), ". summary() scores it."))
  exposure <- describe_exposure(common_meaning(x))
  print_wrapped(paste0(exposure, if (!is.null(exposure)) ". ", "Losses are shares of the value."))
  problems <- NROW(attr(x, "problems"))
  if (problems > 0) cat(count_of(problems, "problem"), "in attr(x, \"problems\").\n")
  print(plain_tibble(x), ...)
  invisible(x)
}

describe_plan <- function(plan) {
  if (is.null(plan)) {
    return(NULL)
  }
  refitted <- is.finite(plan$refit_every)
  paste0(
    if (plan$expanding) " on an expanding window, from " else " on a rolling window of ",
    count_of(plan$window, "day"),
    if (refitted) paste(", refitted every", count_of(plan$refit_every, "day")) else ", fitted once"
  )
}
