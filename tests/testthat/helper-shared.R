# Reference values and real files that cannot ship with the package. They are looked for in
# HORIZONRISK_SHARED, or in a folder called shared beside the checkout.
shared_file <- function(...) {
  folder <- Sys.getenv("HORIZONRISK_SHARED", testthat::test_path("..", "..", "..", "shared"))
  testthat::skip_if_not(dir.exists(folder), "The shared files are not here")
  file.path(folder, ...)
}

read_shared <- function(...) utils::read.csv(shared_file(...))
