#' Intervals for estimation error
#'
#' A fit's parameters come from one sample, and another would have given other figures.
#' `horizon_risk(level = 0.9)` says by how much, in the columns `var_lower`, `var_upper`, `es_lower`
#' and `es_upper`. This is usually far more than `error`, which is arithmetic alone.
#'
#' @section How the interval is made:
#' Each of the `resamples` simulates a history of the sample's length from the fit, and fits it with
#' the same options. The real data then goes through the new parameters to give today's start, or
#' the start is the one that [with_state()] set, and the risk is worked out again. The interval runs
#' between percentiles of those figures. For [fit_historical()] a history is the sample's own days,
#' drawn with replacement.
#'
#' Estimates are biased, those of persistence above all, so plain percentiles fall short. They are
#' centred on the estimate, and the end towards which the bias points is moved out by its size. For
#' AR and HAR models each refit's error in `phi` is also reversed in sign. The interval always holds
#' the estimate, but need not be symmetric about it.
#'
#' The digits are the same on every call, thread count and [future::plan()], and R's seed is left
#' alone. Progress is reported through progressr. A history that cannot be fitted is left out. A
#' message counts them, or a warning if there are as many as lie beyond one end of the interval.
#'
#' @section What it leaves out:
#' * **A wrong model.** The histories come from the model, so the interval knows nothing of tails
#'   that the model lacks, or of a market that has changed. [backtest_risk()] tests for those.
#' * **Whatever was given and not estimated**: a fixed `drift`, the crashes of [with_crashes()], and
#'   the multiscale model's weights, which all assets share.
#' * For historical simulation, volatility clustering and the error of the square-root rule.
#'
#' A model from parameters has no sample, and so no interval. Nor has a portfolio model.
#' `vignette("methods")` gives the measured coverage.
#'
#' @name estimation_error
#' @seealso [horizon_risk()]
NULL

check_interval_request <- function(level, resamples, call) {
  if (is.null(level)) {
    return(NULL)
  }
  level <- check_number(level, min = 0.5, max = 0.999, call = call)
  resamples <- check_number(resamples, min = 1, max = 1e5, whole = TRUE, call = call)
  if (resamples < fewest_resamples(level)) {
    abort_risk(
      "A {.arg level} of {level} needs at least {fewest_resamples(level)} {.arg resamples}, not
       {resamples}.",
      class = "argument", call = call
    )
  }
  list(level = level, resamples = resamples)
}

# With this many, the ends of the interval are the least and the greatest of them.
fewest_resamples <- function(level) ceiling(2 / (1 - level) - 1 - 1e-9)

# `solve(model, tolerance)` gives the vectors `var` and `es`.
interval_columns <- function(model, solve, interval, call) {
  figures <- resample_figures(model, solve, interval$resamples, call)
  report_failed_resamples(figures, interval)
  bounds <- interval_bounds(figures, interval$level)
  var <- seq_len(ncol(bounds) / 2)
  list(
    var_lower = bounds[1, var], var_upper = bounds[2, var],
    es_lower = bounds[1, -var], es_upper = bounds[2, -var]
  )
}

# Solvers that sample use the same draws each time, so much of this error is common to all
# resamples. The rest adds to their spread only in squares.
resample_tolerance <- 0.01

# Each VaR and then each ES: of the fit (`estimate`), of the fit at the resamples' tolerance
# (`rough`), and of each resample that worked (a column of `resampled`). `failures` has the reasons.
resample_figures <- function(model, solve, resamples, call) {
  refit <- refitter(model, call)
  figures_of <- function(one, tolerance) {
    unlist(solve(one, tolerance)[c("var", "es")], use.names = FALSE)
  }
  # The question has already given the fit's own warnings.
  own <- lapply(list(estimate = NULL, rough = resample_tolerance), function(tolerance) {
    suppressWarnings(figures_of(model, tolerance), classes = "horizonrisk_warning")
  })
  check_memory(2 * resamples * length(own$rough), "Ask for fewer rows or resamples.", call)
  outcomes <- keeping_seed(map_work(sample_seed(model) + seq_len(resamples), function(seed) {
    attempt(figures_of(with_own_seed(seed, refit()), resample_tolerance))
  }))
  values <- lapply(outcomes, `[[`, "value")
  worked <- lengths(values) > 0 & !vapply(values, anyNA, NA)
  c(own, list(
    resampled = matrix(as.double(unlist(values[worked])), length(own$rough)),
    failures = vapply(outcomes[!worked], function(outcome) {
      utils::tail(c("The risk could not be solved.", note_texts(outcome)), 1)
    }, "")
  ))
}

