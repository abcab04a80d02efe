# Which columns hold prices, returns and variance. A role has one place for each asset of a wide
# table, named by asset, and otherwise one unnamed place.

value_roles <- c("price", "returns", "rv")

find_roles <- function(table, options, call) {
  roles <- lapply(rlang::set_names(c("time", "asset", value_roles)), function(role) {
    given_places(table, options, role, call)
  })
  free <- function() setdiff(seq_along(table$columns), unlist(roles))
  roles$time <- roles$time %||% find_time(table, free())
  roles[["asset"]] <- roles[["asset"]] %||% find_asset(table, roles$time, free())
  numbers <- Filter(function(place) holds_values(table, place, roles$time), free())
  roles <- c(roles[intersect(c("asset", "time"), names(roles))], find_values(
    table, Filter(length, roles[intersect(value_roles, names(roles))]), numbers, options, call
  ))
  align_assets(table, Filter(length, roles), call)
}

holds_values <- function(table, place, time) {
  table$kinds[[place]] == "number" && !is_word(table$words[[place]], time_words) &&
    !is_row_counter(table, place, time) &&
    !(length(time) == 1 && time_for_column(table, time, place + 1) == place)
}

is_row_counter <- function(table, place, time) {
  others <- setdiff(which(table$kinds == "number"), c(place, time))
  if (length(others) == 0 || !is_word(table$words[[place]], "|x|index|obs|no|nr|row|id")) {
    return(FALSE)
  }
  values <- sample_numbers(table, place)
  isTRUE(all(values == round(values))) && !anyDuplicated(values) &&
    (place == 1 || all(abs(diff(values)) == 1))
}

find_values <- function(table, given, numbers, options, call) {
  # Once prices or returns are named, the other of the two is not looked for.
  open <- setdiff(if (any(c("price", "returns") %in% names(given))) "rv" else value_roles, names(given))
  roles <- given
  for (role in rev(open)) {
    roles[[role]] <- match_role(table, role, setdiff(numbers, unlist(roles)), call)
  }
  if (!any(c("price", "returns") %in% names(roles))) {
    rest <- setdiff(numbers, unlist(roles))
    roles <- c(roles, values_by_shape(table, rest, length(roles) > 0, options, call))
  }
  roles[intersect(value_roles, names(roles))]
}

# The best-named columns: by the whole name, or by a part whose remainder names an asset.
match_role <- function(table, role, places, call) {
  words <- table$words[places]
  usable <- !has_word(words, other_words) & !has_word(words, "unadj(?:usted)?") &
    (role == "returns" | !has_word(words, paste0("log|ln|%|", change_words)))
  for (pattern in role_words[[role]]) {
    whole <- places[is_word(words, pattern)]
    if (length(whole) > 0) {
      return(check_one_column(table, whole, role, call))
    }
    found <- usable & has_word(words, pattern) & !is_other_field(words, pattern, role)
    if (any(found)) {
      return(rlang::set_names(places[found], name_remainder(table$labels[places[found]], pattern)))
    }
  }
  NULL
}

# "Open price" is no close, although "LOW.Close" is one.
is_other_field <- function(words, pattern, role) {
  rest <- sub(within_name(pattern), " ", words, perl = TRUE)
  is_close <- has_word(words, paste0(close_words, "|adjusted"))
  role == "price" & (!is_close & has_word(rest, bar_words) | has_word(rest, "ask|to") |
    has_word(rest, any_of_words(role_words$returns))) |
    role == "returns" & has_word(rest, "index")
}

# What is left of each label, as written, without the words that match `pattern`.
name_remainder <- function(labels, pattern) {
  vapply(labels, function(label) {
    spans <- gregexpr("[\\p{L}\\p{M}0-9%]+", label, perl = TRUE)[[1]]
    ends <- spans + attr(spans, "match.length") - 1
    words <- plain_words(label)
    found <- regexpr(within_name(pattern), words, perl = TRUE)
    count <- function(text) lengths(strsplit(trimws(text), " ", fixed = TRUE))
    first <- count(substr(words, 1, found - 1)) + 1
    last <- first + count(regmatches(words, found)) - 1
    rest <- paste(substr(label, 1, spans[first] - 1), substring(label, ends[last] + 1))
    gsub("^[\\h._:/(),'-]+|[\\h._:/(),'-]+$", "", rest, perl = TRUE)
  }, "", USE.NAMES = FALSE)
}

check_one_column <- function(table, places, role, call) {
  same <- places[table$words[places] == table$words[[places[[1]]]]]
  if (length(unique(table$columns[same])) > 1) {
    abort_data(
      c(
        "Columns {same} are all called {.field {table$labels[[same[[1]]]]}}.",
        i = "Choose by number, as in {.code {role} = {same[[1]]}}."
      ),
      "ambiguous", call
    )
  }
  places[[1]]
}

# Where names say nothing, the values must. `optional` is for a table whose variance is known.
values_by_shape <- function(table, places, optional, options, call) {
  words <- table$words[places]
  is_bar <- has_word(words, bar_words)
  quotes <- places[match(c("bid", "ask"), sub(" ?price$", "", words))]
  if (!anyNA(quotes)) {
    return(list(price = structure(quotes, mid = TRUE)))
  }
  is_other <- has_word(words, paste0(other_words, "|", change_words)) | is_bar & (optional || sum(is_bar) > 1)
  kept <- !is_other | length(places) == 1 & !optional
  bars <- find_bars(table, places[kept | is_bar])
  if (!is.null(bars)) {
    return(list(price = bars))
  }
  shapes <- vapply(places, function(place) value_shape(sample_numbers(table, place)), "")
  # Among several assets, such a name on the same kind of series is a ticker.
  if (sum(kept) > 1) kept <- kept | shapes %in% shapes[kept] & !grepl(" ", words)
  unknown <- places[kept]
  shapes <- shapes[kept]
  if (optional) {
    fits <- length(unknown) == 1 && shapes %in% c("price", "returns")
    return(if (fits) rlang::set_names(list(unknown), shapes))
  }
  rlang::set_names(list(unknown), shared_shape(table, unknown, shapes, options, call))
}

