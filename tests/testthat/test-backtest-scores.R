test_that("the true VaR and ES minimise the scores", {
  loss <- qnorm(ppoints(2e4))
  var <- qnorm(0.95)
  es <- dnorm(var) / 0.05
  best <- optimize(function(x) mean(quantile_score(loss, x, 0.05)), c(0, 4))
  expect_equal(best$minimum, var, tolerance = 1e-3)
  expect_equal(best$objective, dnorm(var), tolerance = 1e-3)
  joint <- optim(c(1, 3), function(x) mean(joint_score(loss, x[[1]], x[[2]], 0.05)))
  expect_equal(c(joint$par, joint$value), c(var, es, log(es)), tolerance = 2e-3)
  expect_identical(joint_score(0, -2, -1, 0.05), NA_real_)
})

test_that("the Diebold-Mariano statistic has the Newey-West variance", {
  difference <- withr::with_seed(1, rnorm(200, 0.1))
  weights <- toeplitz(pmax(1 - 0:199 / 13, 0))
  centred <- difference - mean(difference)
  expect_equal(
    compare_scores(difference, lag = 5)$statistic,
    sum(difference) / sqrt(drop(centred %*% weights %*% centred))
  )
  expect_identical(compare_scores(numeric(200), 1)$p_value, NA_real_)
  expect_identical(compare_scores(difference[1:20], 21)$p_value, NA_real_)
})

test_that("the Diebold-Mariano test keeps its size on overlapping scores", {
  withr::local_seed(2)
  p_values <- replicate(1000, compare_scores(diff(cumsum(rnorm(1510)), lag = 10), 10)$p_value)
  expect_lt(abs(mean(p_values < 0.05) - 0.05), 0.025)
})

test_that("the traffic light has Basel's zones, on the latest 250 days", {
  zone <- function(breaches) traffic_light(c(!logical(20), seq_len(250) <= breaches), 0.01)
  expect_identical(
    vapply(c(0, 4, 5, 9, 10), zone, ""), c("green", "green", "yellow", "yellow", "red")
  )
  expect_identical(traffic_light(logical(3), 0.01), "green")
})
