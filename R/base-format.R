# Numbers and labels as text, for messages, tables and plots.

percent_labels <- function(x) {
  ifelse(is.na(x), NA, paste0(trimws(formatC(100 * x, digits = 6, format = "fg")), "%"))
}

money_labels <- function(x) {
  ifelse(is.na(x), NA, trimws(formatC(x, digits = 12, format = "fg", big.mark = ",")))
}

horizon_labels <- function(horizon) {
  paste(format_exact(horizon), ifelse(horizon == 1, "day", "days"))
}

# A factor that keeps the order in which the values come.
in_given_order <- function(x) factor(x, levels = unique(x))

format_count <- function(x) format(x, big.mark = ",", scientific = FALSE, trim = TRUE)

count_of <- function(count, noun) {
  paste0(format_count(count), " ", noun, ifelse(count == 1, "", "s"))
}

name_some <- function(names, most = 5) {
  rest <- length(names) - most
  paste0(toString(utils::head(names, most)), if (rest > 0) paste(" and", rest, "more"))
}

# "a, b" from a list of parallel vectors, passing over any NA.
join_labels <- function(parts) {
  Reduce(
    function(a, b) ifelse(is.na(a), b, ifelse(is.na(b), a, paste(a, b, sep = ", "))),
    lapply(parts, as.character)
  )
}

# Enough decimals for three digits of a typical value, and the same for every row.
decimals_for <- function(x, fewest) {
  sizes <- abs(x[is.finite(x) & x != 0])
  if (length(sizes) == 0) fewest else min(12, max(fewest, 2 - floor(log10(stats::median(sizes)))))
}

format_fixed <- function(x, decimals = 3, suffix = "") {
  text <- formatC(as.double(x), format = "f", digits = decimals, big.mark = ",")
  huge <- which(abs(x) >= 1e15)
  text[huge] <- formatC(x[huge], format = "g", digits = 3)
  paste0(trimws(text), ifelse(is.finite(x), suffix, ""))
}

format_percent <- function(x) format_fixed(100 * x, decimals_for(100 * x, 2), "%")
format_percent_squared <- function(x) format_fixed(1e4 * x, decimals_for(1e4 * x, 3))
format_money <- function(x) format_fixed(x, decimals_for(x / 10, 0))
format_probability <- function(x) percent_labels(signif(x, 4))
format_exact <- function(x) trimws(formatC(as.double(x), digits = 7, format = "fg"))
format_error <- function(x) ifelse(x %in% 0, "0", trimws(formatC(x, digits = 0, format = "e")))

format_digits <- function(x, digits = 4) {
  if (is.integer(x)) {
    return(format_exact(x))
  }
  vapply(x, function(one) format(one, digits = digits, scientific = 2), "")
}
