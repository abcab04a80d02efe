#' Plot densities, moments, responses and paths
#'
#' Every question's result has a plot, with a colour for each model. Results hold decimals and are
#' drawn in percent.
#'
#' @param object A result of [return_density()], [return_quantile()], [variance_moments()],
#'   [variance_density()], [impulse_response()], [scaling_law()] or
#'   [simulate()][simulate.horizonrisk_model].
#' @param ... Must be empty. The arguments that follow are matched by name.
#' @param type What to draw. For a return density: the `"density"`, the `"log_density"`, which
#'   shows the tails, or the `"cdf"`. For an impulse response: the `"response"`, or its
#'   `"cumulative"` or `"standardized"` sum.
#'
#' @return A ggplot, to which you can add layers, scales and labels.
#' @seealso [autoplot.horizonrisk_risk()], [autoplot.horizonrisk_model()]
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.03, beta = 0.9, gamma = 0.1)
#' autoplot(return_density(model, horizon = 21), type = "log_density")
#' autoplot(return_quantile(model, horizon = 1:63, p = c(0.01, 0.25, 0.75, 0.99)))
#' autoplot(variance_moments(model, horizon = 1:252))
#' @export
autoplot.horizonrisk_return_density <- function(object, ...,
                                                type = c("density", "log_density", "cdf")) {
  type <- check_choice(type, c("density", "log_density", "cdf"))
  check_plot(object, c("horizon", "ret", if (type == "cdf") "cdf" else "density"), ...)
  rows <- arrange_series(object, horizon_labels(object$horizon))
  rows$.value <- if (type == "cdf") rows$cdf else rows$density / 100
  if (type == "density") rows <- visible_density(rows, "ret")
  if (type == "log_density") rows$.value[rows$.value < 1e-8 * max(rows$.value)] <- NA
  y_scale <- switch(type,
    density = NULL,
    log_density = ggplot2::scale_y_log10(labels = format_axis),
    cdf = ggplot2::scale_y_continuous(labels = percent_labels)
  )
  plot_density(rows, "ret") + ggplot2::scale_x_continuous(labels = percent_labels) + y_scale +
    ggplot2::labs(
      title = "Distribution of the return", x = "Log return",
      y = if (type == "cdf") "Chance of a lower return" else "Density per percentage point"
    )
}

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_variance_density <- function(object, ...) {
  check_plot(object, c("horizon", "variance", "density"), ...)
  rows <- arrange_series(object, horizon_labels(object$horizon))
  rows$variance <- 1e4 * rows$variance
  rows$.value <- rows$density / 1e4
  plot_density(visible_density(rows, "variance"), "variance") +
    ggplot2::labs(
      title = "Distribution of integrated variance",
      x = "Integrated variance (percent squared)", y = "Density"
    )
}

plot_density <- function(rows, x) {
  lone <- !vctrs::vec_duplicate_detect(rows[c(".series", ".panel")])
  series_plot(rows, ggplot2::aes(.data[[x]], .data$.value), scales = "free") +
    ggplot2::geom_line(data = rows[!lone, ], linewidth = 0.65, na.rm = TRUE) +
    ggplot2::geom_point(data = rows[lone, ], na.rm = TRUE, show.legend = FALSE)
}

# Cuts off the ends of each panel where no density can be told from zero.
visible_density <- function(rows, x) {
  peak <- stats::ave(rows$.value, rows$.series, rows$.panel, FUN = max)
  seen <- rows$.value >= peak / 500
  lowest <- stats::ave(ifelse(seen, rows[[x]], Inf), rows$.panel, FUN = min)
  highest <- stats::ave(ifelse(seen, rows[[x]], -Inf), rows$.panel, FUN = max)
  inside <- rows[[x]] >= lowest & rows[[x]] <= highest
  few <- stats::ave(rows$.value, rows$.series, rows$.panel, FUN = length) < 50
  rows[few | inside %in% c(TRUE, NA), ]
}

