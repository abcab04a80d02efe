# Puts one question to a model, a panel or a named list of either, and stacks the answers.
# `question` takes one model and returns a list of equally long columns. One that is `random` draws
# on R's seed, and so stays in this process whatever the future plan.
ask_models <- function(model, question, class, ..., random = FALSE, call = caller_env()) {
  models <- as_model_list(model, call)
  rows <- stack_columns(lapply(models, ask_assets, question, call, random), "model")
  keys <- names(rows) == "model" | names(rows) == "asset"
  new_result(c(rows[keys], rows[!keys]), class, ...)
}

ask_assets <- function(model, question, call, random = FALSE) {
  if (!is_panel(model)) {
    return(question(model))
  }
  models <- model$models
  answers <- if (random) lapply(models, question) else map_assets(models, question, call)$values
  stack_columns(answers, "asset")
}

as_model_list <- function(model, call) {
  check_supplied(model, call = call)
  models <- if (rlang::is_bare_list(model) && length(model) > 0) model else list(model)
  own_names <- vapply(models, function(one) models_in(one, call)[[1]]$name, "")
  given <- rlang::names2(models)
  own_names[nzchar(given)] <- given[nzchar(given)]
  names(models) <- make.unique(own_names, sep = " ")
  models
}

# The models of a panel, by asset, or a list of the one model.
models_in <- function(model, call) {
  check_supplied(model, call = call)
  models <- if (is_panel(model) && is.list(model)) model$models else list(model)
  check_model(if (length(models) > 0) models[[1]], "model", call)
  models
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

# A tibble that print() and autoplot() can tell apart. `...` become attributes.
new_result <- function(columns, class, ...) {
  class <- c(paste0("horizonrisk_", class), "horizonrisk_result", "tbl_df", "tbl")
  vctrs::new_data_frame(as.list(columns), n = length(columns[[1]]), ..., class = class)
}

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

# Stacked results share one heading and unit, so those that differ in them become a plain tibble.
#' @export
rbind.horizonrisk_result <- function(...) {
  parts <- Filter(is.data.frame, list(...))
  kinds <- lapply(parts, function(part) list(class(part), attr(part, "loss"), attr(part, "value")))
  rows <- vctrs::vec_rbind(!!!lapply(unname(parts), plain_tibble))
  if (length(unique(kinds)) == 1) vctrs::vec_restore(rows, parts[[1]]) else rows
}

plain_tibble <- function(x) tibble::new_tibble(unclass(x)[seq_along(x)], nrow = nrow(x))
