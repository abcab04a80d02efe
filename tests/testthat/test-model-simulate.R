test_that("paths come as tidy rows", {
  paths <- simulate(normal_model(period = 5), nsim = 2, seed = 1, horizon = 15)
  expect_named(paths, c("path", "day", "ret", "variance"))
  expect_equal(paths$path, rep(1:2, each = 3))
  expect_equal(paths$day, rep(c(5, 10, 15), 2))
  expect_equal(paths$ret, withr::with_seed(1, rnorm(6, sd = 0.01 * sqrt(5))))
  expect_equal(nrow(simulate(normal_model(period = 5), seed = 1)), 50)
  expect_equal(nrow(simulate(normal_model(), seed = 1, horizon = 5000)), 5000)
})

test_that("seed follows the convention of stats::simulate()", {
  withr::local_seed(5)
  before <- .Random.seed
  seeded <- simulate(normal_model(), seed = 7)
  expect_identical(.Random.seed, before)
  expect_equal(attr(seeded, "seed"), attr(simulate(lm(dist ~ 1, cars), seed = 7), "seed"))

  unseeded <- simulate(normal_model())
  expect_identical(attr(unseeded, "seed"), before)
  expect_false(identical(.Random.seed, before))
})

test_that("each asset gets its own paths", {
  paths <- simulate(normal_panel(c(a = 0.01, b = 0.02)), seed = 1, horizon = 2)
  expect_equal(paths$asset, c("a", "a", "b", "b"))
  expect_equal(paths$ret, withr::with_seed(1, rnorm(4)) * c(0.01, 0.01, 0.02, 0.02))
})

test_that("bad arguments are refused", {
  model <- normal_model(period = 5)
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(simulate(model, nsim = 0), "nsim")
  refused(simulate(model, seed = "a"), "seed")
  refused(simulate(model, horizon = 7), "multiple")
  refused(simulate(model, days = 5), "days")
  expect_error(simulate(model, nsim = 1e9), class = "horizonrisk_error_size")
})
