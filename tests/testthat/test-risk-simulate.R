sorted_tail <- function(x, p) {
  share <- pmin(pmax(length(x) * p - seq_along(x) + 1, 0), 1)
  x <- sort(x)
  c(
    quantile(x, p, type = 8, names = FALSE),
    -weighted.mean(x, share), weighted.mean(1 - exp(x), share)
  )
}

test_that("the selected tail is that of a full sort, whatever the order or ties", {
  withr::local_seed(1)
  p <- c(0.0123, 0.05, 0.45)
  for (size in c(1000, 1025, 20011)) {
    x <- rt(size, 3) / 50
    samples <- cbind(x, sort(x), sort(x, decreasing = TRUE), round(x, 2), 0.01)
    tail <- cpp_sample_tail(samples, p)
    for (i in seq_len(ncol(samples))) {
      found <- rbind(tail$quantile[i, ], tail$es_log[i, ], tail$es_simple[i, ])
      expect_equal(found, vapply(p, sorted_tail, numeric(3), x = samples[, i]), tolerance = 1e-10)
    }
  }
  expect_same_on_threads(function() cpp_sample_tail(samples, p))
})

test_that("a NaN anywhere spoils only its own sample", {
  samples <- matrix(seq(-1, 1, length.out = 5000), 5000, 3)
  samples[1, 1] <- samples[5000, 2] <- NaN
  expect_equal(is.na(cpp_sample_tail(samples, 0.01)$quantile[, 1]), c(TRUE, TRUE, FALSE))
})

test_that("error is one standard error", {
  withr::local_seed(2)
  model <- normal_model()
  risk <- horizon_risk(model, 1:600, method = "simulate", paths = 4000)
  scores <- (risk$var / horizon_risk(model, 1:600)$var - 1) / risk$error
  expect_lt(max(abs(tapply(scores, risk$alpha, sd) - 1)), 0.12)
  expect_lt(max(abs(tapply(scores, risk$alpha, mean))), 0.15)
})

test_that("simulation agrees with the exact jump law, ruin included", {
  withr::local_seed(3)
  for (recovery in c(0.7, 0)) {
    model <- jump_model(0.2, 0.5, recovery)
    exact <- horizon_risk(model, c(0.5, 63), loss = "log")
    risk <- horizon_risk(model, c(0.5, 63), loss = "log", method = "simulate")
    expect_close(risk$var, exact$var, 4 * risk$error + 1e-12)
    expect_false(anyNA(risk$es) || anyNA(risk$error))
  }
})

test_that("it draws on R's seed", {
  run <- function() horizon_risk(normal_model(), 5, method = "simulate", paths = 1000)
  expect_identical(withr::with_seed(1, run()), withr::with_seed(1, run()))
  expect_false(identical(withr::with_seed(1, run()), withr::with_seed(2, run())))
})

test_that("a tolerance binds only when it is given", {
  withr::local_seed(4)
  expect_silent(horizon_risk(normal_model(), 5, method = "simulate", paths = 1000))
  expect_warning(
    horizon_risk(normal_model(), 5, method = "simulate", paths = 1000, tolerance = 1e-3),
    "paths",
    class = "horizonrisk_warning_tolerance"
  )
})

test_that("too few paths and too many are refused", {
  simulated <- function(...) horizon_risk(normal_model(), ..., method = "simulate")
  expect_error(simulated(paths = 999), "1,000", class = "horizonrisk_error_argument")
  expect_error(simulated(1:252, paths = 1e8), "limit", class = "horizonrisk_error_size")
  expect_error(simulated(alpha = 1e-10), class = "horizonrisk_error_size")
})
