#' Describe returns and realized variance
#'
#' The moments that show why variance is modelled in logarithms: returns have fat tails, while
#' returns divided by realized volatility, and log variance, are close to normal.
#'
#' @param x Market data, or anything that [market_data()] takes.
#' @param ... Passed to [market_data()].
#' @return A tibble with a row for each `variable` that is known, and for each `asset` if there are
#'   several: `ret`, `standardized` (`ret / sqrt(rv)`), `rv` and `log_rv`, all from decimals. Its
#'   columns are `n`, `mean`, `sd`, `skewness`, `kurtosis` (3 for a normal law), `min`, `max` and
#'   the first-order `autocorrelation`. What too few or constant values leave undefined is `NA`.
#' @examples
#' describe_data(example_data())
#' @export
describe_data <- function(x, ...) {
  call <- current_env()
  check_supplied(x)
  data <- as_market_data(x, data_options(list(...), call), "x", call)
  assets <- lapply(split_assets(data), describe_asset)
  vctrs::vec_rbind(!!!assets, .names_to = if (length(assets) > 1) "asset" else rlang::zap())
}

describe_asset <- function(data) {
  ret <- data[["ret"]]
  rv <- data[["rv"]]
  variables <- list(ret = ret, rv = rv)
  if (!is.null(rv)) {
    variables <- list(ret = ret, standardized = ret / sqrt(rv), rv = rv, log_rv = log(rv))
  }
  vctrs::vec_rbind(!!!lapply(Filter(length, variables), sample_moments), .names_to = "variable")
}

sample_moments <- function(x) {
  known <- x[!is.na(x)]
  centred <- x - mean(known)
  moment <- function(power) mean(centred^power, na.rm = TRUE)
  values <- c(
    mean = mean(known), sd = stats::sd(known), skewness = moment(3) / moment(2)^1.5,
    kurtosis = moment(4) / moment(2)^2, min = min(known, Inf), max = max(known, -Inf),
    autocorrelation = sum(centred[-1] * centred[-length(x)], na.rm = TRUE) /
      sum(centred^2, na.rm = TRUE)
  )
  tibble::tibble(n = length(known), !!!replace(values, !is.finite(values), NA))
}
