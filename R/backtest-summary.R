#' Score and test a backtest
#'
#' Judges each model at each horizon and `alpha` twice: as it forecast (`rule` is `"model"`), and
#' with its one-day forecast scaled by the square root of the horizon (`"sqrt"`). Only the origins
#' where every model has a forecast and the loss is known are used, so that the scores compare.
#' [Stacked backtests][stacking] are paired by date, and long and short ones are judged apart.
#'
#' With `L` the loss, the quantile score is the mean of `((L > var) - alpha) * (L - var)`. The joint
#' score is the mean of `max(L - var, 0) / (alpha * es) + var / es + log(es) - 1`, the FZ0 member of
#' Fissler and Ziegel's family. The true VaR and ES minimise them.
#'
#' The ES test is one-sided, in the manner of McNeil and Frey: it asks whether `L / es - 1` is
#' above zero on average over the breaches. Overlapping breaches count as one, and the p-value is
#' simulated as in [coverage_test()].
#'
#' The Diebold-Mariano test is two-sided, on the quantile scores. Its Newey-West variance spans
#' three times the overlap of the losses, or the cube root of their number if that is more.
#'
#' @param object The value of [backtest_risk()], or some of its rows.
#' @param ... Must be empty.
#' @param benchmark The name of the model that the others are compared with. By default, the first.
#' @param benchmark_rule Whether the benchmark is that model's own forecast or its scaled one.
#' @param pool Whether to pool the assets. Assets fall together, so the Diebold-Mariano test is
#'   then on each day's total score, and the other tests and the traffic light are left missing.
#' @inheritParams coverage_test
#' @return A tibble with a row for each `model`, `asset` (unless there is one or they are pooled),
#'   `horizon`, `alpha` and `rule`.
#'
#'   * `forecasts`, `breaches` and their `rate`.
#'   * `p_kupiec`, `p_independence` and `p_conditional`, from [coverage_test()], and whether the
#'     sample is `too_short` for them to tell.
#'   * `p_es`, small if ES is too low. It is missing where there is no breach.
#'   * `quantile_score` and `fz_score`. Lower is better. The second is missing if an ES is not
#'     positive, and infinite if one is infinite, as a short's can be.
#'   * `gain`, the share by which the quantile score is below the benchmark's, with `dm_statistic`
#'     (negative when the row is better) and `p_dm`. These two are missing for the benchmark itself
#'     and for very few forecasts.
#'   * `traffic_light`, at one day: Basel's zone for the latest 250 forecasts.
#' @references Fissler and Ziegel (2016), *Annals of Statistics* 44(4). McNeil and Frey (2000),
#'   *Journal of Empirical Finance* 7. Diebold and Mariano (1995), *Journal of Business and Economic
#'   Statistics* 13(3).
#' @examples
#' backtest <- backtest_risk(
#'   example_data(), list(historical = fit_historical, har = fit_har),
#'   horizon = c(1, 10), alpha = 0.05, refit_every = 250, step = 5
#' )
#' summary(backtest, benchmark = "historical")
#' @export
summary.horizonrisk_backtest <- function(object, ..., benchmark = NULL,
                                         benchmark_rule = c("model", "sqrt"), pool = FALSE,
                                         finite_sample = FALSE) {
  check_dots(...)
  benchmark_rule <- check_choice(benchmark_rule, backtest_rules)
  finite_sample <- check_flag(finite_sample)
  pool <- check_flag(pool)
  rows <- check_backtest(object)
  call <- current_env()
  sides <- vctrs::vec_split(rows[names(rows) != "side"], rows$side)
  summaries <- Map(function(rows, side) {
    rows <- common_rows(rows, call)
    table <- summarise_side(rows, side, benchmark, benchmark_rule, pool, finite_sample, call)
    structure(table, holding = attr(object, "holding"))
  }, sides$val, sides$key)
  do.call(rbind, summaries)
}

summarise_side <- function(rows, side, benchmark, benchmark_rule, pool, finite_sample, call) {
  pool <- pool && has_many_assets(rows)
  models <- unique(rows$model)
  benchmark <- check_choice(benchmark %||% models, models, "benchmark", call)
  benchmark <- c(model = benchmark, rule = benchmark_rule)

  cases <- vctrs::vec_split(rows, rows[c("horizon", "alpha")])$val
  table <- vctrs::vec_rbind(!!!lapply(cases, function(case) {
    if (pool) score_pooled(case, benchmark) else score_assets(case, benchmark, finite_sample)
  }))
  keys <- intersect(c("model", "asset", "horizon", "alpha", "rule"), names(table))
  asset_order <- match(table[["asset"]], unique(rows[["asset"]]))[seq_len(nrow(table))]
  sorted <- order(asset_order, table$horizon, table$alpha, match(table$model, models))
  new_result(
    table[sorted, union(keys, names(table))], "backtest_summary",
    benchmark = benchmark, pooled = pool, side = side
  )
}

