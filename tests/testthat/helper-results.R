# A result of horizon_risk() with round figures, and any meaning.
plain_risk <- function(..., horizon = c(1, 10), as_of = "2020-03-20", model = "garch") {
  meaning <- utils::modifyList(list(loss = "simple", value = 1), list(...))
  size <- if (isTRUE(meaning$money)) 5e6 else meaning$value
  var <- 0.02 * horizon^0.55 * size
  columns <- vctrs::data_frame(
    model = model, horizon = horizon, alpha = 0.01, var = var, es = 1.25 * var,
    var_sqrt = 0.02 * sqrt(horizon) * size, ratio = horizon^0.05, error = 1e-4,
    as_of = as.Date(as_of)
  )
  if (!is.null(meaning$level)) {
    columns[c("var_lower", "var_upper", "es_lower", "es_upper")] <-
      lapply(c(0.9, 1.15, 1.1, 1.5), `*`, var)
  }
  rlang::exec(new_result, columns, "risk", !!!meaning)
}

stackers <- function() {
  c(
    list(rbind = rbind, vctrs = vctrs::vec_rbind),
    if (requireNamespace("dplyr", quietly = TRUE)) list(dplyr = dplyr::bind_rows)
  )
}
