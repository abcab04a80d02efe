# Rscript inst/scripts/test.R [pattern]
# Installs this checkout into a temporary library and runs its tests, or the files that match.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]])
script <- gsub("~+~", " ", script, fixed = TRUE) # how Rscript passes a space
source(file.path(dirname(script), "setup.R"))
root <- normalizePath(file.path(dirname(script), "..", ".."))

install_dependencies(
  root,
  needed = c("testthat", "withr"),
  wanted = setdiff(lacking_packages(root, "Suggests"), c("knitr", "rmarkdown"))
)
temporary <- tempfile("library-")
dir.create(temporary)
install_checkout(root, temporary)

Sys.setenv(NOT_CRAN = "true")
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(pattern) > 0) pattern[[1]],
  package = "horizonrisk", load_package = "installed", reporter = "check", stop_on_failure = FALSE
))
failed <- sum(results$failed, results$error, results$warning)
cat(sprintf("%d passed, %d failed\n", sum(results$passed), failed))
quit(status = as.integer(failed > 0))
