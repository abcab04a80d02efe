# Danielsson and Zigrand (2005). Its VaR is the 1% log loss, and a year has 250 days.

jump_paper <- function() {
  table <- function(title, compute, rows, columns) {
    list(
      title = title, compute = compute, rows = rows, columns = columns,
      digits = c(var = 1, var_sqrt = 1, ratio = 2), units = "1% VaR as a log loss on $1,000"
    )
  }
  figure <- function(title, draw) {
    list(title = title, compute = function() draw() + ggplot2::labs(title = title))
  }
  list(
    tables = list(
      table(
        "VaR with total ruin, by years between crashes", jump_table_by_rate,
        c("horizon", "statistic"), "crash_years"
      ),
      table(
        "VaR with a crash every 25 years, by horizon", jump_table_by_horizon,
        "statistic", "horizon"
      )
    ),
    figures = list(
      figure("The square-root rule falls behind as ruin grows likelier", jump_figure_ruin),
      figure("At ten days, the size of a large crash does not matter", jump_figure_size),
      figure("Partial crashes act like ruin, until the horizon is long", jump_figure_partial),
      figure("The drift that makes up for crashes grows with the horizon", jump_figure_critical),
      figure("Drift offsets the risk of ruin only at short horizons", jump_figure_drift),
      figure("At ten days, drift and the risk of ruin nearly cancel", jump_figure_ten_days)
    )
  )
}

# The paper's figures for the S&P 500, a year.
jump_paper_sigma <- 0.1584
jump_paper_drift <- 0.0548

jump_paper_model <- function(crash_years, recovery = 0, drift = 0) {
  jump_model(jump_paper_sigma, 1 / crash_years, recovery, drift = drift)
}

# A row for each horizon and each combination of the parameters.
jump_paper_risk <- function(horizon, crash_years, recovery = 0, drift = 0) {
  cases <- expand.grid(crash_years = crash_years, recovery = recovery, drift = drift)
  models <- unname(do.call(Map, c(jump_paper_model, cases)))
  risk <- horizon_risk(models, horizon, alpha = 0.01, loss = "log", value = 1000)
  vctrs::vec_cbind(
    vctrs::vec_rep_each(cases, length(horizon)),
    plain_tibble(risk)[c("horizon", "var", "var_sqrt", "ratio")]
  )
}

jump_table_cells <- function(risk) {
  statistics <- c("var", "var_sqrt", "ratio")
  cells <- vctrs::vec_rep_each(risk[c("horizon", "crash_years")], length(statistics))
  cells$statistic <- rep(statistics, nrow(risk))
  cells$value <- as.vector(t(risk[statistics]))
  cells[order(cells$horizon), ]
}

jump_table_by_rate <- function() jump_table_cells(jump_paper_risk(c(10, 20), seq(10, 50, by = 10)))

jump_table_by_horizon <- function(recovery = 0.25, call = caller_env()) {
  recovery <- check_number(recovery, min = 0, max = 1, call = call)
  structure(
    jump_table_cells(jump_paper_risk(seq(10, 60, by = 10), crash_years = 25, recovery)),
    note = paste(
      "Computed with crashes that leave", percent_labels(recovery), "of the value.",
      "The paper's caption has them take 25%, but its numbers need a far larger loss."
    )
  )
}
