# Where the table lies in a file of positions, and which of its columns is which.

position_kinds <- c("amount", "weight", "quantity")

# For each role, the names in order of preference. A function, as the words of R/read-words.R are
# defined after this file is loaded.
position_words <- function() {
  list(
    asset = c(
      "ticker|symbole?|sym|tic", "assets?", "code|id|ric|permno",
      "isin|cusip|sedol|wkn", any_of_words(east_asian_words$identifier),
      "name|security|instrument|stock|fund|holdings?|description|wertpapier|titre|bezeichnung"
    ),
    amount = c(
      "(?:market|mkt|current|position) ?val(?:ue)?|mv|marktwert|kurswert|\u5e02\u503c",
      "value|wert|valeur|valor|valore|waarde|\u8a55\u4fa1\u984d|\ud3c9\uac00\uae08\uc561",
      "exposure|notional", "amounts?|amt|betrag|montant|importe|importo|bedrag|\u91d1[\u989d\u984d]"
    ),
    weight = c(
      "weights?|weighting|wt|wgt|gewicht(?:ung)?|poids|peso|\u6743\u91cd|\ube44\uc911",
      "allocation|anteil|ponderation", "%|percent(?:age)?|pct"
    ),
    quantity = c(
      "quantity|qty|quantite|cantidad|quantita|quantidade|\u6570\u91cf|\uc218\ub7c9",
      "shares|units|stue?cke?|stue?ckzahl|anzahl|menge|aantal|\u682a\u6570"
    ),
    side = "side|direction|long short|l s|buy sell",
    group = c(
      "group|gruppe|groupe|grupo", "sector|sektor|secteur|settore|branche", "asset ?class|class",
      "category|industry|strategy"
    )
  )
}

# Columns that are not today's position, whatever else their name holds.
unheld_words <- paste(
  "cost|book|gain|loss|change|chg|p l|pnl|price|return|yield|benchmark|index|active|prev|previous",
  "par|face|date|outstanding|risk|per share|per unit|unit value|purchase|dividends?|commissions?",
  "fees?|ytd|% day|day %",
  sep = "|"
)

side_words <- list(
  long = "l|long|b|buy|bought|kauf|achat|1", short = "s|short|sell|sold|sell short|verkauf|vente"
)

# The table of the first sheet whose header names a kind of position, or else has numbers.
positions_table <- function(grids, given, source) {
  grids <- lapply(grids, upright_grid)
  headers <- lapply(grids, positions_header, given = given)
  best <- which.max(vapply(headers, `[[`, 0, "score"))
  grid <- grids[[best]]
  header <- headers[[best]]$row
  if (is.na(header)) {
    abort_file(source, "has no names beside numbers", "It needs a row for each asset.", "empty")
  }
  names <- if (header > 0) grid[header, ]
  repeated <- header > 0 & colSums(t(grid) != names %||% "") == 0
  rows <- which(seq_len(nrow(grid)) > header & rowSums(grid != "") > 0 & !repeated)
  separator <- attr(grid, "separator")
  check_cells_named(grid[rows, , drop = FALSE], names, rows, separator, source)
  name <- paste(c(source$name, names(grids)[best]), collapse = ", sheet ")
  columns <- lapply(seq_len(ncol(grid)), function(place) grid[rows, place])
  new_table(columns, names, rows, source = name, separator = separator)
}

# One row of names over one row of numbers is turned on its side.
upright_grid <- function(grid) {
  rows <- grid[rowSums(grid != "") > 0, , drop = FALSE]
  across <- nrow(rows) == 2 && ncol(rows) > 1 && all(
    cell_kinds(rows[2, -1]) == "number", cell_kinds(rows[1, -1]) == "text",
    !has_word(plain_words(rows[1, -1]), any_of_words(unlist(position_words()))),
    any(ncol(rows) > 2, cell_kinds(rows[2, 1]) == "number")
  )
  if (across) structure(t(rows), separator = attr(grid, "separator")) else grid
}

# The header's `row`, which is 0 if there is none and NA if there is no table, and its `score`.
positions_header <- function(grid, given) {
  numbers <- rowSums(matrix(cell_kinds(grid), nrow(grid)) == "number")
  data <- which(numbers > 0 & rowSums(grid != "") > 1)
  if (length(data) == 0) {
    return(list(row = NA, score = -1))
  }
  words <- plain_words(grid)
  names_role <- function(roles) {
    named <- has_word(words, any_of_words(unlist(position_words()[roles]))) & nchar(words) < 40
    rowSums(matrix(named | grid %in% Filter(is.character, given[roles]), nrow(grid))) > 0
  }
  wide <- rowSums(grid[, -1, drop = FALSE] != "") > 0
  open <- numbers == 0 & wide & seq_along(wide) < max(data)
  score <- open * (2 * names_role(position_kinds) + names_role("asset"))
  # Below the first positions, only a row that names both can be the header.
  score[seq_along(score) > data[[1]] & score < 3] <- 0
  top <- which(score == max(score) & open)
  row <- c(rev(top[top < data[[1]]]), if (max(score) > 0) top, 0)[[1]]
  list(row = row, score = max(score))
}

