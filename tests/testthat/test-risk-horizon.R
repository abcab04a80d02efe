test_that("a normal random walk gets its textbook figures", {
  risk <- horizon_risk(normal_model(0.01), c(1, 10), 0.01, loss = "log")
  columns <- c("model", "horizon", "alpha", "var", "es", "var_sqrt", "ratio", "error", "as_of")
  expect_named(risk, columns)
  expect_s3_class(risk, "tbl_df")
  expect_close(risk$var, 0.02326348 * sqrt(c(1, 10)), 1e-6)
  expect_close(risk$es, 0.02665214 * sqrt(c(1, 10)), 1e-6)
  expect_equal(risk$ratio, c(1, 1))

  simple <- horizon_risk(normal_model(0.01), 100, 0.01)
  expect_close(simple$var, 1 - exp(-0.2326348), 1e-6)
  expect_close(simple$var_sqrt, 10 * (1 - exp(-0.02326348)), 1e-6)
  tail_loss <- integrate(function(p) 1 - qlnorm(p, 0, 0.1), 0, 0.01, rel.tol = 1e-10)$value
  expect_close(simple$es, tail_loss / 0.01, 1e-6)
})

test_that("rows keep the order given and drop repeats", {
  risk <- horizon_risk(normal_model(), c(21, 2, 21, 5), c(0.05, 0.01, 0.05), loss = "log")
  expect_equal(risk$horizon, rep(c(21, 2, 5), 2))
  expect_equal(risk$alpha, rep(c(0.05, 0.01), each = 3))
  expect_equal(risk$var, -qnorm(risk$alpha, sd = 0.01 * sqrt(risk$horizon)))
  expect_equal(risk$var_sqrt, risk$var)
})

test_that("the square-root rule starts from the model's own step", {
  weekly <- normal_model(period = 5, drift = 0.001)
  risk <- horizon_risk(weekly, c(5, 20), 0.01)
  expect_equal(risk$var_sqrt, risk$var[[1]] * c(1, 2))
  expect_equal(unique(horizon_risk(weekly)$horizon), c(5, 10, 20, 65, 125, 250))
  expect_error(horizon_risk(weekly, 7), "multiple", class = "horizonrisk_error_argument")
})

test_that("value scales every loss and nothing else", {
  model <- jump_model(0.16, 0.1, 0.8)
  unit <- horizon_risk(model)
  money <- horizon_risk(model, value = 250)
  for (name in c("var", "es", "var_sqrt", "var_mean_corrected", "var_normal_limit")) {
    expect_equal(money[[name]], 250 * unit[[name]])
  }
  for (name in c("horizon", "alpha", "ratio", "error")) expect_equal(money[[name]], unit[[name]])
})

test_that("error is relative to the loss asked for", {
  model <- normal_model(0.03, error = 1e-6)
  q <- qnorm(0.01, sd = 0.3)
  expect_close(horizon_risk(model, 100, 0.01, loss = "log")$error, 1e-6, 1e-9)
  expect_close(horizon_risk(model, 100, 0.01)$error, expm1(q * (1 + 1e-6)) / expm1(q) - 1, 1e-5)
})

test_that("a missed tolerance gives one warning for the whole result", {
  models <- list(fine = normal_model(), "{rough}" = normal_model(error = 0.01))
  warnings <- capture_warnings(risk <- horizon_risk(models))
  expect_length(warnings, 1)
  expect_match(warnings, "{rough}", fixed = TRUE)
  expect_warning(horizon_risk(models), class = "horizonrisk_warning_tolerance")
  expect_silent(horizon_risk(models, tolerance = 0.01))
})

test_that("a VaR that drift cancels does not warn, and still shows its error", {
  model <- normal_model(drift = 0.00232, error = 1e-3)
  expect_silent(risk <- horizon_risk(model, 100, 0.01))
  expect_gt(risk$error, 0.01)
})

test_that("a gain is refined until its simple loss meets the tolerance", {
  just_enough <- function(model, horizon, p, tolerance) {
    law_tail(normal_model(drift = 0.01, error = 0.999 * tolerance), horizon, p, tolerance)
  }
  registerS3method("law_tail", "horizonrisk_test_lazy", just_enough, asNamespace("horizonrisk"))
  expect_silent(risk <- horizon_risk(new_model("test_lazy", "lazy", list()), 200, 0.01))
  expect_lt(risk$var, -1)
  expect_lte(risk$error, 1e-3)
})

test_that("total ruin gives an exact, infinite log loss and no NaN", {
  ruin <- jump_model(0.16, 5, 0)
  expect_silent(risk <- horizon_risk(ruin, c(1, 63), 0.01, loss = "log"))
  expect_equal(risk$var, c(Inf, Inf))
  expect_equal(risk$error, c(0, 0))
  expect_identical(risk$ratio, c(NA_real_, NA_real_))
  expect_equal(horizon_risk(ruin, 63, 0.01)$var, 1)
})

test_that("an engine's NaN is an error", {
  expect_error(horizon_risk(normal_model(NaN)), class = "horizonrisk_error_numerical")
})

test_that("lists and panels are stacked under their names", {
  panel <- normal_panel(c(low = 0.01, high = 0.02))
  risk <- horizon_risk(list(one = normal_model(0.03), panel, normal_model()), 1, 0.05, loss = "log")
  expect_equal(names(risk)[1:3], c("model", "asset", "horizon"))
  expect_equal(risk$model, c("one", "normal", "normal", "normal 1"))
  expect_equal(risk$asset, c(NA, "low", "high", NA))
  expect_equal(risk$var, qnorm(0.95) * c(0.03, 0.01, 0.02, 0.01))
})

test_that("the default method leaves the seed alone", {
  withr::local_seed(1)
  before <- .Random.seed
  horizon_risk(jump_model(0.16, 0.1, 0.8))
  expect_identical(.Random.seed, before)
})

test_that("bad arguments are refused by name", {
  model <- normal_model()
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(horizon_risk(), "model")
  refused(horizon_risk(list()), "model")
  refused(horizon_risk(list(model, 1)), "model")
  refused(horizon_risk(model, alpha = 0.99), "alpha = 0.01")
  refused(horizon_risk(model, alpha = 95), "alpha = 0.05")
  for (horizon in list(0, NA, 2.5, "5", NULL)) refused(horizon_risk(model, horizon), "horizon")
  refused(horizon_risk(model, 2521), "2,520")
  refused(horizon_risk(model, value = -1), "value")
  refused(horizon_risk(model, tolerance = 0), "tolerance")
  refused(horizon_risk(model, loss = "net"), "loss")
  refused(horizon_risk(model, tolerence = 0.1), "tolerence")
  refused(horizon_risk(model, paths = 1e4), "simulate")
})
