# What the variance is measured in. Where it cannot be told, an error asks.

# A column of `rv` is (decimal daily variance * scale * days^annual)^power.
variance_units <- data.frame(
  row.names = c(
    "decimal", "percent", "annualised", "annualised_percent", "volatility", "volatility_percent",
    "annualised_volatility", "annualised_volatility_percent"
  ),
  scale = c(1, 1e4), annual = rep(c(0, 0, 1, 1), 2), power = rep(c(1, 0.5), each = 4),
  text = c(
    "decimal variance", "variance in percent squared", "annualised variance",
    "annualised variance in percent squared", "decimal volatility", "volatility in percent",
    "annualised volatility", "annualised volatility in percent"
  )
)

as_daily_variance <- function(rv, units, days) {
  unit <- variance_units[units, ]
  (if (unit$power == 1) rv else rv^2) / (unit$scale * days^unit$annual)
}

find_variance_units <- function(series, options, hint, call) {
  pairs <- which(series$ret != 0 & !is.na(series$rv))
  if (all(is.na(series$rv))) {
    return("decimal")
  }
  # `units` speaks for the variance too, unless it only repeats how a fit's returns were read.
  repeated <- !is.null(series$ret) &&
    identical(options$units, data_record(options$sample)$settled$units)
  settled <- options$rv_units %||%
    if (any(is.null(options$units), repeated)) settled_variance_units(series, options$sample, hint)
  if (length(pairs) < 5 || !is.null(settled) && is_handful(series, options)) {
    return(settled %||% options$units %||% infer_lone_variance_units(series, hint$likely, call))
  }
  units <- settled %||% infer_paired_variance_units(series, pairs, call)
  warn_unmatched_variance(series, pairs, units)
  if (all(is.null(settled), row_days(series) == 1)) warn_loose_variance_units(series, pairs, units)
  units
}

# About the returns' variance over the realized variance: 1 to 2, with the overnight move.
variance_ratio <- function(series, pairs, units) {
  variance <- as_daily_variance(series$rv[pairs], units, series$year[pairs])
  stats::median(series$ret[pairs]^2 / variance) / stats::qchisq(0.5, 1)
}

infer_paired_variance_units <- function(series, pairs, call) {
  names <- rownames(variance_units)
  ratios <- vapply(names, function(units) variance_ratio(series, pairs, units), 0)
  # Daily variance is the usual case, and gets the benefit of the doubt.
  slack <- ifelse(names %in% c("decimal", "percent"), 10, 4)
  misfit <- abs(log(ratios / 1.3))
  fitting <- names[order(misfit)][sort(misfit) < log(slack[order(misfit)])]
  powers <- variance_units[fitting, "power"]
  if (length(unique(powers)) > 1) fitting <- fitting[powers %in% find_power(series, pairs)]
  if (length(fitting) == 0) {
    abort_variance_units("The returns do not settle what {.field rv} is measured in.", call)
  }
  fitting[[1]]
}

# 1 for a variance and 0.5 for a volatility, or NULL. The size of returns grows as the root of the
# first and in step with the second, which also moves half as much from day to day.
find_power <- function(series, pairs) {
  level <- centre_by_asset(log(series$rv[pairs]), series$group[pairs])
  size <- centre_by_asset(log(abs(series$ret[pairs])), series$group[pairs])
  slope <- sum(level * size) / sum(level^2)
  error <- stats::sd(size - slope * level) / sqrt(sum(level^2))
  # The log odds on a volatility, where `spread` is how much real series differ from the `usual`.
  evidence <- function(value, usual, spread) {
    diff(stats::dnorm(min(max(value, min(usual)), max(usual)), usual, spread, log = TRUE))
  }
  odds <- evidence(slope, c(0.52, 1.04), sqrt(error^2 + 0.1^2)) +
    evidence(log(daily_log_step(series)), log(c(0.6, 0.3)), 0.25)
  if (isTRUE(odds < -2)) 1 else if (isTRUE(odds > 4 && slope > 0.5 + 1.5 * error)) 0.5
}

centre_by_asset <- function(x, group) {
  x - stats::ave(x, group, FUN = function(one) mean(one, na.rm = TRUE))
}

daily_log_step <- function(series) {
  stats::mad(diff(log(series$rv))[follows_on(series)[-1]], na.rm = TRUE)
}

# Log variance moves by 0.5 to 0.9 a day, and log volatility by half of that.
is_as_rough_as_variance <- function(series) {
  step <- daily_log_step(series)
  spread <- stats::mad(centre_by_asset(log(series$rv), series$group), na.rm = TRUE)
  isTRUE(step > 0.45 || step > 0.37 && spread > 0.7 || spread > 1)
}

# Alone, only a daily variance of a usual size can be recognised. Decimal volatilities and
# annualised variances lie between the two ranges.
infer_lone_variance_units <- function(series, likely, call) {
  size <- signif(stats::median(series$rv, na.rm = TRUE) / row_days(series), 2)
  rough <- is_as_rough_as_variance(series)
  wild <- any(rough & trades_on_weekends(series$time), likely == "decimal")
  if (size < if (wild) 0.01 else 0.0015) {
    return("decimal")
  }
  least_percent <- if (identical(likely, "percent")) 0.01 else 0.15
  if (all(rough, size > least_percent, size < 40)) {
    return("percent")
  }
  abort_variance_units(
    "Cannot tell whether {.field rv}, at about {size}, is a variance or a volatility, daily or
     annualised, in decimals or in percent.",
    call
  )
}

abort_variance_units <- function(problem, call, envir = caller_env()) {
  advice <- "Set {.arg rv_units} to one of {.val {rownames(variance_units)}}."
  abort_data(c(problem, i = advice), c("units", "ambiguous"), call, envir)
}

# A variance that was multiplied by 100 is nearest to an annualised one, and fits it badly.
warn_loose_variance_units <- function(series, pairs, units) {
  ratio <- variance_ratio(series, pairs, units)
  usual <- if (units %in% c("decimal", "percent")) c(0.3, 5) else c(0.5, 1.9)
  if (length(pairs) >= 100 && (ratio < usual[[1]] || ratio > usual[[2]])) {
    warn_risk(
      c(
        "{.field rv} is read as {variance_units[units, 'text']}, but the returns then have
         {signif(ratio, 2)} times its variance, where 1 to 1.5 is usual.",
        i = "If it was multiplied by another number, such as 100, undo that. Otherwise set
             {.arg rv_units}."
      ),
      class = "units"
    )
  }
}

warn_unmatched_variance <- function(series, pairs, units) {
  groups <- Filter(function(rows) length(rows) >= 5, split(pairs, series$group[pairs]))
  ratios <- vapply(groups, function(rows) variance_ratio(series, rows, units), 0)
  odd <- which(abs(log(ratios)) > log(20))
  if (length(odd) > 0) {
    warn_risk(
      c(
        "Read as {variance_units[units, 'text']}, {.field rv} is {signif(1 / ratios[[odd[[1]]]], 2)}
         times the variance of the returns from {describe_rows(series, groups[[odd[[1]]]][[1]])}.",
        i = "Check {.arg rv_units}."
      ),
      class = "units"
    )
  }
}
