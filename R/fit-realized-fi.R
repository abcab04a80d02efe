# The fractional model: d from the lowest frequencies, and the rest given d.

estimate_fi <- function(h, method, power, call) {
  usable <- !is.na(h) & cumsum(!is.na(h)) > 1
  check_variance_sample(h, sum(usable), call)
  series <- bridge_gaps(h)
  frequencies <- memory_frequencies(length(series), power, call)
  memory <- estimate_memory(series, method, frequencies, "data", call)
  mu <- stats::median(h, na.rm = TRUE)
  model <- new_realized("fi", list(mu = mu), list(d = bound_memory(memory$d)))

  weights <- realized_weights(model, length(h))
  fitted <- mu + cpp_convolve(cpp_fill_gaps(h - mu, weights), c(0, weights))
  fitted[!usable] <- NA
  omega <- sqrt(sum((h - fitted)[usable]^2) / (sum(usable) - 2))
  # Under long memory the sample's median and mean move together.
  mean_responses <- cumsum(realized_responses(model, length(series))) / length(series)
  list(
    mu = mu, omega = omega, memory = model$parameters["d"], fitted = fitted,
    vcov = diag(c(omega^2 * sum(mean_responses^2), memory$std_error^2))
  )
}

bound_memory <- function(d) {
  bounded <- min(max(d, 0.01), 0.99)
  if (bounded != d) {
    warn_risk(
      c(
        "The estimate of {.arg d} is {signif(d, 3)}, so the fit uses the boundary value {bounded}.",
        i = if (d < bounded) {
          "The variance shows no long memory. {.fn fit_ar} or {.fn fit_har} may suit it."
        } else {
          "Shocks seem never to die out. Look for a trend or a change of units in {.arg data}."
        }
      ),
      class = "boundary"
    )
  } else if (d > 0.8) {
    warn_risk(
      c(
        "The estimate of {.arg d} is {signif(d, 3)}, so near 1 that long-horizon risk is vast.",
        i = "A short sample that ends in a crisis gives this. Use a longer one, or {.fn fit_har}."
      ),
      class = "boundary"
    )
  }
  bounded
}
