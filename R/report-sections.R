# The sections that explain and test the headline.

along_section <- function(facts, brief) {
  heading <- "The loss along the way"
  along <- facts$along
  if (is.null(along)) {
    return(missing_part(heading, "The model of the headline gives no paths to follow."))
  }
  at <- match(brief$horizon, brief$horizons)
  report_section(
    heading,
    paragraph(
      "A margin call or a stop-loss comes on the worst day, not the last.",
      sprintf(
        "There is a %s chance of being down by more than %s at some close within %s.",
        odds_words(brief$alpha), report_money(along$within$var[[at]], brief),
        horizon_words(brief$horizon, brief)
      ),
      "A drawdown is the largest fall from an earlier peak,",
      if (is_portfolio(facts$model)) "as a share of today's total." else "as a share of that peak."
    ),
    html_table(
      "VaR at the end, and on the way there",
      list(
        Horizon = horizon_words(brief$horizons, brief),
        "At the end" = loss_cells(facts$risk$var, brief),
        "At the worst close" = loss_cells(along$within$var, brief),
        Drawdown = if (is_portfolio(facts$model)) {
          loss_cells(along$drawdown$var, brief)
        } else {
          report_percent(along$drawdown$var)
        }
      ),
      highlight = at
    )
  )
}

horizon_section <- function(facts, brief) {
  rows <- facts$curves[facts$curves$horizon %in% brief$horizons, ]
  labels <- unique(rows$model)
  longest <- max(brief$horizons)
  spread <- report_percent(range(rows$var[rows$horizon == longest]))
  span <- horizon_words(longest, brief)
  gist <- if (length(labels) > 1) {
    paste(
      sprintf("Over %s the models put VaR between %s and %s.", span, spread[[1]], spread[[2]]),
      "That spread shows how much the choice of model matters."
    )
  } else {
    sprintf("Only one model suits the data. Over %s its VaR is %s.", span, spread[[1]])
  }
  words <- c(model_words, Chosen = paste0("is this report's own: ", model_title(facts$model), "."))
  glossary <- lapply(labels, function(label) list(tag("strong", label), " ", words[[label]]))
  spans <- in_given_order(horizon_words(rows$horizon, brief))
  by_horizon <- split(report_percent(rows$var), spans)
  on_series <- !all(vapply(facts$models, is_portfolio, NA)) && !is.null(facts$book)
  report_section(
    "How risk grows with time",
    paragraph(
      gist,
      if (on_series) "Models of one series see the returns that today's weights would have given."
    ),
    html_plot(plot_report_curves(facts), paste("Line chart of VaR against the horizon.", gist), 4),
    html_table("VaR under each model", c(list(Model = labels), by_horizon), highlight = 1),
    bullet_list(glossary)
  )
}

rule_section <- function(facts, brief) {
  heading <- "How far off is the square-root rule?"
  causes <- facts$causes
  last <- length(brief$horizons)
  told <- unique(c(max(2, match(brief$horizon, brief$horizons)), last))
  spans <- horizon_words(brief$horizons, brief)
  gist <- c(
    "The rule multiplies the one-day VaR by the square root of the number of days.",
    sprintf("Over %s it %s.", spans[told], vapply(facts$risk$ratio[told], rule_words, ""))
  )
  if (is.null(causes)) {
    return(report_section(heading, paragraph(gist)))
  }
  reasons <- Map(function(name, factor, words) {
    list(tag("strong", sprintf("%s (%s).", name, signed_change(factor))), " ", words)
  }, c("Volatility", "Shape", "Compounding"), causes[last, ], cause_words(causes[last, ]))
  effects <- lapply(c(causes, list(facts$risk$ratio)), function(factor) signed_change(factor[-1]))
  names(effects) <- c(names(reasons), "In all")
  report_section(
    heading,
    paragraph(
      gist,
      sprintf("Three effects, which can offset each other, set the gap over %s:", spans[[last]])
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
    return(missing_part(heading, "The data or its model does not show today's volatility."))
  }
  gist <- sprintf(
    paste(
      "The %s is %s. Volatility is forecast at %s a year, higher than on %.0f%% of past days.",
      "Its typical level was %s, and its highest %s."
    ),
    if (is.null(facts$book)) "market" else "market for these positions",
    level_words(volatility$rank), report_percent(volatility$today), floor(100 * volatility$rank),
    report_percent(volatility$median), report_percent(max(volatility$history$volatility))
  )
  plot <- plot_report_volatility(volatility)
  alt <- paste("Line chart of volatility through time.", gist)
  report_section(heading, paragraph(gist), html_plot(plot, alt, height = 2.8))
}

crash_section <- function(facts, brief) {
  heading <- "If the market can crash"
  if (is.null(facts$crash)) {
    return(missing_part(heading))
  }
  fall <- 1 - brief$recovery
  chance <- -expm1(-brief$intensity * brief$horizons / brief$year)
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
        Horizon = horizon_words(brief$horizons, brief),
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
    reason <- c(
      "There is no backtest. It needs three years of returns",
      if (!is.null(facts$book)) " that all the assets share", ", and a model that fits them."
    )
    reason <- paste(reason, collapse = "")
    return(missing_part(heading, reason))
  }
  scores <- backtest$scores
  scores <- scores[scores$rule == "model" | (scores$horizon > 1 & scores$model != "Historical"), ]
  own <- scores[scores$model == scores$model[[1]] & scores$rule == "model", ]
  gist <- sprintf(
    "Over %s, losses passed the %s model's VaR after %s of %s forecasts, or %s.",
    horizon_words(own$horizon, brief), own$model, money_labels(own$breaches),
    money_labels(own$forecasts), percent_labels(signif(own$rate, 2))
  )
  plan <- backtest$plan
  method <- paste0(scores$model, ifelse(scores$rule == "sqrt", " with the rule", ""))
  report_section(
    heading,
    paragraph(
      sprintf(
        "VaR was forecast %s since %s, from earlier data alone%s.",
        if (plan$step == 1) "each day" else paste("every", count_of(plan$step, "day")),
        long_date(min(backtest$forecasts$origin)),
        if (is.null(facts$book)) "" else ", for a portfolio with today's weights"
      ),
      sprintf(
        "The model was refitted every %s to all the days before.", count_of(plan$refit_every, "day")
      ),
      sprintf("A sound model is breached %s of the time.", percent_labels(brief$alpha)), gist
    ),
    html_plot(
      plot_report_backtest(backtest$forecasts, own$model[[1]], brief),
      paste(c("Chart of past losses against VaR, with the breaches marked.", gist), collapse = " ")
    ),
    html_table("Breaches of VaR", list(
      Method = method, Horizon = horizon_words(scores$horizon, brief),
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
