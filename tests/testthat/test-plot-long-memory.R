test_that("the plot shows each estimate with its 95% interval", {
  memory <- long_memory(example_spx[1:500, ], method = memory_methods, power = c(0.5, 0.6))
  drawn <- ggplot2::layer_data(autoplot(memory), 2)
  expect_equal(sort(drawn$y), sort(memory$d))
  expect_equal(sort(drawn$ymax - drawn$y), sort(1.959964 * memory$std_error), tolerance = 1e-6)
})
