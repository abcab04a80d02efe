test_that("a portfolio's page has the figures that the package's own functions give", {
  skip_on_cran()
  prices <- three_assets(800)
  names(prices)[2:4] <- c("0700", "<i>{B}", "C")
  positions <- data.frame(
    asset = c(names(prices)[2:4], "Cash"), amount = c(6e6, -2e6, 3e6, 1e6),
    group = c("=Stocks", "=Stocks", "Bonds", "Cash")
  )
  report <- report_parts(prices, weights = positions, currency = "GBP")
  facts <- report$facts
  page <- report$page
  model <- quietly(fit_portfolio(prices, positions))
  risk <- horizon_risk(model, 10, 0.01)
  expect_close(figure_after("losing more than GBP ", page), risk$var, two_runs)

  parts <- risk_contributions(model)
  own <- facts$contributions
  expect_lt(max(abs(own$share - parts$share[match(own$asset, parts$asset)])), 0.02)
  expect_equal(sum(own$es_contribution), facts$risk$es[[2]])
  expect_equal(sum(facts$group_contributions$var_contribution), facts$risk$var[[2]])
  expect_close(figure_after("add up to GBP ", page), sum(parts$var_alone), two_runs)
  expect_equal(8e6 * facts$worst$loss, quietly(worst_periods(prices, weights = positions))$loss)

  within <- horizon_risk(model, c(10, 252), 0.01, measure = "within", tolerance = 0.01)
  expect_close(8e6 * facts$along$within$var[c(2, 5)], within$var, 3 * sqrt(0.025^2 + 0.01^2))

  stressed <- horizon_risk(with_state(model, date = facts$stress$day), 10, 0.01)
  expect_close(figure_after("would be GBP ", page), stressed$var, two_runs)
  series <- facts$models$Multiscale
  volatility <- annual_volatility(with_state(series, date = facts$stress$day), 252)
  expect_close(volatility, max(facts$volatility$history$volatility), 1e-6)

  for (words in c("value of GBP 8,000,000", ">0700<", "&lt;i&gt;{B}", ">=Stocks<", "Breaches")) {
    expect_match(page, words, fixed = TRUE)
  }
  text <- gsub("base64,[^\"]*", "", page)
  expect_no_match(text, "<i>|\\b(NA|NaN|Inf|NULL)\\b|could not be computed")

  figures <- utils::read.csv(text = figures_csv(report_figures(facts, report$brief)))
  own <- figures[figures$figure == "es_contribution" & figures$asset != "", ]
  expect_setequal(own$asset, c("'0700", "'<i>{B}", "C", "Cash"))
  expect_equal(sum(figures$amount[figures$figure == "position" & figures$asset != ""]), 8e6)
  expect_equal(sum(own$amount), figures$amount[figures$figure == "es" & figures$horizon == 10])
})

test_that("a model of one series can lead, and undated weights are shares of the value", {
  skip_on_cran()
  local_no_pictures()
  prices <- as.matrix(three_assets(300)[-1])
  weights <- c(A = 0.5, B = -0.5)
  report <- report_parts(prices, weights = weights, value = 2e6, model = fit_multiscale)
  returns <- log1p(-loss_between(as.data.frame(prices), weights, 1:299, 2:300))
  risk <- horizon_risk(quietly(fit_multiscale(returns, units = "decimal")), 10, 0.01, value = 2e6)
  expect_close(figure_after("losing more than ", report$page), risk$var, two_runs)
  expect_match(report$page, "make up the Portfolio model")
  expect_match(report$page, "most volatile after row")
})

test_that("options that do not suit a portfolio are refused", {
  file <- withr::local_tempfile()
  refused <- function(words, ...) {
    expect_data_error(risk_report(three_assets(200), file, ...), "argument", words)
  }
  refused("focus", weights = c(A = 1), focus = "A")
  refused("value", amounts = c(A = 100), value = 5)
  refused("exactly one", amounts = c(A = 100), weights = c(A = 1))
  refused("AA", amounts = c(AA = 100))
})

test_that("the smaller contributions are gathered in one row, and the largest hedge is kept", {
  parts <- c(5, 4, 0.3, 0.2, -0.1, -4.5)
  rows <- vctrs::data_frame(
    asset = letters[1:6], position = 1, var_contribution = parts, es_contribution = parts,
    share = parts / sum(parts)
  )
  shown <- largest_contributions(rows, 3)
  expect_equal(shown$asset, c("a", "b", "f", "3 others"))
  expect_equal(shown$es_contribution, c(5, 4, -4.5, 0.4))
})

test_that("only the assets that are held put the headline in doubt", {
  skip_on_cran()
  local_no_pictures()
  prices <- three_assets(200)
  prices$C[100:200] <- prices$C[100:200] / 2
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(prices, file, row.names = FALSE)
  splits <- function(data, weights) {
    report <- suppressWarnings(report_parts(data, weights = weights))
    sum(grepl("split", report_doubts(report$facts, report$brief)))
  }
  read <- suppressWarnings(quietly(read_market_data(file)))
  for (data in list(file, read)) {
    expect_identical(splits(data, c(A = 0.5, B = 0.5)), 0L)
    expect_identical(splits(data, c(A = 0.5, C = 0.5)), 1L)
  }
})

test_that("an old warning that does not list all its assets stays a doubt", {
  prices <- three_assets(100)
  prices$C[[10]] <- prices$A[[50]] <- NA
  data <- suppressWarnings(quietly(market_data(prices)))
  expect_false(is_about_others(data_record(data)$warnings, data, list(weights = c(A = 1))))
})
