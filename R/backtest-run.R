#' Backtest multi-day VaR and ES
#'
#' Walks through the data as if in real time. Each model is refitted every `refit_every` days, takes
#' in each new day between refits, and forecasts the loss over the days that follow.
#'
#' A forecast sees nothing after its `origin`: the fitting function gets only the window, so the
#' overnight scale, leverage and innovations come from the window too. The data's units alone are
#' inferred from the whole table.
#'
#' Each forecast starts from the data up to its origin, so a start that a fitting function sets with
#' [with_state()] is not used, and you are warned of that.
#'
#' A window where a fit fails has missing forecasts, and the run goes on. A loss is missing if any
#' of its days has no return. Each gives one warning, and so do the warnings of the fits.
#'
#' @section A portfolio:
#' With `weights`, the loss is that of the portfolio bought at each origin and held, as a share of
#' its capital. Its days are those on which all the assets have a price.
#'
#' A fitting function that has an argument `weights`, as [fit_portfolio()] has, gets the assets and
#' the weights. An expanding window then holds each asset's whole past, however late the others
#' start. Any other function gets one series: the daily returns that those weights would have given.
#'
#' @section Parallel work:
#' Windows and assets are shared among the workers of the current [future::plan()], as are the
#' assets of any panel, and the results are the same under every plan. Each worker uses one thread.
#' Wrap the call in [progressr::with_progress()] to see how far it has got.
#'
#' @param data Anything that [market_data()] takes, with prices or returns, for one asset or many.
#' @param models A named list of fitting functions, or one such function. Each takes one asset's
#'   market data and returns a model, as `fit_har` and
#'   `function(data) fit_garch(data, innovations = "t")` do.
#' @param horizon The horizons, in trading days.
#' @param alpha The tail probabilities.
#' @param ... Passed to [market_data()], such as `units`.
#' @param window The days that each fit sees.
#' @param refit_every The days from one fit to the next. `Inf` fits once.
#' @param step The days from one forecast to the next.
#' @param expanding Whether each fit sees all the earlier days, `window` being the fewest.
#' @param tolerance The relative numerical error to aim for in each VaR.
#' @param side Whether the position is long or short, as in [horizon_risk()].
#' @param weights The positions of a portfolio, as [fit_portfolio()] takes them. A table of amounts
#'   or quantities stands for their shares of today's capital.
#' @return A tibble with a row for each `model`, `asset` (if there are several), `origin`,
#'   `horizon` and `alpha` whose horizon ends within the data.
#'
#'   * `origin` is the last day that the forecast saw, and `row` its row in the asset's data.
#'   * `var` and `es` are the forecast, as simple losses.
#'   * `var_sqrt` and `es_sqrt` are the one-day forecast times the square root of `horizon`. A
#'     model with a longer `period` is scaled from one period.
#'   * `loss` is the simple loss over the next `horizon` days, and `hit` is `loss > var`.
#'
#'   The attribute `"problems"` is a tibble of every error and warning, by model and window.
#' @seealso [summary.horizonrisk_backtest()] for scores and tests,
#'   [autoplot.horizonrisk_backtest()], and `vignette("backtesting")`.
#' @examples
#' models <- list(historical = fit_historical, garch = fit_garch)
#' backtest <- backtest_risk(
#'   example_data(), models,
#'   horizon = c(1, 10), alpha = 0.05, refit_every = 250, step = 5
#' )
#' backtest
#' summary(backtest)
#'
#' book <- backtest_risk(
#'   EuStockMarkets, list(assets = fit_portfolio, series = fit_multiscale),
#'   horizon = 5, alpha = 0.05, weights = c(DAX = 0.6, FTSE = 0.4),
#'   refit_every = 250, step = 10, tolerance = 0.02
#' )
#' summary(book)
#' @export
backtest_risk <- function(data, models, horizon = c(1, 10, 21), alpha = 0.01, ...,
                          window = 1000, refit_every = 21, step = 1, expanding = FALSE,
                          tolerance = 5e-3, side = c("long", "short"), weights = NULL) {
  call <- current_env()
  models <- as_fitter_list(models, substitute(models))
  horizon <- check_numbers(horizon, min = 1, max = longest_daily_horizon, whole = TRUE)
  plan <- list(
    horizon = sort(unique(horizon)),
    alpha = sort(unique(check_alpha(alpha))),
    window = check_number(window, min = 2, whole = TRUE),
    refit_every = check_number(refit_every, min = 1, whole = TRUE, infinite = TRUE),
    step = check_number(step, min = 1, whole = TRUE),
    expanding = check_flag(expanding),
    tolerance = check_tolerance(tolerance) %||% engine_tolerance,
    side = check_choice(side, c("long", "short"))
  )
  book <- if (!is.null(weights)) {
    held <- held_names(weights, amounts = NULL, call)
    book_history(history_data(data, ..., .held = held, call = call), weights, amounts = NULL, call)
  }
  data <- if (is.null(book)) fit_data(data, ..., call = call) else history_series(book)
  many <- has_many_assets(data)
  assets <- keep_long_enough(if (many) split_assets(data) else list(series = data), plan, call)
  check_memory(
    12 * nrow(data) / plan$step * length(models) * length(plan$horizon) * length(plan$alpha),
    "Use fewer horizons, models or assets at a time, or a larger `step`."
  )

  batches <- lapply(assets, window_batches, plan, book)
  owner <- factor(rep(names(assets), lengths(batches)), names(assets))
  work <- unlist(batches, recursive = FALSE, use.names = FALSE)
  done <- split(map_work(work, forecast_batch, models, plan), owner)
  pieces <- lapply(rlang::set_names(seq_along(models), names(models)), function(model) {
    Map(function(data, batches) {
      join_windows(unlist(lapply(batches, `[[`, model), recursive = FALSE), data, plan, book)
    }, assets, done)
  })
  stack <- function(part) {
    by_model <- lapply(pieces, function(own) stack_columns(lapply(own, `[[`, part), "asset"))
    columns <- stack_columns(by_model, "model")
    columns[many | names(columns) != "asset"]
  }
  result <- new_result(
    stack("rows"), "backtest",
    plan = plan, side = plan$side, problems = tibble::as_tibble(stack("problems")),
    holding = if (!is.null(book)) "portfolio"
  )
  report_problems(result, sum(vapply(work, function(batch) length(batch$windows), 0)), call)
  report_missing_losses(result)
  result
}

