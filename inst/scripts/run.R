# Rscript inst/scripts/run.R [file]
# Installs horizonrisk, prints the risk of the example series or of `file`, and saves a plot and a
# report in the working folder.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]])
script <- gsub("~+~", " ", script, fixed = TRUE) # how Rscript passes a space
source(file.path(dirname(script), "setup.R"))
root <- normalizePath(file.path(dirname(script), "..", ".."))

file <- commandArgs(trailingOnly = TRUE)
if (length(file) > 1) stop("Give one file, or none for the example.", call. = FALSE)
if (length(file) == 1 && !file.exists(file)) stop("There is no file ", file, call. = FALSE)

# The copy of this script inside an installed package has nothing to install.
if (dir.exists(file.path(root, "src"))) {
  install_dependencies(root, needed = if (any(grepl("[.]xls.?$", tolower(file)))) "readxl")
  install_checkout(root)
}

library(horizonrisk)
options(warn = 1, rlang_backtrace_on_error = "none")
data <- if (length(file) == 0) example_data() else read_market_data(file)
model <- fit_auto(data)
print(horizon_risk(model))

plot <- autoplot(horizon_risk(model, horizon = 1:252))
ggplot2::ggsave("horizon-risk.png", plot, width = 8, height = 4.5, dpi = 120)
risk_report(data, "risk-report.html")
message("Wrote horizon-risk.png and risk-report.html in ", getwd())
