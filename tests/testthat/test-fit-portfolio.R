test_that("the reference books' VaR, ES and contributions are met to 2%", {
  reference <- read_shared("reference", "portfolio.csv")
  for (name in unique(reference$book)) {
    expected <- reference[reference$book == name, ]
    book <- shared_book(name)
    model <- quiet_book(book$prices, book$weights, outliers = "keep")
    figures <- risk_figures(model, c(10, 63), tolerance = 0.002)
    expect_close(figures, c(unique(expected$var), unique(expected$es)), 0.02)
    parts <- risk_contributions(model, c(10, 63), 0.025, tolerance = 0.003)
    expect_identical(parts$asset, expected$asset)
    expect_lt(max(abs(parts$es_contribution - expected$es_contribution) / expected$es), 0.02)
  }
})

test_that("one stock of twelve cut to its last 250 days moves the 10-day VaR by under 5%", {
  book <- shared_book("twelve_stocks")
  data <- quietly(market_data(book$prices, outliers = "keep"))
  var <- function(data) {
    risk_figures(quiet_book(data, book$weights), 10, 0.01, tolerance = 0.002)[[1]]
  }
  whole <- var(data)
  first <- utils::tail(sort(unique(data$time)), 250)[[1]]
  for (stock in c("BA", "CAT", "MRK")) {
    expect_close(var(data[data$asset != stock | data$time >= first, ]), whole, 0.05)
  }
})

test_that("one asset with independent days is the multiscale model", {
  data <- example_data()
  book <- quiet_book(data, 1, block = 1)
  single <- fit_multiscale(data, input = "close")
  expect_equal(as.vector(coef(book)), unname(coef(single)), tolerance = 1e-6)
  expect_close(risk_figures(book, 1), risk_figures(single, 1), 1e-6)
  for (side in c("long", "short")) {
    figures <- lapply(list(book, single), risk_figures, c(10, 63), side = side, tolerance = 0.003)
    expect_close(figures[[1]], figures[[2]], 0.02)
  }
})

test_that("the past days are those of the equations, worked one day at a time", {
  model <- quiet_book(made_up_prices(3, 300), c(A = 0.5, B = 0.3, C = 0.2))
  z <- residuals(model) / sapply(1:3, function(i) {
    one <- c(list(blend = multiscale_blend("close")), as.list(coef(model)[i, ]))
    shocks <- residuals(model)[, i]
    utils::head(cpp_multiscale_filter(one, shocks, abs(shocks), numeric())$scales, -1)
  })
  power <- function(x, p) with(eigen(x), vectors %*% (values^p * t(vectors)))
  recent <- long_run <- crossprod(z) / nrow(z)
  correlation <- function() stats::cov2cor(0.85 * recent + 0.15 * long_run)
  for (day in seq_len(nrow(z))) {
    today <- z[day, ]
    z[day, ] <- power(correlation(), -0.5) %*% today
    recent <- 2^(-1 / 60) * recent + (1 - 2^(-1 / 60)) * outer(today, today)
  }
  z <- z %*% power(correlation(), 0.5)
  expect_equal(model$state$correlation, correlation(), ignore_attr = TRUE)
  expect_equal(model$state$z, scale(z, scale = colMeans(abs(z))), ignore_attr = TRUE)
})

test_that("many assets, even more than days, keep what they have in common", {
  for (size in list(c(80, 700), c(150, 130))) {
    prices <- made_up_prices(size[[1]], size[[2]], correlation = 0.3)
    model <- quiet_book(prices, rep(1 / size[[1]], size[[1]]))
    expect_close(mean(stats::cor(model$state$z)), mean(model$state$correlation), 0.02)
    steady <- risk_figures(without_clustering(model), 1, 0.1)[[1]]
    expect_close(steady, 0.01 * stats::qnorm(0.9) * sqrt(mean(model$state$correlation)), 0.15)
  }
})

test_that("a perfect hedge has no risk, and the same asset twice is one position", {
  prices <- made_up_prices(2)
  prices$twin <- 3 * prices$A
  hedge <- quiet_book(prices, amounts = c(A = 1, twin = -1, B = 0))
  expect_lt(max(abs(risk_figures(hedge, c(1, 10, 63)))), 1e-7)
  expect_identical(risk_contributions(hedge)$share, rep(NA_real_, 3))
  twice <- quiet_book(prices, c(A = 0.3, twin = 0.7))
  expect_close(risk_figures(twice), risk_figures(quiet_book(prices, c(A = 1))), 1e-3)
})

test_that("the order of the assets changes nothing, and doubling the amounts doubles the answer", {
  prices <- made_up_prices(20, 300)
  prices$C[1:150] <- prices$D[1:150] <- NA
  amounts <- rlang::set_names(c(-3, 2:20) * 1e4, names(prices)[-1])
  model <- quiet_book(prices, amounts = amounts)
  reversed <- quiet_book(prices[c(1, 21:2)], amounts = rev(amounts))
  expect_close(risk_figures(reversed), risk_figures(model), 1e-3)
  expect_identical(risk_figures(quiet_book(prices, amounts = 2 * amounts)), 2 * risk_figures(model))
})

