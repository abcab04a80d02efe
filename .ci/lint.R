# Lints every R file, tests, scripts and vignettes too. The package must be installed.

library(testthat)
# lintr looks names up from the package's namespace outwards, so the helpers go where it looks.
helpers <- Sys.glob(c(
  "tests/testthat/helper-*.R",
  file.path("inst/bench", c("jobs.R", "jobs-paths.R", "measure.R", "scores.R"))
))
shared <- new.env(parent = asNamespace("horizonrisk"))
for (file in helpers) sys.source(file, shared)
invisible(list2env(as.list(shared), globalenv()))

files <- system2("git", c("ls-files", shQuote(c("*.R", "*.Rmd"))), stdout = TRUE)
stopifnot(length(files) > 0)
lints <- lapply(setdiff(files, "R/RcppExports.R"), lintr::lint)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(sum(lengths(lints)) > 0))