# The one role that all the columns have.
shared_shape <- function(table, places, shapes, options, call) {
  if (!is.null(options$rv_units) && !"returns" %in% shapes) shapes[] <- "rv"
  shape <- setdiff(shapes, "short")
  if (length(places) == 1 && !shapes %in% value_roles) shape <- options$bare
  # Columns of a file without a header are as likely to be fields of one asset.
  nameless <- length(places) > 1 && !is.null(table$source) && all(table$words[places] == "")
  if (!isTRUE(shape %in% value_roles) || nameless) {
    abort_data(
      c(
        "Cannot tell which column holds prices, returns or variance.",
        i = "The column{?s} {?is/are} {.val {table$labels}}.",
        i = "Give its name or number as {.arg price}, {.arg returns} or {.arg rv}."
      ),
      c("ambiguous", "columns"), call
    )
  }
  shape
}

# Returns change sign, prices move by a few percent a day, and variance by tens of percent.
value_shape <- function(values) {
  values <- values[is.finite(values) & values != 0]
  if (length(values) < 2) {
    return("short")
  }
  if (mean(values < 0) > 0.1) {
    return("returns")
  }
  move <- stats::median(abs(diff(log(abs(values)))))
  if (move < 0.1 && !is_gross_return(values)) {
    "price"
  } else if (length(values) < 10) {
    "short"
  } else if (move > 0.2 && stats::median(values) < 100) {
    "rv"
  } else {
    "unclear"
  }
}

is_gross_return <- function(values) {
  length(values) >= 30 && abs(mean(values) - 1) < 0.01 &&
    stats::sd(diff(values)) > 1.1 * stats::sd(values)
}

# If the first four columns are a bar's open, high, low and close in any order: the close's place,
# or that of an adjusted close after them, with the open's as an attribute.
find_bars <- function(table, places) {
  if (length(places) < 4) {
    return(NULL)
  }
  bars <- do.call(cbind, lapply(utils::head(places, 5), sample_numbers, table = table))
  bars <- bars[which(rowSums(bars[, 1:4, drop = FALSE] > 0) == 4), , drop = FALSE]
  if (nrow(bars) < 2) {
    return(NULL)
  }
  four <- bars[, 1:4]
  top <- colMeans(four == apply(four, 1, max))
  bottom <- colMeans(four == apply(four, 1, min))
  ends <- setdiff(1:4, c(which.max(top), which.max(bottom)))
  crosses <- mean(four[, ends[1]] > four[, ends[2]])
  if (!all(top[which.max(top)] > 0.95, max(bottom) > 0.95, length(ends) == 2, crosses %% 1 > 0,
    stats::median(apply(four, 1, max) / apply(four, 1, min)) < 1.2)) {
    return(NULL)
  }
  # Of the two, the close is the third or fourth column by convention, unless it comes first.
  ends <- if (identical(ends, 1:2) && which.max(top) == 3 && is_close_first(table, four)) 2:1 else ends
  moves <- function(column) diff(log(abs(bars[, column])))
  adjusted <- ncol(bars) == 5 && isTRUE(stats::median(abs(moves(5) - moves(ends[2]))) <
    0.05 * stats::median(abs(moves(ends[2]))))
  structure(places[[if (adjusted) 5 else ends[2]]], open = if (!adjusted) places[[ends[1]]])
}

# A close lies nearer to the next open than an open does to the next close.
is_close_first <- function(table, bars) {
  count <- nrow(bars)
  jump <- function(from, to) mean(abs(bars[-1, to] - bars[-count, from]))
  (jump(1, 2) < jump(2, 1)) != is_newest_first(table)
}

is_newest_first <- function(table) {
  place <- date_places(table, seq_along(table$columns))[1]
  if (is.na(place)) {
    return(FALSE)
  }
  time <- read_time(table, place, NULL, list(), call = NULL)
  sum(sign(diff(as.double(time))), na.rm = TRUE) < 0
}

# Gives every role the same assets, in the same order, and adds their names as `assets`.
align_assets <- function(table, roles, call) {
  values <- roles[intersect(value_roles, names(roles))]
  is_wide <- vapply(values, function(x) length(x) > 1 && is.null(attr(x, "mid")), NA)
  if (!any(is_wide)) {
    return(roles)
  }
  named <- lapply(values, function(places) {
    rlang::set_names(places, make.unique(names(places) %||% table$labels[places]))
  })
  assets <- names(named[is_wide][[1]])
  paired <- vapply(named, function(places) all(names(places) %in% assets), NA)
  if (!all(paired) || !is.null(roles[["asset"]])) {
    role <- names(which(is_wide))[[1]]
    abort_data(
      c(
        "Columns {.field {table$labels[values[[role]]]}} could each be the {role}.",
        i = "Name one as {.arg {role}}."
      ),
      "ambiguous", call
    )
  }
  roles[names(named)] <- lapply(named, function(places) unname(places[assets]))
  c(roles, list(assets = assets))
}