as_fitter_list <- function(models, code, call = caller_env()) {
  check_supplied(models, call = call)
  if (is.function(models)) {
    models <- list(models)
    code <- call("list", code)
  }
  if (!is_list_of(models, is.function)) {
    abort_risk(
      c(
        "{.arg models} must be a list of fitting functions.",
        i = "Give the function, not its fit: {.code list(garch = fit_garch, har = fit_har)}."
      ),
      class = "argument", call = call
    )
  }
  # An unnamed function is called what the user called it, less any "fit_".
  own <- paste("model", seq_along(models))
  if (rlang::is_call(code, "list", n = length(models))) {
    written <- as.list(code)[-1]
    named <- vapply(written, is.name, NA)
    own[named] <- sub("^fit_(.)", "\\1", as.character(written[named]))
  }
  name_each(models, own)
}

keep_long_enough <- function(assets, plan, call) {
  days <- vapply(assets, function(data) nrow(data) - first_return(data) + 1, 0)
  needed <- plan$window + max(plan$horizon)
  short <- days < needed
  if (all(short)) {
    abort_risk(
      c(
        "{.arg data} is too short: it has {max(days)} day{?s} of returns, and {.arg window} plus
         the longest {.arg horizon} is {count_of(needed, 'day')}.",
        i = "Use a shorter {.arg window} or more data."
      ),
      class = c("short", "data"), call = call
    )
  }
  if (any(short)) {
    warn_risk(
      "Left out {name_some(names(assets)[short])}: under the {count_of(needed, 'day')} of returns
       that {.arg window} and {.arg horizon} need.",
      class = "asset"
    )
  }
  assets[!short]
}

