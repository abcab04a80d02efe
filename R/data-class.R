# Market data is a tibble with a class, so that it is checked once, and a record of how it was read.

market_columns <- c("asset", "time", "price", "ret", "rv")

# Made by realized_variance(), and carried along.
realized_columns <- c("bipower", "n", "thin")

# `columns` is a list of equally long vectors in decimals, grouped by asset and in time order.
new_market_data <- function(columns, record = NULL) {
  tibble::new_tibble(
    columns,
    record = record, limits = value_limits(columns),
    nrow = length(columns[[1]]), class = "horizonrisk_data"
  )
}

is_market_data <- function(x) inherits(x, "horizonrisk_data")

plain_rows <- function(data) vctrs::new_data_frame(.subset(data, names(data)))

# The same values are the same data, however they were read.
without_record <- function(x) structure(x, record = NULL, limits = NULL)

#' @export
#' @method all.equal horizonrisk_data
all.equal.horizonrisk_data <- function(target, current, ...) {
  target <- without_record(target)
  if (is_market_data(current)) current <- without_record(current)
  NextMethod()
}

#' @exportS3Method waldo::compare_proxy
compare_proxy.horizonrisk_data <- function(x, path) list(object = without_record(x), path = path)

# Upper bounds that every slice of the rows keeps to, and that a change of units breaks, as does
# a price appended without its return.
value_limits <- function(columns) {
  top <- function(name) max(.subset2(columns, name), 0, na.rm = TRUE)
  bottom <- function(name, most) -min(.subset2(columns, name), most, na.rm = TRUE)
  c(
    top("ret"), bottom("ret", 0), top("rv"), bottom("rv", 1), top("price"), bottom("price", 1),
    sum(is.na(.subset2(columns, "ret")))
  )
}

# Whether `x` is market data, or some of its rows, and not visibly edited or reordered since.
is_intact_data <- function(x) {
  is_market_data(x) && is.data.frame(x) && keeps_to_limits(x) && keeps_its_range(x) &&
    is_in_order(.subset2(x, "time"), .subset2(x, "asset"))
}

keeps_to_limits <- function(x) {
  limits <- attr(x, "limits", exact = TRUE)
  values <- .subset(x, names(x) %in% c("price", "ret", "rv"))
  usable <- all(
    length(limits) == 7, length(values) > 0, lengths(values) > 0, vapply(values, is.double, NA),
    is.null(values[["price"]]) || !is.null(values[["ret"]])
  )
  if (!usable) {
    return(FALSE)
  }
  found <- value_limits(values)
  all(found <= limits, found[c(4, 6)] < 0)
}

keeps_its_range <- function(x) {
  range <- .subset2(x, "range")
  is.null(range) ||
    is.double(range) && all(is_possible_range(range, .subset2(x, "ret")), na.rm = TRUE)
}

is_in_order <- function(time, asset) {
  if (anyNA(asset) || !typeof(time) %in% c("NULL", "double")) {
    return(FALSE)
  }
  strictly <- !inherits(time, "POSIXct")
  is_sorted <- function(x) !anyNA(x) && !is.unsorted(x, strictly = strictly)
  time <- unclass(time)
  if (is.null(asset) || all(asset == asset[[1]])) {
    return(is_sorted(time))
  }
  group <- vctrs::vec_group_id(asset)
  !is.unsorted(group) && all(vapply(group_rows(group), function(rows) is_sorted(time[rows]), NA))
}

# The rows of each asset, given their sorted numbers from 1 up.
group_rows <- function(group) {
  counts <- tabulate(group)
  last <- cumsum(counts)
  Map(seq.int, (last - counts + 1L)[counts > 0], last[counts > 0])
}

# "intraday", "daily", "weekly" and so on. Rows without dates count as daily.
row_frequency <- function(time, asset = NULL) {
  if (inherits(time, "POSIXct")) {
    return("intraday")
  }
  least_days <- c(
    daily = 0, weekly = 5, fortnightly = 11, monthly = 20, quarterly = 60, yearly = 300
  )
  names(least_days)[findInterval(days_between_rows(time, asset), least_days)]
}

days_between_rows <- function(time, asset = NULL) {
  count <- length(time)
  if (!inherits(time, "Date") || count < 4) {
    return(1)
  }
  time <- unclass(time)
  if (identical(asset[1], asset[count]) && time[count] - time[1] < 2 * count) {
    return(1)
  }
  steps <- diff(time)
  if (!is.null(asset)) steps <- steps[asset[-1] == asset[-count]]
  max(stats::median(steps), 1, na.rm = TRUE)
}

has_dates <- function(data) inherits(data[["time"]], "Date")

has_many_assets <- function(data) {
  "asset" %in% names(data) && vctrs::vec_unique_count(data$asset) > 1
}

split_assets <- function(data) {
  if (!"asset" %in% names(data)) {
    return(list(data))
  }
  groups <- vctrs::vec_split(data, data$asset)
  rlang::set_names(groups$val, as.character(groups$key))
}