format_axis <- function(x) ifelse(is.na(x), NA, format_digits(x))

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_return_quantile <- function(object, ...) {
  check_plot(object, c("horizon", "p", "ret"), ...)
  title <- ggplot2::labs(title = "Quantiles of the return")
  if (length(unique(object$horizon)) == 1) {
    rows <- arrange_series(object, horizon_labels(object$horizon))
    rows$.value <- rows$ret
    return(
      plot_density(rows, "p") + ggplot2::geom_point(size = 1.4) + title +
        ggplot2::scale_x_continuous("Probability", labels = percent_labels) +
        ggplot2::scale_y_continuous("Log return", labels = percent_labels)
    )
  }
  rows <- arrange_series(object)
  rows$.value <- rows$ret
  ends <- rows[rows$horizon == max(rows$horizon) & is.finite(rows$ret), ]
  ends <- ends[!duplicated(ends[c(".panel", "p")]), ]
  series_plot(rows, ggplot2::aes(.data$horizon, .data$ret)) +
    ggplot2::geom_line(
      ggplot2::aes(group = interaction(.data$.series, .data$p)), rows[is.finite(rows$ret), ],
      linewidth = 0.65
    ) +
    mark_infinite(rows) +
    ggplot2::geom_text(
      ggplot2::aes(label = percent_labels(.data$p)), ends,
      colour = "grey30", hjust = -0.2, size = 3
    ) +
    ggplot2::scale_x_continuous(horizon_axis_title, expand = ggplot2::expansion(c(0.03, 0.1))) +
    ggplot2::scale_y_continuous("Log return", labels = percent_labels) +
    title
}

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_variance_moments <- function(object, ...) {
  check_plot(object, c("horizon", "mean", "sd"), ...)
  moment <- rep(c("Mean", "Standard deviation"), each = nrow(object))
  rows <- arrange_series(vctrs::vec_rep(plain_tibble(object), 2), moment)
  rows$daily <- 1e4 * c(object$mean, object$sd) / rows$horizon
  plot_by_horizon(rows, "daily", "Percent squared per day", scales = "free_y") +
    ggplot2::labs(title = "Integrated variance divided by the horizon")
}

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_impulse_response <- function(object, ..., type = "response") {
  titles <- c(
    response = "Share of the shock that is left", cumulative = "Cumulative response",
    standardized = "Cumulative response / horizon"
  )
  type <- check_choice(type, names(titles))
  check_plot(object, c("horizon", type), ...)
  labels <- if (type == "response") percent_labels else ggplot2::waiver()
  plot_by_horizon(arrange_series(object), type, titles[[type]], labels) +
    ggplot2::labs(title = "Response to a volatility shock")
}

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_scaling_law <- function(object, ...) {
  check_plot(object, "exponent", ...)
  rows <- arrange_series(object, alpha_labels(object[["alpha"]]))
  rows$.value <- rows$exponent
  rows$.kind <- factor("Model")
  plot_dots(rows, "Exponent of the horizon", reference = 0.5) +
    ggplot2::labs(title = "How fast VaR grows", caption = "Dashed: the square-root rule.")
}

#' @rdname autoplot.horizonrisk_return_density
#' @export
autoplot.horizonrisk_paths <- function(object, ...) {
  check_plot(object, c("path", "day", "ret"), ...)
  paths <- unique(object$path)
  shown <- utils::head(paths, 200)
  rows <- plain_tibble(object)[object$path %in% shown, ]
  rows <- rows[order(rows$day), ]
  rows$.panel <- in_given_order(rows[["asset"]] %||% "")
  rows$.series <- factor("")
  rows$total <- stats::ave(rows$ret, rows$.panel, rows$path, FUN = cumsum)
  starts <- rows[rows$day == min(rows$day), ]
  starts[c("day", "total")] <- list(0, 0)
  mapping <- ggplot2::aes(.data$day, expm1(.data$total), group = .data$path)
  series_plot(vctrs::vec_rbind(starts, rows), mapping) +
    ggplot2::geom_line(linewidth = 0.35, alpha = max(0.25, 1 / sqrt(length(shown)))) +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::labs(
      title = "Simulated paths", x = "Trading day", y = "Change in value",
      caption = if (length(paths) > 200) paste("The first 200 of", money_labels(length(paths)))
    )
}
