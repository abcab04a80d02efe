# The front doors to the papers. realized_paper(), jump_paper() and garch_paper() each return
#   list(tables = list(entry, ...), figures = list(entry, ...)), in the paper's order.
#
# Every entry has
#   title    one line in our own words
#   compute  a function that returns the table's cells or the figure's ggplot. If it has an argument
#            `data`, that gets checked market data, or NULL when the user gave none. Its other
#            arguments, which need defaults, can be set through `...`; `call` gets the user's call.
#   need     with `data`, the column that must be there: "returns" (the default) or "rv"
#
# A table's compute() returns a data frame with `value`, in the paper's units, and those of
# `paper_keys` that tell its cells apart, spelt as in inst/extdata/published.csv. Its attribute
# "note", if any, says what the values were computed on. A table's entry also has
#   rows, columns  the keys down and across the paper's layout, in the order of the cells
#   digits         the decimals to print: one number, or one named for each `statistic`
#   units          a few words, such as "VaR in percent"
#   difference     "relative" (the default) or "absolute": how print() gives the largest difference

paper_keys <- c("model", "horizon", "alpha", "crash_years", "stock", "series", "statistic")

#' Tables and figures of the three papers
#'
#' Computes a table or figure of one of the papers behind the package, through the same functions
#' that you would use on your own data. Only the papers' parameters and printed values are stored.
#'
#' * `"realized"`: *Annual VaR from High Frequency Data* (Netspar), with 15 tables and 10 figures.
#' * `"jump"`: Danielsson and Zigrand (2005), *On time-scaling of risk and the square-root-of-time
#'   rule*, with 2 tables and 6 figures.
#' * `"garch"`: Diebold, Hickman, Inoue and Schuermann (1997), *Converting 1-Day Volatility to h-Day
#'   Volatility*, with 3 figures.
#'
#' @section The realized paper's data:
#' That data is not public, so Tables 1 to 5 and 15 take your own and say what they used. Without
#' any, Tables 1 to 3 and 5 use [example_data()], Table 15 uses the published parameters, and
#' Table 4 leaves `value` missing. The figures of the index can be drawn for your data too.
#'
#' One series is taken as the index. Of several, the index is the asset that `index` names, by
#' default `"SPY"`, and the others are stocks. Tables 4 and 5 show the three `stocks` that you name,
#' or else those with the lowest, middle and highest AR coefficient. The paper's were
#' `stocks = c("MRK", "HD", "WMT")`.
#'
#' @param paper `"realized"`, `"jump"` or `"garch"`. Leave it out to list all three.
#' @param number The table's or figure's number in the paper. Leave it out to list what there is.
#' @param ... Options of one table or figure, such as `index` and `stocks`, which the vignette of
#'   its paper describes. Others are passed to [market_data()] along with `data`.
#' @param data Your own data, for the tables and figures that the list marks as taking it: anything
#'   that [market_data()] takes.
#' @return `paper_table()` returns a tibble with one row per cell, in the paper's own units. The
#'   computed `value` stands beside the `published` one, after the columns `paper`, `table`,
#'   `model`, `horizon`, `alpha`, `crash_years` and `statistic`, which are missing where they do not
#'   apply. Some tables add `stock` and `series`. It prints in the paper's layout.
#'
#'   `paper_figure()` returns a ggplot.
#'
#'   Without `number`, both return a tibble of `paper`, `number`, `title` and `takes_data`.
#' @examples
#' paper_table("realized")
#' paper_table("realized", 6)
#' paper_figure("realized", 1)
#' @export
paper_table <- function(paper = NULL, number = NULL, ..., data = NULL) {
  if (is.null(number)) {
    return(list_paper_entries(paper, "tables", ..., data = data))
  }
  entry <- find_paper_entry(paper, number, "tables")
  cells <- compute_paper_entry(entry, data, list(...))
  new_paper_table(cells, unname(paper), as.integer(number), entry)
}

