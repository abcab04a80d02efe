#' Plot a portfolio
#'
#' @param object A portfolio, from [fit_portfolio()].
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param type `"volatility"` draws each asset's forecast of volatility through the sample, and
#'   `"residuals"` its standardized returns against the normal law. `"correlation"` draws the
#'   correlations that forecasts start from, and `"risk"` the book's VaR from one day to a year.
#' @param n The most assets to draw. They are those with the largest positions.
#' @return A ggplot, to which you can add layers, scales and labels.
#' @seealso [autoplot.horizonrisk_contributions()]
#' @examples
#' book <- fit_portfolio(EuStockMarkets, c(DAX = 0.6, SMI = 0.4, CAC = 0.3, FTSE = -0.3))
#' autoplot(book)
#' autoplot(book, type = "correlation")
#' @export
autoplot.horizonrisk_portfolio <- function(object, ..., type = "volatility", n = 12) {
  check_method(object, ...)
  type <- check_choice(type, c("volatility", "residuals", "correlation", "risk"))
  n <- check_number(n, min = 1, whole = TRUE, infinite = TRUE)
  if (type == "risk") {
    return(autoplot(horizon_risk(object, 1:252)))
  }
  assets <- object$parameters$assets
  shown <- sort(utils::head(order(-abs(risky_weights(object))), n))
  plot <- if (type == "correlation") {
    plot_correlation(object, shown)
  } else {
    rows <- augment(object)
    rows <- rows[rows$asset %in% assets[shown], ]
    rows$.panel <- in_given_order(rows$asset)
    if (type == "volatility") plot_volatility(rows, object) else plot_residuals(rows)
  }
  plot + ggplot2::labs(
    title = model_title(object),
    subtitle = if (length(assets) > n) paste("The", n, "largest positions")
  )
}

plot_correlation <- function(model, shown) {
  assets <- model$parameters$assets[shown]
  rows <- expand.grid(across = factor(assets, assets), down = factor(assets, rev(assets)))
  rows$value <- pmin(pmax(as.vector(model$state$correlation[shown, shown]), -1), 1)
  figures <- ggplot2::aes(label = format_fixed(.data$value, 2))
  as_of <- describe_as_of(list(as_of = model_as_of(model)))
  ggplot2::ggplot(rows, ggplot2::aes(.data$across, .data$down)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$value), colour = "white") +
    (if (length(assets) <= 12) ggplot2::geom_text(figures, size = 3)) +
    ggplot2::scale_fill_gradient2(
      as_sentence(c("correlation", as_of)),
      low = risk_colours[["orange"]], high = risk_colours[["sky"]], limits = c(-1, 1)
    ) +
    ggplot2::guides(x = ggplot2::guide_axis(angle = if (length(assets) > 6) 45)) +
    ggplot2::labs(x = NULL, y = NULL) +
    theme_risk() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}
