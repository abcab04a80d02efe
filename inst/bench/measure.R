# Times one side of a job, and measures its error and memory.

# The peak resident memory of a fresh R process that runs one side of a job once, with R itself,
# the packages and the input. Linux only.
peak_mb <- function(folder, job, which) {
  if (!file.exists("/proc/self/status")) {
    return(NA)
  }
  code <- sprintf(
    "library(horizonrisk); source(%s); side <- all_jobs()[[%s]]$%s
     output <- side$run(side$prepare(0))
     writeLines(grep('VmHWM', readLines('/proc/self/status'), value = TRUE))",
    deparse(file.path(folder, "jobs.R")), deparse(job$name), which
  )
  rscript <- file.path(R.home("bin"), "Rscript")
  lines <- system2(rscript, c("-e", shQuote(code)), stdout = TRUE, stderr = FALSE)
  as.double(gsub("[^0-9]", "", utils::tail(lines, 1))) / 1024
}

# The median time over repeats that last about `seconds` in all, and the root mean square error
# over the first `least` of them.
measure <- function(side, seconds = 1, least = 3) {
  run <- function(input) suppressMessages(side$run(input))
  run(side$prepare(0))
  times <- errors <- numeric()
  while (length(times) < least || (sum(times) < seconds && length(times) < 30)) {
    i <- length(times) + 1
    input <- side$prepare(i)
    start <- Sys.time()
    output <- run(input)
    times[i] <- as.double(Sys.time() - start, units = "secs")
    if (i <= least) errors[i] <- suppressMessages(side$error(output, input))
  }
  data.frame(ms = 1000 * stats::median(times), error = sqrt(mean(errors^2)))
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