# An unquoted 1,000 in a file with commas would be read as 1.
check_cells_named <- function(body, names, rows, separator, source) {
  if (!isTRUE(separator %in% c(",", " "))) {
    return(invisible())
  }
  numbered <- matrix(grepl("^[0-9]", body), nrow(body))
  last <- apply(numbered, 1, function(row) max(which(row), 0))
  named <- if (is.null(names)) min(last[last > 1], Inf) else max(which(names != ""))
  split <- which(last > named | is.null(names) & grepl("^0[0-9]{2}\\b", body[, ncol(body)]))
  if (length(split) > 0) {
    abort_file(
      source, sprintf("has more cells in row %d than it has columns", rows[[split[[1]]]]),
      "Numbers or names that hold the separator must be in quotes. Or save it with semicolons."
    )
  }
}

# The places of the `asset`, `value`, `side` and `group`; the `kind` of the value; and the columns
# that are `alike` in giving the position, in another kind or in one that they do not name.
find_position_columns <- function(table, given, call) {
  roles <- lapply(rlang::set_names(names(given)), given_places, table = table, options = given,
    call = call
  )
  free <- function(kinds) setdiff(which(table$kinds %in% kinds), unlist(roles))
  roles$side <- roles$side %||% Find(function(place) holds_sides(table, place), free("text"))
  roles$group <- roles$group %||% named_places(table, "group", free("text"))[1]
  numbers <- free("number")
  numbers <- numbers[!has_word(table$words[numbers], unheld_words)]
  named <- lapply(rlang::set_names(position_kinds), named_places, table = table, places = numbers)
  roles$asset <- roles$asset %||% find_position_asset(
    table, setdiff(free(c("text", "number")), unlist(named)), call
  )
  kind <- intersect(position_kinds, names(given))
  value <- if (length(kind) == 1) {
    list(kind = kind, value = roles[[kind]])
  } else {
    find_position_value(table, Filter(length, named), setdiff(numbers, roles$asset), call)
  }
  sizes <- is_word(table$words[numbers], "(?:net )?(?:position|holding)s?")
  alike <- c(unlist(named), numbers[sizes])
  c(roles[c("asset", "side", "group")], value, list(alike = setdiff(alike, value$value)))
}

# The places with the best of a role's names, as the whole name or else as a part.
named_places <- function(table, role, places) {
  for (pattern in position_words()[[role]]) {
    for (matches in c(is_word, has_word)) {
      found <- places[matches(table$words[places], pattern)]
      if (length(found) > 0) {
        return(found)
      }
    }
  }
  NULL
}

holds_sides <- function(table, place) {
  words <- setdiff(plain_words(table$columns[[place]]), "")
  known <- is_word(words, any_of_words(unlist(side_words)))
  is_word(table$words[[place]], position_words()$side) ||
    any(is_word(words, "long|short|buy|sell")) && mean(known) >= 0.5 ||
    all(known, nchar(words) == 1, is.null(named_places(table, "asset", place)), place > 1)
}

find_position_asset <- function(table, places, call) {
  places <- places[!has_word(table$words[places], "account|portfolio|type|class|currency")]
  # A column of numbers names the assets only if it holds codes.
  places <- Filter(function(place) {
    cells <- table$columns[[place]]
    table$kinds[[place]] == "text" || !any(grepl("^[0-9]+[.,][0-9]+$|%", cells))
  }, places)
  texts <- places[table$kinds[places] == "text"]
  counts <- vapply(table$columns[texts], function(cells) length(unique(cells)), 0)
  place <- c(named_places(table, "asset", places), texts[which.max(counts)], places)[1]
  if (is.na(place)) abort_position_columns(table, "the assets", "asset", call)
  place
}

find_position_value <- function(table, named, numbers, call) {
  places <- if (length(named) > 0) named[[1]] else numbers
  if (length(places) != 1) abort_position_columns(table, "the positions", position_kinds, call)
  cells <- table$columns[[places]]
  words <- table$words[[places]]
  signs <- c(
    weight = any(grepl("%", c(cells, words), fixed = TRUE)),
    amount = any(grepl(currency_pattern, c(cells, table$labels[[places]]), perl = TRUE))
  )
  kind <- if (any(signs)) names(which(signs)) else utils::head(names(named), 1)
  values <- rough_numbers(cells)
  whole <- is_word(plain_words(do.call(paste, table$columns[-places])), total_words)
  # Fractions that add up to 1 are weights, and put any other name in doubt.
  fractions <- abs(sum(values[!whole], na.rm = TRUE) - 1) < 1e-3 && any(values != round(values))
  if (isTRUE(fractions) && !any(signs)) kind <- union(kind, "weight")
  if (length(kind) != 1) {
    abort_data(
      c(
        "Cannot tell whether column {.field {table$labels[[places]]}} holds weights, amounts of
         money or quantities.",
        i = "Set {.code weight = {places}}, {.code amount = {places}} or
             {.code quantity = {places}}."
      ),
      c("ambiguous", "columns"), call
    )
  }
  list(kind = kind, value = places)
}

abort_position_columns <- function(table, what, args, call) {
  abort_data(
    c(
      "Cannot tell which column holds {what}.",
      i = "The column{?s} {?is/are} {.val {table$labels}}.",
      i = "Give its name or number as {paste0('`', args, '`', collapse = ' or ')}."
    ),
    c("ambiguous", "columns"), call
  )
}
