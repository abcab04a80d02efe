test_that("the summary's figures are those of the rows, under both rules", {
  backtest <- backtest_risk(
    as_returns(garch_days(1300)), fit_historical,
    horizon = c(1, 10), alpha = 0.05, window = 250, step = 2
  )
  scores <- summary(backtest)
  expect_identical(scores$rule, c("model", "sqrt", "model", "sqrt"))
  for (index in 1:4) {
    score <- scores[index, ]
    rows <- backtest[backtest$horizon == score$horizon, ]
    var <- if (score$rule == "model") rows$var else rows$var_sqrt
    es <- if (score$rule == "model") rows$es else rows$es_sqrt
    hit <- rows$loss > var
    expect_equal(c(score$forecasts, score$breaches, score$rate), c(nrow(rows), sum(hit), mean(hit)))
    expect_equal(
      c(score$p_kupiec, score$p_independence, score$p_conditional),
      coverage_test(hit, 0.05, horizon = score$horizon, step = 2)$p_value
    )
    expect_equal(score$quantile_score, mean(abs(rows$loss - var) * ifelse(hit, 0.95, 0.05)))
    expect_equal(score$fz_score, mean(hit * (rows$loss - var) / 0.05 / es + var / es + log(es) - 1))
  }
  expect_equal(scores$gain[[4]], 1 - scores$quantile_score[[4]] / scores$quantile_score[[3]])
  expect_identical(is.na(scores$traffic_light), scores$horizon > 1)
  expect_identical(summary(backtest[rev(seq_len(nrow(backtest))), ])$p_es, scores$p_es)
})

test_that("a model that understates risk fails every test that the right one passes", {
  backtest <- withr::with_seed(1, normal_backtest(3000, scales = c(right = 1, low = 0.6)))
  scores <- summary(backtest)
  right <- scores[scores$model == "right" & scores$rule == "model", ]
  low <- scores[scores$model == "low" & scores$rule == "model", ]
  expect_gt(min(right$p_kupiec, right$p_conditional, right$p_es), 0.05)
  expect_lt(max(low$p_kupiec, low$p_conditional, low$p_es, low$p_dm), 0.001)
  expect_gt(low$fz_score, right$fz_score)
  expect_gt(low$dm_statistic, 0)
  expect_identical(low$traffic_light, "red")
  expect_equal(summary(backtest, benchmark = "low")$dm_statistic[[1]], -low$dm_statistic)
  expect_equal(summary(backtest, benchmark = "low", benchmark_rule = "sqrt")$gain[[1]], 0)
})

test_that("models are compared on the origins that all have", {
  backtest <- withr::with_seed(2, normal_backtest(500, scales = c(a = 1, b = 1, none = 1)))
  backtest$var[c(501:600, 1001:1500)] <- NA
  expect_warning(
    expect_message(scores <- summary(backtest), "20%", class = "horizonrisk_message_window"),
    "none",
    class = "horizonrisk_warning_window"
  )
  expect_identical(scores$forecasts, rep(400L, 4))
  expect_identical(scores$gain, rep(0, 4))
  backtest$var[101:500] <- backtest$var[501:600] <- NA
  expect_error(summary(backtest[1:1000, ]), "in common", class = "horizonrisk_error_fit")
})

test_that("a thinned backtest is judged at its own step", {
  backtest <- withr::with_seed(3, normal_backtest(3000, horizon = 10))
  thinned <- backtest[backtest$row %% 10 == 0, ]
  expect_equal(summary(thinned)$p_kupiec[[1]], coverage_test(thinned$hit, 0.05)$p_value[[1]])
})

test_that("assets are scored apart, or pooled", {
  data <- garch_assets(c(a = 700, b = 500))
  run <- function(data) backtest_risk(data, fit_historical, 5, 0.05, window = 200)
  backtest <- run(data)
  apart <- summary(backtest)
  alone <- summary(run(data[data$asset == "b", ]))
  expect_equal(apart[apart$asset == "b", names(alone)], alone)
  pooled <- summary(backtest, pool = TRUE)
  expect_equal(pooled$rate[[1]], mean(backtest$hit))
  expect_identical(pooled$p_kupiec, c(NA_real_, NA_real_))
  expect_output(print(apart), "b, 5-day 5% VaR, 296 forecasts")
  expect_output(print(pooled), "792 forecasts")
})

