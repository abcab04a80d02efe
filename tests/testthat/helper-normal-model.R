# A random walk with normal steps, whose every answer has a closed form. It tests the questions
# apart from any engine. `error` is the relative error that it claims for its quantiles.
normal_model <- function(sigma = 0.01, drift = 0, period = 1, error = 0) {
  parameters <- list(sigma = sigma, drift = drift, period = period, error = error)
  new_model("test_normal", "normal", parameters)
}

normal_methods <- list(
  model_title = function(model) "Normal random walk",
  model_details = function(model) c(Start = "anywhere"),
  model_period = function(model) model$parameters$period,
  model_coef = function(model, units) {
    slope <- if (units == "percent") 100 else 1
    list(value = c(sigma = slope * model$parameters$sigma), slope = slope)
  },
  law_tail = function(model, horizon, p, tolerance) {
    stopifnot(!is.unsorted(horizon, strictly = TRUE), !is.unsorted(p, strictly = TRUE))
    mean <- model$parameters$drift * horizon
    sd <- model$parameters$sigma * sqrt(horizon)
    z <- matrix(qnorm(p), length(horizon), length(p), byrow = TRUE)
    list(
      quantile = mean + sd * z,
      es_log = sd * dnorm(z) / pnorm(z) - mean,
      es_simple = 1 - exp(mean + sd^2 / 2) * pnorm(z - sd) / pnorm(z),
      error = model$parameters$error * pmax(abs(mean + sd * z), sd / 5)
    )
  },
  law_evaluator = function(model, horizon, refinement) {
    function(horizon, at) {
      mean <- model$parameters$drift * horizon
      sd <- model$parameters$sigma * sqrt(horizon)
      error <- model$parameters$error / 2^refinement * dnorm((at - mean) / sd)
      list(
        cdf = pnorm(at, mean, sd) + error, survival = pnorm(at, mean, sd, lower.tail = FALSE),
        density = dnorm(at, mean, sd), error = error
      )
    }
  },
  draw_paths = function(model, days, paths, call) {
    period <- model$parameters$period
    variance <- matrix(model$parameters$sigma^2 * period, days / period, paths)
    ret <- model$parameters$drift * period + sqrt(variance) * rnorm(length(variance))
    list(ret = ret, variance = variance)
  },
  draw_totals = function(model, horizon, paths, call) {
    z <- matrix(rnorm(paths * length(horizon)), paths)
    t(model$parameters$drift * horizon + model$parameters$sigma * sqrt(horizon) * t(z))
  }
)

for (generic in names(normal_methods)) {
  registerS3method(
    generic, "horizonrisk_test_normal", normal_methods[[generic]], asNamespace("horizonrisk")
  )
}

normal_panel <- function(sigma) {
  new_panel(lapply(sigma, normal_model), tibble::tibble(asset = character(), reason = character()))
}

printed <- function(x, ...) paste(utils::capture.output(print(x, ...)), collapse = "\n")

# The data of each layer, after a full draw that must raise no condition.
drawn_layers <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(plot))
  ggplot2::ggplot_build(plot)$data
}
