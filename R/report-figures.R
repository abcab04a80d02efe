# The report's figures as one table, and as a file for a spreadsheet.

# A row for each figure. `share` is a decimal share of the value, and `amount` the same in money.
report_figures <- function(facts, brief) {
  figure <- function(figure, share, horizon = brief$horizons, ...) {
    if (!is.null(share)) {
      vctrs::data_frame(figure = figure, horizon = horizon, share = unname(share), ...)
    }
  }
  pair <- function(suffix, risk, ...) {
    vctrs::vec_rbind(
      figure(paste0("var", suffix), risk[["var"]], ...),
      figure(paste0("es", suffix), risk[["es"]], ...)
    )
  }
  each <- function(names, rows, ...) {
    figures <- lapply(names, function(name) figure(name, rows[[name]], brief$horizon, ...))
    vctrs::vec_rbind(!!!figures)
  }
  parts <- c("position", "var_alone", "var_contribution", "es_contribution")
  by_asset <- facts$contributions
  by_group <- facts$group_contributions
  groups <- facts$book$groups
  worst <- facts$worst
  own <- vctrs::vec_rbind(
    pair("", facts$risk), figure("var_sqrt", facts$risk$var_sqrt),
    each(bound_columns, facts$interval),
    pair("_within", facts$along$within), pair("_drawdown", facts$along$drawdown),
    pair("_crash", facts$crash),
    pair("_stressed", facts$stress$risk, start = as.character(facts$stress$day))
  )
  own$asset <- facts$asset
  others <- facts$assets[facts$assets[["asset"]] != facts$asset, ]
  rows <- vctrs::vec_rbind(
    own, each(c("var", "es"), others, asset = others$asset, as_of = as.character(others$as_of)),
    each(parts, by_asset, asset = by_asset$asset, group = unname(groups[by_asset$asset])),
    each(parts, by_group, group = by_group$asset),
    figure(
      "worst_period", worst$loss, brief$horizon,
      start = as.character(worst$start), end = as.character(worst$end)
    ),
    .ptype = figure_columns()
  )
  rows$alpha[!rows$figure %in% c("position", "worst_period")] <- brief$alpha
  rows$horizon[rows$figure == "position"] <- NA
  rows$as_of[is.na(rows$as_of)] <- as.character(facts$risk$as_of[[1]])
  rows$amount <- rows$share * brief$value
  # One asset's drawdown is a share of a peak that is not known today.
  if (!is_portfolio(facts$model)) rows$amount[endsWith(rows$figure, "_drawdown")] <- NA
  rows
}

figure_columns <- function() {
  text <- character()
  number <- numeric()
  vctrs::data_frame(
    figure = text, asset = text, group = text, horizon = number, alpha = number, share = number,
    amount = number, as_of = text, start = text, end = text
  )
}

figures_csv <- function(rows) {
  names <- c("asset", "group")
  rows[names] <- lapply(rows[names], function(name) {
    escaped <- gsub("\"", "\"\"", keep_as_text(name), fixed = TRUE)
    ifelse(is.na(name), NA, paste0("\"", escaped, "\""))
  })
  rows[] <- lapply(rows, function(column) {
    text <- if (is.numeric(column)) sprintf("%.12g", column) else column
    replace(text, is.na(column), "")
  })
  text <- enc2utf8(paste0(
    c(paste(names(rows), collapse = ","), do.call(paste, c(rows, sep = ","))), "\r\n",
    collapse = ""
  ))
  # Without the byte order mark, Excel reads UTF-8 in the local code page.
  if (any(charToRaw(text) > 127)) paste0("\ufeff", text) else text
}

# A spreadsheet takes =A1 for a formula, 0700 for a number and MAR26 for a date, even within quotes.
# An apostrophe in front keeps them text. The months are those of Western Europe's languages.
keep_as_text <- function(names) {
  names <- gsub("[[:cntrl:]]", " ", enc2utf8(names))
  months <- c(
    "jan|ene|gen", "f[e\u00e9][bv]", "m[a\u00e4]r|mr[tz]", "a[pbv]r", "ma[yig]|mei", "ju[ni]|giu",
    "jul|lug", "aug|ago|ao", "se[pt]", "o[cktu]t", "nov", "d[ei\u00e9][cz]"
  )
  date <- paste0("^(", paste(months, collapse = "|"), ")\\p{L}*[ ./-]*[0-9]")
  changes <- !grepl("^\\p{L}", names, perl = TRUE) |
    grepl(paste0(date, "|^(true|false)$"), trimws(names), ignore.case = TRUE, perl = TRUE)
  paste0(ifelse(changes, "'", ""), names)
}
