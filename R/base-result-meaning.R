# What a result's figures mean. Each part is an attribute while all the rows share it. Where stacked
# rows differ, the attribute is NA and a column such as `.side` holds each row's own.

unknown_meaning <- list(
  loss = NA_character_, value = NA_real_, money = NA, holding = NA_character_,
  side = NA_character_, measure = NA_character_, level = NA_real_,
  benchmark = NA_character_, pooled = NA
)

meaning_columns <- function(keys = names(unknown_meaning)) paste0(".", keys, recycle0 = TRUE)

# The parts that apply to `x`, one value each. What release 0.1.0 left unsaid has its default.
shared_meaning <- function(x) {
  given <- attributes(x)[intersect(names(unknown_meaning), names(attributes(x)))]
  if (length(given$benchmark) == 2) {
    scaled <- given$benchmark[["rule"]] == "sqrt"
    given$benchmark <- paste0(given$benchmark[["model"]], if (scaled) " under the square-root rule")
  }
  defaults <- if (inherits(x, c("horizonrisk_backtest", "horizonrisk_backtest_summary"))) {
    list(side = "long")
  } else if (!is.null(given$value) || inherits(x, "horizonrisk_scaling_law") && length(given) > 0) {
    list(money = FALSE, holding = "position", side = "long", measure = "end")
  }
  c(given, defaults[setdiff(names(defaults), names(given))])
}

# Every part, for each row.
row_meaning <- function(x) {
  shared <- shared_meaning(x)
  parts <- Map(function(key, unknown) {
    .subset2(x, meaning_columns(key)) %||% rep(shared[[key]] %||% unknown, nrow(x))
  }, names(unknown_meaning), unknown_meaning)
  vctrs::new_data_frame(parts, n = nrow(x))
}

# Every part, as NA where the rows differ.
common_meaning <- function(x) {
  if (nrow(x) == 0) {
    return(utils::modifyList(unknown_meaning, shared_meaning(x)))
  }
  lapply(row_meaning(x), function(part) if (varies(part)) part[NA_integer_] else part[[1]])
}

# Unlike rows must not be pooled once the column that told them apart has been taken out.
check_meaning_kept <- function(x, keys, call, arg = caller_arg(x)) {
  mixed <- names(Filter(anyNA, shared_meaning(x)))
  lost <- setdiff(meaning_columns(intersect(keys, mixed)), names(x))
  if (length(lost) > 0) {
    abort_risk(
      c(
        "{.arg {arg}} stacks unlike results, and has lost the {cli::qty(lost)}column{?s}
         {.field {lost}}.",
        i = "Keep {cli::qty(lost)}{?it/them}, or use each result on its own."
      ),
      class = "argument", call = call
    )
  }
}

varies <- function(x) length(unique(x)) > 1

is_money <- function(meaning) meaning$money %in% TRUE | meaning$value != 1

measure_names <- c(
  end = "loss at the horizon", within = "worst loss within the horizon",
  drawdown = "largest drawdown within the horizon"
)

# Such as "Short position, loss at the horizon", or NULL where neither is known.
describe_exposure <- function(meaning) {
  holder <- if (identical(meaning$holding, "portfolio")) {
    c(long = "portfolio as held", short = "portfolio with each position reversed (short)")
  } else {
    c(long = "long position", short = "short position")
  }
  as_sentence(c(holder[meaning$side], measure_names[meaning$measure]))
}

as_sentence <- function(parts) {
  text <- paste(parts[!is.na(parts)], collapse = ", ")
  if (nzchar(text)) paste0(toupper(substr(text, 1, 1)), substring(text, 2))
}

# The date that all the rows start from, as "as of 2020-03-20", or NULL.
describe_as_of <- function(x) {
  as_of <- unique(.subset2(x, "as_of"))
  if (inherits(as_of, "Date") && length(as_of) == 1 && !is.na(as_of)) paste("as of", format(as_of))
}

# Short text for each row, in a column for each part in which the rows differ.
meaning_labels <- function(x) {
  meaning <- row_meaning(x)
  amount <- ifelse(meaning$value == 1, "money", paste("on", money_labels(meaning$value)))
  labels <- list(
    holding = meaning$holding, side = meaning$side, measure = meaning$measure, loss = meaning$loss,
    unit = ifelse(is_money(meaning), amount, "share")
  )
  Filter(varies, labels)
}

# The same as one phrase for each row, or NULL if the rows are alike.
meaning_phrases <- function(x) {
  labels <- meaning_labels(x)
  if (!is.null(labels$loss)) labels$loss <- paste(labels$loss, "loss")
  join_labels(labels)
}
