#' How persistence changes the scaling of VaR, across assets
#'
#' Regresses each asset's departure from the square-root rule on the horizon `T` and on the
#' [persistence()] `lambda` of its model:
#' \deqn{\log(VaR_T / (\sqrt{T} VaR_1)) =
#'   \beta_0 + \beta_1 \log T + \beta_2 \lambda + \beta_3 \lambda \log T + u.}{
#'   log(VaR[T] / (sqrt(T) VaR[1])) = beta0 + beta1 log T + beta2 lambda + beta3 lambda log T + u.}
#' An asset's VaR then grows as `T` to the power `0.5 + beta1 + beta3 * lambda`.
#'
#' Standard errors are clustered by asset, with the usual small-sample factor, and are rough with
#' fewer than about 20 assets. A fit starts from its last day, so a calm or wild last day bends its
#' curve. To compare persistence alone, start all at their median:
#' `with_state(panel, quantile = 0.5)`.
#'
#' @param models A panel, as a `fit_*()` function returns for several assets, or a named list with
#'   one model for each asset. A named list of either gives one regression for each.
#' @param ... Must be empty.
#' @param horizon The horizons to regress on, in trading days.
#' @param alpha The tail probabilities, each with its own regression.
#' @param loss,tolerance As in [horizon_risk()].
#' @return A tibble with a row for each `model`, `alpha` and `asset`: its `persistence`, the
#'   `exponent` that the regression implies, with `exponent_se`, and the `own_exponent` from that
#'   asset's VaR alone. The regression's number of `assets`, `beta0` to `beta3` and `beta0_se` to
#'   `beta3_se` repeat on each of its rows. `tidy()` gives the coefficients one to a row, as `term`,
#'   `estimate`, `std.error`, `statistic` and `p.value`. `autoplot()` draws exponent against
#'   persistence.
#' @examples
#' phi <- c(a = 0.7, b = 0.8, c = 0.85, d = 0.9, e = 0.95)
#' models <- lapply(phi, function(phi) ar_model(mu = -9.5, phi = phi, omega = 0.4))
#' law <- panel_scaling_law(models, horizon = c(1, 5, 21, 63), alpha = 0.01)
#' law
#' tidy(law)
#' autoplot(law)
#' @export
panel_scaling_law <- function(models, ..., horizon = 1:252, alpha = c(0.01, 0.05),
                              loss = c("simple", "log"), tolerance = 1e-3) {
  call <- current_env()
  check_dots(...)
  panels <- as_panel_list(models)
  horizon <- unique(check_numbers(horizon, min = 1, max = longest_daily_horizon, whole = TRUE))
  if (length(horizon) < 2) {
    abort_risk("{.arg horizon} must hold at least two different horizons.", class = "argument")
  }
  alpha <- sort(unique(check_alpha(alpha)))
  loss <- check_choice(loss, c("simple", "log"))
  tolerance <- check_tolerance(tolerance)
  tables <- lapply(panels, function(panel) {
    curves <- map_assets(panel, function(model) {
      scaling_curve(model, horizon, alpha, loss, tolerance, call)
    }, call)$values
    warn_if_mixed(panel[names(curves)])
    rows <- vctrs::new_data_frame(stack_columns(curves, "asset"))
    by_alpha <- vctrs::vec_split(rows, rows$alpha)$val
    vctrs::vec_rbind(!!!lapply(by_alpha, regress_scaling, call = call))
  })
  new_result(stack_columns(tables, "model"), "panel_scaling", loss = loss)
}

# A named list of lists of models, each named by asset.
as_panel_list <- function(models, call = caller_env()) {
  check_supplied(models, call = call)
  is_group <- function(x) is_panel(x) || is_list_of(x, is_model)
  if (is_group(models)) models <- list(models)
  if (!is_list_of(models, is_group)) {
    abort_argument("a panel of fits to several assets, or a list of them", models, "models", call)
  }
  panels <- lapply(models, function(one) {
    as_model_list(if (is_panel(one)) one$models else one, call)
  })
  name_each(panels, vapply(panels, function(panel) panel[[1]]$name, ""))
}

warn_if_mixed <- function(panel) {
  if (length(unique(lapply(panel, class))) > 1) {
    warn_risk(
      c(
        "{.arg models} mixes kinds of model, whose persistence is not on one scale.",
        i = "Fit the same kind to every asset."
      ),
      class = "scaling"
    )
  }
}

scaling_curve <- function(model, horizon, alpha, loss, tolerance, call) {
  persistence <- model_persistence(model, call)
  risk <- horizon_risk(model, horizon, alpha, loss = loss, tolerance = tolerance)
  if (!all(is.finite(risk$ratio) & risk$ratio > 0 & risk$var > 0)) {
    abort_risk(
      c(
        "VaR is not positive and finite at every horizon, so it follows no power law.",
        i = "Use shorter horizons or no drift."
      ),
      class = "scaling", call = call
    )
  }
  list(
    alpha = risk$alpha, log_horizon = log(risk$horizon), log_ratio = log(risk$ratio),
    persistence = rep(persistence, nrow(risk))
  )
}

