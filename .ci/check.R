# Rscript check.R tarball
# R CMD check --as-cran, failing on any error, warning or note that is ours to fix.

Sys.setenv(
  # These two ask servers that CI cannot reach.
  `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false",
  `_R_CHECK_SYSTEM_CLOCK_` = "false"
)
tarball <- commandArgs(trailingOnly = TRUE)
# The PDF manual needs LaTeX, R CMD build has just run the vignettes, and the tests have their own
# gate.
options <- c("--as-cran", "--no-manual", "--no-vignettes", "--no-tests")
status <- system2(file.path(R.home("bin"), "R"), c("CMD", "check", options, tarball))

findings <- tools::check_packages_in_dir_details(logs = "horizonrisk.Rcheck/00check.log")
findings <- findings[findings$Status %in% c("ERROR", "WARNING", "NOTE"), ]
expected <- findings$Status == "NOTE" & findings$Output %in% c(
  # RcppParallel's own instructions call for GNU make.
  "GNU make is a SystemRequirements.",
  # Debian's BH holds no headers, and relies on the system's Boost.
  sprintf("'LinkingTo' for %s is unused as it has no 'include' directory", sQuote("BH"))
)
print(findings[!expected, ])
quit(status = as.integer(status != 0 || any(!expected)))
