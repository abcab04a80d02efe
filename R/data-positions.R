#' Read a portfolio's positions from a file
#'
#' Reads a list of assets beside their weights, amounts or quantities, from any kind of file that
#' [read_market_data()] opens. It says once which columns it used. Where the kind of number cannot
#' be told, it stops and names the argument that settles it.
#'
#' @section What it reads:
#' * **The kind of number** comes from the column's name, or from its percent or currency signs.
#'   Nameless fractions that add up to 1 are weights. Of several kinds, amounts are preferred to
#'   weights, and weights to quantities. Amounts must be in one currency.
#' * **Shorts** are written `-1,000` or `(1,000)`, or marked in a column of long and short. A file
#'   that speaks of shorts in some other way gives a warning.
#' * **Assets** are named by a ticker or code if there is one, and otherwise by name. Codes keep
#'   their leading zeros. Several lots of one asset are added up, with a warning if they seem to be
#'   of several dates or books.
#' * **Totals** and subtotals are never assets. One that is not the sum of its rows gives a warning,
#'   as does a name with nothing beside it.
#'
#' @inheritParams read_market_data
#' @param ... Must be empty.
#' @param asset The name or number of the column of assets.
#' @param weight,amount,quantity The name or number of the column of shares of capital, of money, or
#'   of units held. Give at most one.
#' @param side,group The name or number of the column that says long or short, and of the one that
#'   holds each asset's group or sector.
#' @param units `"decimal"` or `"percent"`, for weights without percent signs.
#' @param decimal_mark `"."` or `","`, for numbers whose mark the file does not settle.
#' @return A tibble with a row for each `asset`, one of `weight` (a decimal), `amount` and
#'   `quantity`, and `group` if the file has one.
#' @examples
#' file <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Ticker;Sector;Market value", "SPY;Equity;$6,000", "XLE;Equity;($1,000)", "TLT;Bonds;$4,000",
#'   "Total;;$9,000"
#' ), file)
#' read_positions(file)
#' unlink(file)
#' @export
read_positions <- function(file, ..., asset = NULL, weight = NULL, amount = NULL, quantity = NULL,
                           side = NULL, group = NULL, units = NULL, decimal_mark = NULL,
                           sheet = NULL, encoding = NULL) {
  call <- current_env()
  path <- check_file(file)
  check_dots(...)
  given <- Filter(Negate(is.null), mget(c("asset", position_kinds, "side", "group")))
  given <- Map(function(x, arg) check_columns(1)(x, arg, call), given, names(given))
  if (sum(position_kinds %in% names(given)) > 1) {
    abort_risk(
      "Give only one of {.arg weight}, {.arg amount} and {.arg quantity}.",
      class = "argument"
    )
  }
  options <- data_options(list(units = units, decimal_mark = decimal_mark), call)
  if (!is.null(encoding)) encoding <- check_string(encoding)
  table <- with_file(path, call, function(source) {
    positions_table(read_grids(source, sheet, encoding), given, source)
  })
  tidy_positions(table, find_position_columns(table, given, call), options, call)
}

tidy_positions <- function(table, roles, options, call) {
  kind <- roles$kind
  names <- position_names(table, roles)
  numbers <- position_numbers(table, roles$value, kind, options, call)
  values <- with_sides(numbers$values, table, roles, names, call)
  total <- is_total(names, values, numbers$values, table$rows)
  held <- which(!total)
  held <- held[has_position(names[held], values[held], table$rows[held], call)]
  if (length(held) == 0) abort_data("{.arg file} holds no positions.", "empty", call)
  if (kind == "amount") check_money(table, roles$value, held, call)
  if (kind != "weight" && !is.null(options$units)) {
    abort_data("{.arg units} is for weights, and the file has {kind} values.", "argument", call)
  }
  units <- if (kind == "weight") {
    weight_units(values[held], numbers$percent, table, roles$value, options$units, call)
  }
  positions <- list(asset = names[held])
  positions[[kind]] <- values[held] / weight_divisors[[units %||% "decimal"]]
  if (!is.null(roles$group)) positions$group <- asset_names(table$columns[[roles$group]][held])
  positions <- tibble::new_tibble(positions, nrow = length(held))
  report_positions(positions, table, roles, units, table$rows[total])
  if (all(values[held] >= 0)) warn_unread_shorts(table, roles, held)
  if (kind == "quantity") warn_multipliers(table, held)
  warn_several_books(positions$asset, table, held, kind)
  add_lots(positions, kind)
}

