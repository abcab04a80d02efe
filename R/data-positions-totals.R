# Rows of a file of positions that add up other rows.

# Which rows sum others. "Total Return Fund" and a row with no name do so only if the number fits.
is_total <- function(names, values, written, rows) {
  words <- plain_words(names)
  sure <- is_word(words, sprintf("(?:%1$s )*%2$s(?: %1$s)*", total_qualifiers, total_words))
  # SUM and NET are tickers too.
  sure <- sure & names != "SUM"
  closing <- grepl(sprintf(" %s$", total_words), words, perl = TRUE) | names == ""
  maybe <- closing | grepl(sprintf("^%s( |$)", total_words), words, perl = TRUE) |
    is_word(words, "(?:net|gross|portfolio)(?: exposure| value| assets?| asset value)?|nav") &
      names != "NET"
  total <- sure
  for (row in which((sure | maybe) & !is.na(values))) {
    parts <- which(!total & !is.na(values))
    above <- parts[parts < row]
    since <- above[above > max(which(total[seq_len(row - 1)]), 0)]
    sets <- list(above, since, setdiff(parts, row))
    fits <- vapply(sets, function(set) adds_up(values[set], written[[row]]), NA)
    total[[row]] <- sure[[row]] || any(fits & (lengths(sets) > 1 | closing[[row]]))
    if (sure[[row]] && !any(fits)) {
      warn_risk(
        c(
          "{.val {names[[row]]}} in row {rows[[row]]} is {money_labels(written[[row]])}, but the
           positions add up to {money_labels(sum(values[sets[[3]]]))}.",
          i = "It is left out as a total. Check that no position is missing."
        ),
        class = "total"
      )
    }
  }
  total
}

# Whether `total` is the net, gross, long or short sum of `values`, but for their rounding.
adds_up <- function(values, total) {
  sums <- c(sum(values), sum(abs(values)), sum(pmax(values, 0)), sum(pmin(values, 0)))
  rounded <- function(digits) all(abs(values - round(values, digits)) < 1e-9)
  rounding <- 10^-(Find(rounded, 0:6) %||% 6) * length(values) / 2
  length(values) > 0 && any(abs(abs(sums) - abs(total)) <= min(rounding, 0.015 * sums[[2]]))
}

total_words <- paste0(
  "(?:(?:sub ?)?total[se]?|sum|summe|gesamt(?:summe|wert)?|zwischensumme|totaal|somme|suma|",
  "[\u5408\u603b\u7e3d\u5c0f][\u8ba1\u8a08]|\ud569\uacc4)"
)

total_qualifiers <- paste0(
  "(?:grand|net|gross|long|short|portfolio|account|general|market|value|weights?|assets|holdings|",
  "positions|exposure|of|all)"
)
