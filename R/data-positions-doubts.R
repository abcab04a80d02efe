# Signs, in the parts of a file of positions that were not used, that it means something else.
# `held` are the rows that were read as positions.

# For a file in which every position was read as long.
warn_unread_shorts <- function(table, roles, held) {
  says_short <- function(text) {
    words <- plain_words(text)
    startsWith(words, "short") & has_word(words, "shorts?") &
      !has_word(words, "term|duration|dated|maturity|bonds?|name|description|code|interest|etf")
  }
  marks <- lapply(setdiff(seq_along(table$columns), roles$side), function(place) {
    cells <- table$columns[[place]]
    # An asset's own name says nothing of its side, but a heading among the assets does.
    if (place == roles$asset) cells <- cells[-held]
    used <- !is_word(plain_words(cells), "|0(?: 0+)?|no?|false")
    label <- table$labels[[place]]
    c(cells[says_short(cells)], label[any(used) && says_short(sub("(?i).* (short)", "\\1", label))])
  })
  marks <- unique(unlist(marks))
  if (length(marks) > 0) {
    warn_risk(
      c(
        "Every position was read as long, though the file has {.val {marks[[1]]}}.",
        i = "Write shorts with a minus sign, or mark them in a column of long and short."
      ),
      class = "side"
    )
  }
}

warn_multipliers <- function(table, held) {
  for (place in which(has_word(table$words, "mult|multiplier|contract size|point value"))) {
    if (any(rough_numbers(table$columns[[place]][held]) != 1, na.rm = TRUE)) {
      warn_risk(
        c(
          "The quantities are not multiplied by {.field {table$labels[[place]]}}.",
          i = "Give each position's worth in money instead."
        ),
        class = "units"
      )
    }
  }
}

# Lots add up. The holdings of two days do not, and nor do the weights of two accounts.
warn_several_books <- function(assets, table, held, kind) {
  keys <- any_of_words(
    "date|datum|as of(?: date)?|(?:position|valuation|report|business|holdings?) date",
    paste0("(?:book|portfolio|fund", if (kind == "weight") "|account", ")(?: name| id)?")
  )
  for (place in which(is_word(table$words, keys))) {
    cells <- table$columns[[place]][held]
    if (any(vapply(split(cells, assets), varies, NA))) {
      warn_risk(
        c(
          "Added up positions that differ in {.field {table$labels[[place]]}}:
           {name_some(unique(cells))}.",
          i = "Unless they are all held together, keep only the rows of one."
        ),
        class = "lots"
      )
    }
  }
}
