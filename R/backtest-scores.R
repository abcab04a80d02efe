# Scores of single forecasts, and comparisons of them. Lower is better.

quantile_score <- function(loss, var, alpha) ((loss > var) - alpha) * (loss - var)

# The Fissler-Ziegel score whose differences are free of scale. It needs a positive ES.
joint_score <- function(loss, var, es, alpha) {
  es[es <= 0] <- NA
  pmax(loss - var, 0) / (alpha * es) + var / es + log(es) - 1
}

# The Diebold-Mariano test that score `difference`s, in time order, have mean zero. Forecasts `lag`
# or more apart share no day.
compare_scores <- function(difference, lag) {
  count <- length(difference)
  # Bartlett's weights shrink the lags that overlap, so the bandwidth reaches well beyond them.
  bandwidth <- max(3 * (lag - 1), ceiling(count^(1 / 3)))
  if (count <= 2 * bandwidth || anyNA(difference) || all(difference == difference[[1]])) {
    return(list(statistic = NA_real_, p_value = NA_real_))
  }
  covariance <- drop(stats::acf(difference, bandwidth, type = "covariance", plot = FALSE)$acf)
  variance <- 2 * sum((1 - 0:bandwidth / (bandwidth + 1)) * covariance) - covariance[[1]]
  statistic <- mean(difference) / sqrt(variance / count)
  # The degrees of freedom of a Bartlett estimate.
  list(statistic = statistic, p_value = 2 * stats::pt(-abs(statistic), 1.5 * count / bandwidth))
}

# Basel's zones for the latest 250 hits. At 1% they are 0 to 4 breaches, 5 to 9, and 10 or more.
traffic_light <- function(hits, alpha) {
  hits <- utils::tail(hits, 250)
  chance <- if (any(hits)) stats::pbinom(sum(hits), length(hits), alpha) else 0
  c("green", "yellow", "red")[[findInterval(chance, c(0.95, 0.9999)) + 1]]
}
