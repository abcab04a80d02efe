shares <- plain_risk(horizon = 1)
money <- plain_risk(horizon = 1, value = 1e6)
log_short <- plain_risk(horizon = 1, loss = "log", side = "short", measure = "within")
lines_of <- function(x) utils::capture.output(print(x))
saved <- readRDS(test_path("fixtures", "format-1", "results.rds"))

for (name in names(stackers())) {
  stack <- stackers()[[name]]

  test_that(paste(name, "keeps like results as they are"), {
    expect_identical(stack(money, money), money[c(1, 1), ])
    expect_identical(stack(saved$risk[1:3, ], saved$risk[-(1:3), ]), saved$risk)
    expect_equal(
      stack(saved$backtest[1:3, ], saved$backtest[-(1:3), ]), saved$backtest,
      ignore_attr = if (name == "dplyr") "plan" else FALSE
    )
    said <- plain_risk(side = "long", measure = "end")
    expect_named(stack(plain_risk(), said), names(said))
  })

  test_that(paste(name, "prints each row in its own unit and under its own name"), {
    parts <- list(money, shares, log_short)
    rows <- c("long +end +simple +on 1,000,000 .* 20,000 ", "long +end +simple +share .* 2.00% ")
    rows <- c(rows, "short +within +log +share .* 2.00% ")
    withr::local_options(width = 120)
    for (order in list(1:3, 3:1, c(2, 1, 3))) {
      stacked <- do.call(stack, parts[order])
      expect_identical(Reduce(stack, parts[order]), stacked)
      expect_identical(stacked$.value, c(1e6, 1, 1)[order])
      lines <- lines_of(stacked)
      expect_identical(lines[1:2], c("Risk by horizon in trading days", "As of 2020-03-20"))
      for (i in 1:3) {
        expect_match(lines[[3 + i]], rows[[order[[i]]]])
        expect_identical(lines_of(stacked[i, ]), lines_of(parts[[order[[i]]]]))
      }
      expect_no_match(printed(stacked[c("model", "var")]), "%|[Ll]ong|simple")
    }
    book <- plain_risk(horizon = 1, money = TRUE, holding = "portfolio")
    expect_match(printed(stack(shares, book)), "2.00%.*portfolio +money .* 100,000 ")
  })

  test_that(paste(name, "gives a labelled plain table for different kinds"), {
    model <- garch_model(1e-5, 0.1, 0.8)
    others <- list(
      aggregate_garch(model, 5), return_quantile(model, 1, 0.01), variance_moments(model, 1),
      saved$backtest[1, ], coverage_test(rep(0:1, c(990, 10)), 0.01), as.data.frame(shares)
    )
    for (other in others) {
      stacked <- stack(money, other, log_short)
      expect_identical(class(stacked), c("tbl_df", "tbl", "data.frame"))
      expect_identical(stacked$.value, c(1e6, rep(NA, nrow(other)), 1))
      expect_identical(stacked$.result[[1]], "risk")
      expect_false("risk" %in% stacked$.result[[2]])
    }
  })

  test_that(paste(name, "keeps only what holds for every backtest"), {
    other <- saved$backtest
    attr(other, "plan")$window <- 500
    attr(other, "problems") <- tibble::tibble(model = "garch", reason = "It failed.")
    attr(other, "side") <- "short"
    stacked <- stack(other, saved$backtest)
    expect_no_match(printed(stacked), "window|position")
    expect_identical(attr(stacked, "problems")$reason, "It failed.")
    expect_identical(stacked$.side, rep(c("short", "long"), each = nrow(other)))
  })
}

test_that("dplyr's verbs keep a result's meaning", {
  skip_if_not_installed("dplyr")
  risk <- plain_risk(value = 1e6, side = "short")
  changed <- list(
    dplyr::filter(risk, horizon == 1), dplyr::select(risk, horizon, var),
    dplyr::mutate(risk, side = "mine"), dplyr::arrange(risk, -var),
    dplyr::left_join(risk, data.frame(horizon = c(1, 1), desk = 1:2), by = "horizon"),
    dplyr::bind_rows(a = risk, b = risk, .id = "desk")
  )
  for (result in changed) expect_match(printed(result), "1,000,000.*Short.* 20,000")
})

test_that("scaling laws never pool unlike rows", {
  parts <- list(
    plain_risk(), plain_risk(value = 1e6), plain_risk(side = "short"),
    plain_risk(measure = "drawdown"), plain_risk(loss = "log"), plain_risk(as_of = "2019-01-02")
  )
  stacked <- do.call(rbind, parts)
  laws <- scaling_law(stacked)
  expect_equal(laws$exponent, rep(0.55, 6))
  expect_equal(exp(laws$intercept), 0.02 * c(1, 1e6, 1, 1, 1, 1))
  expect_equal(laws, do.call(rbind, lapply(parts, scaling_law))[names(laws)])
  expect_match(printed(laws[3, ]), "Short position, loss at the horizon, as of 2020-03-20")
  expect_error(scaling_law(stacked[1:4]), ".side", class = "horizonrisk_error_argument")
})

test_that("stacked regressions across assets stay apart", {
  models <- lapply(c(a = 0.7, b = 0.8, c = 0.85), function(beta) garch_model(1e-5, 0.1, beta))
  law <- function(loss) panel_scaling_law(models, horizon = c(1, 5), alpha = 0.05, loss = loss)
  terms <- tidy(rbind(law("simple"), law("log")))
  expect_identical(unique(terms$model), c("garch, simple loss", "garch, log loss"))
  expect_equal(terms$estimate[5:8], tidy(law("log"))$estimate)
})

test_that("rows of another meaning cannot be written in unnoticed", {
  risk <- shares
  risk[2, ] <- shares
  expect_identical(risk, shares[c(1, 1), ])
  expect_warning(risk[2, ] <- money, class = "horizonrisk_warning_meaning")
  expect_no_match(printed(risk), "%")
})

test_that("a join of unlike results is a plain table", {
  skip_if_not_installed("dplyr")
  for (join in list(dplyr::full_join, dplyr::left_join, dplyr::inner_join, dplyr::right_join)) {
    joined <- join(shares, money, by = "horizon")
    expect_false(is_result(joined))
    expect_identical(c(joined$var.x, joined$var.y), c(shares$var, money$var))
    expect_true(is_result(join(shares, data.frame(horizon = 1, note = "a"), by = "horizon")))
  }
})

test_that("rows of another unit cannot be put into a result that has no column to say so", {
  skip_if_not_installed("dplyr", "1.0.9")
  ask <- function(...) horizon_risk(garch_model(2e-6, 0.08, 0.9), alpha = 0.01, ...)
  expect_error(
    dplyr::rows_append(ask(10), ask(5, value = 1e6)),
    class = "horizonrisk_error_meaning"
  )
  expect_equal(dplyr::rows_append(ask(10), ask(5)), rbind(ask(10), ask(5)))
})
