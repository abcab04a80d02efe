reference_model <- function(row) {
  options <- list(mu = row$mu, omega = row$omega, leverage = row$leverage, units = "percent")
  model <- switch(row$model,
    ar = do.call(ar_model, c(options, phi = row$p1)),
    har = do.call(har_model, c(options, list(phi = c(row$p1, row$p2, row$p3)))),
    fi = do.call(fi_model, c(options, d = row$p1))
  )
  with_state(model, variance = exp(row$mu + row$shift) / 1e4)
}

test_that("every reference value is met within four standard errors", {
  reference <- read_shared("reference", "realized.csv")
  for (rows in split(reference, reference[c("model", "shift", "leverage")], drop = TRUE)) {
    model <- reference_model(rows[1, ])
    for (horizon in list(unique(rows$horizon), 1:252)) {
      risk <- horizon_risk(model, horizon, unique(rows$alpha), loss = "log")
      risk <- risk[match(paste(rows$horizon, rows$alpha), paste(risk$horizon, risk$alpha)), ]
      error <- sqrt(risk$error^2 + rows$error^2)
      # The file has seven digits.
      expect_close(risk$var, rows$var, 4 * error + 5e-7)
      expect_close(risk$es, rows$es, 8 * error + 5e-7)
    }
  }
})

test_that("one day matches direct integration, down to tiny probabilities", {
  for (leverage in c(0, -0.5, -0.97, 0.6)) {
    model <- ar_model(-9, 0.8, 0.7, leverage = leverage, drift = 3e-4, scale = 1.3)
    expectation <- function(f) {
      shock <- seq(-12, 14, by = 0.005)
      sigma <- sqrt(1.3 * exp(-9 + 0.7 * shock))
      mean <- 3e-4 + leverage * (sigma * shock - 0.35 * sqrt(1.3 * exp(-9)) * exp(0.7^2 / 8))
      sum(0.005 * dnorm(shock) * f(mean, sigma * sqrt(1 - leverage^2)))
    }
    for (alpha in c(1e-9, 1e-4, 0.01, 0.3)) {
      risk <- horizon_risk(model, 1, alpha, tolerance = 1e-5)
      q <- log1p(-risk$var)
      chance <- expectation(function(m, s) pnorm(q, m, s))
      expect_equal(chance / alpha, 1, tolerance = 2e-4)
      growth <- expectation(function(m, s) exp(m + s^2 / 2) * pnorm(q, m + s^2, s))
      expect_equal(risk$es, 1 - growth / chance, tolerance = 1e-4)
    }
  }
})

test_that("constant variance gives the normal law, whatever the leverage", {
  for (leverage in c(0, -0.6)) {
    model <- har_model(log(1e-4), c(0.4, 0.3, 0.2), 0, leverage = leverage, drift = 2e-4)
    risk <- horizon_risk(model, c(1, 7, 252, 2520), 0.01, loss = "log")
    sd <- 0.01 * sqrt(risk$horizon)
    expect_close(risk$var, -qnorm(0.01, 2e-4 * risk$horizon, sd), 1e-4)
    expect_close(risk$es, sd * dnorm(qnorm(0.01)) / 0.01 - 2e-4 * risk$horizon, 1e-4)
  }
})

test_that("the error is neither optimistic nor wildly cautious over varied models", {
  skip_on_cran()
  withr::local_seed(1)
  z <- replicate(120, {
    model <- random_realized_model()
    horizon <- sample(c(2:20, seq(25, 130, 5)), 1)
    alpha <- sample(c(0.001, 0.01, 0.05), 1)
    rough <- horizon_risk(model, horizon, alpha, loss = "log", tolerance = 1e-2)
    aim <- max(rough$error / 3, 1e-7)
    # A longer horizon beside it gives the finer answer other directions and other draws.
    fine <- horizon_risk(model, horizon + 0:1, alpha, loss = "log", tolerance = aim)[1, ]
    c(rough$var / fine$var - 1, rough$es / fine$es - 1) / sqrt(rough$error^2 + fine$error^2)
  })
  expect_gt(sqrt(mean(z[1, ]^2)), 0.5)
  expect_lt(sqrt(mean(z[1, ]^2)), 1.2)
  expect_lt(max(abs(z[1, ])), 4)
  expect_lt(max(abs(z[2, ])), 8)
})

test_that("plain simulation agrees, with leverage, drift and a stressed start", {
  withr::local_seed(2)
  for (kind in c("ar", "har", "fi")) {
    model <- index_model(kind, leverage = -0.4, drift = 0.04)
    model <- with_state(model, variance = c(1, 9, 4) * 1e-4)
    ours <- horizon_risk(model, c(3, 40), c(0.01, 0.2))
    plain <- horizon_risk(model, c(3, 40), c(0.01, 0.2), method = "simulate", paths = 4e5)
    expect_close(ours$var, plain$var, 4 * sqrt(ours$error^2 + plain$error^2))
    expect_close(ours$es, plain$es, 8 * sqrt(ours$error^2 + plain$error^2))
  }
})

