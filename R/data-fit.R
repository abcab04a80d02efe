# The door of every function that takes daily data. `bare` is what a bare vector means, and `need`
# the column that must be there: "returns", "rv" or "any". `...` goes to market_data().
fit_data <- function(data, ..., bare = c("returns", "rv"), need = bare, call = caller_env()) {
  bare <- bare[[1]]
  if (is.numeric(data) && is.null(dim(data))) {
    data <- rlang::set_names(data.frame(as.double(data)), bare)
  }
  if (!is_market_data(data)) data <- market_data(data, ...)
  column <- c(returns = "ret", rv = "rv")[need[[1]]]
  if (!is.na(column) && !column %in% names(data)) {
    abort_risk("{.arg data} has no {.field {column}} column.", class = "data", call = call)
  }
  data
}
