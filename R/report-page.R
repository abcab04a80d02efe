# The page, its headline and its account of the data, from report_facts() and the user's `brief`.

report_page <- function(facts, brief) {
  sections <- list(
    headline_section, assets_section, horizon_section, rule_section, volatility_section,
    crash_section, backtest_section, data_section
  )
  day <- last_day(facts$data)
  about <- c(
    facts$asset, paste("Position of", report_money(1, brief, digits = 12)),
    if (!is.na(day)) paste("As of", day)
  )
  fill_template(report_file("template.html"), list(
    title = brief$title, about = lapply(about, function(part) tag("li", part)),
    style = as_html(report_file("style.css")),
    sections = lapply(sections, function(section) section(facts, brief)),
    version = format(utils::packageVersion("horizonrisk"))
  ))
}

report_section <- function(heading, ...) tag("section", tag("h2", heading), ...)

missing_part <- function(heading, reason = "It could not be computed. The last section says why.") {
  report_section(heading, paragraph(reason, class = "note"))
}

headline_section <- function(facts, brief) {
  at <- match(brief$horizon, brief$horizons)
  risk <- facts$risk[at, ]
  span <- horizon_words(brief$horizon)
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
      "The square-root rule is a common shortcut from the one-day VaR, shown for comparison."
    ),
    lapply(report_cautions(facts), paragraph, class = "caution"),
    html_table(
      "Loss at each horizon",
      list(
        Horizon = horizon_words(brief$horizons), VaR = loss_cells(facts$risk$var, brief),
        ES = loss_cells(facts$risk$es, brief),
        "VaR by the rule" = loss_cells(facts$risk$var_sqrt, brief)
      ),
      highlight = at
    )
  )
}

# What a reader must know before trusting the headline.
report_cautions <- function(facts) {
  scores <- facts$backtest$scores
  own <- scores[scores$model == facts$label & scores$rule == "model", ]
  failed <- if (!is.null(own)) own$horizon[verdict_words(own) == "Too many"]
  c(
    if (all(is.na(facts$data[["ret"]]))) {
      "The data has no prices or returns. These figures miss overnight moves, and are too low."
    },
    if (nrow(facts$data) < 3 * days_per_report_year) {
      sprintf("The data has only %d days, so these figures are rough.", nrow(facts$data))
    },
    if (length(failed) > 0) {
      sprintf(
        "In the past, losses over %s passed this model's VaR too often. See the backtest below.",
        paste(horizon_words(failed), collapse = " and ")
      )
    },
    if (length(c(facts$problems, facts$record$warnings)) > 0) {
      "There are warnings about the data or the models. They are in the last section."
    }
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
    Volatility = report_percent(assets$volatility),
    "As of" = if (length(unique(assets$last_day)) > 1) assets$last_day
  )
  report_section(
    "All the assets",
    paragraph(
      "Each asset is taken alone, so these figures do not add up to a portfolio's.",
      sprintf("The rest of this page is about %s.", facts$asset)
    ),
    html_table(
      paste("Loss over", horizon_words(brief$horizon), "and today's annual volatility"),
      Filter(length, columns),
      highlight = match(facts$asset, assets$asset)
    )
  )
}

data_section <- function(facts, brief) {
  record <- facts$record
  data <- facts$data
  roles <- c(
    asset = "Asset", time = "Date", price = "Price", returns = "Return", rv = "Realized variance"
  )
  used <- intersect(names(roles), names(record$columns))
  units <- record$units[used]
  warnings <- c(record$warnings, facts$problems)
  report_section(
    "The data and its warnings",
    paragraph(
      paste0(
        "The report uses ", count_of(nrow(data), "day"),
        if (has_dates(data)) paste(", from", long_date(min(data$time)), "to", last_day(data)),
        "."
      ),
      sprintf("They were read from %s.", record$source)
    ),
    if (length(used) > 0) {
      html_table("How the columns were read", list(
        "Read as" = roles[used], Column = record$columns[used],
        Units = ifelse(is.na(units), "", units)
      ))
    },
    if (length(warnings) > 0) bullet_list(warnings) else paragraph("There were no warnings.")
  )
}