# A matrix of lower and upper ends, with a column for each figure.
interval_bounds <- function(figures, level) {
  vapply(seq_along(figures$estimate), function(i) {
    resampled <- figures$resampled[i, ]
    if (length(resampled) < fewest_resamples(level)) {
      return(c(NA_real_, NA_real_))
    }
    corrected_ends(resampled, figures$estimate[[i]], figures$rough[[i]], level)
  }, numeric(2))
}

# Refits stray from the fit as the fit strays from the truth, so their percentiles carry its bias
# twice. Centring them on the estimate takes off the first, with any error that the solver gives
# them all. The second is known only at the fit and can overshoot, so it only ever moves an end out.
corrected_ends <- function(resampled, estimate, rough, level) {
  points <- stats::quantile(resampled, (1 + c(-level, 0, level)) / 2, names = FALSE, type = 6)
  middle <- points[[2]]
  if (!all(is.finite(c(middle, estimate, rough)))) {
    return(points[-2])
  }
  # Errors are in proportion to a loss, unless it is so near zero that it may be a gain.
  move <- if (min(points, estimate, rough) > 0) {
    function(x, to) x * to / middle
  } else {
    function(x, to) x + to - middle
  }
  centred <- move(points[-2], estimate)
  # A gap that lies between the fit's two solutions is the solver's noise, and no bias.
  nearest <- stats::median(c(middle, estimate, rough))
  ends <- range(centred, move(centred, nearest))
  # A correction must not take a loss past the whole position.
  if (max(resampled, estimate) <= 1) pmin(ends, 1) else ends
}

report_failed_resamples <- function(figures, interval) {
  failed <- length(figures$failures)
  too_few <- interval$resamples - failed < fewest_resamples(interval$level)
  if (too_few || failed >= interval$resamples * (1 - interval$level) / 2) {
    warn_risk(
      c(
        "{failed} of {interval$resamples} resamples could not be fitted, so the interval
         {if (too_few) 'is missing' else 'may be too narrow'}.",
        x = "The first: {figures$failures[[1]]}",
        i = "A fit near a limit of its model does this. Try a longer sample or another model."
      ),
      class = "resamples"
    )
  } else if (failed > 0) {
    inform_risk(
      "Left out {failed} of {interval$resamples} resamples, which could not be fitted.",
      class = "resamples"
    )
  }
}

# Whether each of the first days rose or fell, as a number. So series do not share the luck of one
# set of draws, while new days or other units leave a series' draws as they were.
sample_seed <- function(model) {
  values <- model$fit$data[[role_columns[[bare_input(model)]]]]
  rises <- diff(utils::head(values[!is.na(values)], 30)) > 0
  sum(2^seq_along(rises)[rises])
}

with_own_seed <- function(seed, code) {
  keeping_seed({
    set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
    code
  })
}

keeping_seed <- function(code) {
  saved <- globalenv()$.Random.seed
  kinds <- RNGkind()
  on.exit(
    if (is.null(saved)) {
      # With no seed to carry them, the kinds are put back by name. R warns of the old sampler.
      suppressWarnings(RNGkind(kinds[[1]], kinds[[2]], kinds[[3]]))
      rm(".Random.seed", envir = globalenv())
    } else {
      assign(".Random.seed", saved, envir = globalenv())
      # R reads the kinds from the seed only when it is next asked.
      RNGkind()
    }
  )
  code
}
