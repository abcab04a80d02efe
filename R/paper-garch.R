# Diebold, Hickman, Inoue and Schuermann (1997). Their figures show one random path, so ours show
# another path of the same model.

garch_paper <- function() {
  list(
    tables = list(),
    figures = list(
      list(
        title = "A GARCH(1,1) path and its conditional standard deviation",
        compute = garch_path_figure
      ),
      list(
        title = "10-day volatility, scaled and actual",
        compute = function() garch_scaling_figure(10)
      ),
      list(
        title = "90-day volatility, scaled and actual",
        compute = function() garch_scaling_figure(90)
      )
    )
  )
}

# The paper's omega only sets the scale. It is read here as percent squared.
garch_paper_model <- function() garch_model(omega = 1, alpha = 0.1, beta = 0.85, units = "percent")

# 9,000 days, after 1,000 that are discarded. The path is the same whatever the user's generator.
garch_paper_path <- function() {
  before <- globalenv()[[".Random.seed"]]
  kind <- RNGkind("Mersenne-Twister")[[1]]
  on.exit({
    suppressWarnings(RNGkind(kind))
    rm(".Random.seed", envir = globalenv())
    if (!is.null(before)) assign(".Random.seed", before, envir = globalenv())
  })
  path <- simulate(garch_paper_model(), seed = 1997, horizon = 10000)[-seq_len(1000), ]
  tibble::tibble(day = seq_len(nrow(path)), ret = path$ret, volatility = sqrt(path$variance))
}

garch_paper_caption <- "GARCH(1,1) with omega = 1 in percent squared, alpha = 0.10 and beta = 0.85."

garch_path_figure <- function() {
  path <- garch_paper_path()
  rows <- tibble::tibble(
    day = rep(path$day, 2),
    series = in_given_order(rep(c("Return", "Conditional standard deviation"), each = nrow(path))),
    value = c(path$ret, path$volatility)
  )
  ggplot2::ggplot(rows, ggplot2::aes(.data$day, .data$value)) +
    ggplot2::geom_line(colour = risk_colours[["blue"]], linewidth = 0.25) +
    ggplot2::facet_wrap("series", ncol = 1, scales = "free_y") +
    ggplot2::scale_y_continuous(labels = percent_labels) +
    ggplot2::labs(
      title = "Simulated daily returns and their volatility",
      x = "Day", y = "Percent a day", caption = garch_paper_caption
    ) +
    theme_risk()
}

garch_scaling_figure <- function(horizon) {
  volatility <- horizon_volatility(
    garch_paper_model(), horizon,
    data = garch_paper_path()$ret, units = "decimal"
  )
  autoplot(volatility, measures = c("scaled", "drost_nijman")) +
    ggplot2::facet_null() +
    ggplot2::labs(
      title = sprintf("%d-day volatility, scaled and actual", horizon),
      y = sprintf("%d-day standard deviation", horizon),
      caption = paste0(
        "The Drost-Nijman line is the actual volatility of non-overlapping returns.\n",
        garch_paper_caption
      )
    )
}
