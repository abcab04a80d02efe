# Fails if a top-level name is defined twice in the package and its test helpers, where R would
# silently use one of the two.

assigned_names <- function(file) {
  is_assignment <- function(code) is.call(code) && identical(code[[1]], quote(`<-`))
  targets <- lapply(Filter(is_assignment, as.list(parse(file, keep.source = FALSE))), `[[`, 2)
  vapply(Filter(is.name, targets), as.character, "")
}

files <- Sys.glob(c("R/*.R", "tests/testthat/helper-*.R"))
stopifnot(length(files) > 0)
defined <- lapply(files, assigned_names)
places <- split(rep(files, lengths(defined)), unlist(defined))
repeated <- places[lengths(places) > 1]
cat(sprintf("%s is defined in %s\n", names(repeated), vapply(repeated, toString, "")), sep = "")
quit(status = as.integer(length(repeated) > 0))
