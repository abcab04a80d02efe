test_that("the Nile minima give the reference values", {
  level <- read_shared("data", "nile_minima.csv")$level
  whittle <- long_memory(level, method = memory_methods[1:2], frequencies = c(25, 68))
  expect_close(whittle$d, c(0.466848, 0.409044, 0.453753, 0.407459), 2e-6)
  spread <- vapply(c(25, 68, 25, 68), function(m) (m - 1) * stats::var(log(1:m)), 0)
  expect_equal(whittle$std_error, 1 / sqrt(4 * spread))
  expect_close(long_memory(level, method = "gph", power = 0.5)$d, 0.5038294, 1e-7)
})

test_that("the Whittle estimates minimise their objectives at any length", {
  withr::local_seed(1)
  for (size in c(64, 97, 250, 383)) {
    x <- c(stats::filter(rnorm(size), runif(1, 0, 0.95), "recursive"))
    count <- sample(8:(size %/% 2), 1)
    frequency <- 2 * pi * seq_len(count) / size
    power <- function(x) Mod(fft(x))[1 + seq_len(count)]^2
    differenced <- function(d) {
      filter <- (-1)^(1:size - 1) * choose(d, 1:size - 1)
      vapply(1:size, function(t) sum(filter[1:t] * (x[t:1] - mean(x))), 0)
    }
    minimum <- function(spectrum) {
      objective <- function(d) log(mean(spectrum(d))) - 2 * d * mean(log(frequency))
      optimize(objective, c(-1, 2), tol = 1e-9)$minimum
    }
    expected <- c(
      minimum(function(d) frequency^(2 * d) * power(x)), minimum(function(d) power(differenced(d)))
    )
    estimates <- long_memory(x, method = memory_methods[1:2], frequencies = count)
    expect_equal(estimates$d, expected, tolerance = 1e-6)
  }
})

test_that("local Whittle's 95% intervals cover at 250 points", {
  withr::local_seed(1)
  covariance <- cumprod(c(1, (1:249 - 0.6) / (1:249 - 0.4)))
  series <- crossprod(chol(stats::toeplitz(covariance)), matrix(rnorm(250 * 2000), 250))
  covered <- apply(series, 2, function(x) {
    estimate <- estimate_memory(x, "local_whittle", 27, "x", NULL)
    abs(estimate$d - 0.4) < stats::qnorm(0.975) * estimate$std_error
  })
  expect_gt(mean(covered), 0.915)
  expect_lt(mean(covered), 0.97)
})

test_that("GPH agrees with fracdiff", {
  skip_if_not_installed("fracdiff")
  h <- log(example_spx$rv[1:1009])
  expected <- fracdiff::fdGPH(h, 0.6)
  estimate <- long_memory(h, method = "gph")
  expect_equal(c(estimate$d, estimate$std_error), c(expected$d, expected$sd.as))
})

test_that("a long series of prime length is no harder", {
  estimate <- long_memory(withr::with_seed(1, rnorm(200003)))
  expect_lt(abs(estimate$d), 3 * estimate$std_error)
})

test_that("tables give the memory of log variance, by asset, whatever the scale", {
  spx <- example_spx[1:1024, ]
  h <- log(spx$rv)
  estimate <- long_memory(spx)
  expect_named(estimate, c("method", "d", "std_error", "frequencies"))
  expect_identical(estimate$frequencies, 64L)
  for (same in list(h, ts(h), matrix(h), 1e300 * h, 1e-300 * h, h + 1000)) {
    expect_equal(long_memory(same), estimate)
  }
  both <- data.frame(
    asset = rep(c("a", "b"), each = 512), time = as.Date("2020-01-01") + 1:512, rv = spx$rv
  )
  by_asset <- quietly(long_memory(both))
  expect_equal(by_asset$asset, c("a", "b"))
  expect_equal(by_asset$d[[2]], long_memory(h[513:1024])$d)
})

test_that("missing values keep their place, with a warning", {
  h <- log(example_spx$rv[1:500])
  expect_warning(
    estimate <- long_memory(c(NA, replace(h, 100, NA))), "2 missing",
    class = "horizonrisk_warning_missing"
  )
  expect_equal(estimate, long_memory(replace(h, 100, mean(h[c(99, 101)]))))
  expect_warning(bridge_gaps(replace(h, 100:300, NA)), class = "horizonrisk_warning_gaps")
})

test_that("series and settings that allow no estimate are refused", {
  h <- log(example_spx$rv[1:500])
  refused <- function(code, word) expect_error(code, word, class = "horizonrisk_error")
  refused(long_memory(), "missing")
  refused(long_memory("a"), "numeric series")
  refused(long_memory(numeric()), "short")
  refused(long_memory(rep(0, 100)), "constant")
  refused(long_memory(rep(1:4, 50)), "periodic")
  refused(long_memory(c(h, -Inf)), "501")
  refused(long_memory(h, frequencies = 251), "frequencies")
  refused(long_memory(h, frequencies = 20, power = 0.5), "not both")
  refused(long_memory(h, power = 0.1), "power")
  refused(long_memory(h, method = c("gph", NA)), "method")
  refused(long_memory(h, bandwidth = 0.5), "bandwidth")
  smooth <- sin(2 * pi * 1:500 / 500) + 1e-6 * h
  expect_warning(long_memory(smooth), "boundary", class = "horizonrisk_warning_boundary")
})
