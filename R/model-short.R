# A short position's loss at the end, from the upper tail of a model that has a solver.

# A short's simple ES is infinite under most models, so it counts a price as at most this many
# times the price at the VaR. src/paths/exposure.h does the same.
most_price_multiple <- 10

#' @export
law_short_tail.default <- function(model, horizon, alpha, loss, tolerance) {
  upper <- law_tail(model, horizon, rev(1 - alpha), tolerance)
  if (is.null(upper)) {
    return(NULL)
  }
  # The simple loss magnifies the quantile's relative error.
  stretch <- if (loss == "simple") max(1, upper$quantile / -expm1(-upper$quantile), na.rm = TRUE)
  if (isTRUE(any(upper$error * stretch > tolerance * abs(upper$quantile))) && stretch > 1) {
    upper <- law_tail(model, horizon, rev(1 - alpha), tolerance / min(stretch, 100))
  }
  levels <- rev(seq_along(alpha))
  quantile <- upper$quantile[, levels, drop = FALSE]
  excess <- upper_excess(model, horizon, quantile, alpha, loss, tolerance)
  slope <- if (loss == "simple") exp(quantile) else 1
  var <- as_short_loss(quantile, loss)
  list(var = var, es = var + slope * excess, error = slope * upper$error[, levels, drop = FALSE])
}

as_short_loss <- function(ret, loss) if (loss == "simple") expm1(ret) else ret

# The mean of R - q, or of the capped exp(R - q) - 1, over the tail above each quantile q.
upper_excess <- function(model, horizon, quantile, alpha, loss, tolerance) {
  excess <- quantile * NA
  open <- which(is.finite(rowSums(quantile)))
  for (refinement in 0:finest_refinement) {
    if (length(open) == 0) break
    evaluate <- law_evaluator(model, horizon[open], refinement)
    for (row in open) {
      edge <- evaluate(horizon[[row]], quantile[row, ])
      # The excess is a small part of ES, so the tail's mass may be rougher than the tolerance.
      if (refinement < finest_refinement && !isTRUE(all(edge$error <= 8 * tolerance * alpha))) next
      survival <- function(at) evaluate(horizon[[row]], at)$survival
      unit <- pmin(alpha / edge$density, pmax(abs(quantile[row, ]), 1e-4))
      excess[row, ] <- integrate_survival(survival, quantile[row, ], unit, alpha, loss, tolerance)
      open <- setdiff(open, row)
    }
  }
  excess
}

# Simpson's rule in t, for x = unit * (exp(t) - 1) beyond each quantile, halving the panels that
# need it. That scale suits tails from normal to power law.
integrate_survival <- function(survival, quantile, unit, alpha, loss, tolerance) {
  last <- if (loss == "simple") log1p(log(most_price_multiple) / unit) else rep(16, length(unit))
  cuts <- c(0, 0.75, 1.5, 2.5, 4, 6, 10, 16)
  level <- rep(seq_along(alpha), each = length(cuts))
  from <- pmin(cuts, last[level])
  width <- pmin(c(cuts[-1], Inf), last[level]) - from
  total <- numeric(length(alpha))
  for (halvings in 0:12) {
    kept <- width > 0
    if (!any(kept)) break
    level <- level[kept]
    from <- from[kept]
    width <- width[kept]
    t <- from + outer(width, 0:4 / 4)
    x <- unit[level] * expm1(t)
    height <- survival(as.vector(quantile[level] + x)) / alpha[level] *
      exp(t + if (loss == "simple") x else 0)
    fine <- width * drop(height %*% c(1, 4, 2, 4, 1)) / 12
    gap <- (fine - width * drop(height %*% c(1, 0, 4, 0, 1)) / 6) / 15
    done <- !(abs(gap) > min(tolerance, 1e-3) / 4) | halvings == 12
    total <- total + vapply(seq_along(alpha), function(i) sum((fine + gap)[done & level == i]), 0)
    from <- c(from[!done], from[!done] + width[!done] / 2)
    width <- rep(width[!done] / 2, 2)
    level <- rep(level[!done], 2)
  }
  unit * total
}
