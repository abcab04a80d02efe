test_that("the mean path is the recursion without shocks, on every vector path", {
  withr::local_seed(1)
  odd <- har_model(-9, c(0.9, -0.3), 0.4, lags = c(2, 40))
  for (model in c(realized_trio(), list(odd))) {
    for (size in c(2, 21, 300)) {
      history <- rnorm(size)
      days <- sample(c(1, 31, 32, 33, 100), 1)
      moved <- with_state(model, variance = exp(model$parameters$mu + history))
      expected <- model$parameters$mu + continue_by_hand(model, history, numeric(days))
      for (path in on_each_vector_path(function() realized_mean_path(moved, days))) {
        expect_equal(path, expected, tolerance = 1e-12)
      }
    }
  }
})

test_that("forecasts from many origins see nothing after their own", {
  data <- without_variance(example_spx[1:400, ], c(1, 2, 150, 299, 300))
  origins <- c(3, 30, 151, 300:340)
  for (model in realized_trio()) {
    one_by_one <- vapply(origins, function(origin) {
      realized_mean_path(state_from_data(model, data[seq_len(origin), ], NULL), 10)
    }, numeric(10))
    expect_equal(realized_mean_paths(model, data, origins, 10), one_by_one)
    expect_same_on_threads(function() realized_mean_paths(model, data, origins, 10))
  }
})

test_that("a missing last day moves the forecast on by a day", {
  data <- without_variance(example_spx[1:200, ], 200)
  for (model in realized_trio()) {
    before <- realized_mean_path(state_from_data(model, data[1:199, ], NULL), 6)
    expect_equal(realized_mean_path(state_from_data(model, data, NULL), 5), before[-1])
  }
})

test_that("stationarity agrees with the roots of the lag polynomial", {
  withr::local_seed(2)
  weights <- replicate(300, har_weights(runif(3, -1.2, 1.2), c(1, 3, 8)), simplify = FALSE)
  by_roots <- vapply(weights, function(w) min(Mod(polyroot(c(1, -w)))) > 1, NA)
  expect_setequal(by_roots, c(TRUE, FALSE))
  expect_identical(vapply(weights, is_stationary, NA), by_roots)
})

test_that("persistence is phi, the largest root or d", {
  models <- realized_trio()
  root <- 1 / min(Mod(polyroot(c(1, -defined_weights(models$har, 22)))))
  expect_equal(vapply(models, model_persistence, 0), c(ar = 0.85, har = root, fi = 0.59))
  expect_equal(model_persistence(har_model(-9, 0.7, 0.5, lags = 1)), 0.7)
})

test_that("impulse responses follow one unit shock", {
  horizon <- c(1, 2, 30, 100)
  for (model in realized_trio()) {
    path <- continue_by_hand(model, numeric(), c(1, numeric(100)))
    total <- cumsum(path)[horizon + 1]
    expect_equal(
      law_impulse_response(model, horizon),
      list(response = path[horizon + 1], cumulative = total, standardized = total / horizon)
    )
  }
})
