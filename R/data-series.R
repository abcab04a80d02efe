# From a table and its roles to a series in order. A series is a list of equally long vectors: the
# market columns that are known, `row` (the row to quote) and `group` (the asset's number).

role_columns <- c(price = "price", returns = "ret", rv = "rv")

# The attribute `percent` names the roles whose cells had percent signs.
gather_series <- function(table, roles, options, call) {
  asset <- if (!is.null(roles[["asset"]])) asset_names(table$columns[[roles[["asset"]]]])
  present <- intersect(value_roles, names(roles))
  wide <- !is.null(roles$assets)
  parts <- lapply(rlang::set_names(present), function(role) {
    lapply(roles[[role]], function(place) {
      if (is.na(place)) {
        return(list(values = NA_real_ * table$rows))
      }
      read_numbers(table, place, options, call)
    })
  })
  series <- lapply(parts, function(part) {
    values <- lapply(part, `[[`, "values")
    if (wide) unlist(values) else Reduce(`+`, values) / length(values)
  })
  names(series) <- role_columns[present]
  copies <- max(length(roles$assets), 1)
  series$row <- if (wide) rep(table$rows, copies) else table$rows
  series$asset <- if (wide) rep(roles$assets, each = length(table$rows)) else asset
  places <- roles[[present[[1]]]][seq_len(copies)]
  series$time <- gather_time(table, roles, places, asset, options, call)
  if (!wide) series <- c(series, extra_columns(table, roles, series$time, options, call))
  series <- c(series, gather_range(table, roles, series$time, options, call))
  percent <- vapply(parts, function(part) any(unlist(lapply(part, `[[`, "percent"))), NA)
  structure(series, percent = present[percent])
}

asset_names <- function(column) {
  cells <- unique(column)
  names <- if (is.numeric(cells)) sprintf("%.15g", as.double(cells)) else as.character(cells)
  names <- trim_cells(names)
  replace(names, is.na(cells) | names == "", NA)[match(column, cells)]
}

# The time of each row, for each of the columns at `places` in turn.
gather_time <- function(table, roles, places, asset, options, call) {
  if (is.null(roles$time)) {
    return(NULL)
  }
  sources <- lapply(places, function(place) {
    if (is.null(options$time)) time_for_column(table, roles$time, place) else roles$time
  })
  distinct <- unique(sources)
  times <- lapply(distinct, function(source) read_time(table, source, asset, options, call))
  if (length(sources) == 1) {
    return(times[[1]])
  }
  if (length(unique(lapply(times, class))) > 1) {
    abort_data(
      c("The columns of dates are not of one kind.", i = "Name one as {.arg time}."), "time", call
    )
  }
  time <- unlist(lapply(times, as.double)[match(sources, distinct)])
  attributes(time) <- attributes(unname(times[[1]]))
  time
}

# The opens of intraday bars, and what realized_variance() puts beside the variance.
extra_columns <- function(table, roles, time, options, call) {
  if (inherits(time, "POSIXct") && length(roles$price) == 1) {
    open <- attr(roles$price, "open") %||% matching_open(table, roles$price)
    return(if (!is.null(open)) list(open = read_numbers(table, open, options, call)$values))
  }
  places <- stats::na.omit(match(realized_columns, table$labels))
  if (is.null(roles$rv) || !"bipower" %in% table$labels[places]) {
    return(NULL)
  }
  columns <- lapply(places, function(place) {
    column <- table$columns[[place]]
    if (table$labels[[place]] == "thin") {
      return(as.logical(column))
    }
    if (is.numeric(column)) column else read_numbers(table, place, options, call)$values
  })
  rlang::set_names(columns, table$labels[places])
}

# An open goes with a close that is not adjusted.
matching_open <- function(table, price) {
  opens <- which(has_word(table$words, open_words) & !has_word(table$words, other_words) &
    table$kinds == "number")
  if (length(opens) != 1 || opens == price) {
    return(NULL)
  }
  ratio <- sample_numbers(table, opens) / sample_numbers(table, price)
  if (isTRUE(abs(stats::median(ratio, na.rm = TRUE) - 1) < 1e-3)) opens
}

