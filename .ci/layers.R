# Fails if an R file calls into a later stage, or a C++ file includes what its folder may not.

stages <- c("base", "read", "data", "model", "fit", "risk", "backtest", "plot", "paper", "report")

r_faults <- function(files) {
  stage <- match(sub("[-.].*", "", basename(files)), stages)
  code <- lapply(files, function(file) as.list(parse(file, keep.source = FALSE)))
  is_definition <- function(x) is.call(x) && identical(x[[1]], quote(`<-`)) && is.name(x[[2]])
  definitions <- lapply(code, Filter, f = is_definition)
  defined <- lapply(definitions, vapply, function(x) as.character(x[[2]]), "")
  home <- stats::setNames(rep(seq_along(files), lengths(defined)), unlist(defined))
  against <- lapply(which(!is.na(stage)), function(i) {
    body <- as.call(c(quote(`{`), lapply(definitions[[i]], `[[`, 3)))
    used <- intersect(codetools::findGlobals(as.function(list(body))), names(home))
    later <- used[which(stage[home[used]] > stage[[i]])]
    sprintf("%s uses %s from %s", files[[i]], later, files[home[later]])
  })
  c(sprintf("%s is in no stage", files[is.na(stage)]), unlist(against))
}

may_include <- function(folder) {
  c(folder, "numerics", if (folder != "numerics") "paths", if (folder == "portfolio") "multiscale")
}

cpp_faults <- function(file) {
  pattern <- '^#(include|define HORIZONRISK_KERNEL) [<"]([^>"]+)[>"].*'
  lines <- grep(pattern, readLines(file), value = TRUE)
  header <- sub(pattern, "\\2", lines)
  folder <- strsplit(file, "/")[[1]][[2]]
  foreign <- grepl('"', lines) & !sub("/.*", "", header) %in% may_include(folder)
  from_r <- grepl("^(R[.]h|Rinternals|Rmath|R_ext|Rcpp[./]|RcppEigen)", header)
  sprintf("%s includes %s", file, header[foreign | from_r])
}

r_files <- setdiff(Sys.glob("R/*.R"), c("R/RcppExports.R", "R/horizonrisk-package.R"))
sources <- list.files("src", "[.](cpp|h)$", recursive = TRUE, full.names = TRUE)
core <- sources[dirname(sources) != "src"]
stopifnot(length(r_files) > 0, length(core) > 0)
faults <- c(r_faults(r_files), unlist(lapply(core, cpp_faults)))
writeLines(faults)
quit(status = as.integer(length(faults) > 0))
