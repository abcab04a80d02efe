three_weights <- c(A = 0.5, B = 0.8, C = -0.3)

test_that("new days give the same start one at a time, in chunks or as the whole history", {
  prices <- made_up_prices(3, 320)
  prices$C[1:100] <- NA
  model <- quiet_book(prices[1:312, ], three_weights)
  move <- function(model, rows) quietly(with_state(model, data = prices[rows, ]))
  whole <- move(model, 1:320)
  expect_identical(model_as_of(whole), prices$date[[320]])
  expect_gt(max(abs(whole$state$correlation - model$state$correlation)), 1e-3)
  expect_equal(Reduce(move, 313:320, model)$state, whole$state)
  expect_equal(Reduce(move, list(310:315, 316:320), model)$state, whole$state)
  expect_equal(state_from_data(model, quietly(market_data(prices)), NULL)$state, whole$state)
  listed <- lapply(c(A = 2, B = 3, C = 4), function(column) prices[313:320, c(1, column)])
  expect_equal(quietly(with_state(model, data = listed))$state, whole$state)
  expect_equal(move(model, 1:312)$state, model$state)
  expect_identical(whole$positions, model$positions)
})

test_that("advance_portfolio() reaches the same start from the new returns alone", {
  prices <- made_up_prices(3, 320)
  model <- quiet_book(prices[1:300, ], three_weights)
  ret <- diff(log(as.matrix(prices[300:320, 4:2])))
  stepped <- advance_portfolio(advance_portfolio(model, ret[1, , drop = FALSE]), ret[-1, ])
  expect_equal(stepped$state, quietly(with_state(model, data = prices))$state)
})

test_that("a closed market holds the start back, and loses no move", {
  prices <- made_up_prices(3, 302)
  prices$B[[301]] <- NA
  model <- quiet_book(prices[1:300, ], three_weights)
  held <- with_data_warning(with_state(model, data = prices[301, -3]), "asset", "no price .* B")
  expect_identical(model_as_of(held), prices$date[[300]])
  after <- with_data_warning(with_state(held, data = prices[302, ]), "gap", "B")
  expect_equal(after$state, suppressWarnings(quietly(with_state(model, data = prices)))$state)
})

test_that("quantities are valued at new prices, but not at a past date's", {
  prices <- made_up_prices(2, 310)
  model <- quiet_book(prices[1:300, ], data.frame(asset = c("A", "B"), quantity = c(10, -2)))
  moved <- quietly(with_state(model, data = prices[301:310, ]))
  expect_equal(moved$positions$position, c(10, -2) * c(prices$A[[310]], prices$B[[310]]))
  expect_identical(with_state(moved, date = "2015-10-01")$positions, moved$positions)
})

test_that("cash stays cash, with a warning if its price moves", {
  prices <- data.frame(made_up_prices(2, 300), deposit = 1)
  model <- quiet_book(prices[1:299, ], c(A = 0.5, B = 0.3, deposit = 0.2))
  expect_no_warning(quietly(with_state(model, data = prices[300, ])))
  prices$deposit[[300]] <- 0.9
  with_data_warning(with_state(model, data = prices[300, ]), "cash", "deposit has moved")
})

test_that("a date has that day's volatilities and correlations", {
  calm <- made_up_prices(3, 700, correlation = 0.1)
  ret <- diff(log(as.matrix(calm[-1])))
  ret[201:300, ] <- diff(log(as.matrix(made_up_prices(3, 101, 0.9, 0.04, seed = 2)[-1])))
  prices <- data.frame(date = calm$date, 100 * exp(apply(rbind(0, ret), 2, cumsum)))
  model <- quiet_book(prices, rep(1 / 3, 3))
  stressed <- with_state(model, date = prices$date[[301]])
  expect_identical(horizon_risk(stressed, 1, 0.05)$as_of, prices$date[[301]])
  expect_gt(stressed$state$correlation[1, 2], model$state$correlation[1, 2] + 0.4)
  expect_gt(risk_figures(stressed, 1)[[1]], 3 * risk_figures(model, 1)[[1]])
  expect_equal(stressed$state, quietly(with_state(model, data = prices[1:301, ]))$state)
  expect_equal(with_state(stressed, date = prices$date[[700]])$state, model$state)

  prices$C[1:400] <- NA
  late <- quiet_book(prices, rep(1 / 3, 3))
  expect_message(stressed <- with_state(late, date = prices$date[[301]]), "C had no prices")
  table <- position_table(stressed)
  expect_gt(table$volatility[[3]], 1.8 * table$usual[[3]])
})

test_that("days that cannot move the start are refused", {
  prices <- made_up_prices(3, 200)
  model <- quiet_book(prices, three_weights)
  expect_data_error(with_state(model, date = "2030-01-01"), "argument", "within the fit's sample")
  expect_data_error(with_state(european_book(), date = "1995-01-01"), "time", "no dates")
  others <- rlang::set_names(prices, c("date", "X", "Y", "Z"))
  expect_data_error(with_state(model, data = others), "asset")
})
