# The jobs on the path engine and for portfolios. jobs.R has the helpers.

# The bundled S&P 500, a day shorter at each repeat. Its heavy left tail makes it a hard case.
multiscale_at <- function(i) {
  suppressMessages(fit_multiscale(utils::head(example_data(), -i - 1)))
}

# Log returns of assets that share a market factor.
factor_returns <- function(assets, i, days = 2500) {
  drawn <- simulate(garch_at(0), nsim = assets + 1, seed = i + 1, horizon = days)$ret
  drawn <- matrix(drawn, days)
  returns <- 0.8 * drawn[, -1] + 0.6 * drawn[, 1]
  colnames(returns) <- sprintf("A%03d", seq_len(assets))
  returns
}

book_data <- function(assets, i) {
  prices <- 100 * exp(apply(factor_returns(assets, i), 2, cumsum))
  days <- seq(as.Date("2010-01-04"), by = 1, length.out = 2 * nrow(prices))
  days <- days[!format(days, "%u") %in% 6:7][seq_len(nrow(prices))]
  list(
    data = suppressMessages(market_data(data.frame(date = days, prices), price = colnames(prices))),
    weights = stats::setNames(rep(1 / assets, assets), colnames(prices))
  )
}

fit_book <- function(input) suppressMessages(fit_portfolio(input$data, input$weights))

# rmgarch is so slow that its data stays the same, and one fit serves its simulation.
dcc_fit <- function(returns) {
  each <- rugarch::multispec(replicate(ncol(returns), ugarch_spec()))
  rmgarch::dccfit(rmgarch::dccspec(each), 100 * returns, fit.control = list(eval.se = FALSE))
}

dccfit_side <- side(
  "rmgarch::dccfit", function(i) factor_returns(12, 0), dcc_fit,
  package = "rmgarch"
)

dccsim_side <- local({
  fit <- NULL
  prepare <- function(i) {
    if (is.null(fit)) fit <<- dcc_fit(factor_returns(12, 0))
    fit
  }
  side("rmgarch::dccsim", prepare, package = "rmgarch", function(fit) {
    rmgarch::dccsim(fit, n.sim = 21, m.sim = 1e4, startMethod = "sample", rseed = 1:1e4)
    NULL
  })
})

# The same number of plain paths, so that only the cost of a path is compared.
plain_side <- function(name, model_at, days, paths) {
  side(name, model_at, function(model) {
    horizon_risk(model, days, 0.01, method = "simulate", paths = paths)
  })
}

path_jobs <- function() {
  models <- list(
    GARCH = garch_at, HAR = function(i) realized_at("HAR", -0.35, i), Multiscale = multiscale_at
  )
  along <- expand.grid(
    model = names(models), measure = c("within", "drawdown"),
    stringsAsFactors = FALSE
  )
  returns <- function(i) percent_returns(5000, i)
  book_at <- function(assets) function(i) fit_book(book_data(assets, i))
  contributions <- function(book) risk_contributions(book, 21)
  c(
    list(job("Multiscale", risk_side(multiscale_at, finer = 1.5e-3), msgarch_side(), 5e-3)),
    Map(function(model, measure) {
      ours <- risk_side(models[[model]], measure = measure, finer = NULL)
      job(paste0(model, ", ", measure), ours, msgarch_side(), 5e-3)
    }, along$model, along$measure, USE.NAMES = FALSE),
    list(
      job(
        "GARCH with level = 0.9, seven horizons",
        side(
          "horizon_risk", function(i) fit_garch(percent_returns(2500, i), units = "percent"),
          function(fit) horizon_risk(fit, level = 0.9)
        ),
        msgarch_side(), 1e-3
      ),
      job(
        "fit_multiscale(), 5,000 days",
        side("fit_multiscale", returns, function(x) fit_multiscale(x, units = "percent")),
        side("fit_garch", returns, function(x) fit_garch(x, units = "percent"))
      ),
      job(
        "fit_portfolio(), 12 assets", side("fit_portfolio", function(i) book_data(12, i), fit_book),
        dccfit_side
      ),
      job(
        "21-day contributions, 12 assets", side("risk_contributions", book_at(12), contributions),
        dccsim_side, 5e-3
      ),
      job(
        "Fit and contributions, 500 assets",
        side("both", function(i) book_data(500, i), function(x) contributions(fit_book(x))),
        dccsim_side, 5e-3
      ),
      job(
        "Multiscale to 2,520 days, 50,000 paths", plain_side("paths", multiscale_at, 2520, 5e4),
        plain_side("252 days", multiscale_at, 252, 5e4)
      ),
      job(
        "120 assets, 20,000 paths of 63 days", plain_side("paths", book_at(120), 63, 2e4),
        plain_side("12 assets", book_at(12), 63, 2e4)
      )
    )
  )
}
