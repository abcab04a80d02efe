# Puts one question to a model, a panel or a named list of either, and stacks the answers.
# `question` takes one model and returns a list of equally long columns.
ask_models <- function(model, question, class, ..., call = caller_env()) {
  models <- as_model_list(model, call)
  answers <- lapply(models, ask_assets, question = question, call = call)
  rows <- stack_columns(answers, "model")
  first <- intersect(c("model", "asset"), names(rows))
  new_result(rows[c(first, setdiff(names(rows), first))], class, ...)
}

ask_assets <- function(model, question, call) {
  if (!is_panel(model)) {
    return(question(model))
  }
  stack_columns(map_assets(model$models, question, call)$values, "asset")
}

as_model_list <- function(model, call) {
  check_supplied(model, call = call)
  models <- if (rlang::is_bare_list(model) && length(model) > 0) model else list(model)
  own_names <- vapply(models, function(one) {
    check_model(if (is_panel(one)) one$models[[1]] else one, "model", call)$name
  }, "")
  given <- rlang::names2(models)
  rlang::set_names(models, make.unique(ifelse(nzchar(given), given, own_names), sep = " "))
}

# Stacks a named list of column lists, with the names in a first column called `key`.
stack_columns <- function(pieces, key) {
  frames <- lapply(pieces, function(piece) vctrs::new_data_frame(as.list(piece)))
  as.list(vctrs::vec_rbind(!!!frames, .names_to = key))
}

# A tibble that print() and autoplot() can tell apart. `...` become attributes.
new_result <- function(columns, class, ...) {
  class <- c(paste0("horizonrisk_", class), "horizonrisk_result")
  tibble::new_tibble(as.list(columns), ..., nrow = length(columns[[1]]), class = class)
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

# "a, b" from a list of parallel vectors, passing over any NA.
join_labels <- function(parts) {
  Reduce(
    function(a, b) ifelse(is.na(a), b, ifelse(is.na(b), a, paste(a, b, sep = ", "))),
    lapply(parts, as.character)
  )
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