scaling_terms <- paste0("beta", 0:3)

regress_scaling <- function(rows, call) {
  assets <- split_assets(rows)
  persistence <- vapply(assets, function(own) own$persistence[[1]], 0, USE.NAMES = FALSE)
  design <- cbind(1, rows$log_horizon, rows$persistence, rows$persistence * rows$log_horizon)
  decomposition <- qr(design)
  check_scaling_panel(length(assets), decomposition$rank, call)

  estimate <- qr.coef(decomposition, rows$log_ratio)
  scores <- rowsum(design * qr.resid(decomposition, rows$log_ratio), rows$asset)
  correction <- length(assets) / (length(assets) - 1) * (nrow(rows) - 1) / (nrow(rows) - 4)
  # The covariance is the cross-product of this, so no variance can round to below zero.
  root <- sqrt(correction) * scores %*% chol2inv(qr.R(decomposition))
  slope <- rbind(0, 1, 0, persistence)
  own_slope <- function(own) {
    stats::cov(own$log_horizon, own$log_ratio) / stats::var(own$log_horizon)
  }
  tibble::tibble(
    alpha = rows$alpha[[1]], asset = names(assets), persistence = persistence,
    exponent = 0.5 + drop(estimate %*% slope), exponent_se = sqrt(colSums((root %*% slope)^2)),
    own_exponent = 0.5 + vapply(assets, own_slope, 0, USE.NAMES = FALSE),
    assets = length(assets),
    !!!rlang::set_names(estimate, scaling_terms),
    !!!rlang::set_names(sqrt(colSums(root^2)), paste0(scaling_terms, "_se"))
  )
}

check_scaling_panel <- function(assets, rank, call) {
  if (assets < 3) {
    abort_risk(
      c(
        "{.arg models} must cover at least 3 assets, not {assets}.",
        i = "{.fn scaling_law} gives the exponent of a single model."
      ),
      class = "argument", call = call
    )
  }
  if (rank < 4) {
    abort_risk(
      "The assets in {.arg models} have the same persistence, so its effect cannot be estimated.",
      class = "argument", call = call
    )
  }
}

is_whole_scaling <- function(x) {
  needed <- c(
    "model", "alpha", "asset", "persistence", "exponent", "exponent_se", "own_exponent", "assets",
    scaling_terms, paste0(scaling_terms, "_se")
  )
  nrow(x) > 0 && all(needed %in% names(x))
}

check_whole_scaling <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!is_whole_scaling(x)) {
    abort_risk(
      "{.arg {arg}} needs at least one row, and all the columns of {.fn panel_scaling_law}.",
      class = "argument", call = call
    )
  }
  named_by_meaning(x)
}

# Stacked regressions of one model on different losses are different regressions.
named_by_meaning <- function(x) {
  rows <- plain_tibble(x)
  phrases <- meaning_phrases(x)
  if (!is.null(phrases)) rows$model <- paste0(rows$model, ", ", phrases)
  rows[setdiff(names(rows), meaning_columns())]
}

regression_keys <- c("model", "alpha", scaling_terms)

#' @export
tidy.horizonrisk_panel_scaling <- function(x, ...) {
  check_dots(...)
  rows <- check_whole_scaling(x)
  regressions <- vctrs::vec_split(rows, rows[regression_keys])$val
  vctrs::vec_rbind(!!!lapply(regressions, function(own) {
    estimate <- unlist(own[1, scaling_terms], use.names = FALSE)
    error <- unlist(own[1, paste0(scaling_terms, "_se")], use.names = FALSE)
    tibble::tibble(
      model = own$model[[1]], alpha = own$alpha[[1]], term = scaling_terms,
      estimate = estimate, std.error = error, statistic = estimate / error,
      p.value = 2 * stats::pt(-abs(estimate / error), own$assets[[1]] - 1)
    )
  }))
}

#' @export
print.horizonrisk_panel_scaling <- function(x, ...) {
  rows <- plain_tibble(x)
  if (is_whole_scaling(x)) {
    rows <- named_by_meaning(x)
    cat("log(VaR ratio) = beta0 + beta1 log T + (beta2 + beta3 log T) persistence\n")
    first <- rows[!duplicated(rows[regression_keys]), ]
    cells <- lapply(rlang::set_names(scaling_terms), function(term) {
      sprintf("%.3f (%.3f)", first[[term]], first[[paste0(term, "_se")]])
    })
    table <- data.frame(model = first$model, alpha = percent_labels(first$alpha), cells)
    print(table, row.names = FALSE)
    loss <- describe_loss(common_meaning(x))
    if (!is.null(loss)) cat("VaR is the ", loss, ". ", sep = "")
    cat("Standard errors, in brackets, are clustered by asset.\n\n")
    rows <- rows[!startsWith(names(rows), "beta") & names(rows) != "assets"]
  }
  print(rows, ...)
  invisible(x)
}
