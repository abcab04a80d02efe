test_that("Kupiec's test matches the published values", {
  kupiec <- function(breaches, days, alpha) {
    tests <- coverage_test(seq_len(days) <= breaches, alpha)
    round(c(tests$statistic[[1]], tests$p_value[[1]]), 5)
  }
  expect_equal(kupiec(57, 1043, 0.05), c(0.46147, 0.49694))
  expect_equal(kupiec(3, 250, 0.01), c(0.09494, 0.75799))
})

test_that("the independence test matches the published value", {
  # 53 runs, four of them two long: n00 = 932, n01 = n10 = 53 and n11 = 4.
  hits <- seq_len(1043) %in% c(10 * 1:53, 10 * 1:4 + 1)
  tests <- coverage_test(hits, 0.05)
  expect_identical(tests$test, c("kupiec", "independence", "conditional"))
  expect_equal(round(c(tests$statistic[[2]], tests$p_value[[2]]), 5), c(0.25866, 0.61104))
  expect_equal(tests$p_value[[3]], exp(-sum(tests$statistic[1:2]) / 2))
  expect_identical(coverage_test(as.integer(hits), 0.05), tests)
})

test_that("no breaches, all breaches and 100,000 days have the right statistics", {
  expect_equal(coverage_test(logical(500), 0.01)$statistic, -1000 * log(0.99) * c(1, 0, 1))
  expect_equal(coverage_test(!logical(500), 0.01)$statistic, -1000 * log(0.01) * c(1, 0, 1))
  for (hits in list(logical(2000), !logical(2000))) {
    expect_lt(coverage_test(hits, 0.01, horizon = 10)$p_value[[1]], 0.01)
  }

  hits <- withr::with_seed(1, runif(1e5) < 0.05)
  likelihood <- function(p) dbinom(sum(hits), 1e5, p, log = TRUE)
  markov <- glm(hits[-1] ~ hits[-1e5], family = binomial)
  expect_equal(
    coverage_test(hits, 0.05)$statistic[1:2],
    c(2 * (likelihood(mean(hits)) - likelihood(0.05)), markov$null.deviance - markov$deviance),
    tolerance = 1e-6
  )
})

test_that("independence pairs forecasts that share no day, and skips gaps", {
  hits <- withr::with_seed(2, replace(runif(600) < 0.2, c(1, 50:60, 333), NA))
  expect_warning(
    tests <- coverage_test(hits, 0.2, horizon = 10, step = 3),
    "13 missing",
    class = "horizonrisk_warning_missing"
  )
  markov <- glm(hits[-(1:4)] ~ hits[1:596], family = binomial)
  expect_equal(tests$statistic[[2]], markov$null.deviance - markov$deviance, tolerance = 1e-6)
  expect_identical(tests$forecasts[[1]], 587L)
})

test_that("losses that do not overlap get the one-day tests", {
  hits <- seq_len(400) %% 37 == 0
  expect_identical(coverage_test(hits, 0.05, horizon = 10, step = 10), coverage_test(hits, 0.05))
})

test_that("a simulated p-value is the exact binomial one when losses do not overlap", {
  counts <- 0:250
  ratio <- dbinom(counts, 250, counts / 250, log = TRUE) - dbinom(counts, 250, 0.01, log = TRUE)
  exact <- sum(dbinom(counts, 250, 0.01)[ratio >= ratio[counts == 5]])
  simulated <- coverage_test(seq_len(250) %% 50 == 0, 0.01, finite_sample = TRUE)$p_value[[1]]
  expect_lt(abs(simulated - exact), 3 * sqrt(exact * (1 - exact) / 1999))
})

test_that("overlapping tests repeat exactly and leave the seed alone", {
  withr::local_seed(3)
  hits <- runif(1500) < 0.02
  seed <- .Random.seed
  expect_same_on_threads(function() coverage_test(hits, 0.01, horizon = 10))
  expect_identical(.Random.seed, seed)
})

test_that("a sample too short to tell says so", {
  short <- "horizonrisk_warning_short"
  expect_warning(tests <- coverage_test(logical(100), 0.01), "37%", class = short)
  expect_true(all(tests$too_short))
  expect_warning(coverage_test(logical(500), 0.01, horizon = 21), class = short)
  expect_warning(tests <- coverage_test(TRUE, 0.01, horizon = 21), class = short)
  expect_false(anyNA(tests))
  expect_false(any(coverage_test(logical(500), 0.01)$too_short))
})

test_that("bad arguments are refused", {
  refused <- function(code, text) expect_error(code, text, class = "horizonrisk_error_argument")
  refused(coverage_test(c(0, 0.03), 0.01), "element 2")
  for (hits in list("a", logical(), NA, list(TRUE), diag(2), factor(0:1))) {
    refused(coverage_test(hits, 0.01), "hits")
  }
  refused(coverage_test(TRUE), "alpha")
  refused(coverage_test(TRUE, 0.99), "0.01")
  refused(coverage_test(TRUE, c(0.01, 0.05)), "alpha")
  refused(coverage_test(TRUE, 0.01, horizon = 0), "horizon")
  refused(coverage_test(TRUE, 0.01, horizn = 10), "horizn")
})
