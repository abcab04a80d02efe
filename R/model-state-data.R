# with_state(data = ): which rows each model reads, and whether they are enough.

move_to_data <- function(model, data, ..., call) {
  models <- models_in(model, call)
  data <- fit_data(
    data, ...,
    bare = bare_input(models[[1]]), need = "any", .period = model_period(models[[1]]),
    .settled = settled_data(models), call = call
  )
  outliers <- list(...)[["outliers"]]
  move <- function(one, rows) {
    history <- whole_history(one, rows, if (rlang::is_string(outliers)) outliers else "warn", call)
    if (lacks_days_of_variance(rows, one)) {
      warn_risk(
        c(
          "{.arg data} has no realized variance for {name_some(format(rows$time))}.",
          i = "The model's own forecast stands in. If there is one, name its column as {.arg rv}."
        ),
        class = "missing"
      )
    }
    warn_short_history(one, history)
    move_to_history(one, history, "data", call)
  }
  if (!is_panel(model)) {
    return(move(model, own_rows(data, model, by_asset = FALSE, call)))
  }
  resting <- resting_assets(models, data)
  update_panel(model, rlang::set_names(names(models)), call = call, function(asset) {
    one <- models[[asset]]
    if (asset %in% resting) one else move(one, asset_rows(data, asset, one, call))
  })
}

# What new rows are read by: the days seen so far, with the record of how the fit's data was read.
settled_data <- function(models) {
  seen <- lapply(unname(models), history_seen)
  if (is.null(seen[[1]])) {
    return(NULL)
  }
  record <- attr(models[[1]]$fit$data %||% seen[[1]], "record", exact = TRUE)
  if (length(seen) > 1) {
    dated <- all(vapply(seen, has_dates, NA))
    seen <- lapply(seen, function(rows) {
      latest <- vctrs::vec_slice(plain_rows(rows), max(nrow(rows) - 249, 1):nrow(rows))
      latest[dated | names(latest) != "time"]
    })
    seen <- list(vctrs::vec_rbind(!!!seen))
  }
  new_market_data(as.list(plain_rows(seen[[1]])), record)
}

# An asset whose market was closed keeps its place in a panel, as its date shows that it is behind.
resting_assets <- function(models, data) {
  absent <- setdiff(names(models), data[["asset"]])
  if (length(absent) == length(models)) {
    return(character())
  }
  as_of <- vapply(models[absent], function(one) format(model_as_of(one)), "")
  as_of <- as_of[!is.na(as_of)]
  if (length(as_of) > 0) {
    warn_risk(
      c(
        "{.arg data} has no rows for {length(as_of)} of the {length(models)} assets.",
        i = "These start where they did: {name_some(sprintf('%s (%s)', names(as_of), as_of))}."
      ),
      class = "asset"
    )
  }
  names(as_of)
}

# The rows of the asset that `model` was fitted to. Unless `by_asset`, a lone asset will do too.
own_rows <- function(data, model, by_asset, call) {
  asset <- model$fit$data[["asset"]]
  if (!has_many_assets(data) && (!by_asset || is.null(asset))) {
    return(asset_rows(data, NULL, model, call))
  }
  if (is.null(asset)) {
    abort_risk(
      c("{.arg data} has several assets, and the model is for one.", i = "Keep one asset's rows."),
      class = "data", call = call
    )
  }
  asset_rows(data, as.character(asset[[1]]), model, call)
}

# One asset's rows, or all of them if `asset` is NULL, checked for the column that `model` reads.
asset_rows <- function(data, asset, model, call) {
  if (!is.null(asset)) {
    rows <- which(data[["asset"]] == asset)
    if (length(rows) == 0) {
      abort_risk("{.arg data} has no rows for asset {.val {asset}}.", class = "data", call = call)
    }
    data <- vctrs::vec_slice(data, rows)
  }
  need <- if (lacks_days_of_variance(data, model)) "any" else bare_input(model)
  fit_data(data, bare = bare_input(model), need = need, .period = model_period(model), call = call)
}

# A day or two without a variance are filled in by the model, as they would be in a longer table.
lacks_days_of_variance <- function(data, model) {
  bare_input(model) == "rv" && is.null(data[["rv"]]) && nrow(data) <= 2 &&
    isTRUE(abs(as.double(last_date(data) - model_as_of(model))) <= longest_holiday)
}

warn_short_history <- function(model, history) {
  needed <- days_remembered(model)
  period <- model_period(model)
  days <- sum(row_spans(history, period)[!is.na(history[[state_column(model)]])])
  if (days >= period && days < min(needed, period * model$fit$nobs)) {
    warn_risk(
      c(
        "{.arg data} has {count_of(days, 'day')}, and this model's start rests on about {needed}.",
        i = "The days before are taken to be ordinary. Give the whole history."
      ),
      class = "short"
    )
  }
}

state_column <- function(model) role_columns[[bare_input(model)]]
