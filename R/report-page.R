# The page, its headline and its account of the data, from report_facts() and the user's `brief`.

report_page <- function(facts, brief) {
  sections <- if (is.null(facts$book)) {
    list(
      assets_section, along_section, horizon_section, rule_section, volatility_section,
      crash_section, backtest_section
    )
  } else {
    list(
      contributions_section, diversification_section, along_section, worst_section, stress_section,
      horizon_section, rule_section, volatility_section, backtest_section, positions_section
    )
  }
  sections <- c(doubts_section, headline_section, sections, data_section)
  about <- describe_report(facts, brief)
  fill_template(report_file("template.html"), list(
    title = brief$title, about = lapply(about, function(part) tag("li", part)),
    style = as_html(report_file("style.css")),
    sections = lapply(sections, function(section) section(facts, brief)),
    assumptions = describe_assumptions(facts, brief),
    version = format(utils::packageVersion("horizonrisk"))
  ))
}

describe_report <- function(facts, brief) {
  book <- facts$book
  as_of <- facts$risk$as_of[[1]]
  worth <- if (is.null(book)) "Position" else capital_words(book)
  c(
    facts$asset, if (!is.null(book)) count_of(length(book$shares), "position"),
    paste(worth, "of", exact_money(1, brief)), if (!is.na(as_of)) paste("As of", long_date(as_of))
  )
}

describe_assumptions <- function(facts, brief) {
  model <- if (facts$label == "Chosen") {
    details <- model_details(facts$model)
    c(paste0("The headline is from this model: ", model_title(facts$model), "."), sprintf(
      "%s: %s.", names(details), details
    ))
  } else {
    "The figures are for a holding that is bought and kept, with no trend assumed in prices."
  }
  paste(collapse = " ", c(
    model, if (!is.null(facts$book)) "All prices are taken to be in one currency.",
    sprintf("Days are trading days, %d to the year.", brief$year)
  ))
}

report_section <- function(heading, ...) tag("section", tag("h2", heading), ...)

missing_part <- function(heading, reason = "It could not be computed. The last section says why.") {
  report_section(heading, paragraph(reason, class = "note"))
}

headline_section <- function(facts, brief) {
  at <- match(brief$horizon, brief$horizons)
  risk <- facts$risk[at, ]
  span <- horizon_words(brief$horizon, brief)
  card <- function(name, share) {
    tag(
      "div", paragraph(name, class = "name"), paragraph(report_percent(share), class = "figure"),
      paragraph(report_money(share, brief)),
      class = "card"
    )
  }
  report_section(
    paste("What could be lost over", span),
    tag(
      "div", card("Value-at-Risk (VaR)", risk$var), card("Expected Shortfall (ES)", risk$es),
      if (brief$horizon > 1) card("VaR by the square-root rule", risk$var_sqrt),
      class = "cards"
    ),
    paragraph(
      sprintf(
        "There is a %s chance of losing more than %s over %s of trading: that is the %s VaR.",
        odds_words(brief$alpha), report_money(risk$var, brief), span,
        percent_labels(1 - brief$alpha)
      ),
      sprintf("Such losses would average %s, which is the ES.", report_money(risk$es, brief)),
      sprintf("These figures are from the %s model.", facts$label),
      if (!is.null(facts$book)) {
        sprintf("Percentages are of the %s.", tolower(capital_words(facts$book)))
      },
      "The square-root rule is a common shortcut from the one-day VaR, shown for comparison."
    ),
    if (!is.null(facts$interval)) paragraph(interval_words(facts$interval, brief)),
    html_table(
      "Loss at each horizon",
      list(
        Horizon = horizon_words(brief$horizons, brief), VaR = loss_cells(facts$risk$var, brief),
        ES = loss_cells(facts$risk$es, brief),
        "VaR by the rule" = loss_cells(facts$risk$var_sqrt, brief)
      ),
      highlight = at
    )
  )
}

interval_words <- function(interval, brief) {
  paste(
    "Another sample of history would have given other estimates.",
    sprintf(
      "Allowing for that, the %s interval is %s to %s for the VaR, and %s to %s for the ES.",
      percent_labels(report_level), report_money(interval$var_lower, brief),
      report_money(interval$var_upper, brief), report_money(interval$es_lower, brief),
      report_money(interval$es_upper, brief)
    ),
    "It takes the model itself to be right."
  )
}

