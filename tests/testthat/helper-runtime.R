# The value of `f()` on each vector path that this processor has, the baseline first.
on_each_vector_path <- function(f) {
  widest <- cpp_widest_vector_path()
  withr::defer(cpp_set_vector_path(widest))
  lapply(0:widest, function(path) {
    cpp_set_vector_path(path)
    f()
  })
}

expect_same_on_vector_paths <- function(f, tolerance) {
  values <- on_each_vector_path(f)
  testthat::skip_if(length(values) == 1, "This processor has only the baseline path")
  for (value in values[-1]) testthat::expect_equal(value, values[[1]], tolerance = tolerance)
}

expect_same_on_threads <- function(f) {
  on_threads <- function(count) withr::with_envvar(c(RCPP_PARALLEL_NUM_THREADS = count), f())
  testthat::expect_identical(on_threads("2"), on_threads("1"))
}

# Element by element, where expect_equal() would average the differences.
expect_close <- function(actual, expected, relative) {
  testthat::expect_length(actual, length(expected))
  gap <- ifelse(actual == expected, 0, abs(actual / expected - 1))
  testthat::expect_lte(max(gap / relative), 1)
}

quietly <- function(code) suppressMessages(code, classes = "horizonrisk_message")
