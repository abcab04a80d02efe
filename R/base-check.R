# Argument checks. Each returns the value in its plain form, and names the user's call in errors.

check_dots <- function(..., call = caller_env()) {
  if (...length() == 0) {
    return(invisible())
  }
  unknown <- setdiff(...names(), c("", NA))
  if (length(unknown) > 0) {
    abort_risk(
      c("Unknown argument{?s} {.arg {unknown}}.", i = "Check the spelling against the help page."),
      class = "argument", call = call
    )
  }
  abort_risk("Arguments after `...` must be named.", class = "argument", call = call)
}

check_supplied <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (missing(x)) {
    abort_risk("{.arg {arg}} is missing, and has no default.", class = "argument", call = call)
  }
}

# `above` and `below` are open bounds, and `min` and `max` closed ones.
check_numbers <- function(x, ..., min = NULL, max = NULL, above = NULL, below = NULL,
                          whole = FALSE, infinite = FALSE, size = NULL,
                          arg = caller_arg(x), call = caller_env()) {
  check_supplied(x, arg, call)
  shaped <- is.numeric(x) && if (is.null(size)) length(x) > 0 else length(x) == size
  if (shaped) {
    values <- as.double(x)
    valid <- !is.na(values) & (infinite | is.finite(values)) & (!whole | values == round(values)) &
      within_bounds(values, min, max, above, below)
    if (all(valid)) {
      return(values)
    }
  }
  bounds <- c("at least" = min, above = above, "at most" = max, below = below)
  given <- if (shaped) values[!valid][1] else x
  abort_argument(describe_numbers(size, whole, bounds), given, arg, call)
}

check_number <- function(x, ..., arg = caller_arg(x), call = caller_env()) {
  check_numbers(x, ..., size = 1, arg = arg, call = call)
}

within_bounds <- function(x, min, max, above, below) {
  inside <- x >= (min %||% -Inf) & x <= (max %||% Inf)
  if (!is.null(above)) inside <- inside & x > above
  if (!is.null(below)) inside <- inside & x < below
  inside
}

describe_numbers <- function(size, whole, bounds) {
  single <- isTRUE(size == 1)
  noun <- c(if (single) "a" else size, if (whole) "whole", if (single) "number" else "numbers")
  limits <- paste(names(bounds), vapply(bounds, format, "", big.mark = ","), collapse = " and ")
  paste0(paste(noun, collapse = " "), if (length(bounds) > 0) ", ", limits)
}

check_flag <- function(x, arg = caller_arg(x), call = caller_env()) {
  if (!rlang::is_bool(x)) abort_argument("`TRUE` or `FALSE`", x, arg, call)
  isTRUE(x)
}

check_string <- function(x, arg = caller_arg(x), call = caller_env()) {
  check_supplied(x, arg, call)
  if (!rlang::is_string(x) || !nzchar(x)) abort_argument("one piece of text", x, arg, call)
  unname(x)
}

# As with match.arg(), the whole set of choices stands for the first.
check_choice <- function(x, choices, arg = caller_arg(x), call = caller_env()) {
  check_supplied(x, arg, call)
  if (identical(x, choices)) {
    return(choices[[1]])
  }
  if (!rlang::is_string(x) || !x %in% choices) {
    abort_argument(paste("one of", toString(dQuote(choices, FALSE))), x, arg, call)
  }
  unname(x)
}

check_units <- function(units, arg = caller_arg(units), call = caller_env()) {
  check_choice(units, c("decimal", "percent"), arg, call)
}

check_alpha <- function(alpha, arg = caller_arg(alpha), call = caller_env()) {
  values <- check_numbers(alpha, above = 0, arg = arg, call = call)
  wrong <- values[values >= 0.5][1]
  if (!is.na(wrong)) {
    share <- if (wrong >= 1) wrong / 100 else wrong
    meant <- signif(min(share, 1 - share), 6)
    abort_risk(
      c(
        "{.arg {arg}} is the tail probability and must be below 0.5, not {wrong}.",
        i = if (meant > 0 && meant < 0.5) "Did you mean {.code {arg} = {meant}}?"
      ),
      class = "argument", call = call
    )
  }
  check_numbers(values, min = smallest_probability, arg = arg, call = call)
}

smallest_probability <- 1e-12

check_installed <- function(package, purpose, call = caller_env()) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_risk(
      c(
        "The {.pkg {package}} package is needed {purpose}.",
        i = "Install it with {.code install.packages(\"{package}\")}."
      ),
      class = "package", call = call
    )
  }
}

# Refuses, before anything is allocated, a result of more than 2 GB.
check_memory <- function(numbers, advice, call = caller_env()) {
  if (numbers > 2.5e8) {
    abort_risk(
      c(
        "This needs {signif(numbers * 8e-9, 3)} GB of memory, and the limit is 2 GB.",
        i = "{advice}"
      ),
      class = "size", call = call
    )
  }
}

abort_argument <- function(expected, x, arg, call) {
  abort_risk(
    "{.arg {arg}} must be {expected}, not {describe_value(x)}.",
    class = "argument", call = call
  )
}

describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (rlang::is_string(x)) {
    encodeString(x, quote = "\"")
  } else if (is.atomic(x) && !is.object(x) && length(x) == 1) {
    format(x)
  } else {
    sprintf("an object of class %s and length %d", class(x)[[1]], length(x))
  }
}

is_model <- function(x) inherits(x, "horizonrisk_model")
