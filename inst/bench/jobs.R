# The jobs that peers.R times. Each makes its inputs from the number of the repeat, so that no cache
# can answer. jobs-paths.R has those on the path engine.

horizons <- 1:252
alphas <- c(0.01, 0.05)

# One-year 1% VaR as a log loss: the figure whose error is reported.
headline <- function(risk) risk$var[risk$horizon == 252 & risk$alpha == 0.01]

solved_headline <- function(model, tolerance) {
  horizon_risk(model, 252, 0.01, loss = "log", tolerance = tolerance)$var
}

garch_parameters <- function(i) list(omega = 0.02, alpha = 0.08, beta = 0.9 - 1e-4 * i)

garch_at <- function(i, variance = 1) {
  model <- do.call(garch_model, c(garch_parameters(i), units = "percent"))
  with_state(model, variance = variance / 1e4)
}

realized_at <- function(kind, leverage, i) {
  nudge <- 1e-4 * i
  switch(kind,
    AR = ar_model(-0.471, 0.848 - nudge, 0.555, leverage = leverage, units = "percent"),
    HAR = har_model(
      -0.471, c(0.437 - nudge, 0.339, 0.182), 0.523,
      leverage = leverage, units = "percent"
    ),
    FI = fi_model(-0.471, 0.593 - nudge, 0.52, leverage = leverage, units = "percent")
  )
}

percent_returns <- function(days, i) {
  100 * simulate(garch_at(0), nsim = 1, seed = i, horizon = days)$ret
}

# A side of a job: `prepare(i)` is not timed, `run(input)` is, and `error(output, input)` is the
# relative error against a reference.
side <- function(name, prepare, run, error = function(output, input) NA, package = NULL, ...) {
  list(name = name, prepare = prepare, run = run, error = error, package = package, ...)
}

# The last horizon seeds the variance mixture's points, so it moves: else every repeat would make
# the same sampling error. With no `finer` tolerance to compare with, no error is measured.
risk_side <- function(model_at, ..., finer = 1e-6) {
  side(
    "horizon_risk",
    prepare = function(i) list(model = model_at(i), horizon = seq_len(max(horizons) + i %% 5)),
    run = function(input) horizon_risk(input$model, input$horizon, alphas, loss = "log", ...),
    error = function(risk, input) {
      if (is.null(finer)) NA else headline(risk) / solved_headline(input$model, finer) - 1
    }
  )
}

msgarch_side <- function(paths = 10000) {
  side(
    "MSGARCH::Risk",
    package = "MSGARCH", paths = paths,
    prepare = function(i) {
      spec <- MSGARCH::CreateSpec(
        variance.spec = list(model = "sGARCH"), distribution.spec = list(distribution = "norm"),
        switch.spec = list(K = 1)
      )
      list(i = i, spec = spec, data = percent_returns(1000, i))
    },
    run = function(input) {
      MSGARCH::Risk(
        input$spec,
        par = unlist(garch_parameters(input$i), use.names = FALSE), data = input$data,
        alpha = alphas, nahead = 252, do.cumulative = TRUE, ctr = list(nsim = paths)
      )
    },
    error = function(risk, input) {
      model <- with_state(garch_at(input$i), data = input$data / 100)
      -risk$VaR[252, 1] / 100 / solved_headline(model, 1e-5) - 1
    }
  )
}

ugarch_spec <- function(...) {
  rugarch::ugarchspec(mean.model = list(armaOrder = c(0, 0), include.mean = TRUE), ...)
}

ugarchsim_side <- function(paths = 10000) {
  side(
    "rugarch::ugarchpath",
    package = "rugarch",
    prepare = function(i) {
      fixed <- stats::setNames(c(0, garch_parameters(i)), c("mu", "omega", "alpha1", "beta1"))
      list(i = i, spec = ugarch_spec(fixed.pars = fixed))
    },
    run = function(input) {
      path <- rugarch::ugarchpath(
        input$spec,
        n.sim = 252, m.sim = paths, presigma = 1, prereturns = 1, preresiduals = 1
      )
      apply(apply(rugarch::fitted(path), 2, cumsum), 1, stats::quantile, alphas)
    },
    error = function(quantiles, input) {
      model <- garch_at(input$i, variance = sum(unlist(garch_parameters(input$i))))
      -quantiles[1, 252] / 100 / solved_headline(model, 1e-5) - 1
    }
  )
}

# What stands in for a peer that is not installed: only the random numbers that it would need.
rnorm_side <- side("rnorm(2.52e6)", identity, function(i) stats::rnorm(2.52e6))

job <- function(name, ours, peer, tolerance = NA) {
  list(name = name, ours = ours, peer = peer, tolerance = tolerance)
}

realized_jobs <- function(label, leverage, tolerance) {
  lapply(c("AR", "HAR", "FI"), function(kind) {
    model_at <- function(i) realized_at(kind, leverage, i)
    ours <- risk_side(model_at, tolerance = tolerance, finer = max(tolerance / 4, -leverage / 1500))
    job(paste0(kind, label), ours, msgarch_side(), tolerance)
  })
}

ten_year_job <- function(name, model_at) {
  ten <- side("horizon_risk", model_at, function(model) horizon_risk(model, 1:2520, alphas))
  one <- side("252 days", model_at, function(model) horizon_risk(model, horizons, alphas))
  job(paste(name, "to 2,520 days"), ten, one, 1e-3)
}