slice_series <- function(series, rows) lapply(series, vctrs::vec_slice, rows)

series_values <- function(series) series[intersect(role_columns, names(series))]

has_no_values <- function(series) Reduce(`&`, lapply(series_values(series), is.na))

# Where rows are, for a message: "2020-01-03 (AAPL, row 5)".
describe_rows <- function(series, rows) {
  place <- paste("row", series$row[rows])
  if (!is.null(series$asset)) place <- paste0(series$asset[rows], ", ", place)
  if (is.object(series$time)) paste0(format(series$time[rows]), " (", place, ")") else place
}

drop_unplaced <- function(series, call) {
  keys <- series[intersect(c("time", "asset"), names(series))]
  if (!any(vapply(keys, anyNA, NA))) {
    return(series)
  }
  unplaced <- Reduce(`|`, lapply(keys, is.na))
  lost <- which(unplaced & !has_no_values(series))
  what <- paste(c(time = "date", asset = "asset")[names(keys)], collapse = " or ") # nolint
  if (all(unplaced)) abort_data("No row has its {what}.", "empty", call)
  if (length(lost) > 0) {
    warn_risk(
      "Left out {length(lost)} row{?s} with no {what}; the first is row {series$row[[lost[[1]]]]}.",
      class = "missing"
    )
  }
  slice_series(series, !unplaced)
}

# Assets keep the order in which they first come, and trades with one stamp the order of the file.
order_series <- function(series) {
  count <- length(series$row)
  series$group <- rep(1L, count)
  if (!is.null(series$asset)) series$group <- c(vctrs::vec_group_id(series$asset))
  time <- if (is.null(series$time)) seq_len(count) else as.double(series$time)
  if (!is.unsorted(series$group) && (!is.unsorted(time) || is_in_order(time, series$group))) {
    return(series)
  }
  slice_series(series, time_order(time, series$group))
}

# Rows with one stamp keep their order, or are reversed if most rows come newest first.
time_order <- function(time, group = integer(length(time))) {
  count <- length(time)
  newest_first <- sum(sign(time[-1] - time[-count])) < 0
  ties <- if (newest_first) rev(seq_len(count)) else seq_len(count)
  order(group, time, ties, method = "radix")
}

# Whether each row has the same asset as the row before.
follows_on <- function(series) c(FALSE, diff(series$group) == 0)

drop_repeats <- function(series, call) {
  is_trades <- inherits(series$time, "POSIXct") && is.null(series$open)
  if (is.null(series$time) || is_trades) {
    return(series)
  }
  repeated <- follows_on(series) & c(FALSE, diff(as.double(series$time)) == 0)
  if (!any(repeated)) {
    return(series)
  }
  rows <- which(repeated | c(repeated[-1], FALSE))
  stamp <- cumsum(!repeated)[rows]
  values <- vctrs::new_data_frame(c(list(stamp = stamp), slice_series(series_values(series), rows)))
  empty <- has_no_values(series)[rows]
  extra <- vctrs::vec_duplicate_id(values) != seq_along(rows) | empty & stamp %in% stamp[!empty]
  clash <- rows[!extra][duplicated(stamp[!extra]) | duplicated(stamp[!extra], fromLast = TRUE)]
  if (length(clash) > 0 && inherits(series$time, c("Date", "numeric"))) {
    abort_data(
      c(
        "{describe_rows(series, clash[[1]])} is repeated in row {series$row[[clash[[2]]]]} with
         different values.",
        i = "Remove one. If the rows are of several assets, name their column as {.arg asset}; if
             they are intraday, name the date and time columns as {.arg time}."
      ),
      "repeats", call
    )
  }
  slice_series(series, !seq_along(repeated) %in% rows[extra])
}
