test_that("the largest positions are drawn", {
  model <- european_book()
  for (type in c("volatility", "residuals")) {
    built <- ggplot2::ggplot_build(autoplot(model, type = type, n = 2))
    expect_identical(as.character(built$layout$layout$.panel), c("DAX", "SMI"))
  }
  plot <- autoplot(model, type = "correlation")
  expect_identical(ggplot2::layer_data(plot, 2)$label, sprintf("%.2f", model$state$correlation))
})