# A row without a ticker, such as cash or a total, goes by its first words.
position_names <- function(table, roles) {
  names <- table$columns[[roles$asset]]
  others <- setdiff(which(table$kinds != "number"), c(roles$side, roles$value))
  for (place in others[order(others %in% roles$group)]) {
    cells <- table$columns[[place]]
    open <- grepl("^-*$", names) & cell_kinds(cells) == "text"
    names[open] <- cells[open]
  }
  names
}

position_numbers <- function(table, place, kind, options, call) {
  cells <- table$columns[[place]]
  # Accounts write a dash for nothing.
  cells[grepl("^\\p{Sc}?\\h*[-\u2013\u2014]$", cells, perl = TRUE)] <- "0"
  table$columns[[place]] <- cells
  table$kinds[[place]] <- "number"
  options$decimal_mark <- options$decimal_mark %||% position_mark(table, place, kind, call)
  numbers <- read_numbers(table, place, options, call)
  unread <- which(!is.finite(numbers$values) & cells != "")
  if (length(unread) > 0) abort_cell(table, place, unread[[1]], "is not a number", "number", call)
  numbers
}

# Positions are often round, so that 1,000 and 2.500 are all there is to go by.
position_mark <- function(table, place, kind, call) {
  cells <- table$columns[[place]]
  votes <- mark_votes(bare_number(cells))
  marked <- grep("[0-9][.,][0-9]{3}", cells, value = TRUE)
  if (any(votes > 0) || length(marked) == 0) {
    return(names(which.max(votes)))
  }
  shown <- written_mark(table$columns[table$kinds == "number"])
  written <- if (grepl("[0-9],[0-9]", marked[[1]])) "," else "."
  english <- identical(table$separator, ",") || any(grepl("[($\u00a3\u00a5]", cells))
  # Money seldom has three decimals, in any language.
  doubtful <- kind == "amount" && written == "."
  mark <- shown %||% if (kind == "weight") written else if (english && !doubtful) "."
  mark %||% abort_data(
    c(
      "In column {.field {table$labels[[place]]}}, {.val {marked[[1]]}} may have a decimal mark or a
       thousands mark.",
      i = "Set {.arg decimal_mark} to {.val ,} or {.val .}."
    ),
    "ambiguous", call
  )
}

# Shorts are negative, by the column of sides or by the signs of another column of the position.
with_sides <- function(values, table, roles, names, call) {
  if (is.null(roles$side)) {
    others <- lapply(table$columns[roles$alike], function(cells) which(rough_numbers(cells) < 0))
    short <- if (!any(values < 0, na.rm = TRUE)) unique(unlist(others))
    if (length(short) > 0) {
      inform_risk("Took {name_some(names[short])} as short, by the sign in another column.")
    }
    return(replace(values, short, -values[short]))
  }
  words <- plain_words(table$columns[[roles$side]])
  short <- is_word(words, side_words$short)
  long <- is_word(words, side_words$long)
  summing <- has_word(plain_words(names), total_words)
  wrong <- which(!is.na(values) & !summing & (long & values < 0 | !long & !short & words != ""))
  if (length(wrong) > 0) {
    problem <- if (long[[wrong[[1]]]]) "is beside a negative number" else "is not long or short"
    abort_cell(table, roles$side, wrong[[1]], problem, "side", call)
  }
  ifelse(short, -abs(values), values)
}

# Which rows have a number. Notes are passed over, and anything that may be an asset is named.
has_position <- function(names, values, rows, call) {
  nameless <- which(names == "" & !is.na(values))
  if (length(nameless) > 0) {
    abort_data(
      c("Row {rows[[nameless[[1]]]]} has a number but no asset.", i = "Name it, or remove it."),
      "asset", call
    )
  }
  below <- seq_along(names) > max(which(!is.na(values)), 0)
  note <- startsWith(names, "#") | below & grepl(":|( [^ ]+){4}", names)
  bare <- which(is.na(values) & names != "" & !note)
  if (length(bare) > 0) {
    warn_risk(
      "Left out {name_some(sprintf('%s (row %d)', names[bare], rows[bare]))}, with no number.",
      class = "missing"
    )
  }
  !is.na(values)
}

