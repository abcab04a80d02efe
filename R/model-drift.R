# The daily drift of the volatility models.

# In decimals. `unit` is the size of the user's own: 0.01 for percent.
check_daily_drift <- function(drift, unit = 1, call = caller_env()) {
  drift <- check_number(drift, min = -1 / unit, max = 1 / unit, call = call) * unit
  if (abs(drift) >= 0.01) {
    warn_risk(
      c(
        "{.arg drift} is read as {percent_labels(drift)} a day, which is
         {percent_labels(signif(252 * drift, 3))} a year.",
        i = "It is a daily log return. Divide an annual one by 252, and check its units."
      ),
      class = "units"
    )
  }
  drift
}

# A fit's is a decimal whatever the units of its data, or "sample".
check_fit_drift <- function(drift, call = caller_env()) {
  if (is.character(drift)) {
    return(check_choice(drift, "sample", call = call))
  }
  check_daily_drift(drift, call = call)
}
