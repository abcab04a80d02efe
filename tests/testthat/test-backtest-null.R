test_that("simulated losses overlap as a random walk's do", {
  draws <- cpp_null_breaches(200, 500, 10 / 4, -Inf)
  loss <- matrix(draws$loss, 500)
  covariance <- vapply(0:3, function(lag) mean(loss[1:497, ] * loss[1:497 + lag, ]), 0)
  expect_lt(max(abs(covariance - c(1, 0.6, 0.2, 0))), 0.02)
  expect_identical(matrix(cpp_null_breaches(200, 50, 10 / 4, -Inf)$loss, 50), loss[1:50, ])
})

test_that("the 5% tests reject a right model about 5% of the time, and a wrong one mostly", {
  withr::local_seed(1)
  samples <- 1000
  days <- 2000
  known <- rep(TRUE, days)
  # Volatility cycles, so the forecasts differ and the losses are not those of the null.
  volatility <- exp(sin(seq_len(days + 21) / 40) / 2)
  level <- apply(matrix(rnorm((days + 21) * samples), ncol = samples) * volatility, 2, cumsum)
  for (case in list(c(1, 1), c(10, 1), c(21, 1), c(21, 5))) {
    origins <- seq(1, days, by = case[[2]])
    ends <- origins + case[[1]]
    variance <- cumsum(volatility^2)
    loss <- (level[ends, ] - level[origins, ]) / sqrt(variance[ends] - variance[origins])
    known <- rep(TRUE, length(origins))
    design <- breach_design(0.025, case[[1]], case[[2]], finite_sample = TRUE)
    null <- null_statistics(draw_null(design, length(origins)), known, design)
    rejections <- function(loss) {
      hit <- loss > qnorm(0.975)
      breaches <- list(
        sample = col(hit)[hit], forecast = row(hit)[hit],
        excess = loss[hit] - dnorm(qnorm(0.975)) / 0.025
      )
      statistics <- coverage_statistics(breaches, samples, known, design)
      statistics$shortfall <- shortfall_statistic(breaches, samples, length(known), design)
      vapply(names(statistics), function(test) {
        mean(vapply(na.omit(statistics[[test]]), simulated_p_value, 0, null[[test]]) <= 0.05)
      }, 0)
    }
    # Three standard errors of the two simulations together.
    expect_lt(max(abs(rejections(loss) - 0.05)), 0.025)
    expect_gt(rejections(1.5 * loss)[["kupiec"]], 0.8)
  }
})

test_that("the ES statistic counts a run of overlapping breaches once", {
  breaches <- list(sample = c(1, 1, 1, 3), forecast = c(5, 9, 30, 2), excess = c(1, 2, -4, 0.5))
  statistic <- shortfall_statistic(breaches, 3, 30, breach_design(0.01, 5, 1, FALSE))
  expect_equal(statistic, c((3 - 4) / 5, NA, 1))
})