fit_job <- function() {
  returns <- function(i) percent_returns(5000, i)
  peer <- function(x) rugarch::ugarchfit(ugarch_spec(), x)
  job(
    "fit_garch(), 5,000 days",
    side("fit_garch", returns, function(x) fit_garch(x, units = "percent")),
    side("rugarch::ugarchfit", returns, peer, package = "rugarch")
  )
}

jump_job <- function() {
  days <- seq(1, 2500, length.out = 1000)
  p <- seq(0.001, 0.1, length.out = 100)
  sigma_at <- function(i) 0.16 + 1e-4 * i
  by_uniroot <- function(sigma, days, p, tol) {
    jumps <- 0:12
    weights <- stats::dpois(jumps, 0.04 * days / 250)
    spread <- sigma * sqrt(days / 250)
    gap <- function(q) sum(weights * stats::pnorm(q, jumps * log(0.75), spread)) - p
    stats::uniroot(gap, c(-6, 1), tol = tol)$root
  }
  truth <- function(sigma) by_uniroot(sigma, days[1000], p[100], 1e-15)
  job(
    "100,000 jump quantiles",
    side(
      "return_quantile", sigma_at,
      function(sigma) return_quantile(jump_model(sigma, 0.04, 0.75), days, p)$ret,
      function(ret, sigma) ret[1e5] / truth(sigma) - 1
    ),
    side(
      "uniroot() loop", sigma_at,
      function(sigma) mapply(by_uniroot, sigma, days, rep(p, each = 1000), 1e-9),
      function(ret, sigma) ret[1e5] / truth(sigma) - 1
    )
  )
}

trades_job <- function() {
  trades <- function(i) {
    set.seed(i)
    first <- as.double(as.POSIXct("2020-01-01 09:30", tz = "UTC"))
    opening <- first + 86400 * rep(0:249, each = 4e4)
    data.table::data.table(
      DT = .POSIXct(sort(opening + stats::runif(1e7, 0, 23400)), tz = "UTC"),
      PRICE = 100 * exp(cumsum(stats::rnorm(1e7, sd = 5e-5)))
    )
  }
  ours <- function(x) {
    realized_variance(x, time = "DT", price = "PRICE", session = c("09:30", "16:00"))
  }
  peer <- function(x) {
    highfrequency::rRVar(x, alignBy = "minutes", alignPeriod = 5, makeReturns = TRUE)
  }
  job(
    "realized_variance(), 10 million trades",
    side("realized_variance", trades, ours),
    side("highfrequency::rRVar", trades, peer, package = "highfrequency")
  )
}

backtest_job <- function() {
  returns <- function(i) percent_returns(2000, i)
  ours <- function(x) backtest_risk(market_data(x, units = "percent"), list(garch = fit_garch))
  peer <- function(x) {
    rugarch::ugarchroll(
      ugarch_spec(), x,
      n.start = 1000, refit.every = 21, refit.window = "moving", window.size = 1000,
      VaR.alpha = 0.01
    )
  }
  job(
    "GARCH backtest, 1,000 forecasts",
    side("backtest_risk", returns, ours),
    side("rugarch::ugarchroll", returns, peer, package = "rugarch")
  )
}

threads_job <- function(name, tolerance) {
  on_threads <- function(count) {
    side(paste(count, "thread"), function(i) realized_at("HAR", -0.35, i), function(model) {
      RcppParallel::setThreadOptions(numThreads = count)
      on.exit(RcppParallel::setThreadOptions(numThreads = "auto"))
      horizon_risk(model, horizons, alphas, tolerance = tolerance)
    })
  }
  job(name, on_threads(2), on_threads(1), tolerance)
}

all_jobs <- function() {
  har_at <- function(leverage) function(i) realized_at("HAR", leverage, i)
  rnorm_job <- function(name, leverage) {
    job(name, risk_side(har_at(leverage), finer = NULL), rnorm_side, 1e-3)
  }
  jobs <- c(
    list(job("GARCH", risk_side(garch_at, tolerance = 1e-4), msgarch_side(), 1e-4)),
    realized_jobs("", 0, 1e-3),
    realized_jobs(", finer", 0, 1e-4),
    realized_jobs(" with leverage", -0.35, 1e-3),
    list(
      job(
        "GARCH, 10,000 simulated paths",
        risk_side(garch_at, method = "simulate", paths = 1e4), msgarch_side()
      ),
      rnorm_job("HAR beside rnorm()", 0),
      rnorm_job("HAR with leverage beside rnorm()", -0.35),
      ten_year_job("GARCH", garch_at),
      ten_year_job("HAR", har_at(0)),
      ten_year_job("HAR with leverage", har_at(-0.35)),
      ten_year_job("FI", function(i) realized_at("FI", 0, i)),
      ten_year_job("FI with leverage", function(i) realized_at("FI", -0.35, i)),
      fit_job(), jump_job(), trades_job(), backtest_job(),
      threads_job("Two threads, a long call", 1e-4), threads_job("Two threads, a short call", 3e-4)
    ),
    path_jobs()
  )
  stats::setNames(jobs, vapply(jobs, `[[`, "", "name"))
}
