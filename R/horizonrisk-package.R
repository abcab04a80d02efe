#' @description
#' How much can a position lose over the next `h` days, and how far off is the one-day figure times
#' the square root of `h`? Every job runs from data to a model to a question, whose answer is a
#' tibble that [autoplot()] draws. Start with `vignette("horizonrisk")`.
#'
#' @section Functions:
#' * **Data**: [read_market_data()], [market_data()], [read_positions()], [realized_variance()],
#'   [portfolio_data()], [describe_data()] and [example_data()].
#' * **Fits**: [fit_multiscale()] is the one to start with, and [fit_portfolio()] is its form for a
#'   book. [fit_har()], [fit_fi()] and [fit_ar()] take realized
#'   variance, and [fit_garch()], [fit_jump()] and [fit_historical()] take prices or returns. All
#'   have the [usual methods][model_methods].
#' * **Models from parameters**: [har_model()], [fi_model()], [ar_model()], [garch_model()] and
#'   [jump_model()].
#' * **Scenarios**: [with_state()], [with_crashes()] and [with_positions()].
#' * **Risk**: [horizon_risk()], [return_quantile()], [return_density()] and
#'   [simulate()][simulate.horizonrisk_model].
#' * **Books**: [risk_contributions()], [liquidation_risk()] and [worst_periods()].
#' * **Variance**: [variance_moments()], [variance_density()], [impulse_response()],
#'   [persistence()], [long_memory()], [aggregate_garch()] and [horizon_volatility()].
#' * **Scaling**: [scaling_law()], [panel_scaling_law()], [scale_risk()], [tail_index()] and
#'   [critical_drift()].
#' * **Checks and output**: [backtest_risk()], [coverage_test()], [risk_report()], [paper_table()]
#'   and [paper_figure()].
#'
#' @section Conventions:
#' * Results hold decimals (0.02 is 2%) and print in percent.
#' * `horizon` is in trading days and `alpha` is the tail probability. VaR and ES are positive
#'   losses.
#' * A model is a plain list, which [saveRDS()] can store.
#' * Only `simulate()` and `method = "simulate"` draw on R's random numbers.
#' * Conditions have the class `horizonrisk_error`, `horizonrisk_warning` or `horizonrisk_message`,
#'   and most have a narrower one too, such as `horizonrisk_warning_tolerance`.
#'
#' @useDynLib horizonrisk, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom RcppParallel RcppParallelLibs
#' @importFrom rlang %||% .data caller_arg caller_env current_env
#' @importFrom stats coef fitted logLik nobs residuals simulate vcov
"_PACKAGE"

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment
