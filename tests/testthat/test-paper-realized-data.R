cell <- function(table, ...) {
  keys <- list(...)
  table$value[Reduce(`&`, Map(function(key, value) table[[key]] %in% value, names(keys), keys))]
}

read_dow <- function() {
  file <- shared_file("data", "dow_2003_2015.csv")
  suppressWarnings(quietly(read_market_data(file)), classes = "horizonrisk_warning")
}

paper_stocks <- c("MRK", "HD", "WMT")

test_that("by default the tables use the bundled series, in percent, and say so", {
  spx <- example_spx
  h <- log(1e4 * spx$rv)
  tables <- lapply(1:5, paper_table, paper = "realized")
  index <- function(number, ...) cell(tables[[number]], stock = "index", ...)
  expect_equal(index(1, series = "return", statistic = "sd"), sd(100 * spx$ret[-1]))
  standardized <- (spx$ret / sqrt(spx$rv))[-1]
  expect_equal(index(1, series = "standardized", statistic = "mean"), mean(standardized))
  expect_equal(index(2, statistic = "mean"), c(mean(exp(h)), mean(h)))
  expect_equal(index(2, statistic = "sd"), c(sd(exp(h)), sd(h)))
  expect_equal(index(5), median(h))
  ar <- unname(summary(lm(h[-1] ~ h[-length(h)]))$coefficients)
  expect_equal(cell(tables[[3]], model = "ar", statistic = c("phi1", "phi1_se")), ar[2, 1:2])
  expect_equal(cell(tables[[3]], model = "ar", statistic = "mu"), ar[[1, 1]] / (1 - ar[[2, 1]]))

  expect_false(anyNA(unlist(lapply(tables, `[[`, "published"))))
  expect_true(all(is.na(c(tables[[4]]$value, cell(tables[[1]], stock = c("min", "mean"))))))
  expect_output(print(tables[[4]]), "Nothing is computed")
  for (table in tables[-4]) expect_output(print(table), "bundled S&P 500")
})

test_that("Table 15 comes from the published parameters by default", {
  table <- paper_table("realized", 15)
  expect_false(anyNA(c(table$value, table$published)))
  expect_gt(min(cell(table, model = "fi", statistic = "beta3")), 0)
  expect_match(attr(table, "note"), "published parameter sets")
})

test_that("a panel is split into its index and its stocks", {
  spx <- as.data.frame(example_spx)[2:4001, c("ret", "rv")]
  spx$asset <- rep(c("a", "b", "c", "{d}"), each = 1000)
  spx$time <- as.Date("2020-01-01") + 1:1000
  panel <- quietly(market_data(spx))
  medians <- tapply(log(1e4 * spx$rv), spx$asset, median)
  table <- paper_table("realized", 5, data = panel, index = "b", stocks = c("{d}", "a", "c"))
  expect_equal(table$value, as.vector(medians[c("b", "{d}", "a", "c")]))
  expect_output(print(table), "{d}", fixed = TRUE)

  phi <- sort(persistence(fit_ar(panel)))
  table <- paper_table("realized", 4, data = panel)
  expect_equal(cell(table, model = "ar", statistic = "phi1"), unname(phi[c(1, 2, 4)]))

  refused <- function(word, ...) {
    expect_error(paper_table("realized", ...), word, class = "horizonrisk_error")
  }
  refused("index", 3, data = panel)
  refused("SPY", 3, data = panel, index = "SPY")
  refused("stocks", 4, data = panel, stocks = c("a", "b"))
  refused("stocks", 4, data = panel, stocks = c("a", "a", "b"))
  refused("MRK", 4, data = panel, stocks = paper_stocks)
  refused("3 stocks", 4, data = example_spx)
  refused("3 stocks", 15, data = example_spx)
})

test_that("the Dow shows what Tables 1 and 2 say: near-normal once standardised or logged", {
  dow <- read_dow()
  returns <- paper_table("realized", 1, data = dow)
  kurtosis <- function(table, series, stock) {
    cell(table, series = series, stock = stock, statistic = "kurtosis")
  }
  expect_gt(kurtosis(returns, "return", "min"), 5)
  expect_lt(abs(kurtosis(returns, "standardized", "50%") - 3), 1)
  spreads <- tapply(100 * dow$ret, dow$asset, sd, na.rm = TRUE)
  expect_equal(
    cell(returns, series = "return", statistic = "sd", stock = c("min", "50%", "max", "mean")),
    c(min(spreads), median(spreads), max(spreads), mean(spreads))
  )
  variances <- paper_table("realized", 2, data = dow)
  expect_gt(kurtosis(variances, "variance", "50%"), 50)
  expect_lt(kurtosis(variances, "log_variance", "50%"), 5)
  expect_match(attr(variances, "note"), "your data: 25 stocks")
})

test_that("the paper's three stocks give Tables 4 and 5, with its d within sampling error", {
  dow <- subset(read_dow(), asset %in% paper_stocks)
  estimates <- paper_table("realized", 4, data = dow, stocks = paper_stocks)
  h <- split(log(1e4 * dow$rv), dow$asset)[paper_stocks]
  phi <- vapply(h, function(x) coef(lm(x[-1] ~ x[-length(x)]))[[2]], 0, USE.NAMES = FALSE)
  expect_equal(cell(estimates, model = "ar", statistic = "phi1"), phi)
  d <- estimates[estimates$statistic == "d", ]
  expect_gt(min(d$value), 0.5)
  expect_lt(max(abs(d$value - d$published)), 2 * sqrt(0.039^2 + max(long_memory(dow)$std_error)^2))
  medians <- paper_table("realized", 5, data = dow, stocks = paper_stocks)
  expect_equal(medians$value, c(NA, vapply(h, median, 0, USE.NAMES = FALSE)))
})

test_that("on the Dow, more persistent fractional models scale faster, as in Table 15", {
  skip_on_cran()
  table <- paper_table("realized", 15, data = read_dow())
  expect_false(anyNA(table$value))
  expect_gt(min(cell(table, model = "fi", statistic = "beta3")), 0)
  expect_lt(max(cell(table, model = "fi", statistic = "beta1")), 0)
})

test_that("the effects that the paper quotes from Table 15 fit the sum of HAR's coefficients", {
  published <- subset(published_values(), paper == "realized" & table == 15 & model == "har")
  published <- published[order(-published$alpha), ]
  beta <- split(published$published, published$statistic)
  effects <- function(persistence) round(beta$beta1 + beta$beta3 * persistence, 3)
  walmart <- published_models("high")$HAR
  expect_equal(effects(sum(walmart$parameters$phi)), c(-0.009, -0.015))
  expect_equal(effects(persistence(walmart)), c(-0.005, -0.007))
})

test_that("the tables keep the paper's formula for the standard error of d", {
  cells <- estimate_cells(example_spx[1:1024, ])
  expect_equal(cells$value[cells$statistic == "d_se"], 1 / sqrt(4 * 64))
})