test_that("a late listing keeps the others' days, and its own correlations", {
  prices <- made_up_prices(3, 1500, correlation = 0.8)
  whole <- quiet_book(prices, c(A = 1, B = 1, C = -1))
  prices$C[1:1250] <- NA
  expect_message(
    late <- fit_portfolio(quietly(market_data(prices)), c(A = 1, B = 1, C = -1)), "C starts late"
  )
  expect_identical(nobs(late), 1499L)
  expect_close(stats::cov2cor(late$parameters$long_run)[1:2, 3], c(0.8, 0.8), 0.07)
  expect_close(risk_figures(late), risk_figures(whole), 0.08)
  prices$C[1:1450] <- NA
  with_data_warning(fit_portfolio(prices, c(A = 0.5, C = 0.5)), "short", "few days for C")
  prices$C[1:1490] <- NA
  expect_data_error(fit_portfolio(prices, c(A = 0.5, C = 0.5)), "short", "C \\(9\\)")
})

test_that("histories that only overlap still give each other their correlation", {
  prices <- made_up_prices(2, 1000, correlation = 0.8)
  prices$A[801:1000] <- prices$B[1:300] <- NA
  model <- with_data_warning(fit_portfolio(prices, c(A = 0.5, B = 0.5)), "stale", "A .* end early")
  expect_close(model$state$correlation[1, 2], 0.8, 0.1)
  prices$B[1:800] <- NA
  expect_data_error(fit_portfolio(prices, c(A = 0.5, B = 0.5)), "short", "Too few")
})

test_that("cash has no risk, and counts towards the capital", {
  prices <- made_up_prices(2)
  plain <- quiet_book(prices, amounts = c(A = 60, B = 20))
  prices$deposit <- 1
  for (name in c("deposit", "Cash")) {
    model <- quiet_book(prices, amounts = c(A = 60, B = 20, rlang::set_names(20, name)))
    expect_identical(model_book(model)$capital, 100)
    expect_close(risk_figures(model), risk_figures(plain), 1e-4)
    expect_identical(risk_contributions(model)$es_contribution[[3]], 0)
  }
  expect_data_error(fit_portfolio(prices, c(deposit = 1)), "constant", "only cash")
})

test_that("positions come from a file, and the assets from a list or as returns", {
  prices <- made_up_prices(2)
  path <- withr::local_tempfile(fileext = ".csv", lines = c("Ticker,Quantity", "A,100", "B,(40)"))
  model <- quiet_book(prices, quietly(read_positions(path)))
  amounts <- c(100, -40) * unlist(prices[600, -1])
  expected <- risk_figures(quiet_book(prices, amounts = amounts))
  expect_identical(risk_figures(model), expected)
  listed <- list(B = prices[c("date", "B")], A = prices[c("date", "A")])
  expect_identical(risk_figures(quiet_book(listed, amounts = amounts)), expected)
  returns <- data.frame(date = prices$date[-1], diff(log(as.matrix(prices[-1]))))
  from_returns <- quiet_book(returns, amounts = amounts, returns = c("A", "B"))
  expect_close(risk_figures(from_returns), expected, 1e-4)
})

test_that("unusable books are refused", {
  prices <- made_up_prices(2)
  weights <- c(A = 0.5, B = 0.5)
  expect_data_error(fit_portfolio(prices, c(A = 0.5, b = 0.5)), "asset", "B for b")
  expect_data_error(fit_portfolio(prices[1:100, ], weights), "short")
  expect_data_error(fit_portfolio(prices[seq(1, 600, 5), ], weights), "frequency", "weekly")
  expect_data_error(fit_portfolio(prices), "argument", "exactly one")
  expect_data_error(fit_portfolio(prices, weights, rebalance = "weekly"), "argument")
  expect_data_error(fit_portfolio(prices, weights, blok = 1), "argument", "blok")
  beside <- rlang::set_names(made_up_prices(2), c("date", "Close", "A"))
  expect_data_error(fit_portfolio(beside, c(A = 1)), "columns", "column A")
  expect_data_error(worst_periods(beside, weights = c(A = 1)), "asset", "not in the prices")
  with_data_warning(fit_portfolio(prices, c(A = 50, B = -50)), "weights", "100 times")
})

test_that("a last day that one asset lacks is not dropped in silence", {
  prices <- made_up_prices(days = 200)
  prices$B[[200]] <- NA
  book <- with_data_warning(fit_portfolio(prices, c(A = 0.5, B = 0.5)), "asset", "no price on")
  expect_identical(model_as_of(book), prices$date[[199]])
})
