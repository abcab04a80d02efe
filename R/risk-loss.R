# VaR and ES for any exposure: from the model's solver where it has one, else from the path engine.
# Each function returns matrices laid out as law_tail()'s are: `var`, `es`, the relative `error`,
# and the `.judged_error` that is held against the `.tolerance` in force.

solver_tolerance <- 1e-3

loss_tail <- function(model, horizon, alpha, exposure, tolerance, call) {
  warn_beyond_sample(without_crashes(model), alpha)
  if (exposure$measure == "end") {
    end_losses(model, horizon, alpha, exposure, tolerance, call)
  } else {
    path_losses(model, horizon, alpha, exposure, tolerance, call)
  }
}

end_losses <- function(model, horizon, alpha, exposure, tolerance, call) {
  solved_losses(model, horizon, alpha, exposure, tolerance) %||%
    engine_losses(model, horizon, alpha, exposure, tolerance, call)
}

# NULL if the model has no solver for this side.
solved_losses <- function(model, horizon, alpha, exposure, tolerance) {
  own <- tolerance %||% solver_tolerance
  loss <- exposure$loss
  if (exposure$side == "long") {
    long_losses(tail_for_loss(model, horizon, alpha, own, loss), loss, own)
  } else {
    judge_losses(law_short_tail(model, horizon, alpha, loss, own), own)
  }
}

engine_losses <- function(model, horizon, alpha, exposure, tolerance, call) {
  tolerance <- tolerance %||% engine_tolerance
  judge_losses(engine_tail(model, horizon, alpha, exposure, tolerance, call), tolerance)
}

# The engine keeps the worst close and the drawdown in order. Neither is let fall by noise below its
# own figure at a shorter horizon, or below the loss at the end where that is near.
path_losses <- function(model, horizon, alpha, exposure, tolerance, call) {
  warn_unseen_closes(model)
  own <- tolerance %||% engine_tolerance
  tail <- engine_tail(model, horizon, alpha, exposure, own, call)
  losses <- judge_losses(tail, own)
  first <- horizon == model_period(model)
  near <- seq_len(max(0, which(first | rowSums(tail$near_end) > 0)))
  if (length(near) > 0) {
    exposure$measure <- "end"
    end <- solved_losses(model, horizon, alpha, exposure, tolerance) %||%
      engine_losses(model, horizon[near], alpha, exposure, tolerance, call)
    same <- if (first[[1]]) which(end$var[1, ] >= 0)
    for (part in names(losses)) losses[[part]][1, same] <- end[[part]][1, same]
    for (part in c("var", "es")) {
      losses[[part]][near, ] <- pmax(losses[[part]][near, ], end[[part]][near, ])
    }
  }
  for (part in c("var", "es")) losses[[part]][] <- apply(losses[[part]], 2, cummax)
  losses
}

warn_unseen_closes <- function(model) {
  period <- model_period(model)
  if (period > 1) {
    warn_risk(
      c(
        "This model sees one close in {period} days, so it understates losses along the way.",
        i = "Fit daily rows with {.code period = 1} to count every close."
      ),
      class = "approximate"
    )
  }
}

# The losses after each of the rows `origins` of one asset's `data`, horizon varying fastest.
loss_tail_from <- function(model, data, origins, horizon, alpha, exposure, tolerance) {
  warn_beyond_sample(without_crashes(model), alpha)
  losses <- function(start) end_losses(start, horizon, alpha, exposure, tolerance, call = NULL)
  stack <- function(groups, f) {
    tails <- lapply(unname(groups), f)
    stack_tails(tails, names(tails[[1]]))
  }
  if (shares_origins(without_crashes(model))) {
    groups <- split(origins, (seq_along(origins) - 1) %/% most_shared_origins)
    return(stack(groups, function(own) {
      # The engine interpolates horizons for a lone start, so one is given twice: else its digits
      # would change when the next day arrived.
      all <- losses(state_at_origins(model, data, rep_len(own, max(length(own), 2))))
      lapply(all, utils::head, length(own) * length(horizon))
    }))
  }
  solved <- if (exposure$side == "long") {
    law_tail_from(model, data, origins, horizon, alpha, tolerance)
  }
  long_losses(solved, exposure$loss, tolerance) %||% stack(origins, function(origin) {
    losses(state_from_data(model, vctrs::vec_slice(data, seq_len(origin)), call = NULL))
  })
}

# Each origin keeps a histogram for each horizon while its paths are drawn.
most_shared_origins <- 32

# From law_tail()'s value, or NULL from NULL.
long_losses <- function(tail, loss, tolerance) {
  if (is.null(tail)) {
    return(NULL)
  }
  errors <- tail_errors(tail, loss)
  list(
    var = as_loss(tail$quantile, loss), es = if (loss == "simple") tail$es_simple else tail$es_log,
    error = errors$error, .judged_error = errors$.judged_error,
    .tolerance = array(tolerance, dim(tail$quantile))
  )
}

# From `var`, `es` and the absolute `error`, or NULL from NULL.
judge_losses <- function(tail, tolerance) {
  if (is.null(tail)) {
    return(NULL)
  }
  depth <- tail$es - tail$var
  c(
    tail[c("var", "es")],
    relative_errors(tail$error, abs(tail$var), replace(depth, is.infinite(depth), NA)),
    list(.tolerance = array(tolerance, dim(tail$var)))
  )
}

# The simple loss magnifies the relative error of a gain, so gains may need a second, finer pass.
tail_for_loss <- function(model, horizon, p, tolerance, loss) {
  tail <- law_tail(model, horizon, p, tolerance)
  gains <- which(tail$quantile > 0)
  if (loss == "log" || length(gains) == 0) {
    return(tail)
  }
  gain <- tail$quantile[gains]
  stretch <- gain / -expm1(-gain)
  relative <- tail$error[gains] / gain
  spoiled <- which(relative <= tolerance & relative * stretch > tolerance)
  if (length(spoiled) == 0) tail else law_tail(model, horizon, p, tolerance / max(stretch))
}