test_that("interpolated horizons agree with horizons asked for alone", {
  model <- with_state(index_model("har"), variance = c(rep(1e-5, 20), 3e-3))
  all <- horizon_risk(model, 1:600, 0.01, loss = "log")
  for (horizon in c(7, 19, 23, 45, 100, 333)) {
    alone <- horizon_risk(model, horizon, 0.01, loss = "log")
    expect_close(all$var[horizon], alone$var, 4 * sqrt(all$error[horizon]^2 + alone$error^2))
  }
  expect_true(all(diff(all$var) > 0))
})

test_that("VaR falls as alpha rises, and ES is at least VaR", {
  withr::local_seed(3)
  for (i in 1:10) {
    alpha <- c(1e-4, 0.01, 0.05, 0.25)
    risk <- horizon_risk(random_realized_model(), sample(60, 1), alpha, tolerance = 0.01)
    expect_true(all(diff(risk$var) < 0) && all(risk$es > risk$var))
  }
})

test_that("upper quantiles mirror lower ones under the opposite leverage", {
  p <- c(0.01, 0.3, 0.7, 0.99)
  down <- return_quantile(index_model("har", leverage = -0.4), 10, p)
  up <- return_quantile(index_model("har", leverage = 0.4), 10, rev(p))
  expect_close(down$ret, -up$ret, 1e-9)
  expect_lt(abs(return_quantile(index_model("har"), 21, 0.5)$ret), 1e-9)
})

test_that("the density is a proper law that agrees with the quantiles", {
  model <- index_model("har", leverage = -0.35, drift = 0.1)
  at <- seq(-1.2, 1, by = 0.002)
  law <- return_density(model, 21, at = at)
  expect_true(all(law$density >= 0) && all(diff(law$cdf) >= 0))
  expect_equal(sum(law$density) * 0.002, 1, tolerance = 1e-3)
  expect_equal(sum(at * law$density) * 0.002, 21e-3, tolerance = 0.01)
  p <- c(0.001, 0.05, 0.5, 0.9)
  expect_close(return_density(model, 21, at = return_quantile(model, 21, p)$ret)$cdf, p, 0.02)
})

test_that("the density of integrated variance has the closed-form moments", {
  expect_moments <- function(model, horizon) {
    moments <- variance_moments(model, horizon)
    at <- moments$mean * exp(seq(-5, 5, by = 0.02))
    mass <- variance_density(model, horizon, at = at)$density * at * 0.02
    expect_equal(sum(mass), 1, tolerance = 1e-6)
    expect_close(sum(mass * at), moments$mean, 1e-3)
    expect_close(sqrt(sum(mass * (at - moments$mean)^2)), moments$sd, 5e-3)
  }
  for (kind in c("ar", "har", "fi")) expect_moments(index_model(kind, scale = 1.4), 21)
  # Ten years is where a few decaying averages would fail to hold the fractional filter.
  expect_moments(fi_model(-9.7, 0.45, 0.3), 2520)
  one_day <- variance_density(ar_model(-9, 0.5, 0.4), 1, at = c(0, 1e-4))
  expect_equal(one_day$density, dlnorm(c(0, 1e-4), -9, 0.4))
})

test_that("forecasts from many origins equal those made one at a time", {
  data <- example_data()[1:700, ]
  model <- fit_har(data[1:690, ])
  together <- law_tail_from(model, data, 690:693, c(1, 10), 0.01, 1e-3)
  expect_equal(together, law_tail_from.default(model, data, 690:693, c(1, 10), 0.01, 1e-3))
})

test_that("threads and vector paths give the same answer, and the seed is left alone", {
  withr::local_seed(4)
  seed <- .Random.seed
  for (kind in c("har", "fi")) {
    model <- index_model(kind, leverage = -0.3)
    answers <- function() {
      c(
        unlist(horizon_risk(model, c(1:40, 300), tolerance = 0.01)[c("var", "es")]),
        return_density(model, 30, at = c(-0.1, 0))$density,
        variance_density(model, 30, at = 3e-3)$density
      )
    }
    expect_same_on_threads(answers)
    expect_same_on_vector_paths(answers, tolerance = 1e-6)
  }
  expect_identical(.Random.seed, seed)
})

test_that("a model too wild to compute is refused", {
  expect_error(horizon_risk(fi_model(-9, 0.99, 3), 2520), class = "horizonrisk_error_overflow")
  expect_error(variance_density(ar_model(-9, 0.5, 0), 5), class = "horizonrisk_error_unsupported")
})
