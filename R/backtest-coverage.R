#' Test whether VaR is breached as often as it should be
#'
#' Kupiec's test asks whether the share of breaches is `alpha`. Christoffersen's independence test
#' asks whether one breach makes the next more likely. The conditional test asks both at once.
#'
#' @section Overlapping losses:
#' When `horizon` is longer than `step`, neighbouring losses share days, so even a right model's
#' breaches come in runs and the chi-squared p-values are far too small. The tests then change in
#' two ways. Independence is tested between each forecast and the first later one that shares no
#' day with it. And the p-values come from 1,999 simulated backtests of a right model (a Gaussian
#' random walk) with the same length, overlap and gaps. The smallest such p-value is 0.0005. The
#' simulation has its own fixed seed and leaves R's alone.
#'
#' @section Short samples:
#' A sample is too short to tell, and there is a warning, when a right model would show no breach
#' at all in over a tenth of such samples. For daily forecasts at 1% that is under about 230
#' forecasts at one day, 650 at 10 days and 1,100 at 21 days.
#'
#' @param hits Whether each loss went beyond its VaR, in time order: `TRUE` and `FALSE`, or 1 and
#'   0. A missing value keeps its place and is left out of the counts, with a warning.
#' @param alpha The tail probability of the VaR.
#' @param ... Must be empty.
#' @param horizon The days that each loss covers.
#' @param step The days from one forecast to the next.
#' @param finite_sample Whether to simulate the p-values even when losses do not overlap. By
#'   default those are the published chi-squared ones, with which the independence test rejects
#'   too seldom when breaches are few.
#' @return A tibble with a row for each `test` (`"kupiec"`, `"independence"`, `"conditional"`): its
#'   likelihood-ratio `statistic` and `p_value`, the number of `forecasts` and `breaches`, the
#'   number `expected`, and whether the sample is `too_short`.
#' @references Kupiec (1995), *Journal of Derivatives* 3(2). Christoffersen (1998), *International
#'   Economic Review* 39(4).
#' @seealso [backtest_risk()], whose summary runs these tests.
#' @examples
#' hits <- seq_len(1000) %in% c(90, 91, 300, 420, 421, 422, 640, 800, 950)
#' coverage_test(hits, alpha = 0.01)
#'
#' # Runs are no surprise among ten-day losses measured every day.
#' coverage_test(hits, alpha = 0.01, horizon = 10)
#' @export
coverage_test <- function(hits, alpha, ..., horizon = 1, step = 1, finite_sample = FALSE) {
  check_dots(...)
  alpha <- check_number(check_alpha(alpha), arg = "alpha")
  horizon <- check_number(horizon, min = 1, max = longest_daily_horizon, whole = TRUE)
  step <- check_number(step, min = 1, whole = TRUE)
  finite_sample <- check_flag(finite_sample)
  hits <- check_hits(hits)

  known <- !is.na(hits)
  design <- breach_design(alpha, horizon, step, finite_sample)
  null <- if (design$simulated) null_statistics(draw_null(design, length(hits)), known, design)
  tests <- test_coverage(which(hits), known, design, null)
  if (tests$too_short) {
    warn_risk(
      c(
        "{count_of(sum(known), 'forecast')} of the {horizon}-day VaR: too few to tell.",
        i = "A right model would show no breach in {round(100 * tests$chance_of_none)}% of such
             samples. Use a longer sample, a shorter {.arg horizon} or a larger {.arg alpha}."
      ),
      class = "short"
    )
  }
  columns <- vctrs::vec_recycle_common(
    test = names(tests$statistic), statistic = unname(tests$statistic),
    p_value = unname(tests$p_value), forecasts = sum(known), breaches = sum(hits[known]),
    expected = alpha * sum(known), too_short = tests$too_short
  )
  new_result(columns, "coverage")
}

