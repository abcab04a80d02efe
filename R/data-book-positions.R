# From `weights` or `amounts`, in any form that a user may give them, to checked positions.

# `weights` and `amounts` are NULL where not given, and `assets` is from portfolio_assets(). Returns
#   asset     the names, in the order given, those with a position of zero among them
#   position  shares of the capital or, if `money`, amounts; negative for a short
#   money     whether the positions are amounts
#   capital   1 for weights. For amounts the net value, or the gross where the net is too small
#   cash      whether each is cash, which has no prices in `assets`
#   group, quantity  NULL unless they were given
book_positions <- function(weights, amounts, assets, call) {
  given <- check_positions(weights, amounts, call)
  value_positions(given, held_prices(assets, given), call)
}

held_names <- function(weights, amounts, call) {
  names(suppressMessages(check_positions(weights, amounts, call))$values)
}

is_cash_name <- function(names) {
  words <- plain_words(as.character(names))
  is_word(words, "cash(?: and)?(?:(?: cash)? equivalents| cash investments)?")
}

# The `kind` of the positions, their `values`, named by asset where they have names, their `group`
# and the `arg` that they came in.
check_positions <- function(weights, amounts, call) {
  if (is.null(weights) == is.null(amounts)) {
    abort_risk(
      "Give exactly one of {.arg weights} (shares of the capital) and {.arg amounts} (money).",
      class = "argument", call = call
    )
  }
  arg <- if (is.null(amounts)) "weights" else "amounts"
  x <- weights %||% amounts
  given <- list(kind = sub("s$", "", arg), values = x, group = NULL, arg = arg)
  if (is.data.frame(x) && !all(vapply(x, is.numeric, NA) & nrow(x) == 1)) {
    given <- positions_in_table(x, given, call)
  }
  given$values <- check_position_values(given$values, arg, call)
  given <- merge_lots(given)
  if (all(given$values == 0)) {
    abort_risk("{.arg {arg}} must not all be zero.", class = "argument", call = call)
  }
  if (given$kind == "weight") check_weights(given$values, call)
  given
}

position_headings <- c(
  weight = "weight", weights = "weight", amount = "amount", amounts = "amount",
  quantity = "quantity", quantities = "quantity", shares = "quantity"
)

# A column's heading says what its numbers are, and otherwise the argument does.
positions_in_table <- function(table, given, call) {
  headings <- tolower(names(table))
  rest <- if (length(table) > 2) which(headings != "group") else seq_along(table)
  name <- rest[headings[rest] == "asset"]
  if (length(name) == 0) name <- rest[!vapply(table[rest], is.numeric, NA)]
  value <- setdiff(rest, name)
  if (length(name) != 1 || length(value) != 1) {
    abort_risk(
      c(
        "A table in {.arg {given$arg}} must have a column of names and a column of numbers.",
        i = "It has {.field {names(table)}}. A third column may be called {.field group}."
      ),
      class = "argument", call = call
    )
  }
  kind <- unname(position_headings[headings[[value]]])
  if (identical(kind, "weight") && given$arg == "amounts") {
    abort_risk(
      "{.arg amounts} has a column of weights. Give the table as {.arg weights}.",
      class = "argument", call = call
    )
  }
  if (!is.na(kind)) given$kind <- kind
  given$values <- stats::setNames(table[[value]], asset_names(table[[name]]))
  if (length(table) > 2) given$group <- asset_names(table[[match("group", headings)]])
  given
}

check_position_values <- function(values, arg, call) {
  if (rlang::is_string(values)) {
    abort_risk(
      c("{.arg {arg}} must be positions, not text.", i = "Read a file with {.fn read_positions}."),
      class = "argument", call = call
    )
  }
  if (is.list(values) && all(lengths(values) == 1)) values <- unlist(values)
  if (is.array(values)) values <- drop(values)
  numbers <- check_numbers(values, arg = arg, call = call)
  if (!is.null(names(values)) && !rlang::is_named(values)) {
    abort_risk("{.arg {arg}} must name every asset, or none.", class = "argument", call = call)
  }
  rlang::set_names(numbers, names(values))
}

merge_lots <- function(given) {
  assets <- names(given$values)
  again <- duplicated(assets)
  if (any(again)) {
    inform_risk("Added up the lots of {name_some(unique(assets[again]))}.", class = "lots")
    given$values <- vapply(split(given$values, in_given_order(assets)), sum, 0)
    given["group"] <- list(given$group[!again])
  }
  given
}

# NA for an asset that has only returns.
last_prices <- function(assets) {
  vapply(assets, function(one) {
    price <- .subset2(one, "price")
    c(price[max(0, which(!is.na(price)))], NA_real_)[[1]]
  }, 0)
}

