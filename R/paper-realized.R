# "Annual VaR from High Frequency Data". Its returns are in percent and its VaR is the simple loss.

realized_paper <- function() list(tables = realized_tables(), figures = realized_figures())

realized_families <- c("ar", "har", "fi")
realized_stocks <- c("low", "medium", "high")
realized_horizons <- c(1, 5, 21, 63, 126, 252)
realized_tolerance <- 2e-4

realized_subjects <- c(
  index = "the SPY", low = "the least persistent stock", high = "the most persistent stock"
)

# The paper names these states by their quantile but does not print them. Their distance from the
# median, in log variance, is backed out of the one-day rows of Tables 13 and 14.
realized_states <- list(
  median = list(shift = 0, quantile = 0.5, label = ""),
  high = list(shift = 0.673, quantile = 0.75, label = " when volatility is high"),
  low = list(shift = -0.781, quantile = 0.25, label = " when volatility is low")
)

# The three models for the index or one stock, with the parameters of Tables 3 to 5.
published_models <- function(stock, state = "median") {
  values <- published_values()
  values <- values[values$paper == "realized", ]
  own <- values[if (stock == "index") values$table == 3 else values$stock %in% stock, ]
  estimates <- lapply(split(own, own$model), function(x) rlang::set_names(x$published, x$statistic))
  median <- values$published[values$table == 5 & values$stock == stock]
  centred_models(estimates, median, median + realized_states[[state]]$shift)
}

# The same from one asset's data.
fitted_models <- function(data, state = "median") {
  start <- log_variance_quantile(data, realized_states[[state]]$quantile)
  estimates <- lapply(paper_fits(data), coef, units = "percent")
  centred_models(estimates, log_variance_quantile(data, 0.5), start)
}

paper_fits <- function(data) {
  fits <- list(ar = fit_ar, har = fit_har, fi = fit_fi)
  lapply(fits, function(fit) fit(data, overnight = FALSE, leverage = FALSE))
}

log_variance_quantile <- function(data, p) {
  stats::quantile(log(data$rv), p, na.rm = TRUE, names = FALSE) + percent_log_variance
}

# The paper centres every model on the median. `median` and `start` are in percent units.
centred_models <- function(estimates, median, start) {
  build <- function(model, own, terms) {
    centred <- model(median, unname(own[terms]), own[["omega"]], units = "percent")
    with_state(centred, variance = exp(start), units = "percent")
  }
  list(
    AR = build(ar_model, estimates$ar, "phi1"),
    HAR = build(har_model, estimates$har, c("phi1", "phi2", "phi3")),
    FI = build(fi_model, estimates$fi, "d")
  )
}

realized_tables <- function() {
  list(
    moments_of_data_entry("Moments of returns, raw and standardised", c("return", "standardized")),
    moments_of_data_entry("Moments of variance and its log", c("variance", "log_variance")),
    estimates_entry("Estimates for the index", table_index_estimates, "statistic", "model"),
    estimates_entry(
      "Estimates for three stocks", table_stock_estimates, "statistic", c("model", "stock")
    ),
    estimates_entry("Medians of log variance", table_medians, "statistic", "stock"),
    variance_entry("index"), variance_entry("low"), variance_entry("high"),
    var_entry("index"),
    list(
      title = "The power of time that 1% VaR grows with", compute = table_scaling,
      rows = "statistic", columns = "model", digits = 4, difference = "absolute",
      units = "Log VaR in percent regressed on the log horizon, from 1 to 252 days"
    ),
    var_entry("low"), var_entry("high"), var_entry("index", "high"), var_entry("index", "low"),
    estimates_entry(
      "How persistence changes the scaling of VaR", table_panel_scaling,
      "statistic", c("model", "alpha"),
      units = "log(VaR ratio) = beta0 + beta1 log T + (beta2 + beta3 log T) persistence"
    )
  )
}

# One row for each row of `result` and each of its columns `statistics`.
cells_by_statistic <- function(result, keys, statistics) {
  result <- vctrs::new_data_frame(as.list(result)[c(keys, statistics)])
  cells <- vctrs::vec_rep_each(result[keys], length(statistics))
  if ("model" %in% keys) cells$model <- tolower(cells$model)
  cells$statistic <- rep(statistics, nrow(result))
  cells$value <- as.vector(t(result[statistics]))
  cells
}

variance_entry <- function(stock) {
  list(
    title = paste("Moments of integrated variance for", realized_subjects[[stock]]),
    rows = "horizon", columns = c("model", "statistic"), digits = 3, units = "In percent squared",
    compute = function() {
      moments <- variance_moments(published_models(stock), realized_horizons)
      cells <- cells_by_statistic(moments, c("model", "horizon"), c("mean", "sd"))
      cells$value <- 1e4 * cells$value
      structure(cells, note = "Ours are exact, and the paper's simulated.")
    }
  )
}

var_entry <- function(stock, state = "median") {
  list(
    title = paste0("VaR for ", realized_subjects[[stock]], realized_states[[state]]$label),
    rows = "horizon", columns = c("model", "alpha"), digits = 3, units = "Simple loss in percent",
    compute = function() {
      risk <- horizon_risk(
        published_models(stock, state), realized_horizons, c(0.05, 0.01),
        value = 100, tolerance = realized_tolerance
      )
      cells_by_statistic(risk, c("model", "horizon", "alpha"), "var")
    }
  )
}

table_scaling <- function() {
  models <- published_models("index")
  law <- function(loss) {
    scaling_law(
      horizon_risk(models, 1:252, 0.01, loss = loss, value = 100, tolerance = realized_tolerance)
    )
  }
  statistics <- c("intercept", "intercept_se", "exponent", "exponent_se")
  structure(
    cells_by_statistic(law("simple"), c("model", "alpha"), statistics),
    note = paste0(
      "The simple loss cannot pass 100%, which lowers the exponents. With the log loss they are ",
      toString(sprintf("%.3f", law("log")$exponent)), "."
    )
  )
}
