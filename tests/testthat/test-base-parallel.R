# Fitting functions as a user's script would make them, in the global environment.
local_user_models <- function(env = parent.frame()) {
  made <- c("crash_settings", "crash_rate", "shape", "lazy_fitter")
  withr::defer(rm(list = made, envir = globalenv()), env)
  evalq(
    {
      crash_rate <- 0.2
      crash_settings <- list(add = function(model) with_crashes(model, crash_rate, 0.8))
      shape <- "t"
      lazy_fitter <- function(...) function(data) fit_garch(data, ...)
      list(
        har = fit_har,
        crashes = function(data) crash_settings$add(fit_garch(data)),
        branch = function(data) {
          if (nrow(data) < 10) shape <- "normal"
          fit_garch(data, innovations = shape)
        },
        lazy = lazy_fitter(innovations = shape),
        fails = function(data) fit_historical(data[seq_len(if (data$ret[[1]] > 0) 300 else 5), ])
      )
    },
    globalenv()
  )
}

parallel_results <- function() {
  series <- example_data()
  data <- quietly(market_data(vctrs::vec_rbind(
    a = series[2:561, c("time", "ret", "rv")], b = series[1001:1560, c("time", "ret", "rv")],
    .names_to = "asset"
  )))
  backtest <- suppressWarnings(
    backtest_risk(data, local_user_models(), c(1, 5), window = 500, refit_every = 20, step = 10),
    classes = "horizonrisk_warning_window"
  )
  panel <- quietly(fit_auto(data))
  expect_warning(risk <- horizon_risk(panel, c(1, 21)), class = "horizonrisk_warning_dates")
  list(backtest = backtest, panel = panel, risk = risk)
}

for (kind in c("multisession", "multicore", "cluster")) {
  test_that(paste(kind, "workers give the sequential results, on one thread each"), {
    skip_on_cran()
    expected <- parallel_results()
    expect_identical(unique(expected$backtest$model[is.na(expected$backtest$var)]), "fails")

    local_workers(kind)
    withr::local_seed(1)
    seed <- .Random.seed
    expect_identical(parallel_results(), expected)
    expect_identical(.Random.seed, seed)

    workers <- map_work(1:2, function(index) c(Sys.getpid(), cpp_thread_count()))
    expect_length(unique(c(Sys.getpid(), workers[[1]][[1]], workers[[2]][[1]])), 3)
    expect_identical(c(workers[[1]][[2]], workers[[2]][[2]]), c(1L, 1L))
  })
}

test_that("a worker's thread setting is put back", {
  threads <- function(element) Sys.getenv("RCPP_PARALLEL_NUM_THREADS", NA)
  for (setting in c("2", NA)) {
    withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = setting)
    expect_identical(run_step_on_worker(1, threads, list(), NULL), "1")
    expect_error(run_step_on_worker("broken", stop, list(), NULL), "broken")
    expect_identical(threads(), setting)
  }
})

test_that("globals are found through lists, helpers and lazy arguments", {
  needs <- worker_needs(local_user_models())
  expect_setequal(names(needs$globals), c("crash_settings", "crash_rate", "shape"))
  expect_true("horizonrisk" %in% needs$packages)
})

test_that("a name that is assigned on some paths only may be global", {
  fitter <- function(data, size) {
    own <- 1
    if (size > 1) own <- branch <- size <- 2
    for (day in data) loop <- day
    inner <- function() if (own > 1) nested <- 3 else nested[, 1]
    c(own, branch, loop, inner(), data$field)
  }
  expect_setequal(perhaps_local(fitter), c("branch", "day", "loop", "nested"))
})

test_that("a forked child that is the first to load the package runs on one thread", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if(isNamespaceLoaded("pkgload") && pkgload::is_dev_package("horizonrisk"))
  script <- local_lines(fileext = ".R", c(
    "count <- function() asNamespace('horizonrisk')$cpp_thread_count()",
    "cat(parallel::mccollect(parallel::mcparallel(count()))[[1]], count())"
  ))
  withr::local_envvar(
    RCPP_PARALLEL_NUM_THREADS = "2", R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
  )
  expect_identical(system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE), "1 2")
})

test_that("progress is signalled once per element", {
  withr::local_options(progressr.enable = TRUE)
  loadNamespace("progressr")
  updates <- 0
  withCallingHandlers(
    map_work(1:3, identity),
    progression = function(condition) updates <<- updates + (condition$type == "update")
  )
  expect_identical(updates, 3)
})

test_that("the sequential plan leaves the seed alone", {
  data <- garch_assets(c(a = 260, b = 260))
  withr::local_seed(1)
  seed <- .Random.seed
  summary(backtest_risk(data, fit_historical, window = 200))
  expect_identical(.Random.seed, seed)
})
