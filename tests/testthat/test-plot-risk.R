test_that("VaR is drawn beside the square-root rule", {
  risk <- horizon_risk(list("a {b} `c`" = normal_model(), "x^2" = normal_model(0.02)), 1:20)
  lines <- drawn_layers(autoplot(risk))[[1]]
  expect_setequal(lines$y[lines$linetype == "solid"], risk$var)
  expect_setequal(lines$y[lines$linetype != "solid"], risk$var_sqrt)
  expect_length(unique(lines$colour), 2)
  expect_length(unique(lines$PANEL), 2)
  expect_setequal(drawn_layers(autoplot(risk, type = "es"))[[1]]$y, risk$es)

  ratio <- drawn_layers(autoplot(risk, type = "ratio"))
  expect_equal(unique(ratio[[1]]$yintercept), 1)
  expect_setequal(ratio[[2]]$y, risk$ratio)
})

test_that("one horizon is drawn as dots", {
  risk <- horizon_risk(normal_model(), 10, value = 1e6)
  expect_setequal(drawn_layers(autoplot(risk))[[1]]$x, c(risk$var, risk$var_sqrt))
})

test_that("a few assets get colours and many get panels", {
  count_of_each <- function(assets) {
    panel <- normal_panel(stats::setNames(seq_len(assets) / 100, letters[seq_len(assets)]))
    lines <- ggplot2::layer_data(autoplot(horizon_risk(panel)))
    c(length(unique(lines$colour)), length(unique(lines$PANEL)))
  }
  expect_equal(count_of_each(3), c(3, 2))
  expect_equal(count_of_each(12), c(2, 12))
})

test_that("infinite losses are marked and explained", {
  risk <- horizon_risk(jump_model(0.16, 1 / 25, 0), loss = "log")
  plot <- autoplot(risk)
  expect_equal(drawn_layers(plot)[[3]]$x, c(63, 126, 252))
  expect_match(plot$labels$caption, "infinite")
  expect_equal(unique(drawn_layers(autoplot(risk, type = "es"))[[3]]$y), Inf)
})

test_that("part of a result is drawn if it can be", {
  risk <- horizon_risk(normal_model(), alpha = 0.01)
  expect_equal(drawn_layers(autoplot(risk[c("horizon", "var")]))[[1]]$y, risk$var)
  refused <- function(code, words) expect_error(code, words, class = "horizonrisk_error_argument")
  refused(autoplot(risk[c("horizon", "es")]), "var")
  refused(autoplot(risk[0, ]), "one row")
  refused(autoplot(risk, type = "cvar"), "type")
  refused(autoplot(risk, "es"), "named")
})

test_that("an interval is a band, or a bar at one horizon", {
  layer_with <- function(plot, column) Find(function(x) column %in% names(x), drawn_layers(plot))
  risk <- plain_risk(level = 0.9, horizon = 1:20)
  band <- layer_with(autoplot(risk, type = "es"), "ymin")
  expect_equal(c(band$ymin, band$ymax), c(risk$es_lower, risk$es_upper))
  expect_match(autoplot(risk)$labels$caption, "90% intervals for estimation error")
  bar <- layer_with(autoplot(risk[10, ]), "xmin")
  expect_equal(c(bar$xmin, bar$xmax), c(risk$var_lower[[10]], risk$var_upper[[10]]))
  expect_null(layer_with(autoplot(risk, type = "ratio"), "ymin"))
})

test_that("a plot says what its figures are, and keeps unlike ones apart", {
  short <- plain_risk(side = "short", measure = "within", value = 1e6)
  expect_identical(
    autoplot(short)$labels$subtitle,
    "Short position, worst loss within the horizon, as of 2020-03-20"
  )
  rows <- autoplot(rbind(plain_risk(), short))$data
  expect_identical(levels(rows$.series), c("long, end, share", "short, within, on 1,000,000"))
  expect_equal(rows$var, rep(plain_risk()$var, 4))
  dates <- autoplot(rbind(plain_risk(), plain_risk(as_of = "2019-01-02")))$data$.series
  expect_identical(levels(dates), c("2020-03-20", "2019-01-02"))

  book <- plain_risk(money = TRUE, holding = "portfolio")
  expect_identical(autoplot(book)$labels$y, "Loss in money")
  expect_error(autoplot(rbind(book, short)), class = "horizonrisk_error_argument")
})
