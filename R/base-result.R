# The tibbles that questions return.

# A tibble that print() and autoplot() can tell apart. `...` become attributes.
new_result <- function(columns, class, ...) {
  class <- c(paste0("horizonrisk_", class), "horizonrisk_result", "tbl_df", "tbl")
  # vctrs would store a NULL as an attribute, which would then hide that part's default.
  given <- list(...)
  arguments <- list(as.list(columns), n = length(columns[[1]]), class = class)
  do.call(vctrs::new_data_frame, c(arguments, given[!vapply(given, is.null, NA)]))
}

# Stacks a named list of column lists, with the names in a first column called `key`.
stack_columns <- function(pieces, key) {
  if (length(pieces) == 1 && !key %in% names(pieces[[1]])) {
    columns <- as.list(pieces[[1]])
    labels <- list(rep(names(pieces), if (length(columns) > 0) NROW(columns[[1]]) else 0))
    return(c(rlang::set_names(labels, key), columns))
  }
  frames <- lapply(pieces, function(piece) vctrs::new_data_frame(as.list(piece)))
  as.list(vctrs::vec_rbind(!!!frames, .names_to = key))
}

plain_tibble <- function(x) tibble::new_tibble(unclass(x)[seq_along(x)], nrow = nrow(x))

# Turns a log return into the loss that `loss` names.
as_loss <- function(ret, loss) if (loss == "simple") -expm1(ret) else -ret

# Checks that a result still has rows and the numeric `columns` that a plot or a summary needs.
check_result <- function(x, columns, arg = caller_arg(x), call = caller_env()) {
  check_supplied(x, arg, call)
  if (!is.data.frame(x) || nrow(x) == 0) {
    abort_argument("a result with at least one row", x, arg, call)
  }
  absent <- columns[!vapply(columns, function(name) is.numeric(x[[name]]), NA)]
  if (length(absent) > 0) {
    abort_risk(
      "{.arg {arg}} lacks the numeric column{?s} {.field {absent}}.",
      class = "argument", call = call
    )
  }
}

sorted_distinct <- function(x) {
  x <- unique(x)
  if (is.unsorted(x)) x[order(x)] else x
}

# `parts` are vectors or matrices whose rows go with `horizon`.
check_solved <- function(parts, horizon, call) {
  if (!anyNA(parts, recursive = TRUE)) {
    return(invisible())
  }
  failed <- lapply(parts, function(part) rep_len(horizon, length(part))[is.na(part)])
  first <- horizon_labels(min(unlist(failed)))
  abort_risk(
    c(
      paste0("The model cannot be solved at ", first, "."),
      i = "Its variance may overflow. Check its units and persistence, or try a shorter horizon."
    ),
    class = "numerical", call = call
  )
}

# Assets side by side are taken to be of one day, which a file that stops early belies.
warn_mixed_dates <- function(result) {
  asset <- .subset2(result, "asset")
  as_of <- unclass(.subset2(result, "as_of"))
  if (is.null(asset) || is.null(as_of)) {
    return(invisible(result))
  }
  # The same asset at two dates is a comparison that was asked for.
  dated <- which(!is.na(asset) & !is.na(as_of))
  latest <- vapply(split(as_of[dated], in_given_order(asset[dated])), max, 0)
  stale <- latest[latest < max(latest, -Inf) - 7]
  if (length(stale) > 0) {
    warn_risk(
      c(
        "The forecasts start from different dates: the latest is {format(.Date(max(latest)))}.",
        x = "Over a week older: {name_some(paste0(names(stale), ' (', .Date(stale), ')'))}.",
        i = "Bring the data up to date, or see the column {.field as_of}."
      ),
      class = "dates"
    )
  }
  invisible(result)
}
