# The backtest of a portfolio. Its rows are the closes that all the assets share, and `book` is the
# value of book_history().

takes_assets <- function(fit, book) !is.null(book) && "weights" %in% names(formals(fit))

# What a batch needs of the book: the weights, and the assets' past up to the close `last`.
book_for_batch <- function(book, last) {
  if (!is.null(book)) {
    days <- asset_days(book$data)
    kept <- days <= as.double(book$time[[last]])
    list(
      weights = book$weights, time = as.double(book$time), days = days[kept],
      data = vctrs::vec_slice(book$data, kept), levels = book$levels[seq_len(last), , drop = FALSE]
    )
  }
}

# The time of each row as a number. Without times, each asset's rows count from 1.
asset_days <- function(data) {
  if (!is.null(data[["time"]])) {
    return(as.double(data$time))
  }
  sequence(tabulate(vctrs::vec_group_id(data[["asset"]] %||% numeric(nrow(data)))))
}

# The assets' rows that a window's fit may see. An expanding window has each asset's whole past.
assets_seen <- function(book, window, plan) {
  after <- if (plan$expanding) NA else book$time[[window$first - 1]]
  up_to <- book$time[[window$origins[[1]]]]
  vctrs::vec_slice(book$data, book$days <= up_to & (is.na(after) | book$days > after))
}

# As loss_tail_from(), for a portfolio model that was fitted at the first of the window's origins.
book_tail_from <- function(model, book, window, horizon, exposure, plan) {
  warn_beyond_sample(model, plan$alpha)
  origins <- window$origins
  starts_here <- isTRUE(as.double(model_as_of(model)) == book$time[[origins[[1]]]])
  if (state_was_moved(model) || !starts_here) {
    model <- state_from_data(model, assets_seen(book, window, plan), call = NULL)
  }
  tails <- vector("list", length(origins))
  for (i in seq_along(origins)) {
    if (i > 1) {
      days <- origins[[i - 1]]:origins[[i]]
      model <- advance_portfolio(model, diff(book$levels[days, , drop = FALSE]))
    }
    tails[[i]] <- end_losses(model, horizon, plan$alpha, exposure, plan$tolerance, call = NULL)
  }
  stack_tails(tails, names(tails[[1]]))
}

# A horizons-by-origins matrix of the losses of the portfolio that is held from each origin.
realized_book_losses <- function(book, origins, plan) {
  losses <- do.call(rbind, lapply(plan$horizon, held_losses, history = book, from = origins))
  if (plan$side == "long") losses else -losses
}
