# Times one side of a job, and measures its error and memory.

# The peak resident memory of a fresh R process that runs our side of a job once, with R itself,
# the packages and the input. Linux only.
peak_mb <- function(folder, job) {
  if (!file.exists("/proc/self/status")) {
    return(NA)
  }
  code <- sprintf(
    "library(horizonrisk); for (file in %s) source(file); side <- all_jobs()[[%s]]$ours
     output <- side$run(side$prepare(0))
     writeLines(grep('VmHWM', readLines('/proc/self/status'), value = TRUE))",
    deparse1(file.path(folder, c("jobs.R", "jobs-paths.R"))), deparse(job$name)
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  lines <- system2(rscript, c("-e", shQuote(code)), stdout = TRUE, stderr = FALSE)
  as.double(gsub("[^0-9]", "", utils::tail(lines, 1))) / 1024
}

# The median and the best time over repeats that last about `seconds` in all, and the root mean
# square error over the first `least` of them. The first run is a warm-up, which counts only towards
# the best time. A side that takes seconds is repeated once.
measure <- function(side, seconds = 0.5, least = 3) {
  timed <- function(input) {
    force(input)
    start <- Sys.time()
    output <- suppressMessages(side$run(input))
    list(output = output, seconds = as.double(Sys.time() - start, units = "secs"))
  }
  first <- timed(side$prepare(0))$seconds
  if (first > 4) least <- 1
  times <- errors <- numeric()
  while (length(times) < least || (sum(times) < seconds && length(times) < 30)) {
    i <- length(times) + 1
    input <- side$prepare(i)
    run <- timed(input)
    times[i] <- run$seconds
    if (i <= least) errors[i] <- suppressMessages(side$error(run$output, input))
  }
  data.frame(
    ms = 1000 * stats::median(times), best_ms = 1000 * min(first, times),
    error = sqrt(mean(errors^2))
  )
}

# The median time on the vector path that Windows and Apple silicon run.
baseline_ms <- function(side) {
  horizonrisk:::cpp_set_vector_path(0)
  on.exit(horizonrisk:::cpp_set_vector_path(horizonrisk:::cpp_widest_vector_path()))
  side$error <- function(output, input) NA
  measure(side, seconds = 0.2, least = 1)$ms
}

is_available <- function(side) {
  is.null(side$package) || suppressMessages(requireNamespace(side$package, quietly = TRUE))
}

describe_machine <- function() {
  processor <- if (file.exists("/proc/cpuinfo")) {
    sub(".*: ", "", grep("model name", readLines("/proc/cpuinfo"), value = TRUE)[1])
  } else {
    Sys.info()[["machine"]]
  }
  path <- c("baseline", "AVX2", "AVX-512")[horizonrisk:::cpp_widest_vector_path() + 1]
  sprintf("%s, %d cores, %s kernels, R %s", processor, parallel::detectCores(), path, getRversion())
}
