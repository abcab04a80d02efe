# Dated returns from a GARCH(1,1) with 1% daily volatility.
garch_days <- function(days, seed = 1) {
  shocks <- withr::with_seed(seed, stats::rnorm(days))
  returns <- numeric(days)
  variance <- 1e-4
  for (day in seq_len(days)) {
    returns[[day]] <- sqrt(variance) * shocks[[day]]
    variance <- 3e-6 + 0.09 * returns[[day]]^2 + 0.88 * variance
  }
  data.frame(time = weekdays_from_2001(days), ret = returns)
}

weekdays_from_2001 <- function(days) {
  index <- seq_len(days) - 1
  as.Date("2001-01-01") + 7 * (index %/% 5) + index %% 5
}

# `days` is named by asset.
garch_assets <- function(days) {
  tables <- Map(garch_days, days, seq_along(days))
  as_returns(vctrs::vec_rbind(!!!tables, .names_to = "asset"))
}

as_returns <- function(table) quietly(market_data(table, units = "decimal"))

# A backtest of constant forecasts of standard normal days, which `scales` (named by model) get
# right at 1. Losses are left in logs, where the true VaR and ES are known.
normal_backtest <- function(days, horizon = 1, alpha = 0.05, scales = c(right = 1)) {
  level <- cumsum(stats::rnorm(days + horizon))
  loss <- diff(level, lag = horizon)
  true_var <- sqrt(horizon) * stats::qnorm(1 - alpha)
  true_es <- sqrt(horizon) * stats::dnorm(stats::qnorm(alpha)) / alpha
  scale <- rep(unname(scales), each = days)
  new_result(
    tibble::tibble(
      model = rep(names(scales), each = days), origin = rep(seq_len(days), length(scales)),
      horizon = horizon, alpha = alpha, var = scale * true_var, es = scale * true_es,
      var_sqrt = true_var, loss = rep(loss, length(scales)), hit = loss > var, es_sqrt = true_es,
      row = rep(seq_len(days), length(scales))
    ),
    "backtest"
  )
}

# Sets a two-worker plan until the calling test ends. Under devtools nothing is installed, so new R
# processes get a profile that loads the same source tree.
local_workers <- function(kind, env = parent.frame()) {
  testthat::skip_on_cran()
  if (kind == "multicore") testthat::skip_if_not(future::supportsMulticore())
  if (isNamespaceLoaded("pkgload") && pkgload::is_dev_package("horizonrisk")) {
    profile <- withr::local_tempfile(.local_envir = env)
    writeLines(deparse(bquote(pkgload::load_all(
      .(getNamespaceInfo("horizonrisk", "path")),
      compile = FALSE, export_all = FALSE, helpers = FALSE, attach_testthat = FALSE, quiet = TRUE
    ))), profile)
    withr::local_envvar(R_PROFILE_USER = profile, .local_envir = env)
  }
  workers <- 2
  if (kind == "cluster") {
    workers <- parallel::makePSOCKcluster(c("localhost", "localhost"))
    withr::defer(parallel::stopCluster(workers), env)
  }
  strategy <- getExportedValue("future", kind)
  before <- future::plan(strategy, workers = workers)
  withr::defer(future::plan(before), env)
}
