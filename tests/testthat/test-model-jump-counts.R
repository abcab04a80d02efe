test_that("the moments of a capped count match a direct sum", {
  for (cap in c(0, 1, 2, 7, Inf)) {
    count <- pmin(0:100, cap)
    weight <- dpois(0:100, 3)
    mean <- sum(weight * count)
    expect_equal(
      jump_count_moments(list(intensity = 0.3, max_jumps = cap), 10),
      list(mean = mean, variance = sum(weight * (count - mean)^2))
    )
  }
})

test_that("simulated paths and totals follow the exact law", {
  withr::local_seed(3)
  paths <- 2e4
  p <- c(0.01, 0.1, 0.5, 0.9)
  models <- list(
    jump_model(0.2, 100, 0.97, drift = 1, jump_sd = 0.03),
    jump_model(0.2, 100, 0.9, max_jumps = 2),
    jump_model(0.2, 0.2, 0)
  )
  for (model in models) {
    quantile <- return_quantile(model, 6, p)$ret
    from_paths <- colSums(draw_paths(model, 6, paths, NULL)$ret)
    for (total in list(from_paths, draw_totals(model, c(0.5, 6), paths, NULL)[, 2])) {
      expect_lt(max(abs(ecdf(total)(quantile) - p) / sqrt(p * (1 - p) / paths)), 4)
    }
  }
})

test_that("simulated quadratic variation has the stated moments", {
  withr::local_seed(4)
  for (cap in c(3, Inf)) {
    model <- jump_model(0.2, 200, 0.98, jump_sd = 0.03, max_jumps = cap)
    variation <- colSums(draw_paths(model, 5, 4e4, NULL)$variance)
    exact <- law_variance_moments(model, 5, NULL)
    expect_close(c(mean(variation), sd(variation)), c(exact$mean, exact$sd), 0.025)
  }
})

test_that("ruin gives infinite variance and no NaN", {
  model <- jump_model(0.2, 50, 0, jump_sd = 0.1)
  expect_identical(law_variance_moments(model, 10, NULL), list(mean = Inf, sd = Inf))
  paths <- simulate(model, nsim = 5, seed = 1, horizon = 50)
  expect_false(anyNA(paths))
  expect_identical(paths$ret == -Inf, paths$variance == Inf)
  expect_true(any(paths$ret == -Inf))
})