# The last prices. One series without a name is taken for the one asset that is held, unless its
# column is named for another or that asset's own column was left out.
held_prices <- function(assets, given) {
  prices <- last_prices(assets)
  held <- names(given$values)[!is_cash_name(names(given$values))]
  if (is.null(names(assets)) && length(held) == 1) {
    record <- data_record(assets[[1]])
    label <- c(record$labels$price, record$labels$returns, "")[[1]]
    names(prices) <- if (held %in% record$unused || names_other_asset(label, held)) label else held
  }
  prices
}

names_other_asset <- function(label, asset) {
  fields <- any_of_words(
    unlist(role_words), change_words, cash_words, "adj|px|value|nav|index|level|[xyr]|v[0-9]+|%"
  )
  rest <- gsub(sprintf("(?<![^ ])%s(?![^ ])", fields), "", plain_words(label), perl = TRUE)
  padded <- paste0(" ", plain_words(c(label, asset)), " ")
  !is_word(plain_words(label), fields) && trimws(rest) != "" &&
    !grepl(padded[[2]], padded[[1]], fixed = TRUE)
}

# `prices` has an entry for each asset that may be held, by name unless there is only one.
value_positions <- function(given, prices, call) {
  values <- name_positions(given, names(prices), call)
  if (is.null(names(prices))) names(prices) <- names(values)
  asset <- names(values)
  cash <- !asset %in% names(prices) & is_cash_name(asset)
  check_known_assets(asset[!cash], names(prices), given$arg, call)
  if (any(cash)) inform_risk("Took {.val {asset[cash]}} as cash, with no risk.", class = "cash")
  position <- unname(values)
  if (given$kind == "quantity") {
    position <- position * ifelse(cash, 1, unname(prices[asset]))
    if (anyNA(position)) {
      abort_data(
        c(
          "The quantities of {name_some(asset[is.na(position)])} cannot be valued without prices.",
          i = "Give prices in place of returns, or give {.arg amounts}."
        ),
        "columns", call
      )
    }
  }
  money <- given$kind != "weight"
  list(
    asset = asset, position = position, money = money,
    capital = if (money) book_capital(position) else 1, cash = cash, group = given$group,
    quantity = if (given$kind == "quantity") unname(values)
  )
}

# A net value near zero, as a hedged book has, is no base for a return.
book_capital <- function(amounts) {
  gross <- sum(abs(amounts))
  if (sum(amounts) * largest_net_weight >= gross) sum(amounts) else gross
}

name_positions <- function(given, assets, call) {
  values <- given$values
  if (is.null(assets)) {
    return(rlang::set_names(check_lone_weight(values, call, given$arg), names(values) %||% "asset"))
  }
  if (!is.null(names(values))) {
    return(values)
  }
  if (length(values) != length(assets)) {
    abort_risk(
      c(
        "{.arg {given$arg}} has {length(values)} value{?s}, for {length(assets)}
         asset{?s}.",
        i = "Give one for each of {name_some(assets, 12)}, or name them."
      ),
      class = "argument", call = call
    )
  }
  if (varies(values)) {
    shown <- name_some(paste(assets, "=", money_labels(values)), 12)
    inform_plainly(paste0("Positions: ", shown, "."), class = "weights")
  }
  rlang::set_names(values, assets)
}

check_known_assets <- function(asked, known, arg, call, where = "the prices") {
  unknown <- setdiff(asked, known)
  if (length(unknown) == 0) {
    return(invisible())
  }
  shown <- utils::head(unknown, 10)
  near <- vapply(shown, function(name) toString(near_names(name, known)), "")
  abort_risk(
    c(
      "{.arg {arg}} names {name_some(unknown, 10)}, not in {where}.",
      i = if (any(nzchar(near))) "Near matches: {paste(near, 'for', shown)[nzchar(near)]}.",
      i = "There {cli::qty(length(known))}{?is/are} {name_some(known, 10)}."
    ),
    class = c("asset", "argument"), call = call
  )
}

# Up to three of the nearest `known`. Case and punctuation do not count, and a suffix such as
# ".L" or " US Equity" counts for less than a wrong letter.
near_names <- function(name, known) {
  bare <- function(x) toupper(gsub("[[:punct:][:space:]]", "", x))
  stem <- function(x) bare(sub("(.)[.: ].*", "\\1", x))
  distance <- drop(utils::adist(bare(name), bare(known)))
  distance[distance > 0 & stem(known) == stem(name)] <- 0.5
  distance[distance > 1 & sorted_letters(bare(known)) == sorted_letters(bare(name))] <- 1
  utils::head(known[distance == min(distance) & distance <= max(1, nchar(name) / 3)], 3)
}

# Letters typed in the wrong order give the same result.
sorted_letters <- function(x) {
  vapply(strsplit(x, ""), function(own) paste(sort(own), collapse = ""), "")
}
