# The fixtures come from inst/derive/saved-objects.R. If a change breaks a test here, it breaks
# users' saved files too: make the code read the old form, and leave the fixtures as they are.

saved_path <- function(file) test_path("fixtures", "format-1", file)
models <- readRDS(saved_path("models.rds"))
results <- readRDS(saved_path("results.rds"))
recorded <- utils::read.csv(saved_path("risk.csv"))

is_plain_data <- function(x) {
  parts <- c(if (is.list(x)) unclass(x), attributes(x)[names(attributes(x)) != "names"])
  (is.null(x) || is.atomic(x) || is.list(x)) && all(vapply(parts, is_plain_data, NA))
}

test_that("saved objects hold no function, environment or pointer", {
  expect_false(is_plain_data(list(structure(1, made_by = list(globalenv())))))
  expect_true(is_plain_data(models))
  expect_true(is_plain_data(results))
  expect_setequal(recorded$saved, names(models))
})

for (name in names(models)) {
  test_that(paste("the saved", name, "prints, plots and gives its recorded risk"), {
    model <- models[[name]]
    expect_identical(model$format_version, 1L)
    expect_output(print(model), "[0-9]")
    expect_output(print(summary(model)), "[0-9]")
    expect_gt(nrow(drawn_layers(autoplot(model))[[1]]), 1)

    then <- recorded[recorded$saved == name, ]
    # The saved panel's assets end years apart.
    now <- suppressWarnings(
      horizon_risk(model, unique(then$horizon), unique(then$alpha), tolerance = 2e-4),
      classes = "horizonrisk_warning_dates"
    )
    # Four standard errors, and the rounding of another processor where the method is exact.
    allowed <- 4 * sqrt(then$error^2 + now$error^2) + 1e-8
    expect_close(now$var, then$var, allowed)
    # `error` is that of the VaR. The shortfall lies further out, where less is known.
    expect_close(now$es, then$es, 3 * allowed)
  })
}

test_that("saved fits keep their estimates and take new data", {
  later <- example_data()[2001:2700, ]
  for (fit in models[setdiff(grep("_fit$", names(models), value = TRUE), "panel_fit")]) {
    expect_identical(nrow(glance(fit)), 1L)
    expect_identical(nrow(tidy(fit)), length(coef(fit)))
    expect_identical(nrow(augment(fit)), length(residuals(fit)))
    expect_gt(horizon_risk(with_state(fit, data = later), 5, 0.01)$var, 0)
  }
})

test_that("saved results print and plot", {
  for (result in results) {
    expect_output(print(result), "[0-9]")
    expect_gt(nrow(drawn_layers(autoplot(result))[[1]]), 1)
  }
})

test_that("saved results can be worked on further", {
  expect_equal(coef(fit_har(results$data)), coef(models$har_fit))
  expect_identical(nrow(scaling_law(results$risk)), 4L)
  scores <- summary(results$backtest)
  expect_identical(sum(scores$breaches[scores$rule == "model"]), sum(results$backtest$hit))
})

test_that("the kinds that release 0.2.0 added print, plot, and give their recorded risk", {
  added <- function(file) test_path("fixtures", "release-0.2.0", file)
  saved <- readRDS(added("models.rds"))
  objects <- c(saved, readRDS(added("results.rds")))
  expect_true(is_plain_data(objects))
  for (object in objects) {
    expect_output(print(object), "[0-9]")
    expect_gt(nrow(drawn_layers(autoplot(object))[[1]]), 0)
  }
  said <- utils::read.csv(added("risk.csv"))
  expect_setequal(said$saved, names(saved))
  for (then in split(said, said$saved)) {
    now <- horizon_risk(saved[[then$saved[[1]]]], then$horizon, 0.01)
    expect_same_risk(now, then)
    expect_identical(format(now$as_of), then$as_of)
  }
})