backtest_rules <- c("model", "sqrt")

# The rows as a plain data frame, with the `side` of each.
check_backtest <- function(backtest, arg = caller_arg(backtest), call = caller_env()) {
  needed <- c(
    "model", "origin", "horizon", "alpha", "var", "es", "var_sqrt", "loss", "es_sqrt", "row"
  )
  lacking <- setdiff(needed, names(backtest))
  if (length(lacking) > 0) {
    abort_risk(
      "{.arg {arg}} has lost the {cli::qty(lacking)}column{?s} {.field {lacking}} of a backtest.",
      class = "argument", call = call
    )
  }
  rows <- vctrs::new_data_frame(as.list(backtest)[intersect(c(needed, "asset"), names(backtest))])
  check_meaning_kept(backtest, "side", call, arg)
  rows$side <- row_meaning(backtest)$side
  if (all(is.na(rows$var + rows$loss))) {
    abort_risk("{.arg {arg}} has no forecast with a known loss.", class = "argument", call = call)
  }
  if (vctrs::vec_duplicate_any(rows[c("model", "side", forecast_keys(rows))])) {
    abort_risk(
      c("{.arg {arg}} has repeated forecasts.", i = "Give each model a name of its own."),
      class = "argument", call = call
    )
  }
  rows
}

forecast_keys <- function(rows) intersect(c("asset", "horizon", "alpha", "origin"), names(rows))

# The forecasts that every model made of the same known loss, in time order.
common_rows <- function(rows, call) {
  usable <- vctrs::vec_slice(rows, !is.na(rows$var + rows$loss))
  absent <- setdiff(rows$model, usable$model)
  if (length(absent) > 0) {
    warn_risk("Left out {.val {absent}}, with no forecast in any window.", class = "window")
  }
  models <- unique(usable$model)
  forecast <- vctrs::vec_group_id(usable[forecast_keys(usable)])
  shared <- tabulate(forecast)[forecast] == length(models)
  if (!any(shared)) {
    abort_risk(
      c("The models have no origin in common.", i = "Summarise each model's rows on their own."),
      class = "fit", call = call
    )
  }
  shared <- shared & is_same_loss(usable, forecast, shared, call)
  lost <- 1 - sum(shared) / length(models) / max(forecast)
  if (lost > 0) {
    inform_risk(
      "Models are compared where all have a forecast of the same loss, which leaves out
       {percent_labels(signif(lost, 2))} of the sample.",
      class = "window"
    )
  }
  rows <- vctrs::vec_slice(usable, shared)
  asset <- if ("asset" %in% names(rows)) vctrs::vec_group_id(rows$asset) else numeric(nrow(rows))
  sorted <- order(match(rows$model, models), asset, rows$horizon, rows$alpha, rows$origin)
  rows <- vctrs::vec_slice(rows, sorted)
  rows$row <- rep(day_numbers(vctrs::vec_slice(rows, rows$model == models[[1]])), length(models))
  rows
}

# Backtests of different series, or of undated samples that start apart, share origins by accident.
is_same_loss <- function(rows, forecast, shared, call) {
  differs <- forecast %in% forecast[abs(rows$loss - rows$loss[match(forecast, forecast)]) > 5e-4]
  if (mean(differs[shared]) > 0.25) {
    abort_risk(
      c(
        "The models were tested on different losses, so their scores do not compare.",
        i = "Run them on the same series, with dates if the samples start on different days."
      ),
      class = "argument", call = call
    )
  }
  !differs
}

# Numbers one model's origins in trading days. Stacked backtests each count `row` from the start of
# their own sample, so at a join the dates must give the distance.
day_numbers <- function(rows) {
  if (!inherits(rows$origin, "Date")) {
    return(rows$row)
  }
  series <- vctrs::vec_group_id(rows[setdiff(forecast_keys(rows), "origin")])
  numbers <- lapply(group_rows(series), function(at) {
    steps <- diff(rows$row[at])
    days <- diff(as.double(rows$origin[at]))
    joins <- steps <= 0 | steps > days
    steps[joins] <- pmax(round(days[joins] * 5 / 7), 1)
    cumsum(c(rows$row[[at[[1]]]], steps))
  })
  unlist(numbers)
}