# Windows start here, so that prices and their returns give the same backtest.
first_return <- function(data) match(FALSE, is.na(data$ret), nomatch = nrow(data) + 1)

origin_times <- function(data, rows) if ("time" %in% names(data)) data$time[rows] else rows

# One model's `rows` and `problems` for one asset, from its forecast_window() results.
join_windows <- function(windows, data, plan, book) {
  part <- function(name) unlist(lapply(windows, `[[`, name), use.names = FALSE)
  origins <- part("origins")
  levels <- length(plan$alpha)
  each <- length(plan$horizon) * levels
  row <- rep(origins, each = each)
  horizon <- rep(rep(plan$horizon, each = levels), length(origins))
  losses <- if (is.null(book)) {
    realized_losses(data$ret, origins, plan)
  } else {
    realized_book_losses(book, origins, plan)
  }
  loss <- rep(as.vector(losses), each = levels)
  var <- part("var")
  rows <- list(
    origin = origin_times(data, row), horizon = horizon, alpha = rep_len(plan$alpha, length(row)),
    var = var, es = part("es"), var_sqrt = part("var_sqrt"), loss = loss, hit = loss > var,
    es_sqrt = part("es_sqrt"), row = row
  )
  notes <- lapply(windows, `[[`, "notes")
  fitted_at <- vapply(windows, function(window) window$origins[[1]], 0L)
  note_part <- function(name) vapply(unlist(notes, recursive = FALSE), `[[`, "", name)
  list(
    rows = lapply(rows, `[`, row + horizon <= nrow(data)),
    problems = list(
      origin = origin_times(data, rep(fitted_at, lengths(notes))),
      kind = note_part("kind"), reason = note_part("text")
    )
  )
}

# A horizons-by-origins matrix, NA where a day's return is missing or past the end.
realized_losses <- function(returns, origins, plan) {
  horizon <- plan$horizon
  to_loss <- if (plan$side == "long") as_loss else as_short_loss
  losses <- matrix(NA_real_, length(horizon), length(origins))
  total <- 0
  for (day in seq_len(max(horizon))) {
    total <- total + returns[origins + day]
    if (day %in% horizon) losses[horizon == day, ] <- to_loss(total, "simple")
  }
  losses
}

report_problems <- function(backtest, windows, call) {
  problems <- attr(backtest, "problems")
  if (nrow(problems) == 0) {
    return(invisible())
  }
  groups <- vctrs::vec_split(problems, problems[c("model", "kind")])$val
  lines <- vapply(groups, function(same) {
    place <- same[intersect(c("asset", "origin"), names(same))]
    sprintf(
      "%s %s in %s of %s, first at %s: %s",
      same$model[[1]], if (same$kind[[1]] == "error") "failed" else "warned",
      vctrs::vec_unique_count(place), count_of(windows, "window"),
      name_origin(same, 1), same$reason[[1]]
    )
  }, "")
  bullets <- rlang::set_names(sprintf("{lines[[%d]]}", seq_along(lines)), "x")
  if (all(is.na(backtest$var))) {
    abort_risk(c("No model gave a forecast in any window.", bullets), class = "fit", call = call)
  }
  warn_risk(
    c(
      "Some windows of the backtest had problems.", bullets,
      i = if (anyNA(backtest$var)) "A failed window has missing forecasts.",
      i = "{.code attr(x, \"problems\")} lists them all."
    ),
    class = "window"
  )
}

name_origin <- function(rows, index) {
  origin <- rows$origin[index]
  paste0(
    if (is.numeric(origin)) "row ", format(origin),
    if ("asset" %in% names(rows)) paste(" for", rows$asset[[index]])
  )
}

report_missing_losses <- function(backtest) {
  counted_once <- backtest$model == backtest$model[[1]] & backtest$alpha == backtest$alpha[[1]]
  missing <- which(is.na(backtest$loss) & counted_once)
  if (length(missing) > 0) {
    warn_risk(
      "{length(missing)} loss{?es} span{?s/} a day with no return and {?is/are} left missing, the
       first from {name_origin(backtest, missing[[1]])}.",
      class = "missing"
    )
  }
}
