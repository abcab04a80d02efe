# Puts one question to a model, a panel or a named list of either, and stacks the answers.
# `question` takes one model and returns a list of equally long columns. One that is `random` draws
# on R's seed, and so stays in this process whatever the future plan.
ask_models <- function(model, question, class, ..., random = FALSE, call = caller_env()) {
  models <- as_model_list(model, call)
  rows <- stack_columns(lapply(models, ask_assets, question, call, random), "model")
  keys <- names(rows) == "model" | names(rows) == "asset"
  new_result(c(rows[keys], rows[!keys]), class, ...)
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
