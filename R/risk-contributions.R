#' Which positions the risk comes from
#'
#' Splits a portfolio's VaR and ES among its positions, or among groups of them, and sets each
#' beside the risk that it would have alone. A contribution far below `var_alone` shows
#' diversification, and a negative one is a hedge.
#'
#' A position's ES contribution is its mean loss on the paths in the book's tail. It is also the
#' rate at which a held book's ES grows with that position: 1% more of the position adds 1% of its
#' contribution. Its VaR contribution is its mean loss on the paths near the VaR, which is noisier.
#' Both add up to the book's simple loss at the horizon, as [horizon_risk()] gives it, to within
#' `tolerance`. One day ahead they are read from the sample, with no error.
#'
#' @param model A portfolio, from [fit_portfolio()].
#' @param horizon Horizons in trading days: whole numbers up to 2,520.
#' @inheritParams horizon_risk
#' @param by The group of each asset, such as its sector: a vector named by asset, a table of assets
#'   and groups, or a named list of each group's assets. `"group"` takes the groups that came with
#'   the positions. Cash that has no group is a group of its own.
#' @param value The capital of a portfolio of weights. Positions and losses are multiplied by it.
#' @param tolerance The relative numerical error to work towards in the book's VaR. `NULL` is
#'   0.005. Each `var_alone` has its own paths, and works towards twice that.
#' @return A tibble with a row for each `alpha`, `horizon` and position.
#'
#'   | Column | Meaning |
#'   |---|---|
#'   | `asset` | The asset, or with `by` the group |
#'   | `position` | Its weight or amount. A group's is the net |
#'   | `var_alone` | The VaR of a book that held nothing else |
#'   | `var_contribution`, `es_contribution` | Its part of the book's VaR and ES |
#'   | `share` | Its part of the ES, as a share of the whole. `NA` if the book has no risk |
#'   | `error` | The standard error of `es_contribution`, over the book's ES. A group's is a bound |
#'   | `as_of` | The last day that the forecast has seen |
#' @seealso [autoplot.horizonrisk_contributions()], and [with_positions()] to try a trade.
#' @examples
#' book <- fit_portfolio(EuStockMarkets, c(DAX = 0.6, SMI = 0.4, CAC = 0.3, FTSE = -0.3))
#' risk_contributions(book, horizon = 10)
#' regions <- list(euro = c("DAX", "CAC"), other = c("SMI", "FTSE"))
#' risk_contributions(book, by = regions, value = 1e7)
#' @export
risk_contributions <- function(model, horizon = 10, alpha = 0.01, ..., by = NULL, value = 1,
                               tolerance = NULL) {
  call <- current_env()
  check_dots(...)
  check_portfolio(model, call)
  horizon <- unique(check_horizon(model, horizon, call))
  alpha <- unique(check_alpha(alpha))
  value <- check_number(value, above = 0)
  check_value_wanted(value != 1, model$positions$money, call)
  tolerance <- check_tolerance(tolerance) %||% engine_tolerance
  positions <- model$positions
  groups <- in_given_order(if (is.null(by)) positions$asset else check_groups(by, model, call))
  warn_beyond_sample(model, alpha)

  book <- book_inputs(model)
  held <- model$parameters$assets[risky_weights(model) != 0]
  members <- split(seq_along(held), groups[match(held, positions$asset)])
  by_group <- function(parts) vapply(members, function(own) sum(parts[own]), 0, USE.NAMES = FALSE)
  alone <- var_alone(book, members, horizon, alpha, 2 * tolerance)
  cases <- expand.grid(horizon = horizon, alpha = alpha)
  process <- cpp_portfolio_process(book)
  splits <- map_steps(seq_len(nrow(cases)), function(case) {
    tail_parts(book, process, cases$horizon[[case]], cases$alpha[[case]], tolerance)
  })
  gather <- function(part) unlist(lapply(splits, function(own) by_group(own[[part]])))
  whole <- lapply(c(var = "var", es = "es", error = "error"), function(part) {
    vapply(splits, `[[`, 0, part)
  })
  check_solved(whole[c("var", "es")], cases$horizon, call)
  settle_book_accuracy(whole, cases$horizon, tolerance, book)

  each <- function(x) rep(x, each = nlevels(groups))
  es <- each(replace(whole$es, is_negligible(whole$es, book), NA))
  unit <- value * positions$capital
  rows <- list(
    asset = rep(levels(groups), nrow(cases)),
    horizon = each(cases$horizon), alpha = each(cases$alpha),
    position = rep(value * as.vector(rowsum(positions$position, groups)), nrow(cases)),
    var_alone = unit * alone, var_contribution = unit * gather("var_parts"),
    es_contribution = unit * gather("es_parts"), share = gather("es_parts") / es,
    error = ifelse(is.na(es), 0, gather("es_part_errors") / abs(es)),
    as_of = rep(model_as_of(model), length(es))
  )
  new_book_result(rows, "contributions", model, value)
}

new_book_result <- function(rows, class, model, value) {
  new_result(
    rows, class,
    loss = "simple", value = value, holding = "portfolio", money = if (model$positions$money) TRUE
  )
}

