# Which columns hold prices, returns and variance. A role has one place for each asset of a wide
# table, named by asset, and otherwise one unnamed place.

find_roles <- function(table, options, call) {
  roles <- lapply(rlang::set_names(c("time", "asset", value_roles)), function(role) {
    given_places(table, options, role, call)
  })
  bounds <- lapply(c("high", "low"), function(role) given_places(table, options, role, call))
  free <- function() setdiff(seq_along(table$columns), unlist(c(roles, bounds)))
  roles$time <- roles$time %||% find_time(table, free())
  if (length(roles$time) == 0 && all(lengths(options[value_roles]) == 0)) check_upright(table, call)
  roles[["asset"]] <- roles[["asset"]] %||% find_asset(table, roles$time, free())
  if (length(roles[["asset"]]) == 1) {
    table$by_asset <- order(vctrs::vec_group_id(table$columns[[roles[["asset"]]]]))
  }
  numbers <- Filter(function(place) holds_values(table, place, roles$time), free())
  roles <- c(roles[intersect(c("asset", "time"), names(roles))], find_values(
    table, Filter(length, roles[intersect(value_roles, names(roles))]), numbers, options, call
  ))
  roles <- align_assets(table, Filter(length, roles), call)
  roles$bars <- find_range_columns(table, roles, options, call)
  if (all(lengths(options[value_roles]) == 0)) roles$unused <- unused_columns(table, roles, numbers)
  roles
}

check_upright <- function(table, call) {
  if (length(table$labels) >= telling_rows && mean(cell_kinds(table$labels) == "date") > 0.8) {
    abort_data(
      c(
        "The dates run along the top of the table, and they must run down it.",
        i = "Transpose it, so that each day is a row and each asset a column."
      ),
      "columns", call
    )
  }
}

# The columns that might have been an asset: those of numbers or with no values, other than the
# usual fields beside a close.
unused_columns <- function(table, roles, numbers) {
  empty <- which(table$kinds == "missing" & table$words != "")
  places <- setdiff(sort(c(numbers, empty)), unlist(roles[names(roles) != "assets"]))
  fields <- any_of_words(
    bar_words, other_words, change_words, close_words, identifier_words, realized_columns, "range"
  )
  # Unless the prices are fields too, "OPEN" or "VOL" may be a ticker.
  values <- table$words[stats::na.omit(unlist(roles[value_roles]))]
  beside_field <- any(has_word(values, any_of_words(unlist(role_words))), !is.null(roles$bars))
  words <- table$words[places]
  if (length(places) == 0) {
    return(places)
  }
  # A close is a spare field only beside an adjusted one of the same asset.
  assets <- bar_fields(table)
  own <- c("", assets$price[stats::na.omit(unlist(roles[value_roles]))])
  other_close <- !is.na(assets$close[places]) & !assets$close[places] %in% own &
    !has_word(words, any_of_words(other_words, change_words))
  places[words != "" & (other_close | !(beside_field & has_word(words, fields)))]
}

holds_values <- function(table, place, time) {
  table$kinds[[place]] == "number" && !counts_time(table, place) &&
    !is_row_counter(table, place, time) &&
    !(length(time) == 1 && time_for_column(table, time, place + 1) == place)
}

# "DAY" and "TS" are tickers too, whose fractions rise and fall.
counts_time <- function(table, place) {
  values <- stats::na.omit(sample_numbers(table, place, 30))
  wanders <- all(any(values != round(values)), c(-1, 1) %in% sign(diff(values)), values < 7000)
  is_word(table$words[[place]], time_words) && !wanders || are_day_numbers(values)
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
  wanted <- if (any(c("price", "returns") %in% names(given))) "rv" else value_roles
  # Nor is a variance, in new rows for a fit that had none.
  unused <- if (!is.null(options$sample) && is.null(options$sample[["rv"]])) "rv"
  open <- setdiff(wanted, c(names(given), if (length(given) > 0) unused))
  roles <- given
  for (role in rev(open)) {
    roles[[role]] <- match_role(table, role, setdiff(numbers, unlist(roles)), call)
  }
  if (length(given) == 0 && are_all_prices(table, roles, numbers, options)) roles <- list()
  if (!any(c("price", "returns") %in% names(roles))) {
    rest <- setdiff(numbers, unlist(roles))
    roles <- c(roles, values_by_shape(table, rest, length(roles) > 0, options, call))
  }
  roles[intersect(value_roles, names(roles))]
}

# Among the prices of several assets, "RV" is a ticker and "Total Return Fund" a name.
are_all_prices <- function(table, roles, numbers, options) {
  is_price <- function(place) {
    values <- sample_numbers(table, place)
    length(values) >= telling_rows && value_shape(values) == "price"
  }
  length(roles) > 0 && is.null(roles$price) && is.null(options$rv_units %||% options$units) &&
    length(numbers) > length(unlist(roles)) && all(vapply(numbers, is_price, NA))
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

# Gives every role the same assets, in the same order, and adds their names as `assets`.
align_assets <- function(table, roles, call) {
  values <- roles[intersect(value_roles, names(roles))]
  is_wide <- vapply(values, function(x) {
    length(x) > 1 && is.null(attr(x, "mid")) || isTRUE(attr(x, "wide"))
  }, NA)
  if (!any(is_wide)) {
    return(roles)
  }
  named <- lapply(values, function(places) {
    rlang::set_names(places, make.unique(names(places) %||% table$labels[places]))
  })
  assets <- names(named[is_wide][[1]])
  paired <- vapply(named, function(places) all(names(places) %in% assets), NA)
  if (!all(paired) || !is.null(roles[["asset"]])) {
    role <- names(which(is_wide))[[1]] # nolint: object_usage_linter.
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
