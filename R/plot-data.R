#' Plot market data
#'
#' Draws the price, the return and the realized volatility, as far as they are known, through time.
#' Several assets' prices are rebased to 100. Of a long series only the highest and lowest point in
#' each of 2,500 stretches is drawn, which looks the same.
#'
#' @param object Market data, from [market_data()] or [read_market_data()].
#' @param ... Must be empty.
#' @return A ggplot. With more than four assets, each has its own panel of prices, or else of
#'   returns or of volatility.
#' @examples
#' autoplot(example_data())
#' @export
autoplot.horizonrisk_data <- function(object, ...) {
  call <- current_env()
  check_dots(...)
  data <- as_market_data(object, data_options(list(), call), "object", call)
  assets <- split_assets(data)
  crowded <- length(assets) > 4
  lines <- vctrs::vec_rbind(!!!lapply(assets, data_lines, length(assets) > 1), .names_to = "asset")
  lines$asset <- in_given_order(lines$asset)
  lines$measure <- in_given_order(lines$measure)
  if (crowded) lines <- lines[lines$measure == lines$measure[[1]], ]
  coloured <- !crowded && length(assets) > 1

  ggplot2::ggplot(lines, ggplot2::aes(.data$time, .data$value)) +
    ggplot2::geom_line(
      ggplot2::aes(colour = if (coloured) .data$asset else ""),
      linewidth = 0.3, alpha = if (coloured) 0.75 else 1, na.rm = TRUE
    ) +
    scale_risk_colours(
      if (coloured) length(assets) else 1,
      name = NULL, guide = data_legend(coloured)
    ) +
    ggplot2::facet_wrap(
      if (crowded) "asset" else "measure",
      ncol = if (!crowded) 1, scales = "free_y"
    ) +
    ggplot2::scale_y_continuous(labels = format_count) +
    ggplot2::labs(
      x = if (is.null(data[["time"]])) "Row", y = if (crowded) as.character(lines$measure[[1]])
    ) +
    theme_risk()
}

data_legend <- function(shown) {
  if (shown) ggplot2::guide_legend(override.aes = list(linewidth = 1, alpha = 1)) else "none"
}

# One asset's rows of `measure`, `time` and `value`.
data_lines <- function(data, rebased) {
  price <- data[["price"]]
  measures <- list(
    "Price" = if (!rebased) price,
    "Price (start = 100)" = if (rebased) 100 * price / price[!is.na(price)][1],
    "Log return (%)" = 100 * data[["ret"]],
    "Realized volatility (% a day)" = 100 * sqrt(as.double(data[["rv"]]))
  )
  time <- data[["time"]] %||% seq_len(nrow(data))
  lines <- lapply(Filter(length, measures), function(value) {
    rows <- outline_rows(value)
    tibble::tibble(time = time[rows], value = value[rows])
  })
  vctrs::vec_rbind(!!!lines, .names_to = "measure")
}

outline_rows <- function(value, stretches = 2500) {
  if (length(value) <= 4 * stretches) {
    return(seq_along(value))
  }
  groups <- group_rows(ceiling(seq_along(value) / length(value) * stretches))
  extremes <- lapply(groups, function(rows) rows[c(which.min(value[rows]), which.max(value[rows]))])
  sort(unique(unlist(extremes)))
}
