time <- trading_days(120)
walk <- function(seed, count = 120) withr::with_seed(seed, random_walk(count, 0.01))
asset <- function(price, ..., days = time) tidy_quietly(data.frame(time = days, price, ...))
held <- function(a, b, ...) {
  book <- quietly(portfolio_data(list(A = a, B = b), c(0.5, 0.5), rebalance = "never", ...))
  value <- book$price[[nrow(book)]]
  expect_equal(100 * exp(sum(book$ret[-1])), value)
  value
}
growth <- function(price) price[[length(price)]] / price[[1]]
a <- walk(1)
b <- walk(2)
worth <- function(a) 50 * (growth(a) + growth(b))

test_that("a held portfolio ends at what its prices give, whichever rows are taken out", {
  withr::local_seed(3)
  for (calendar in c("common", "union")) {
    for (trial in 1:5) {
      out <- sample(2:119, 12)
      expect_equal(held(asset(a)[-out, ], asset(b), calendar = calendar), worth(a))
      expect_equal(held(asset(a)[-out, ], asset(b)[-out[1:6], ], calendar = calendar), worth(a))
    }
  }
  fridays <- seq(5, 120, 5)
  expect_equal(
    held(asset(a)[fridays, ], asset(b)[fridays, ]), 50 * (growth(a[fridays]) + growth(b[fridays]))
  )
  undated <- function(price) tidy_quietly(data.frame(price))[-7, ]
  expect_equal(held(undated(a), undated(b)), worth(a))
})

test_that("a seven-day market keeps its weekend moves when the weekends are taken out", {
  days <- seq(time[[1]], time[[120]], by = "day")
  coin <- walk(4, length(days))
  expect_equal(held(asset(coin, days = days)[days %in% time, ], asset(b)), worth(coin))
})

test_that("a fall across a suspension counts in full", {
  fallen <- a * rep(c(1, 0.6), each = 60)
  suspended <- suppressWarnings(asset(fallen[-(41:60)], days = time[-(41:60)]))
  filtered <- suppressWarnings(asset(a * rep(c(1, 0.6), c(50, 70))))[-(41:60), ]
  for (calendar in c("common", "union")) {
    expect_equal(suppressWarnings(held(suspended, asset(b), calendar = calendar)), worth(fallen))
    expect_warning(
      value <- suppressWarnings(
        held(filtered, asset(b), calendar = calendar),
        classes = "horizonrisk_warning_gap"
      ),
      format(time[[61]]),
      class = "horizonrisk_warning_outlier"
    )
    expect_equal(value, worth(fallen))
  }
})

test_that("prices fill in for missing returns, and returns for missing prices", {
  fallen <- a * rep(c(1, 0.5), each = 60)
  ret <- replace(c(NA, diff(log(fallen))), c(21, 61), NA)
  holed <- suppressWarnings(asset(replace(fallen, c(20, 90), NA), ret = ret))
  expect_warning(value <- held(holed, asset(b)), class = "horizonrisk_warning_outlier")
  expect_equal(value, worth(fallen))
})

test_that("dividends stay in, after a holiday too, while a lost row's move comes from the prices", {
  days <- trading_days(121)[-33]
  dividend <- replace(numeric(120), c(12, 33, 74), 0.02)
  paying <- asset(a, ret = c(NA, diff(log(a))) + dividend, days = days)
  expected <- 50 * (growth(a) * exp(0.06) + growth(b))
  expect_equal(held(paying, asset(b, days = days)), expected)
  expect_equal(held(paying[-c(50, 92), ], asset(b, days = days)), expected)
})

test_that("aligned returns add up to each asset's move", {
  assets <- list(A = asset(a)[-c(1, 50), ], B = asset(b)[-70, ])
  for (calendar in c("common", "union")) {
    aligned <- quietly(aligned_returns(assets, calendar, NULL))
    expect_equal(aligned$time, time[-c(1, 2, if (calendar == "common") c(50, 70))])
    expect_equal(exp(colSums(aligned$ret)), c(A = growth(a[-1]), B = growth(b[-1])))
  }
  returns <- lapply(list(A = a, B = b), function(price) asset(price)[-1, c("time", "ret")])
  aligned <- aligned_returns(returns, "common", NULL)
  expect_equal(aligned, list(time = time[-1], ret = diff(log(cbind(A = a, B = b)))))
  returns$A <- returns$A[-5, ]
  expect_message(aligned_returns(returns, "common", NULL), "A cannot show a move")
})
