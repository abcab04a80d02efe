# A model of the realized paper's S&P 500 estimates, with any parameter replaced.
index_model <- function(kind, ...) {
  switch(kind,
    ar = ar_model(-0.471, 0.848, 0.555, ..., units = "percent"),
    har = har_model(-0.471, c(0.437, 0.339, 0.182), 0.523, ..., units = "percent"),
    fi = fi_model(-0.471, 0.593, 0.52, ..., units = "percent")
  )
}

random_realized_model <- function() {
  mu <- stats::runif(1, -11, -7)
  omega <- stats::runif(1, 0.1, 0.7)
  leverage <- sample(c(0, stats::runif(1, -0.7, 0.3)), 1)
  weights <- stats::runif(3)
  model <- switch(sample(3, 1),
    ar_model(mu, stats::runif(1, 0.3, 0.93), omega, leverage = leverage),
    har_model(mu, weights / sum(weights) * stats::runif(1, 0.7, 0.97), omega, leverage = leverage),
    fi_model(mu, stats::runif(1, 0.1, 0.65), omega, leverage = leverage)
  )
  with_state(model, variance = exp(mu + stats::rnorm(30, stats::rnorm(1), 0.5)))
}
