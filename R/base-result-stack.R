#' Stack results
#'
#' Results and backtests can be stacked with `rbind()`, [vctrs::vec_rbind()] or
#' `dplyr::bind_rows()`, and each figure keeps its unit and its meaning.
#'
#' Results of one kind stay that kind. If they differ in the type of loss, the position's value,
#' the side, the measure, the level of an interval or a summary's benchmark, the stack gains a
#' column `.loss`, `.value`, `.side`, `.measure`, `.level` or `.benchmark`, and the attribute of
#' that name is `NA`. A portfolio can add `.money` and `.holding`, and a pooled summary `.pooled`.
#' Printing, plots, [scaling_law()] and the summary of a backtest then keep unlike rows apart, so
#' keep those columns when you take others out.
#'
#' Results of different kinds, or a result and another table, give a plain tibble of unformatted
#' figures, in which `.result` and the same columns say what each row was. With `rbind()` a result
#' must come first. A dplyr join of unlike results is a plain tibble too. Of backtests' `problems`,
#' `bind_rows()` can keep only the first one's, whereas `rbind()` keeps them all.
#'
#' @param ... Results.
#' @return A tibble.
#' @name stacking
#' @examples
#' model <- garch_model(omega = 2e-6, alpha = 0.08, beta = 0.9)
#' rbind(
#'   horizon_risk(model, horizon = 10, alpha = 0.01),
#'   horizon_risk(model, horizon = 10, alpha = 0.01, loss = "log", value = 1e6)
#' )
#' @export
rbind.horizonrisk_result <- function(...) {
  parts <- Filter(function(part) is.data.frame(part) && length(part) > 0, unname(list(...)))
  if (length(parts) == 0) {
    return(..1)
  }
  type <- Reduce(stacked_type, parts)
  rows <- lapply(parts, function(part) plain_tibble(cast_for_stack(part, type)))
  with_attributes_of(vctrs::vec_rbind(!!!rows), type)
}

is_result <- function(x) inherits(x, "horizonrisk_result")

own_attributes <- function(x) {
  attributes(x)[setdiff(names(attributes(x)), c("names", "row.names"))]
}

with_attributes_of <- function(rows, model) {
  attributes(rows) <- c(
    list(names = names(rows), row.names = .set_row_names(nrow(rows))), own_attributes(model)
  )
  rows
}

# The empty table that holds the rows of both.
stacked_type <- function(x, y, ...) {
  type <- vctrs::tib_ptype2(plain_tibble(x), plain_tibble(y), ...)
  meanings <- lapply(list(x, y), function(part) if (is_result(part)) shared_meaning(part))
  keys <- intersect(names(unknown_meaning), unlist(lapply(meanings, names)))
  alike <- is_result(x) && identical(class(x), class(y))
  if (alike) {
    same <- vapply(keys, function(key) identical(meanings[[1]][[key]], meanings[[2]][[key]]), NA)
    keys <- keys[!same]
  } else {
    type$.result <- character()
  }
  type[meaning_columns(keys)] <- lapply(unknown_meaning[keys], `[`, 0)
  if (!alike) {
    return(type)
  }
  type <- mark_mixed(with_attributes_of(type, x))
  # These describe one run, and may not hold for another's rows.
  for (name in c("plan", "seed")) {
    if (!identical(attr(x, name), attr(y, name))) attr(type, name) <- NULL
  }
  problems <- vctrs::vec_rbind(attr(x, "problems"), attr(y, "problems"))
  if (length(problems) > 0) attr(type, "problems") <- vctrs::vec_unique(problems)
  type
}

mark_mixed <- function(x) {
  for (key in names(unknown_meaning)[meaning_columns() %in% names(x)]) {
    attr(x, key) <- unknown_meaning[[key]]
  }
  x
}

cast_for_stack <- function(x, to, ...) {
  rows <- plain_tibble(x)
  if (is_result(x)) {
    check_room_for_meaning(x, to)
    labels <- c(
      rlang::set_names(row_meaning(x), meaning_columns()),
      list(.result = rep(sub("^horizonrisk_", "", class(x)[[1]]), nrow(x)))
    )
    wanted <- intersect(names(labels), setdiff(names(to), names(x)))
    rows[wanted] <- labels[wanted]
  }
  with_attributes_of(vctrs::tib_cast(rows, plain_tibble(to), ...), to)
}

# A stack's type has a column for whatever differs, but the target of dplyr::rows_append() has not.
check_room_for_meaning <- function(x, to) {
  fixed <- if (is_result(to)) Filter(Negate(anyNA), shared_meaning(to))
  own <- shared_meaning(x)
  if (any(vapply(names(fixed), function(key) isTRUE(own[[key]] != fixed[[key]]), NA))) {
    abort_risk(
      c("These results differ in their unit or meaning.", i = "Stack them with {.fn rbind}."),
      class = "meaning", call = NULL
    )
  }
}

# Figures written into a result of another meaning would print under the wrong one.
#' @export
`[<-.horizonrisk_result` <- function(x, ..., value) {
  unlike <- is_unlike(x, value)
  x <- NextMethod()
  if (!unlike) {
    return(x)
  }
  warn_risk(
    c(
      "The figures put into this result have another unit or meaning, so it is now a plain table.",
      i = "Stack unlike results with {.fn rbind}."
    ),
    class = "meaning"
  )
  plain_tibble(x)
}

is_unlike <- function(x, y) {
  meaning <- function(result) utils::modifyList(unknown_meaning, shared_meaning(result))
  is_result(y) && !identical(meaning(x), meaning(y))
}

# dplyr gives every table the class and attributes of the first that went into it.
#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.horizonrisk_result <- function(data, template) {
  if (".result" %in% setdiff(names(data), names(template))) {
    return(plain_tibble(data))
  }
  rows <- mark_mixed(with_attributes_of(data, template))
  # dplyr does not say where further rows came from.
  if (nrow(data) > nrow(template)) attr(rows, "plan") <- attr(rows, "seed") <- NULL
  rows
}

# Joins take figures from `y` without asking what they mean.
#' @rawNamespace S3method(dplyr::full_join, horizonrisk_result, join_results)
#' @rawNamespace S3method(dplyr::inner_join, horizonrisk_result, join_results)
#' @rawNamespace S3method(dplyr::left_join, horizonrisk_result, join_results)
#' @rawNamespace S3method(dplyr::right_join, horizonrisk_result, join_results)
join_results <- function(x, y, ...) {
  joined <- NextMethod()
  if (is_unlike(x, y)) plain_tibble(joined) else joined
}

# vctrs looks for a method by the first class of each table, so every pair needs its own. A result
# is known by its print() or autoplot() method, so that a new one needs no entry here.
register_stacking <- function(namespace) {
  methods <- getNamespaceInfo(namespace, "S3methods")
  shown <- unlist(methods[unlist(methods[, 1]) %in% c("print", "autoplot"), 2])
  others <- paste0("horizonrisk_", c("model", "model_summary", "panel", "data", "paper_table"))
  results <- setdiff(c(shown, "horizonrisk_coverage"), others)
  tables <- c("tbl_df", "data.frame")
  pairs <- c(
    outer(results, c(results, tables), paste, sep = "."), outer(tables, results, paste, sep = ".")
  )
  stacking <- c(
    rlang::rep_named(paste0("vec_ptype2.", pairs), list(stacked_type)),
    rlang::rep_named(paste0("vec_cast.", pairs), list(cast_for_stack))
  )
  # This is where registerS3method() would put them, in a quarter of a second at every load.
  list2env(stacking, asNamespace("vctrs")[[".__S3MethodsTable__."]])
}
