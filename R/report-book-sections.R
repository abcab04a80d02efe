# The sections that only a portfolio has.

# The positions table lists them all.
most_contributors_shown <- 12

contributions_section <- function(facts, brief) {
  heading <- "Who contributes the risk"
  rows <- facts$contributions
  if (is.null(rows)) {
    return(missing_part(heading))
  }
  # A book with no risk has no shares of it.
  hedges <- rev(rows$asset[rows$es_contribution < 0 & !is.na(rows$share)])
  gist <- c(
    sprintf(
      "A position's contribution is its average loss in the worst %s of outcomes over %s.",
      percent_labels(brief$alpha), horizon_words(brief$horizon, brief)
    ),
    sprintf("Together they make up the %s model's ES.", facts$split_label),
    if (isTRUE(rows$share[[1]] > 0)) {
      sprintf("The largest is %s, with %s of it.", rows$asset[[1]], share_words(rows$share[[1]]))
    },
    if (length(hedges) > 0) {
      sprintf("Hedges gain in those outcomes, and count against the total: %s.", name_some(hedges))
    }
  )
  shown <- largest_contributions(rows, most_contributors_shown)
  named <- shown[shown$asset %in% names(facts$book$weights), ]
  groups <- facts$group_contributions
  report_section(
    heading, paragraph(gist),
    html_plot(
      plot_report_contributions(named), paste(c("Bar chart of the ES.", gist), collapse = " "),
      height = 0.9 + 0.22 * nrow(named)
    ),
    contributions_table("Contributions by position", "Asset", shown, brief),
    if (!is.null(groups)) contributions_table("Contributions by group", "Group", groups, brief)
  )
}

# The `most` rows that count most either way, and one for the rest.
largest_contributions <- function(rows, most) {
  rows <- rows[c("asset", "position", "var_contribution", "es_contribution", "share")]
  if (nrow(rows) <= most + 1) {
    return(rows)
  }
  kept <- rank(-abs(rows$es_contribution), ties.method = "first") <= most
  rest <- vctrs::data_frame(asset = count_of(sum(!kept), "other"), !!!colSums(rows[!kept, -1]))
  vctrs::vec_rbind(rows[kept, ], rest)
}

contributions_table <- function(caption, key, rows, brief) {
  with_total <- function(x) c(x, sum(x))
  columns <- list(
    c(rows$asset, "Total"),
    Position = report_money(with_total(rows$position), brief),
    "Of VaR" = report_money(with_total(rows$var_contribution), brief),
    "Of ES" = report_money(with_total(rows$es_contribution), brief),
    "Share of ES" = share_words(with_total(rows$share))
  )
  names(columns)[[1]] <- key
  html_table(caption, columns, highlight = nrow(rows) + 1)
}

diversification_section <- function(facts, brief) {
  heading <- "What diversification saves"
  rows <- facts$contributions
  if (is.null(rows)) {
    return(missing_part(heading))
  }
  alone <- sum(rows$var_alone)
  together <- facts$split_total$var
  saved <- 1 - together / alone
  report_section(heading, paragraph(
    sprintf(
      "Taken one at a time, the positions' VaRs over %s add up to %s. Held together they have %s.",
      horizon_words(brief$horizon, brief), report_money(alone, brief), report_money(together, brief)
    ),
    # Less than this is within the numerical error of the two figures.
    if (isTRUE(saved > 0.02)) {
      sprintf(
        "Diversification and hedges save %s, or %s. That rests on correlations, which can change.",
        report_money(alone - together, brief), share_words(saved)
      )
    } else {
      "So diversification saves next to nothing."
    }
  ))
}

worst_section <- function(facts, brief) {
  heading <- "The worst periods in history"
  worst <- facts$worst
  if (is.null(worst)) {
    return(missing_part(heading))
  }
  var <- facts$risk$var[match(brief$horizon, brief$horizons)]
  report_section(
    heading,
    paragraph(
      sprintf(
        "These are the worst losses over %s that today's positions would have met since %s.",
        horizon_words(brief$horizon, brief), long_date(facts$book$time[[1]])
      ),
      unshared_words(facts$book),
      "They use no model. The VaR starts from today's market, so a crisis can far exceed it."
    ),
    html_table("Losses from close to close, in periods that do not overlap", Filter(length, list(
      From = long_date(worst$start), To = long_date(worst$end),
      Loss = loss_cells(worst$loss, brief),
      "Times today's VaR" = if (var > 0) format_fixed(worst$loss / var, 1)
    )))
  )
}

unshared_words <- function(book) {
  if (!is.null(book$unshared)) {
    sprintf(
      "Another %s could not be used, for want of prices for %s.",
      count_of(book$unshared$days, "day"), name_some(book$unshared$assets)
    )
  }
}

stress_section <- function(facts, brief) {
  heading <- "If the most stressed day came back"
  stress <- facts$stress
  if (is.null(stress)) {
    return(missing_part(heading, "It could not be computed from the days that the assets share."))
  }
  at <- match(brief$horizon, brief$horizons)
  report_section(
    heading,
    paragraph(
      sprintf("These positions would have been most volatile after %s.", long_date(stress$day)),
      unshared_words(facts$book),
      sprintf(
        "Starting from that day's %s, the VaR over %s would be %s, against %s today.",
        if (is_portfolio(facts$model)) "volatilities and correlations" else "volatility",
        horizon_words(brief$horizon, brief), report_money(stress$risk$var[[at]], brief),
        report_money(facts$risk$var[[at]], brief)
      )
    ),
    html_table(
      "Today's positions, from today and from that day",
      list(
        Horizon = horizon_words(brief$horizons, brief),
        VaR = loss_cells(facts$risk$var, brief),
        "Stressed VaR" = loss_cells(stress$risk$var, brief),
        ES = loss_cells(facts$risk$es, brief),
        "Stressed ES" = loss_cells(stress$risk$es, brief)
      ),
      highlight = at
    )
  )
}

positions_section <- function(facts, brief) {
  weights <- facts$book$shares
  assets <- names(weights)
  # Closed positions have no row of contributions.
  risk_of <- function(column, words) {
    rows <- facts$contributions
    if (!is.null(rows)) words(c(rows[[column]], 0)[match(assets, rows$asset, nrow(rows) + 1)])
  }
  groups <- facts$book$groups
  totals <- exact_money(c(sum(pmax(weights, 0)), -sum(pmin(weights, 0)), sum(weights)), brief)
  report_section(
    "The positions",
    paragraph(
      sprintf("Longs come to %s and shorts to %s, or %s net.", totals[1], totals[2], totals[3]),
      if (!facts$book$money && abs(sum(weights) - 1) > 1e-3) {
        "What differs from the capital is held or borrowed in cash, at no interest."
      }
    ),
    html_table(
      paste("Each position's risk over", horizon_words(brief$horizon, brief)),
      Filter(length, list(
        Asset = assets, Group = if (varies(groups)) replace(groups, is.na(groups), ""),
        Position = exact_money(unname(weights), brief),
        "VaR alone" = risk_of("var_alone", function(share) report_money(share, brief)),
        "Share of ES" = risk_of("share", share_words)
      ))
    )
  )
}
