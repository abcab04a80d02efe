# The law of one GARCH shock, sigma * z.

# Functions of the unit-variance innovation z:
#   cdf, survival, density, quantile
#   excess(z)                E[max(z - Z, 0)]
#   excess_simple(z, sigma)  E[max(1 - exp(sigma * (Z - z)), 0)], for paired z and sigma
innovation_law <- function(parameters) {
  if (!is.null(parameters$innovations)) {
    smoothed_innovation(parameters$innovations)
  } else if (is.finite(parameters$df)) {
    student_innovation(parameters$df)
  } else {
    smoothed_innovation(list(centres = 0, weights = 1, width = 1))
  }
}

smoothed_innovation <- function(smoothed) {
  count <- length(smoothed$centres)
  width <- smoothed$width
  # `f` takes each point's distances from the centres, in widths, which vary fastest.
  average <- function(z, f) {
    gaps <- (rep(z, each = count) - smoothed$centres) / width
    .colSums(smoothed$weights * f(gaps), count, length(z))
  }
  law <- list(
    cdf = function(z) average(z, stats::pnorm),
    survival = function(z) average(z, function(gap) stats::pnorm(-gap)),
    density = function(z) average(z, stats::dnorm) / width,
    excess = function(z) width * average(z, standard_normal_excess),
    excess_simple = function(z, sigma) {
      average(z, function(gap) standard_normal_excess_simple(gap, rep(sigma * width, each = count)))
    }
  )
  law$quantile <- function(p) {
    if (count == 1) {
      return(stats::qnorm(p, smoothed$centres, width))
    }
    vapply(p, smoothed_quantile, 0, law = law, smoothed = smoothed)
  }
  law
}

standard_normal_excess <- function(z) z * stats::pnorm(z) + stats::dnorm(z)

standard_normal_excess_simple <- function(z, sigma) {
  log_kept <- sigma * (sigma / 2 - z) + stats::pnorm(z - sigma, log.p = TRUE)
  excess <- stats::pnorm(z) - exp(pmin.int(log_kept, 0))
  # Rounding spoils that for a very narrow or very wide law, and each has a simple limit.
  narrow <- sigma * (1 + abs(z)) < 1e-7
  excess[narrow] <- (sigma * standard_normal_excess(z))[narrow]
  wide <- sigma - z > 1e4
  excess[wide] <- (stats::pnorm(z) - stats::dnorm(z) / (sigma - z))[wide]
  pmax.int(excess, 0)
}

smoothed_quantile <- function(p, law, smoothed) {
  bracket <- range(smoothed$centres) + smoothed$width * (stats::qnorm(p) + c(-1, 1))
  gap <- if (p <= 0.5) function(z) law$cdf(z) - p else function(z) (1 - p) - law$survival(z)
  stats::uniroot(gap, bracket, tol = 1e-14)$root
}

student_innovation <- function(df) {
  scale <- sqrt((df - 2) / df)
  cdf <- function(z) stats::pt(z / scale, df)
  density <- function(z) stats::dt(z / scale, df) / scale
  list(
    cdf = cdf,
    survival = function(z) cdf(-z),
    density = density,
    quantile = function(p) scale * stats::qt(p, df),
    excess = function(z) z * cdf(z) + (df - 2 + z^2) / (df - 1) * density(z),
    excess_simple = function(z, sigma) student_excess_simple(z, sigma, density, scale)
  )
}

# This one has no closed form. It is an integral of the density, split at the peak, by
# double-exponential rules, whose nodes crowd towards the ends.
student_excess_simple <- function(z, sigma, density, scale) {
  # `nodes` and `weights` have a column for each z.
  integral <- function(nodes, weights, z, sigma) {
    across <- function(x) rep(x, each = nrow(nodes))
    loss <- -expm1(across(sigma) * pmin.int(nodes - across(z), 0))
    colSums(weights * loss * density(nodes))
  }
  below <- pmin.int(z, 0)
  span <- scale - below / 4
  nodes <- rep(below, each = length(half_line_rule$nodes)) - outer(half_line_rule$nodes, span)
  excess <- integral(nodes, outer(half_line_rule$weights, span), z, sigma)

  gain <- which(z > 0)
  if (length(gain) > 0) {
    end <- asinh(pmin.int(z[gain] / scale, 1e9))
    place <- outer(unit_interval_rule$nodes, end)
    weights <- outer(unit_interval_rule$weights, end) * scale * cosh(place)
    excess[gain] <- excess[gain] + integral(scale * sinh(place), weights, z[gain], sigma[gain])
  }
  excess
}

half_line_rule <- local({
  t <- seq(-3.25, 3.25, by = 1 / 16)
  nodes <- exp(pi / 2 * sinh(t))
  list(nodes = nodes, weights = nodes * pi / 2 * cosh(t) / 16)
})

unit_interval_rule <- local({
  t <- seq(-3, 3, by = 1 / 32)
  place <- pi * sinh(t)
  list(nodes = stats::plogis(place), weights = stats::dlogis(place) * pi * cosh(t) / 32)
})

# As law_tail(), with a row for each `sigma`.
one_step_tail <- function(law, sigma, p) {
  z <- law$quantile(p)
  across <- function(x) rep(x, each = length(sigma))
  quantile <- outer(sigma, z)
  es_log <- outer(sigma, law$excess(z) / p - z)
  excess <- law$excess_simple(across(z), rep.int(sigma, length(p)))
  capped <- pmin(quantile, 700)
  es_simple <- exp(capped) * excess / across(p) - expm1(capped)
  list(
    quantile = quantile, es_log = es_log,
    # Jensen's inequality bounds it where a vast gain magnifies rounding.
    es_simple = pmin(es_simple, -expm1(-es_log)),
    error = 0 * quantile
  )
}

# As the function that law_evaluator() returns.
one_step_law <- function(law, sigma, at) {
  # Far enough out to stand for infinity, and near enough to square.
  z <- pmin.int(pmax.int(at / sigma, -1e100), 1e100)
  list(
    cdf = law$cdf(z), survival = law$survival(z), density = law$density(z) / sigma,
    excess_log = sigma * law$excess(z),
    excess_simple = law$excess_simple(z, rep.int(sigma, length(z))),
    error = numeric(length(z))
  )
}
