# How often the 90% intervals of horizon_risk(level = ) hold the true 1% VaR and ES, on samples from
# known models. Writes intervals.csv, the table of the methods vignette.
#
#   Rscript inst/bench/intervals.R FOLDER [MODEL ...]
#
# Run it from the package's root. It takes about 25 minutes on one core. Each sample's resampled
# figures are kept in FOLDER, so a stopped run carries on, and a new rule for the ends of the
# interval is scored in seconds. Naming models runs only those, and writes no table.

library(horizonrisk)
internal <- asNamespace("horizonrisk")

horizons <- c(1, 21, 252)
sample_days <- c(1000, 2500)
samples <- 200
level <- 0.9

# `resamples` is for each sample size. With 19, 39 or 99 the 5% and 95% points are order statistics,
# as with the default 199, so fewer make the ends noisier but keep the level.
study <- function(truth, fit, resamples) {
  list(truth = truth, fit = fit, resamples = stats::setNames(rep_len(resamples, 2), sample_days))
}
studies <- list(
  garch = study(garch_model(2e-6, 0.08, 0.9), fit_garch, 99),
  gjr_t = study(
    garch_model(2e-6, 0.02, 0.9, gamma = 0.12, df = 7),
    function(data) fit_garch(data, asymmetric = TRUE, innovations = "t"), c(99, 39)
  ),
  har = study(har_model(-9.8, c(0.4, 0.35, 0.2), 0.5, scale = 1.3, leverage = -0.35), fit_har, 99),
  multiscale = study(
    fit_multiscale(example_data(), input = "close"),
    function(data) fit_multiscale(data, input = "close"), 39
  ),
  fi = study(fi_model(-9.8, 0.5, 0.5, scale = 1.3, leverage = -0.35), fit_fi, 19),
  jump = study(jump_model(0.15, 5, 0.97, jump_sd = 0.02), function(x) fit_jump(x, drift = 0), 19)
)

draw_sample <- function(truth, days, seed) {
  if (inherits(truth, "horizonrisk_multiscale")) {
    history <- internal$multiscale_history(truth, seed)
    return(market_data(utils::head(history, days), units = "decimal"))
  }
  path <- simulate(truth, seed = seed, horizon = days)
  columns <- data.frame(ret = path$ret)
  if (inherits(truth, "horizonrisk_realized")) columns$rv <- path$variance / truth$parameters$scale
  market_data(columns, units = "decimal")
}

solve_risk <- internal$loss_solver(horizons, 0.01, internal$new_exposure("long", "end", "simple"))

# The truth is the true model's risk after the same days. NULL if the sample cannot be fitted.
measure_sample <- function(study, days, seed) {
  data <- draw_sample(study$truth, days, seed)
  fit <- tryCatch(study$fit(data), horizonrisk_error = function(error) NULL)
  if (!is.null(fit)) {
    figures <- internal$resample_figures(fit, solve_risk, study$resamples[[paste(days)]], NULL)
    truth <- solve_risk(with_state(study$truth, data = data), NULL)
    c(figures, list(truth = c(truth$var, truth$es)))
  }
}

measure_study <- function(name, days, folder) {
  lapply(seq_len(samples), function(i) {
    file <- file.path(folder, sprintf("%s-%d-%d.rds", name, days, i))
    if (!file.exists(file)) {
      seed <- 1000 * days + i
      saveRDS(suppressMessages(suppressWarnings(measure_sample(studies[[name]], days, seed))), file)
    }
    readRDS(file)
  })
}

score_study <- function(name, days, folder) {
  measured <- Filter(Negate(is.null), measure_study(name, days, folder))
  across <- function(f) vapply(measured, f, numeric(2 * length(horizons)))
  truth <- across(function(one) one$truth)
  lower <- across(function(one) internal$interval_bounds(one, level)[1, ])
  upper <- across(function(one) internal$interval_bounds(one, level)[2, ])
  plain <- function(p) across(function(one) apply(one$resampled, 1, stats::quantile, p, type = 6))
  half_width <- (upper - lower) / 2 / across(function(one) one$estimate)
  data.frame(
    model = name, days = days, figure = rep(c("var", "es"), each = length(horizons)),
    horizon = horizons, samples = length(measured),
    resamples = studies[[name]]$resamples[[paste(days)]],
    failed = round(mean(vapply(measured, function(one) length(one$failures), 0)), 2),
    coverage = round(rowMeans(lower <= truth & truth <= upper), 3),
    plain_coverage = round(rowMeans(plain(0.05) <= truth & truth <= plain(0.95)), 3),
    truth_above = round(rowMeans(truth > upper), 3),
    half_width = round(apply(half_width, 1, stats::median), 4)
  )
}

arguments <- commandArgs(trailingOnly = TRUE)
stopifnot(length(arguments) > 0, arguments[-1] %in% names(studies))
dir.create(arguments[[1]], showWarnings = FALSE)
chosen <- if (length(arguments) > 1) arguments[-1] else names(studies)
cells <- expand.grid(days = sample_days, name = chosen, stringsAsFactors = FALSE)
scores <- do.call(rbind, unname(Map(score_study, cells$name, cells$days, arguments[[1]])))
print(scores, row.names = FALSE)
if (length(arguments) == 1) {
  utils::write.csv(scores, "inst/bench/intervals.csv", row.names = FALSE, quote = FALSE)
}
