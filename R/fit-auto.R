#' Fit HAR or GARCH, by what the data holds
#'
#' Superseded by [fit_multiscale()], which does better out of sample, above all beyond a month.
#' `fit_auto()` keeps its rule, for the programs that rely on it.
#'
#' With realized variance it is `fit_har(data)`, which adds the overnight variance and leverage
#' when there are returns too. Otherwise it is
#' `fit_garch(data, asymmetric = TRUE, innovations = "empirical")`. A message says which.
#'
#' Beside returns, realized variance is used if it is known on at least 80% of the days and on one
#' of the last five. Each asset of a panel gets its own choice. `vignette("backtesting")` gives
#' its record.
#'
#' @inheritParams fit_historical
#' @param drift The expected daily log return used in forecasts, or `"sample"` for the sample's.
#' @return A model, or a panel of them if `data` has several assets.
#' @examples
#' fit <- fit_auto(example_data())
#' horizon_risk(fit, horizon = c(1, 10, 21), alpha = 0.01)
#' @export
fit_auto <- function(data, ..., drift = 0) {
  call <- current_env()
  if (!identical(drift, "sample")) drift <- check_number(drift)
  data <- fit_data(data, ..., bare = "returns", need = "any", call = call)
  fit_each_asset(data, function(one) {
    choice <- choose_model(one)
    model <- withCallingHandlers(
      if (choice == "garch") {
        fit_garch(one, asymmetric = TRUE, innovations = "empirical", drift = drift)
      } else {
        fit_har(one, drift = drift)
      },
      horizonrisk_error = function(error) {
        error$call <- quote(fit_auto())
        stop(error)
      }
    )
    announce_choice(choice)
    model
  })
}

choose_model <- function(data) {
  has_rv <- !is.na(data[["rv"]] %||% NA)
  if (all(is.na(data[["ret"]]))) {
    "har_alone"
  } else if (mean(has_rv) >= 0.8 && any(utils::tail(has_rv, 5))) {
    "har"
  } else {
    "garch"
  }
}

# Plain text, because formatting a template would take longer than the fit.
announce_choice <- function(choice) {
  text <- switch(choice,
    har = "Chose HAR with overnight variance and leverage, as the data has realized variance.",
    har_alone = paste(
      "Chose HAR, as the data has realized variance.",
      "Without returns it misses overnight moves and leverage, and so understates risk."
    ),
    garch = paste(
      "Chose asymmetric GARCH with empirical innovations,",
      "as realized variance is absent, patchy or out of date."
    )
  )
  rlang::inform(text, class = condition_class("message", c(paste0("auto_", choice), "auto")))
}