check_money <- function(table, place, held, call) {
  if (has_word(table$words[[place]], "000s?|thousands?|millions?|k|m|mm|mn|mio|bn|tsd")) {
    warn_risk(
      "The amounts are left as written, though {.field {table$labels[[place]]}} suggests thousands
       or millions.",
      class = "units"
    )
  }
  cells <- table$columns[[place]][held]
  signs <- trimws(regmatches(cells, regexpr(currency_pattern, cells, perl = TRUE)))
  codes <- c("$", "$", "\u20ac", "\u00a3")[match(signs, c("USD", "US$", "EUR", "GBP"))]
  signs <- unique(ifelse(is.na(codes), signs, codes))
  if (length(signs) > 1) {
    abort_data(
      c("The amounts are in several currencies: {.val {signs}}.", i = "Convert them to one."),
      "currency", call
    )
  }
  column <- match(TRUE, is_word(table$words, "currency|ccy|curr?|wahrung|devise|moneda|valuta"))
  listed <- if (!is.na(column)) setdiff(table$columns[[column]][held], "")
  converted <- has_word(table$words[[place]], "base|usd|eur|gbp|chf|jpy") || length(signs) == 1
  if (length(listed) > 1 && !converted) {
    warn_risk(
      "The assets are in {.val {listed}}. Check that {.field {table$labels[[place]]}} is in one
       currency.",
      class = "currency"
    )
  }
}

weight_divisors <- c(decimal = 1, percent = 100, "basis points" = 1e4)

weight_units <- function(values, has_signs, table, place, units, call) {
  in_points <- has_word(table$words[[place]], "bps?|basis points")
  stated <- c(if (has_signs) "percent", units, if (in_points) "basis points")
  if (length(stated) > 0) {
    return(stated[[1]])
  }
  gross <- sum(abs(values))
  named <- grepl("%|percent|pct|prozent", table$words[[place]])
  # Under a name with a percent sign, a spreadsheet's 60% is still 0.6.
  decimal <- all(abs(sum(values) - 1) < 0.02, gross < 10) || all(!named, gross <= 5)
  percent <- gross > if (named) 5 else 20
  if (!decimal && !percent) {
    abort_data(
      c(
        "Cannot tell whether weights that add up to {signif(sum(values), 4)} are in decimals or in
         percent.",
        i = "Set {.code units = \"decimal\"} or {.code units = \"percent\"}."
      ),
      c("units", "ambiguous"), call
    )
  }
  if (gross > 1000) {
    abort_data(
      c(
        "Column {.field {table$labels[[place]]}} adds up to {money_labels(gross)}, too much for
         weights.",
        i = "Name it as {.arg amount} or {.arg quantity}, or set {.arg units}."
      ),
      c("units", "ambiguous"), call
    )
  }
  if (decimal) "decimal" else "percent"
}

report_positions <- function(positions, table, roles, units, totals) {
  places <- unlist(roles[c("asset", "value", "side", "group")])
  names(places)[names(places) == "value"] <- roles$kind
  parts <- paste(names(places), "from", table$labels[places])
  if (!is.null(units)) parts[[2]] <- sprintf("%s (%s)", parts[[2]], units)
  repeated <- unique(positions$asset[duplicated(positions$asset)])
  count <- count_of(length(unique(positions$asset)), "position")
  inform_plainly(
    c(
      sprintf("Read %s in %s: %s.", count, table$source, paste(parts, collapse = "; ")),
      i = if (length(totals) > 0) paste0("Totals left out: ", name_some(paste("row", totals)), "."),
      i = if (length(repeated) > 0) paste0("Added up the lots of ", name_some(repeated), ".")
    ),
    class = c("positions", if (length(repeated) > 0) "lots")
  )
}

add_lots <- function(positions, kind) {
  lots <- vctrs::vec_group_loc(positions$asset)$loc
  added <- vctrs::vec_slice(positions, vapply(lots, `[[`, 0L, 1))
  added[[kind]] <- vapply(lots, function(rows) sum(positions[[kind]][rows]), 0)
  if ("group" %in% names(positions)) {
    groups <- lapply(lots, function(rows) unique(stats::na.omit(positions$group[rows])))
    added$group <- vapply(groups, `[`, "", 1)
    if (any(lengths(groups) > 1)) {
      warn_risk(
        "The lots of {name_some(added$asset[lengths(groups) > 1])} are in several groups. The first
         is used.",
        class = "group"
      )
    }
  }
  added
}
