#' Estimate the memory of a series
#'
#' Estimates the order `d` of fractional integration from the lowest frequencies of a series. At 0
#' the series has short memory, from 0.5 on it is not stationary, and at 1 it is a random walk.
#'
#' * `"local_whittle"` is Robinson's Gaussian semiparametric estimator.
#' * `"exact_whittle"` is Shimotsu and Phillips's exact version, applied to the demeaned series.
#' * `"gph"` is Geweke and Porter-Hudak's regression of the log periodogram.
#'
#' All three are meant for `d` between -0.5 and 1. The Whittle estimators search from -1 to 2, and
#' warn if they end on a limit. Their standard error is `1 / (2 * sqrt(S))`, where `S` is the sum
#' of squares of `log(1:m)` about its mean for `m` frequencies. That is larger than the asymptotic
#' `1 / (2 * sqrt(m))`, whose intervals are too narrow for a few years of days. Missing values at
#' the ends are left out, and those inside are interpolated.
#'
#' @param x A numeric series, which is used as it is. Or a table that [market_data()] takes, whose
#'   log realized variance is used.
#' @param ... Passed to [market_data()] when `x` is a table.
#' @param method One or more estimators. The default is the first.
#' @param power With `n` values, the lowest `floor(n^power)` frequencies are used. May be several.
#' @param frequencies The number of frequencies, in place of `power`. May be several.
#' @return A tibble of `method`, `d`, `std_error` and `frequencies`, after `asset` if there are
#'   several. `autoplot()` draws the estimates with 95% intervals.
#' @examples
#' long_memory(Nile)
#'
#' memory <- long_memory(example_data(), method = c("local_whittle", "gph"), power = 5:7 / 10)
#' memory
#' autoplot(memory)
#' @export
long_memory <- function(x, ..., method = c("local_whittle", "exact_whittle", "gph"), power = 0.6,
                        frequencies = NULL) {
  call <- current_env()
  method <- if (missing(method)) method[[1]] else check_memory_methods(method)
  if (!is.null(frequencies) && !missing(power)) {
    abort_risk("Give {.arg power} or {.arg frequencies}, not both.", class = "argument")
  }
  power <- check_numbers(power, above = 0, below = 1)
  series <- memory_series(x, ..., call = call)
  estimate <- function(one) memory_table(one, method, power, frequencies, call)
  rows <- if (is.list(series)) {
    stack_columns(map_assets(series, estimate, call)$values, "asset")
  } else {
    estimate(series)
  }
  new_result(rows, "long_memory")
}

# In the order of the C++ enumeration.
memory_methods <- c("local_whittle", "exact_whittle", "gph")
memory_search_limits <- c(-1, 2)
fewest_frequencies <- 4

check_memory_methods <- function(method, call = caller_env()) {
  each <- if (is.character(method) && length(method) > 0) unique(method) else list(method)
  vapply(each, check_choice, "", memory_methods, arg = "method", call = call, USE.NAMES = FALSE)
}

# One series, or a list of them named by asset.
memory_series <- function(x, ..., call) {
  check_supplied(x, call = call)
  if (is.numeric(x) && length(x) == NROW(x)) {
    check_dots(..., call = call)
    return(check_plain_series(as.double(x), call))
  }
  if (!is.data.frame(x) && !is.matrix(x)) {
    abort_argument("a numeric series or a table with realized variance", x, "x", call)
  }
  data <- fit_data(x, ..., bare = "rv", call = call)
  if (has_many_assets(data)) split(log(data$rv), in_given_order(data$asset)) else log(data$rv)
}

check_plain_series <- function(x, call) {
  if (any(is.infinite(x))) {
    abort_risk(
      c(
        "{.arg x} is infinite at position {which(is.infinite(x))[[1]]}.",
        i = "The log of a zero variance gives this. Set such values to {.code NA}."
      ),
      class = "data", call = call
    )
  }
  if (anyNA(x)) {
    warn_risk(
      c(
        "{.arg x} has {sum(is.na(x))} missing value{?s}, the first at {which.max(is.na(x))}.",
        i = "Those at the ends are left out, and those inside are interpolated."
      ),
      class = "missing"
    )
  }
  x
}

memory_table <- function(x, method, power, frequencies, call) {
  series <- bridge_gaps(x)
  most <- most_frequencies(length(series), call)
  counts <- if (is.null(frequencies)) {
    memory_frequencies(length(series), power, call)
  } else {
    check_numbers(frequencies, min = fewest_frequencies, max = most, whole = TRUE, call = call)
  }
  rows <- expand.grid(count = unique(counts), method = method, stringsAsFactors = FALSE)
  estimates <- Map(function(method, count) {
    estimate_memory(series, method, count, "x", call)
  }, rows$method, rows$count, USE.NAMES = FALSE)
  d <- vapply(estimates, `[[`, 0, "d")
  if (any(rows$method != "gph" & abs(outer(d, memory_search_limits, "-")) < 1e-6)) {
    warn_risk(
      c(
        "An estimate of {.arg d} is at the boundary of the search, which runs from -1 to 2.",
        i = "Difference {.arg x} and add 1 to the estimate, or sum it and take 1 off."
      ),
      class = "boundary"
    )
  }
  list(
    method = rows$method, d = d, std_error = vapply(estimates, `[[`, 0, "std_error"),
    frequencies = as.integer(rows$count)
  )
}

# Drops missing values at the ends and interpolates the others, which keeps each value's place.
bridge_gaps <- function(x) {
  known <- which(!is.na(x))
  if (length(known) < 2 || length(known) == length(x)) {
    return(x[known])
  }
  series <- stats::approx(known, x[known], seq(known[[1]], max(known)))$y
  filled <- 1 - length(known) / length(series)
  if (filled > 0.2) {
    warn_risk(
      c(
        "{percent_labels(signif(filled, 2))} of the values are interpolated, inflating {.arg d}.",
        i = "Use a stretch with fewer gaps."
      ),
      class = "gaps"
    )
  }
  series
}

most_frequencies <- function(size, call) {
  if (size < 16) {
    abort_risk(
      "The series is too short: it has {size} value{?s}, and needs at least 16.",
      class = c("short", "data"), call = call
    )
  }
  size %/% 2
}

memory_frequencies <- function(size, power, call) {
  # The nudge keeps 1024^0.6 at 64.
  counts <- floor(size^power + 1e-9)
  most <- most_frequencies(size, call)
  wrong <- counts[counts < fewest_frequencies | counts > most]
  if (length(wrong) > 0) {
    abort_risk(
      c(
        "{.arg power} gives {wrong[[1]]} frequenc{?y/ies}, outside {fewest_frequencies} to {most}.",
        i = "Values from 0.5 to 0.7 are usual."
      ),
      class = "argument", call = call
    )
  }
  counts
}

estimate_memory <- function(series, method, frequencies, arg, call) {
  estimate <- if (!is_constant_series(series)) {
    series <- series / max(abs(series))
    cpp_long_memory(
      series - mean(series), match(method, memory_methods) - 1, frequencies,
      memory_search_limits[[1]], memory_search_limits[[2]]
    )
  }
  if (is.null(estimate)) {
    abort_risk(
      "{.arg {arg}} is constant or exactly periodic, so its memory cannot be estimated.",
      class = c("constant", "data"), call = call
    )
  }
  estimate
}