#' @rdname paper_table
#' @export
paper_figure <- function(paper = NULL, number = NULL, ..., data = NULL) {
  if (is.null(number)) {
    return(list_paper_entries(paper, "figures", ..., data = data))
  }
  entry <- find_paper_entry(paper, number, "figures")
  compute_paper_entry(entry, data, list(...))
}

paper_names <- c("realized", "jump", "garch")

check_paper <- function(paper, call) {
  check_choice(check_string(paper, call = call), paper_names, arg = "paper", call = call)
}

paper_entries <- function(paper, kind) {
  switch(paper, realized = realized_paper(), jump = jump_paper(), garch = garch_paper())[[kind]]
}

takes_data <- function(entry) "data" %in% names(formals(entry$compute))

list_paper_entries <- function(paper, kind, ..., data, call = caller_env()) {
  check_dots(..., call = call)
  if (!is.null(data)) {
    abort_risk("{.arg data} needs a {.arg number} to go with it.", class = "argument", call = call)
  }
  papers <- if (is.null(paper)) paper_names else check_paper(paper, call)
  lists <- lapply(rlang::set_names(papers), function(one) {
    entries <- unname(paper_entries(one, kind))
    list(
      number = seq_along(entries),
      title = vapply(entries, `[[`, "", "title"),
      takes_data = vapply(entries, takes_data, NA)
    )
  })
  tibble::as_tibble(stack_columns(lists, "paper"))
}

find_paper_entry <- function(paper, number, kind, call = caller_env()) {
  entries <- paper_entries(check_paper(paper, call), kind)
  if (length(entries) == 0) {
    abort_risk("The {.val {paper}} paper has no {kind}.", class = "argument", call = call)
  }
  entries[[check_number(number, min = 1, max = length(entries), whole = TRUE, call = call)]]
}

compute_paper_entry <- function(entry, data, dots, call = caller_env()) {
  formal <- names(formals(entry$compute))
  own <- rlang::names2(dots) %in% formal
  arguments <- dots[own]
  repeated <- names(dots)[duplicated(names(dots)) & own]
  if (length(repeated) > 0) {
    abort_risk("{.arg {repeated[[1]]}} is given twice.", class = "argument", call = call)
  }
  if ("call" %in% names(dots)) {
    abort_risk("Unknown argument {.arg call}.", class = "argument", call = call)
  }
  if (is.null(data)) {
    rlang::exec(check_dots, !!!dots[!own], call = call)
  } else if (takes_data(entry)) {
    need <- entry$need %||% "returns"
    data <- rlang::exec(fit_data, data, !!!dots[!own], bare = need, call = call)
  } else {
    abort_risk(
      c(
        "This one is computed from the paper's parameters, and takes no {.arg data}.",
        i = "Leave out {.arg number} to see which ones do."
      ),
      class = "argument", call = call
    )
  }
  supplied <- list(data = data, call = call)
  rlang::exec(entry$compute, !!!c(supplied[names(supplied) %in% formal], arguments))
}

published_values <- function() {
  file <- system.file("extdata", "published.csv", package = "horizonrisk", mustWork = TRUE)
  utils::read.csv(file, na.strings = "")
}

new_paper_table <- function(cells, paper, number, entry) {
  published <- published_values()
  published <- published[published$paper == paper & published$table == number, ]
  given <- intersect(paper_keys, names(cells))
  match <- vctrs::vec_match(vctrs::new_data_frame(as.list(cells)[given]), published[given])
  # A key that compute() leaves out is the same, or missing, throughout the table.
  keys <- lapply(published[paper_keys], function(key) rep(key[[1]], nrow(cells)))
  keys[given] <- as.list(cells)[given]
  columns <- c(
    list(paper = rep(paper, nrow(cells)), table = rep(number, nrow(cells))),
    keys[setdiff(paper_keys, setdiff(c("stock", "series"), given))],
    list(value = unname(cells$value), published = published$published[match])
  )
  layout <- entry[intersect(
    c("title", "rows", "columns", "digits", "units", "difference"), names(entry)
  )]
  tibble::new_tibble(
    columns,
    layout = layout, note = attr(cells, "note"),
    nrow = nrow(cells), class = "horizonrisk_paper_table"
  )
}