# The greatest common divisor of the gaps between origins, so that a thinned backtest is judged
# at its own step.
origin_step <- function(rows) {
  gaps <- diff(rows$row)
  if ("asset" %in% names(rows)) gaps <- gaps[rows$asset[-1] == rows$asset[-nrow(rows)]]
  divisor <- function(a, b) if (b == 0) a else divisor(b, a %% b)
  max(Reduce(divisor, unique(gaps[gaps > 0]), 0), 1)
}

# `case` holds the rows of one horizon and alpha.
score_assets <- function(case, benchmark, finite_sample) {
  step <- origin_step(case)
  design <- breach_design(case$alpha[[1]], case$horizon[[1]], step, finite_sample)
  assets <- split_assets(case)
  places <- lapply(assets, function(rows) (unique(rows$row) - min(rows$row)) / step + 1)
  draws <- draw_null(design, max(unlist(places)))
  # Assets with the same days share one null distribution.
  patterns <- vctrs::vec_group_id(unname(places))
  knowns <- lapply(places[!duplicated(patterns)], function(place) tabulate(place) > 0)
  nulls <- lapply(knowns, null_statistics, draws = draws, design = design)
  tables <- Map(function(rows, pattern) {
    score_rules(rows, benchmark, design$lag, function(forecast) {
      test_forecast(forecast, knowns[[pattern]], design, nulls[[pattern]])
    })
  }, assets, patterns)
  vctrs::vec_rbind(!!!tables, .names_to = if ("asset" %in% names(case)) "asset")
}

score_pooled <- function(case, benchmark) {
  # Assets that start on different days interleave their origins, which adds to the overlap.
  first <- case[case$model == case$model[[1]], ]
  interleaving <- vctrs::vec_unique_count(first$origin) / max(table(first$asset))
  lag <- ceiling(interleaving * max(case$horizon[[1]] / origin_step(case), 1))
  score_rules(case, benchmark, lag, function(forecast) {
    list(
      p_kupiec = NA_real_, p_independence = NA_real_, p_conditional = NA_real_, p_es = NA_real_,
      too_short = NA, traffic_light = NA_character_
    )
  })
}

# A row for each model and rule. `run_tests` gives the test columns of one of them.
score_rules <- function(rows, benchmark, lag, run_tests) {
  alpha <- rows$alpha[[1]]
  forecast_of <- function(model, rule) {
    forecast <- as.list(vctrs::vec_slice(rows, rows$model == model))
    if (rule == "sqrt") forecast[c("var", "es")] <- forecast[c("var_sqrt", "es_sqrt")]
    forecast$hit <- forecast$loss > forecast$var
    forecast$score <- quantile_score(forecast$loss, forecast$var, alpha)
    forecast
  }
  base <- forecast_of(benchmark[["model"]], benchmark[["rule"]])
  day <- vctrs::vec_rank(base$origin, ties = "dense")
  score_one <- function(model, rule) {
    own <- forecast_of(model, rule)
    versus <- compare_scores(as.vector(rowsum(own$score - base$score, day)), lag)
    vctrs::new_data_frame(c(
      list(
        model = model, horizon = rows$horizon[[1]], alpha = alpha, rule = rule,
        forecasts = length(own$hit), breaches = sum(own$hit), rate = mean(own$hit)
      ),
      run_tests(own),
      list(
        quantile_score = mean(own$score),
        fz_score = mean(joint_score(own$loss, own$var, own$es, alpha)),
        gain = 1 - mean(own$score) / mean(base$score),
        dm_statistic = versus$statistic, p_dm = versus$p_value
      )
    ))
  }
  models <- rep(unique(rows$model), each = length(backtest_rules))
  vctrs::vec_rbind(!!!unname(Map(score_one, models, backtest_rules)))
}

test_forecast <- function(forecast, known, design, null) {
  hit <- forecast$hit
  daily <- forecast$horizon[[1]] == 1
  breached <- which(known)[hit]
  coverage <- test_coverage(breached, known, design, null)
  # In this form the excess is -1 over an infinite ES, which a short can have.
  breaches <- list(
    sample = rep(1L, length(breached)), forecast = breached,
    excess = forecast$loss[hit] / abs(forecast$es[hit]) - sign(forecast$es[hit])
  )
  shortfall <- shortfall_statistic(breaches, 1, length(known), design)
  c(
    rlang::set_names(as.list(coverage$p_value), paste0("p_", names(coverage$statistic))),
    list(
      p_es = if (is.na(shortfall)) NA_real_ else simulated_p_value(shortfall, null$shortfall),
      too_short = coverage$too_short,
      traffic_light = if (daily) traffic_light(hit, design$alpha) else NA_character_
    )
  )
}
