# What users read. The figures are exact or rounded far above any machine's last digits, and a
# condition is shown as its class and its words, which do not depend on how rlang lays it out.

expect_printed <- function(x, ...) {
  withr::local_options(width = 80)
  lines <- utils::capture.output(print(x, ...))
  expect_lte(max(nchar(lines)), 80)
  expect_snapshot_output(writeLines(trimws(lines, "right")))
}

expect_said <- function(...) {
  lines <- lapply(rlang::enquos(...), function(code) {
    notes <- attempt(rlang::eval_tidy(code))$notes
    expect_gt(length(notes), 0)
    said <- vapply(notes, function(note) {
      sprintf("<%s: %s> %s", note$kind, toString(note_class(note)), note$text)
    }, "")
    c(strwrap(said, 90, exdent = 2), "")
  })
  expect_snapshot_output(writeLines(unlist(lines)))
}

saved <- readRDS(test_path("fixtures", "format-1", "models.rds"))
results <- readRDS(test_path("fixtures", "format-1", "results.rds"))
garch <- garch_model(1e-5, 0.1, 0.8)

test_that("models and panels print", {
  shown <- c("garch_t", "har", "jump", "crashes", "garch_t_fit", "har_fit", "historical_fit")
  for (model in saved[c(shown, "panel_fit")]) expect_printed(model)
  expect_printed(summary(saved$garch_normal_fit))
})

test_that("risk prints", {
  expect_printed(results$risk[results$risk$horizon %in% c(1, 10) & results$risk$alpha == 0.01, ])
  expect_printed(plain_risk(side = "short", measure = "drawdown", loss = "log", level = 0.9))
  expect_printed(plain_risk(money = TRUE, holding = "portfolio", level = 0.95, as_of = NA))
  expect_printed(rbind(plain_risk(), plain_risk(as_of = "2019-01-02")))
  expect_printed(rbind(plain_risk(level = 0.9), plain_risk(side = "short", level = 0.8)))
  expect_printed(rbind(plain_risk(horizon = 1), plain_risk(horizon = 1, value = 1e6, loss = "log")))
  expect_printed(scaling_law(plain_risk(side = "short", value = 100)))
})

test_that("the other results print", {
  expect_printed(return_quantile(normal_model(), 1, 0.01))
  expect_printed(return_density(normal_model(), 1, at = 0.01))
  expect_printed(variance_moments(garch, c(1, 10)))
  expect_printed(impulse_response(garch, 1:2))
  expect_printed(aggregate_garch(garch, 5))
})

test_that("backtests print", {
  expect_snapshot_output(writeLines(utils::capture.output(print(results$backtest))[1:3]))
  one_day <- results$backtest[results$backtest$horizon == 1, ]
  # The simulated p-value could move by one draw on another processor.
  scores <- function(backtest) replace(summary(backtest), "p_es", 0.5)
  expect_printed(scores(one_day))
  expect_printed(scores(rbind(one_day, structure(one_day, side = "short"))))
})

test_that("with_state() says what is wrong", {
  fit <- saved$garch_normal_fit
  last <- utils::tail(fit$fit$data, 1)
  price <- function(size, days = 1) data.frame(time = last$time + days, price = size * last$price)
  expect_said(
    with_state(fit),
    with_state(fit, variance = 4),
    with_state(fit, quantile = 95),
    with_state(garch, quantile = 0.5),
    with_state(fit, date = "03/04/2009"),
    with_state(fit, date = "2020-01-01"),
    with_state(saved$historical_fit, date = "2008-02-01"),
    with_state(fit, data = price(0.6)),
    with_state(fit, data = price(1.01, 7)),
    with_state(fit, data = price(0.5, 0:1)),
    with_state(fit, data = results$data[1:10, "ret"]),
    with_state(garch, data = results$data[1:10, ]),
    with_state(saved$panel_fit, data = saved$panel_fit$models$calm$fit$data)
  )
})

test_that("portfolio_data() says what is wrong", {
  time <- trading_days(6)
  a <- tidy_quietly(data.frame(time, price = c(100, 101, 102, 51, 52, 51)), outliers = "keep")
  b <- tidy_quietly(data.frame(time, price = 50 + 0:5 / 10))
  both <- list(A = a, B = b)
  expect_said(
    portfolio_data(both, c(A = 60, B = 40)),
    portfolio_data(both, c(A = 0.6, C = 0.4)),
    portfolio_data(both, c(A = 0.6)),
    portfolio_data(both, c(A = 3, B = -2), rebalance = "never"),
    portfolio_data(list(A = a[1:2, ], B = b[4:6, ]), c(0.5, 0.5)),
    portfolio_data(list(A = a[-4, ], B = b), c(0.5, 0.5))
  )
})

test_that("results, tests and estimates say what is wrong", {
  backtest <- results$backtest
  expect_said(
    scaling_law(plain_risk(horizon = 1)),
    scaling_law(rbind(plain_risk(), plain_risk(side = "short"))[1:4]),
    autoplot(rbind(plain_risk(), plain_risk(money = TRUE))),
    warn_mixed_dates(data.frame(asset = c("A", "B"), as_of = as.Date("2020-03-20") - c(0, 30))),
    scale_risk(1:2 / 100, 1:3),
    summary(rbind(backtest, backtest)),
    summary(backtest[1:4]),
    summary(backtest, benchmark = "har"),
    coverage_test(c(0, 2), 0.01),
    coverage_test(c(0, 1), 99),
    long_memory(1:10),
    long_memory(Nile, bandwidth = 0.5)
  )
})