check_hits <- function(hits, call = caller_env()) {
  check_supplied(hits, call = call)
  if (!(is.logical(hits) || is.numeric(hits)) || NROW(hits) != length(hits) || all(is.na(hits))) {
    abort_argument("a vector of `TRUE` and `FALSE`, or of 1 and 0", hits, "hits", call)
  }
  hits <- as.double(hits)
  wrong <- which(hits != 0 & hits != 1)
  if (length(wrong) > 0) {
    abort_risk(
      c(
        "{.arg hits} must hold only 0 and 1, but element {wrong[[1]]} is {hits[[wrong[[1]]]]}.",
        i = "Compare the losses with their VaR first: {.code loss > var}."
      ),
      class = "argument", call = call
    )
  }
  if (anyNA(hits)) {
    warn_risk(
      "Left out {sum(is.na(hits))} missing value{?s} of {.arg hits}, the first at element
       {which.max(is.na(hits))}.",
      class = "missing"
    )
  }
  hits == 1
}

# `lag` counts the forecasts up to the first that shares no day with this one.
breach_design <- function(alpha, horizon, step, finite_sample) {
  overlap <- max(horizon / step, 1)
  list(
    alpha = alpha, overlap = overlap, lag = ceiling(overlap),
    simulated = finite_sample || overlap > 1
  )
}

# `breached` indexes the forecasts, of which those that are `known` count.
test_coverage <- function(breached, known, design, null) {
  breaches <- list(sample = rep(1L, length(breached)), forecast = breached)
  statistic <- unlist(coverage_statistics(breaches, 1, known, design))
  if (design$simulated) {
    p_value <- mapply(simulated_p_value, statistic, null[names(statistic)])
    chance_of_none <- null$chance_of_none
  } else {
    p_value <- stats::pchisq(statistic, df = c(1, 1, 2), lower.tail = FALSE)
    chance_of_none <- stats::dbinom(0, sum(known), design$alpha)
  }
  list(
    statistic = statistic, p_value = p_value,
    chance_of_none = chance_of_none, too_short = chance_of_none > 0.1
  )
}

# The three likelihood ratios in each of `samples` backtests. `breaches` lists the `sample` and
# `forecast` of every breach, in order.
coverage_statistics <- function(breaches, samples, known, design) {
  count <- function(chosen) as.double(tabulate(breaches$sample[chosen], samples))
  days <- sum(known)
  total <- count(TRUE)
  kupiec <- 2 * (
    log_ratio(total, days * design$alpha) + log_ratio(days - total, days * (1 - design$alpha))
  )

  lag <- design$lag
  known_later <- c(known, logical(lag))[seq_along(known) + lag]
  known_earlier <- c(logical(lag), known)
  place <- breach_places(breaches, length(known), lag)
  independence <- independence_ratio(
    pairs = sum(known & known_later),
    first = count(known_later[breaches$forecast]),
    second = count(known_earlier[breaches$forecast]),
    both = count(place[findInterval(place + lag, place)] == place + lag)
  )
  lapply(
    list(kupiec = kupiec, independence = independence, conditional = kupiec + independence),
    pmax, 0
  )
}

# Lays the samples end to end, too far apart for their breaches to meet.
breach_places <- function(breaches, forecasts, lag) {
  breaches$sample * (forecasts + 2 * lag) + breaches$forecast
}

# From the numbers of pairs with a breach in the first place, in the second and in both.
independence_ratio <- function(pairs, first, second, both) {
  cell <- function(observed, row, column) log_ratio(observed, row * column / pairs)
  2 * (
    cell(both, first, second) +
      cell(first - both, first, pairs - second) +
      cell(second - both, pairs - first, second) +
      cell(pairs - first - second + both, pairs - first, pairs - second)
  )
}

# In logs throughout, as the likelihoods themselves underflow on long samples.
log_ratio <- function(observed, expected) {
  ifelse(observed > 0, observed * log(observed / expected), 0)
}