test_that("pooling copies of one asset adds no evidence", {
  one <- withr::with_seed(4, normal_backtest(800, 5, scales = c(a = 1, b = 0.9)))
  copies <- new_result(stack_columns(list(x = one, y = one, z = one), "asset"), "backtest")
  expect_equal(summary(copies, pool = TRUE)$p_dm, summary(one)$p_dm)
})

test_that("a short sample is flagged, and a mangled backtest refused", {
  backtest <- withr::with_seed(5, normal_backtest(60, horizon = 21))
  expect_output(print(summary(backtest)), "too short")
  expect_output(print(summary(backtest)[c("model", "rate")]), "rate")
  expect_identical(summary(backtest[1, ])$too_short, c(TRUE, TRUE))
  refused <- function(code, text) expect_error(code, text, class = "horizonrisk_error_argument")
  refused(summary(backtest[-5]), "var")
  refused(summary(backtest[0, ]), "no forecast")
  refused(summary(backtest[c(1, 1), ]), "repeated")
  refused(summary(backtest, benchmark = "other"), "right")
})

test_that("stacked backtests are paired by date", {
  data <- as_returns(garch_days(1500))
  run <- function(rows, name) {
    models <- rlang::set_names(list(fit_historical), name)
    backtest_risk(data[rows, ], models, c(1, 5), 0.05, window = 250, refit_every = 1)
  }
  early <- run(1:1500, "early")
  late <- run(751:1500, "late")
  alone <- summary(late)
  for (stack in stackers()) {
    expect_message(scores <- summary(stack(early, late)), "leaves out")
    expect_equal(scores$gain[scores$rule == "model"], rep(0, 4))
    for (name in c("early", "late")) {
      expect_equal(scores[scores$model == name, -1], alone[-1], ignore_attr = "benchmark")
    }
  }
  one_after_another <- rbind(early[early$origin < min(late$origin), ], run(751:1500, "early"))
  expect_equal(summary(one_after_another), summary(early))

  data <- data["ret"]
  expect_error(summary(rbind(run(1:900, "a"), run(301:1200, "b"))), "different losses")
})

# Forecasts of a short's simple loss on normal days, which are right at a `scale` of 1.
short_backtest <- function(ret, scale = 1, sd = 0.1, alpha = 0.05) {
  backtest <- normal_backtest(length(ret), alpha = alpha)
  z <- stats::qnorm(1 - alpha)
  backtest$loss <- expm1(ret)
  backtest$var <- backtest$var_sqrt <- scale * expm1(sd * z)
  backtest$es <- backtest$es_sqrt <- scale * (exp(sd^2 / 2) * stats::pnorm(sd - z) / alpha - 1)
  structure(backtest, side = "short")
}

test_that("a short's true forecasts pass the tests and score best", {
  withr::local_seed(1)
  ret <- stats::rnorm(20000, sd = 0.1)
  scores <- lapply(c(1, 0.85, 1.15), function(scale) summary(short_backtest(ret, scale))[1, ])
  scores <- do.call(rbind, scores)
  expect_identical(scores$p_kupiec > 0.01, c(TRUE, FALSE, FALSE))
  expect_identical(scores$p_es > 0.01, c(TRUE, FALSE, TRUE))
  expect_identical(c(which.min(scores$quantile_score), which.min(scores$fz_score)), c(1L, 1L))

  unbounded <- short_backtest(ret[1:1000])
  unbounded$es <- Inf
  expect_gt(summary(unbounded)$p_es[[1]], 0.9)
})

test_that("long and short backtests are scored apart", {
  withr::local_seed(2)
  long <- normal_backtest(500)
  short <- short_backtest(stats::rnorm(500, sd = 0.1))
  both <- rbind(long, short)
  scores <- summary(both)
  expect_equal(scores, rbind(summary(long), summary(short)))
  expect_match(printed(scores), "long, 1-day.*short, 1-day")
  expect_match(printed(summary(short)), "Short position")
  expect_match(autoplot(short)$labels$subtitle, "Short position")
  expect_identical(levels(autoplot(both)$data$model), c("right, long", "right, short"))
  expect_error(summary(both[names(long)]), ".side", class = "horizonrisk_error_argument")
})

test_that("stacked summaries name each one's benchmark", {
  withr::local_seed(3)
  backtest <- normal_backtest(500, scales = c(right = 1, low = 0.8))
  for (stack in stackers()) {
    scores <- stack(summary(backtest), summary(backtest, benchmark = "low"))
    expect_match(printed(scores), "against right.*against low.*the\\s+benchmark")
  }
})