# As lapply(), with progress. A process lives in this R session, so no worker could take the steps.
map_steps <- function(x, f) {
  advance <- if (isNamespaceLoaded("progressr")) progressr::progressor(length(x))
  lapply(x, run_step, f, list(), advance)
}

# What a perfect hedge leaves is rounding.
is_negligible <- function(loss, book) abs(loss) < 1e-7 * sum(abs(book$weight))

# Warns of each `var` whose absolute `error` is above the tolerance.
settle_book_accuracy <- function(tail, horizon, tolerance, book) {
  tail$error[is_negligible(tail$es, book)] <- 0
  judged <- judge_losses(lapply(tail, as.matrix), tolerance)
  labels <- list(model = rep("the book", length(horizon)), horizon = horizon)
  settle_accuracy(c(lapply(judged, as.vector), labels))$error
}

# The group of each position.
check_groups <- function(by, model, call) {
  positions <- model$positions
  groups <- if (identical(by, "group")) {
    rlang::set_names(positions$group %||% rep(NA, length(positions$asset)), positions$asset)
  } else {
    groups_by_asset(by, call)
  }
  pairs <- vctrs::vec_unique(vctrs::data_frame(asset = names(groups), group = unname(groups)))
  twice <- intersect(pairs$asset[duplicated(pairs$asset)], positions$asset)
  groups <- as.character(groups[match(positions$asset, names(groups))])
  idle <- is.na(groups) & (!positions$asset %in% model$parameters$assets | positions$position == 0)
  groups[idle] <- positions$asset[idle]
  wrong <- c(twice, positions$asset[is.na(groups)])
  if (length(wrong) > 0) {
    abort_risk(
      "{.arg by} must put each asset in one group, and does not for {name_some(wrong)}.",
      class = "argument", call = call
    )
  }
  groups
}

groups_by_asset <- function(by, call) {
  groups <- if (is.data.frame(by)) {
    columns <- if (all(c("asset", "group") %in% names(by))) by[c("asset", "group")] else by
    if (length(columns) == 2) stats::setNames(asset_names(columns[[2]]), asset_names(columns[[1]]))
  } else if (is.list(by) && rlang::is_named(by)) {
    stats::setNames(rep(names(by), lengths(by)), unlist(lapply(by, as.character)))
  } else if (is.atomic(by)) {
    stats::setNames(as.character(by), names(by))
  }
  if (!rlang::is_named(groups)) {
    expected <- "groups named by asset, a table of assets and groups, or a list of groups"
    abort_argument(expected, by, "by", call)
  }
  groups
}

# For each alpha, horizon and group, which varies fastest. A group without members has no risk.
var_alone <- function(book, members, horizon, alpha, tolerance) {
  days <- sorted_distinct(horizon)
  levels <- sorted_distinct(alpha)
  risky <- lengths(members) > 0
  places <- lapply(members[risky], function(own) own - 1)
  found <- cpp_portfolio_alone(book, places, days, levels, tolerance, engine_seed)$var
  rows <- outer((match(horizon, days) - 1) * length(levels), match(alpha, levels), `+`)
  var <- matrix(0, length(members), length(rows))
  var[risky, ] <- t(found[as.vector(rows), , drop = FALSE])
  as.vector(var)
}

# The value of cpp_tail_parts().
tail_parts <- function(book, process, horizon, alpha, tolerance) {
  exposure <- new_exposure(loss = "simple")
  if (horizon > 1) {
    return(cpp_tail_parts(process, horizon, alpha, exposure, tolerance, engine_seed))
  }
  whole <- lapply(cpp_path_tails(process, 1, alpha, exposure, tolerance, engine_seed), drop)
  losses <- -first_day_gains(book)
  total <- rowSums(losses)
  place <- rank(-total, ties.method = "first")
  size <- alpha * length(total)
  most <- cpp_scale_losses(process, exposure, whole$var)$most
  in_tail <- pmin(pmax(size - place + 1, 0), 1) / size * ifelse(total > most, most / total, 1)
  near <- abs(place - ceiling(size * (1 - 1e-12))) <= max(size / 4, 2)
  c(whole, list(
    var_parts = share_out(colMeans(losses[near, , drop = FALSE]), whole$var),
    es_parts = drop(in_tail %*% losses), es_part_errors = numeric(ncol(losses))
  ))
}

# What the parts fall short of the whole goes to each by its size, as in src/paths/parts.cpp.
share_out <- function(parts, whole) {
  if (all(parts == 0)) parts else parts + (whole - sum(parts)) * abs(parts) / sum(abs(parts))
}

#' @export
print.horizonrisk_contributions <- function(x, ..., n = NULL) {
  heading <- paste(c("Contributions to risk", describe_loss(common_meaning(x))), collapse = ": ")
  formats <- function(rows) {
    rows$var <- numeric(nrow(rows))
    own <- risk_formats(rows)
    c(own, list(position = own$var, share = function(x) format_fixed(100 * x, 1, "%")))
  }
  print_result(x, heading, formats, n)
}
