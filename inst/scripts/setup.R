# Installs the package, and whatever it lacks, for run.R and test.R. It uses base R alone.

# The packages in these fields of DESCRIPTION that are missing or too old.
lacking_packages <- function(root, fields) {
  listed <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(listed[!is.na(listed)], ",")))
  packages <- sub("[ (].*", "", entries)
  oldest <- ifelse(grepl(">=", entries), gsub(".*>= *|[)]", "", entries), "0.0")
  present <- mapply(function(package, version) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= version
  }, packages, oldest)
  unique(packages[!present])
}

use_writable_library <- function() {
  if (file.access(.libPaths()[[1]], 2) != 0) {
    personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1]][[1]]
    dir.create(personal, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(personal, .libPaths()))
  }
  share_libraries()
}

# Child processes of R read their libraries from the environment.
share_libraries <- function() Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))

core_count <- function() max(1, min(parallel::detectCores(), 8), na.rm = TRUE)

has_cmake <- function() nzchar(Sys.which("cmake"))

fetch_packages <- function(packages) {
  if (length(packages) == 0) {
    return(invisible())
  }
  if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  message("Installing ", toString(packages), ". From source this can take ten minutes.")
  # Lets fs, which testthat needs, build where the system has no libuv.
  if (has_cmake()) Sys.setenv(USE_BUNDLED_LIBUV = "1")
  options(timeout = max(600, getOption("timeout")))
  utils::install.packages(packages, Ncpus = core_count())
}

# `needed` and `wanted` name suggested packages: the first must install, and the second may fail.
install_dependencies <- function(root, needed = character(), wanted = character()) {
  use_writable_library()
  lacking <- function(suggested) {
    c(
      lacking_packages(root, c("Imports", "LinkingTo")),
      intersect(lacking_packages(root, "Suggests"), suggested)
    )
  }
  fetch_packages(lacking(c(needed, wanted)))
  failed <- lacking(needed)
  if (length(failed) > 0) {
    hint <- if (!has_cmake()) " CMake is missing, and RcppParallel and testthat need it to build."
    stop("Could not install ", toString(failed), ". See the messages above.", hint, call. = FALSE)
  }
}

install_checkout <- function(root, library = .libPaths()[[1]]) {
  message("Installing horizonrisk. The first build takes a few minutes.")
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = paste0("-j", core_count()))
  log <- tempfile("install-", fileext = ".log")
  arguments <- c("CMD", "INSTALL", "-l", shQuote(library), shQuote(root))
  if (system2(file.path(R.home("bin"), "R"), arguments, stdout = log, stderr = log) != 0) {
    writeLines(readLines(log), stderr())
    stop("horizonrisk did not install. See the messages above.", call. = FALSE)
  }
  .libPaths(c(library, .libPaths()))
  share_libraries()
}

# The version of R and a checksum of each file that goes into the installed package.
source_stamp <- function(root) {
  listed <- function(part) file.path(part, list.files(file.path(root, part), recursive = TRUE))
  files <- c("DESCRIPTION", "NAMESPACE", unlist(lapply(c("R", "src", "inst", "man"), listed)))
  files <- sort(files[!grepl("[.](o|so|dll|stamp)$", files)], method = "radix")
  c(R.version.string, paste(tools::md5sum(file.path(root, files)), files))
}

# The stamp lies in the installed package, so any other install of it takes the stamp away.
install_if_changed <- function(root, library = .libPaths()[[1]]) {
  stamp <- source_stamp(root)
  file <- file.path(library, "horizonrisk", "source.stamp")
  if (!file.exists(file) || !identical(readLines(file), stamp)) {
    install_checkout(root, library)
    writeLines(stamp, file)
  }
}
