# The report's sections, from report_facts() and the user's `brief`.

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
      sprintf("The data has only %s, so these figures are rough.", count_of(nrow(facts$data), "day"))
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
    "VaR against rule" = signed_change(assets$ratio), Volatility = report_percent(assets$volatility),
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

horizon_section <- function(facts, brief) {
  rows <- facts$curves[facts$curves$horizon %in% brief$horizons, ]
  labels <- unique(rows$model)
  longest <- max(brief$horizons)
  spread <- report_percent(range(rows$var[rows$horizon == longest]))
  gist <- if (length(labels) > 1) {
    sprintf(
      "Over %s the models put VaR between %s and %s.", horizon_words(longest), spread[1], spread[2]
    )
  } else {
    sprintf("Only one model suits the data. Over %s its VaR is %s.", horizon_words(longest), spread[1])
  }
  by_horizon <- split(report_percent(rows$var), in_given_order(horizon_words(rows$horizon)))
  report_section(
    "How risk grows with time",
    paragraph(gist, if (length(labels) > 1) "That spread shows how much the choice of model matters."),
    html_plot(plot_report_curves(facts), paste("Line chart of VaR against the horizon.", gist), 4),
    html_table("VaR under each model", c(list(Model = labels), by_horizon), highlight = 1),
    bullet_list(lapply(labels, function(label) list(tag("strong", label), " ", model_words[[label]])))
  )
}

rule_section <- function(facts, brief) {
  heading <- "How far off is the square-root rule?"
  causes <- facts$causes
  if (is.null(causes)) {
    return(missing_part(heading))
  }
  last <- nrow(causes)
  told <- unique(c(max(2, match(brief$horizon, brief$horizons)), last))
  spans <- horizon_words(brief$horizons)
  reasons <- Map(function(name, factor, words) {
    list(tag("strong", sprintf("%s (%s).", name, signed_change(factor))), " ", words)
  }, c("Volatility", "Shape", "Compounding"), causes[last, ], cause_words(causes[last, ]))
  effects <- lapply(c(causes, list(facts$risk$ratio)), function(factor) signed_change(factor[-1]))
  names(effects) <- c(names(reasons), "In all")
  report_section(
    heading,
    paragraph(
      "The rule multiplies the one-day VaR by the square root of the number of days.",
      sprintf("Over %s it %s.", spans[told], vapply(facts$risk$ratio[told], rule_words, "")),
      sprintf("Three things make the difference over %s:", spans[[last]])
    ),
    bullet_list(unname(reasons)),
    html_table(
      "The model's VaR against the rule's. The three effects multiply.",
      c(list(Horizon = spans[-1]), effects)
    )
  )
}

volatility_section <- function(facts, brief) {
  heading <- "Today's volatility"
  volatility <- facts$volatility
  if (is.null(volatility)) {
    return(missing_part(heading, "No model of changing volatility could be fitted to this data."))
  }
  gist <- sprintf(
    paste(
      "The market is %s. Volatility is forecast at %s a year, higher than on %.0f%% of past days.",
      "Its typical level was %s, and its highest %s."
    ),
    level_words(volatility$rank), report_percent(volatility$today), floor(100 * volatility$rank),
    report_percent(volatility$median), report_percent(max(volatility$history$volatility))
  )
  plot <- plot_report_volatility(volatility)
  report_section(heading, paragraph(gist), html_plot(plot, paste("Line chart of volatility.", gist), 2.8))
}

crash_section <- function(facts, brief) {
  heading <- "If the market can crash"
  if (is.null(facts$crash)) {
    return(missing_part(heading))
  }
  fall <- 1 - brief$recovery
  chance <- -expm1(-brief$intensity * brief$horizons / days_per_report_year)
  report_section(
    heading,
    paragraph(
      sprintf(
        "Suppose that, on top of the usual moves, the price can fall %s in a day, at a cost of %s.",
        percent_labels(signif(fall, 3)), report_money(fall, brief)
      ),
      sprintf(
        "Suppose that this happens on average %s.",
        if (brief$intensity < 1) {
          paste("once in", money_labels(signif(1 / brief$intensity, 3)), "years")
        } else {
          paste(count_of(signif(brief$intensity, 3), "time"), "a year")
        }
      ),
      "This is a scenario, not an estimate. VaR says little about events rarer than",
      paste0(odds_words(brief$alpha), ", so a rare crash shows first in the ES.")
    ),
    html_table(
      "How the losses change when crashes are added",
      list(
        Horizon = horizon_words(brief$horizons),
        "Chance of a crash" = percent_labels(signif(chance, 2)),
        VaR = report_percent(facts$risk$var), "VaR with crashes" = report_percent(facts$crash$var),
        ES = report_percent(facts$risk$es), "ES with crashes" = report_percent(facts$crash$es)
      ),
      highlight = match(brief$horizon, brief$horizons)
    )
  )
}

backtest_section <- function(facts, brief) {
  heading <- "Backtest: how the forecasts did in the past"
  backtest <- facts$backtest
  if (is.null(backtest)) {
    reason <- "There is no backtest. It needs three years of prices or returns, and a model that fits."
    return(missing_part(heading, reason))
  }
  scores <- backtest$scores
  scores <- scores[scores$rule == "model" | (scores$horizon > 1 & scores$model != "Historical"), ]
  own <- scores[scores$model == scores$model[[1]] & scores$rule == "model", ]
  gist <- sprintf(
    "Over %s, losses passed the %s model's VaR after %s of %s forecasts, or %s.",
    horizon_words(own$horizon), own$model, money_labels(own$breaches), money_labels(own$forecasts),
    percent_labels(signif(own$rate, 2))
  )
  method <- paste0(scores$model, ifelse(scores$rule == "sqrt", " with the rule", ""))
  report_section(
    heading,
    paragraph(
      "Each past day's VaR was forecast from earlier data alone.",
      sprintf("The model was refitted each quarter to the last %s.", count_of(backtest$window, "day")),
      sprintf("A sound model is breached %s of the time.", percent_labels(brief$alpha)), gist
    ),
    html_plot(
      plot_report_backtest(backtest$forecasts, own$model[[1]]),
      paste(c("Chart of past losses against VaR, with the breaches marked.", gist), collapse = " ")
    ),
    html_table("Breaches of VaR", list(
      Method = method, Horizon = horizon_words(scores$horizon),
      Breaches = sprintf("%s (%.1f%%)", money_labels(scores$breaches), 100 * scores$rate),
      Verdict = verdict_words(scores)
    )),
    paragraph(
      "\"In line\" means that chance could explain the count (Kupiec's test at the 5% level).",
      "The test allows for the overlap of losses that span several days.",
      class = "note"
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
        if (is_dated_data(data)) paste(", from", long_date(min(data$time)), "to", last_day(data)), "."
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
