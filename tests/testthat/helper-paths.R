# A family that supplies a step and nothing else: a normal walk whose volatility is `after_fall`
# times its usual on the day after a fall.
toy_model <- function(sigma = 0.01, after_fall = 1) {
  new_model("test_toy", "toy", list(sigma = sigma, after_fall = after_fall))
}

registerS3method("path_process", "horizonrisk_test_toy", function(model, days, call) {
  parameters <- model$parameters
  process_in_r(start = parameters$sigma, function(sigma, z) {
    ret <- sigma * z[, 1]
    list(
      ret = ret, variance = rep_len(sigma^2, length(ret)),
      state = parameters$sigma * parameters$after_fall^(ret < 0)
    )
  })
}, asNamespace("horizonrisk"))

# The standard scores of the gaps between two results' VaR and ES. ES may have twice VaR's error.
risk_scores <- function(risk, truth) {
  error <- sqrt(risk$error^2 + (truth[["error"]] %||% 0)^2) + 1e-9
  cbind(var = (risk$var / truth$var - 1) / error, es = (risk$es / truth$es - 1) / error / 2)
}

expect_same_risk <- function(risk, truth, errors = 4) {
  testthat::expect_identical(length(risk$var), length(truth$var))
  testthat::expect_lt(max(abs(risk_scores(risk, truth))), errors)
}

# Each path's log loss, from a matrix of the holder's log returns with a column for each path.
losses_by_hand <- function(ret) {
  levels <- rbind(0, apply(ret, 2, cumsum))
  list(
    end = -levels[nrow(levels), ], within = -apply(levels, 2, min),
    drawdown = apply(levels, 2, function(level) max(cummax(level) - level))
  )
}
