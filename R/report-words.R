# Figures as the report writes them.

report_percent <- function(x) format_fixed(100 * x, decimals_for(1000 * x, 1), "%")

# Three significant digits, as more would claim a precision that no model has.
report_money <- function(share, brief, digits = 3) {
  amount <- money_labels(signif(abs(share) * brief$value, digits))
  sign <- ifelse(share < 0, "-", "")
  # A narrow column breaks the line after a code such as EUR, and must not leave the sign behind.
  if (grepl("[A-Za-z]$", brief$currency, useBytes = TRUE)) {
    paste0(brief$currency, " ", sign, amount)
  } else {
    paste0(sign, brief$currency, amount)
  }
}

# What is held is known to the unit, or to the cent if it is small.
exact_money <- function(share, brief) {
  amount <- round(share * brief$value, if (brief$value < 1e4) 2 else 0)
  report_money(amount / brief$value, brief, digits = 12)
}

share_words <- function(share) {
  # Adding zero takes the sign off a rounded -0.
  ifelse(is.finite(share), sprintf("%.1f%%", round(100 * share, 1) + 0), "n/a")
}

capital_words <- function(book) {
  if (!book$money) "Capital" else if (sum(book$shares) > 0.5) "Net value" else "Gross amount"
}

# Table cells with the percentage above the amount.
loss_cells <- function(share, brief) {
  cell <- function(percent, money) list(percent, " ", tag("span", money, class = "money"))
  Map(cell, report_percent(share), report_money(share, brief), USE.NAMES = FALSE)
}

# A factor as a signed percentage: 1.2 is "+20%".
signed_change <- function(factor) {
  change <- round(100 * (factor - 1))
  ifelse(is.finite(change), ifelse(change == 0, "0%", sprintf("%+.0f%%", change)), "n/a")
}

horizon_words <- function(days, brief) {
  familiar <- round(brief$year / c("1 month" = 12, "3 months" = 4, "6 months" = 2, "1 year" = 1))
  words <- names(familiar)[match(days, familiar)]
  ifelse(is.na(words), horizon_labels(days), words)
}

# In English, whatever the locale. Rows without dates go by their numbers.
long_date <- function(date) {
  if (!inherits(date, "Date")) {
    return(paste("row", date))
  }
  parts <- as.POSIXlt(date)
  ifelse(is.na(date), "the start", paste(parts$mday, month.name[parts$mon + 1], parts$year + 1900))
}

odds_words <- function(alpha) paste("1 in", money_labels(signif(1 / alpha, 3)))

# Completes "The square-root rule ...".
rule_words <- function(ratio) {
  if (!isTRUE(ratio > 0)) {
    return("cannot be compared with the model")
  }
  if (abs(ratio - 1) < 0.05) {
    return("is within 5% of the model")
  }
  sprintf(
    "%s the risk: the model's VaR is %.0f%% %s", if (ratio > 1) "understates" else "overstates",
    100 * abs(ratio - 1), if (ratio > 1) "higher" else "lower"
  )
}

# One sentence on each factor of ratio_causes(), for one horizon.
cause_words <- function(causes) {
  pick <- function(factor, up, down, level) {
    if (!is.finite(factor) || abs(factor - 1) < 0.015) level else if (factor > 1) up else down
  }
  list(
    Volatility = pick(
      causes$volatility,
      "The model expects volatility to rise from today's level. The rule holds it fixed.",
      "The model expects volatility to fall from today's level. The rule holds it fixed.",
      "The model expects volatility to average about today's level, as the rule assumes."
    ),
    Shape = pick(
      causes$shape,
      "Bad days come in runs, which makes a long slide likelier than one day's figure suggests.",
      "Extreme days and stressed spells are diluted by ordinary ones, so the tail thins with time.",
      "Extreme losses are about as likely, for their volatility, as they are over one day."
    ),
    Compounding = paste(
      "Each fall acts on what the last one left, so a holding cannot lose more than it is worth.",
      "The rule has no such limit."
    )
  )
}

level_words <- function(rank) {
  c("very calm", "calm", "ordinary", "unsettled", "stressed")[
    findInterval(rank, c(0, 0.1, 0.3, 0.7, 0.9))
  ]
}

# From a row of a backtest's summary.
verdict_words <- function(scores) {
  verdict <- ifelse(scores$rate > scores$alpha, "Too many", "Too few")
  verdict[is.na(scores$p_kupiec) | scores$p_kupiec >= 0.05] <- "In line"
  verdict[verdict == "In line" & scores$too_short %in% TRUE] <- "Too early to tell"
  verdict
}

model_words <- c(
  Portfolio = "follows each asset's volatility, and replays past days at today's correlations.",
  Multiscale = "blends the moves of recent days, weeks and months, and replays past shocks.",
  HAR = "forecasts volatility from its measured level over the last day, week and month.",
  Fractional = "forecasts volatility from its whole history, so that shocks fade very slowly.",
  AR = "forecasts volatility from the last day alone, so that shocks fade fast.",
  GARCH = "forecasts volatility from daily returns, and lets falls raise it more than gains.",
  Historical = "scales up the worst past days by the square-root rule, whatever today is like.",
  Jump = "adds sudden moves to a steady volatility, whatever today is like."
)
