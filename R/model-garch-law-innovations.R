# Standardised residuals as the smooth law sum(weights * N(centres, width^2)), with mean 0 and
# variance 1. It is a kernel estimate whose residuals are pooled at their mean in bins of half a
# width, so it has a few dozen terms while a lone crash keeps its own place and weight.
smooth_innovations <- function(z) {
  z <- z[is.finite(z)]
  z <- z - mean(z)
  if (!any(z != 0)) {
    return(list(centres = 0, weights = 1, width = 1))
  }
  z <- z / sqrt(mean(z^2))
  # Silverman's rule. A narrower kernel would add cost and no fidelity.
  width <- max(0.9 * length(z)^-0.2, 0.15)
  bins <- unname(rowsum(cbind(1, z), round(2 * z / width)))
  weights <- bins[, 1] / length(z)
  centres <- bins[, 2] / bins[, 1]
  # The kernel adds variance, which the centres give back.
  shrink <- sqrt((1 - width^2) / sum(weights * centres^2))
  list(centres = centres * shrink, weights = weights, width = width)
}
