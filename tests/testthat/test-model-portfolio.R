# Each position's gain on the run of days that follows each past day, worked from the equations.
gains_in_r <- function(model, days) {
  book <- book_inputs(model)
  blend <- book$blend
  past <- nrow(book$z)
  by_asset <- function(x) matrix(x, past, length(x), byrow = TRUE)
  averages <- lapply(1:4, function(k) by_asset(book$averages[k, ]))
  base <- by_asset(blend$base * book$level)
  logs <- gains <- 0 * base
  for (day in seq_len(days)) {
    drawn <- if (day == 1) seq_len(past) else drawn %% past + 1
    scale <- pmax(base + Reduce(`+`, Map(`*`, blend$weights, averages)), base / 2)
    shock <- scale * book$z[drawn, ]
    move <- abs(shock + scale * by_asset(book$offset))
    averages <- lapply(1:4, function(k) {
      lean <- by_asset(book$leverage) * blend$skews[[k]] * shock
      averages[[k]] + blend$rates[[k]] * (move - lean - averages[[k]])
    })
    ret <- shock + by_asset(book$drift)
    logs <- logs + ret
    gains <- if (book$trading == "daily") {
      gains + pmax(1 + rowSums(gains), 0) * by_asset(book$weight) * expm1(ret)
    } else {
      by_asset(book$weight) * expm1(logs)
    }
  }
  gains
}

test_that("held and rebalanced paths follow the equations exactly", {
  # With endless runs of days, a path is fixed by its first day.
  prices <- made_up_prices(19, 130, volatility = 0.03)
  weights <- rlang::set_names(c(-1, seq(0.02, 0.36, 0.02)), names(prices)[-1])
  for (rebalance in c("never", "daily")) {
    model <- quiet_book(prices, weights, rebalance = rebalance, drift = 0.001)
    model$parameters$block <- 1e15
    expected <- sort(rowSums(gains_in_r(model, 37)))
    found <- on_each_vector_path(function() {
      process <- path_process(model, 37, NULL)
      sort(unique(cpp_draw_gains(process, c(2, 37), 2000, new_exposure(loss = "simple"), 1)[, 2]))
    })
    for (gains in found) expect_equal(gains, expected, tolerance = 1e-5)
  }
})

test_that("tilted paths agree with plain ones on each side and measure", {
  withr::local_seed(1)
  model <- european_book()
  for (side in c("long", "short")) {
    for (measure in c("end", "drawdown")) {
      figures <- function(...) risk_figures(model, 10, side = side, measure = measure, ...)
      expect_close(figures(), figures(method = "simulate", paths = 2e5), 0.025)
    }
  }
})

test_that("the digits do not depend on the threads, or on saving the model", {
  prices <- made_up_prices(18, 200)
  ask <- function() risk_contributions(quiet_book(prices, rep(1 / 18, 18)), 5, 0.05)
  expect_same_on_threads(ask)
  model <- european_book()
  expect_identical(risk_figures(unserialize(serialize(model, NULL))), risk_figures(model))
})

test_that("a loss beyond the capital is reported", {
  model <- quiet_book(made_up_prices(2, volatility = 0.03), c(A = 8, B = -7))
  expect_gt(risk_figures(model, 21)[[1]], 1)
  expect_identical(horizon_risk(model, 21, 0.025, loss = "log")$var, Inf)
  expect_warning(paths <- simulate(model, 50, seed = 1, horizon = 21), "lost all the capital")
  expect_false(anyNA(paths$ret))
  expect_identical(max(table(paths$path[paths$ret == -Inf])), 1L)
})

test_that("simulate() and the distribution questions give log returns on the capital", {
  model <- european_book()
  paths <- simulate(model, 20000, seed = 1, horizon = 10)
  totals <- rowsum(paths$ret, paths$path)
  quantiles <- return_quantile(model, 10, c(0.05, 0.95))$ret
  expect_close(unname(stats::quantile(totals, c(0.05, 0.95))), quantiles, 0.04)
  expect_close(-6e6 * expm1(quantiles[[1]]), horizon_risk(model, 10, 0.05)$var, 0.01)
  expect_close(return_density(model, 10, at = quantiles)$cdf, c(0.05, 0.95), 0.04)
})

test_that("with_positions() gives what a new fit would", {
  prices <- made_up_prices(3)
  table <- data.frame(asset = c("A", "B", "C"), weight = c(1, 0, 0), group = c("x", "y", "y"))
  model <- quiet_book(prices, table)
  moved <- with_positions(model, amounts = c(C = -20, A = 50))
  fitted <- quiet_book(prices, amounts = c(A = 50, B = 0, C = -20))
  expect_identical(risk_figures(moved), risk_figures(fitted))
  expect_identical(risk_contributions(moved, 1, by = "group")$position, c(-20, 50))
  expect_data_error(with_positions(model, c(a = 1)), "asset", "A for a")
  expect_data_error(with_positions(model, c(cash = 1)), "constant")
  expect_data_error(with_positions(garch_model(2e-6, 0.08, 0.9), 1), "argument", "portfolio")
})

test_that("a long book loses at most its capital, however far its paths soar on the way", {
  prices <- three_assets(200)
  prices$C[100:200] <- prices$C[100:200] / 2
  book <- quietly(fit_portfolio(prices, c(A = 0.5, C = 0.5), outliers = "keep"))
  process <- path_process(book, 252, NULL)
  losses <- function(measure) {
    -cpp_draw_gains(process, 252, 2e5, new_exposure(measure = measure, loss = "simple"), 1)
  }
  expect_lte(max(losses("within")), 1 + 1e-6)

  drawdowns <- losses("drawdown")
  risk <- expect_no_warning(horizon_risk(book, 252, 0.05, measure = "drawdown", tolerance = 0.02))
  expect_gt(max(drawdowns), 1000)
  tail <- sort(drawdowns, decreasing = TRUE)[1:1e4]
  expect_same_risk(risk, list(var = min(tail), es = mean(pmin(tail, 10 * min(tail) + 9))))
})
