test_that("vector functions match R's on every path", {
  x <- seq(-700, 700, length.out = 20001)
  z <- seq(-36, 8, length.out = 20001)
  u <- c(2^-(53:2), seq(0.001, 0.499, 0.001), seq(0.501, 0.999, 0.001), 1 - 2^-(2:53))
  on_each_vector_path(function() {
    expect_close(cpp_elementwise(0L, x), exp(x), 2e-14)
    expect_close(cpp_elementwise(1L, exp(x)), log(exp(x)), 1e-15)
    expect_close(cpp_elementwise(2L, z), pnorm(z), 2e-13)
    expect_close(cpp_elementwise(3L, u), qnorm(u), 2e-8)
  })
})

test_that("a forked child runs on one thread", {
  skip_on_os("windows")
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = "2")
  expect_identical(cpp_thread_count(), 2L)
  expect_identical(parallel::mccollect(parallel::mcparallel(cpp_thread_count()))[[1]], 1L)
})
