#' Check and tidy market data
#'
#' @param x A data frame or a numeric vector.
#' @param ... Must be empty.
#' @param time,price,returns,rv,asset Names of columns, guessed when left out.
#' @param units,rv_units `"decimal"` or `"percent"`, inferred when left out.
#' @param tz The time zone of intraday stamps that carry none.
#' @return A tibble with those of `asset`, `time`, `price`, `ret` and `rv` that are known.
#' @examples
#' market_data(data.frame(close = c(100, 101, 99.5)))
#' @export
market_data <- function(x, ..., time = NULL, price = NULL, returns = NULL, rv = NULL,
                        asset = NULL, units = NULL, rv_units = NULL, tz = NULL) {
  check_dots(...)
  if (!is.data.frame(x)) x <- data.frame(ret = as.double(x))
  pick <- function(given, usual) {
    name <- given %||% names(x)[stats::na.omit(match(usual, tolower(names(x))))[1]]
    if (!is.na(name)) x[[name]]
  }
  out <- list(
    asset = pick(asset, c("asset", "symbol")), time = pick(time, c("time", "date", "datetime")),
    price = pick(price, c("price", "close", "close_price")),
    ret = pick(returns, c("ret", "returns")), rv = pick(rv, c("rv", "rv5"))
  )
  out <- tibble::as_tibble(Filter(length, out))
  if (is.character(out[["time"]]) || inherits(out[["time"]], "IDate")) {
    out$time <- .Date(as.double(as.Date(out$time)))
  }
  keys <- out[intersect(c("asset", "time"), names(out))]
  if (length(keys) > 0) out <- out[vctrs::vec_order(keys), ]
  if (!is.null(out[["ret"]])) {
    percent <- if (is.null(units)) stats::sd(out$ret, TRUE) > 0.15 else units == "percent"
    if (percent) out$ret <- out$ret / 100
  } else if (!is.null(out[["price"]])) {
    out <- out[which(out$price > 0), ]
    out$ret <- c(NA, diff(log(out$price)))
    if (!is.null(out[["asset"]])) out$ret[!duplicated(out$asset)] <- NA
  }
  if (!is.null(out[["rv"]])) {
    out$rv[out$rv <= 0] <- NA
    rv_units <- rv_units %||% if (stats::median(out$rv, TRUE) > 0.02) "percent" else "decimal"
    if (rv_units == "percent") out$rv <- out$rv / 1e4
  }
  new_market_data(as.list(out[intersect(market_columns, names(out))]))
}