doubts_section <- function(facts, brief) {
  doubts <- report_doubts(facts, brief)
  if (length(doubts) > 0) {
    tag("section", tag("h2", "Read this first"), bullet_list(doubts), class = "caution")
  }
}

# More would push the headline off the first page.
most_doubts_listed <- 5

# What a reader must know before trusting the headline.
report_doubts <- function(facts, brief) {
  scores <- facts$backtest$scores
  own <- scores[scores$model == facts$label & scores$rule == "model", ]
  failed <- if (!is.null(own)) own$horizon[verdict_words(own) == "Too many"]
  days <- nrow(facts$data)
  as_of <- facts$risk$as_of[[1]]
  notes <- facts$notes[facts$notes$doubt, ]
  warnings <- notes$text[order(notes$label == data_label)]
  unlisted <- length(warnings) - most_doubts_listed
  c(
    if (all(is.na(facts$data[["ret"]]))) {
      "The data has no prices or returns. These figures miss overnight moves, and are too low."
    },
    if (days < 3 * brief$year) {
      holder <- if (is.null(facts$book)) "The data has" else "The assets share"
      sprintf("%s only %d days, so these figures are rough.", holder, days)
    },
    if (ends_early(as_of, facts$book)) {
      sprintf("The figures start from %s, when an asset's prices end.", long_date(as_of))
    },
    if (length(failed) > 0) {
      sprintf(
        "In the past, losses over %s passed this model's VaR too often. See the backtest below.",
        paste(horizon_words(failed, brief), collapse = " and ")
      )
    },
    utils::head(warnings, most_doubts_listed),
    if (unlisted > 0) sprintf("The last section has %s.", count_of(unlisted, "more warning"))
  )
}

assets_section <- function(facts, brief) {
  assets <- facts$assets
  if (NROW(assets) == 0) {
    return(NULL)
  }
  columns <- list(
    Asset = assets$asset, VaR = report_percent(assets$var), ES = report_percent(assets$es),
    "VaR against rule" = signed_change(assets$ratio),
    Volatility = if (!anyNA(assets$volatility)) report_percent(assets$volatility),
    "As of" = if (varies(assets$as_of)) long_date(assets$as_of)
  )
  report_section(
    "All the assets",
    paragraph(
      "Each asset is taken alone, so these figures do not add up to a portfolio's.",
      sprintf("The rest of this page is about %s.", facts$asset)
    ),
    html_table(
      paste("Loss over", horizon_words(brief$horizon, brief), "and today's annual volatility"),
      Filter(length, columns),
      highlight = match(facts$asset, assets$asset)
    )
  )
}

data_section <- function(facts, brief) {
  record <- facts$record
  data <- facts$book$data %||% facts$data
  dates <- if (has_dates(data)) long_date(range(data$time))
  days <- if (is.null(data[["time"]])) nrow(facts$data) else vctrs::vec_unique_count(data$time)
  roles <- c(
    asset = "Asset", time = "Date", price = "Price", returns = "Return", rv = "Realized variance"
  )
  used <- intersect(names(roles), names(record$columns))
  units <- record$units[used]
  columns <- vapply(used, function(role) {
    labels <- record$labels[[role]]
    held <- labels[names(labels) %in% names(facts$book$weights)]
    if (length(held) > 0) name_some(held) else record$columns[[role]]
  }, "")
  warnings <- logged_lines(facts$notes)
  report_section(
    "The data and its warnings",
    paragraph(
      paste0(
        "The report uses ", count_of(days, "day"),
        if (has_dates(data)) paste(", from", dates[[1]], "to", dates[[2]]),
        "."
      ),
      sprintf("They were read from %s.", record$source),
      sprintf("The positions were read from %s.", brief$positions_file)
    ),
    if (length(used) > 0) {
      html_table("How the columns were read", list(
        "Read as" = roles[used], Column = columns,
        Units = ifelse(is.na(units), "", units)
      ))
    },
    if (length(warnings) > 0) bullet_list(warnings) else paragraph("There were no warnings.")
  )
}
