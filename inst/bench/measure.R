# Times one side of a job, and measures its error and memory.

resident_mb <- function(field) {
  line <- grep(field, readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) / 1024
}

# How far `f()` lifts the process's resident memory, C++ allocations included. Linux only.
peak_mb <- function(f) {
  if (file.access("/proc/self/clear_refs", 2) != 0) {
    return(NA)
  }
  gc()
  writeLines("5", "/proc/self/clear_refs")
  before <- resident_mb("VmRSS")
  f()
  resident_mb("VmHWM") - before
}

# The median time over repeats that last about `seconds` in all, and the root mean square error
# over the first `checked` of them.
measure <- function(side, seconds = 2, least = 3, checked = least) {
  run <- function(input) suppressMessages(side$run(input))
  first <- side$prepare(0)
  run(first)
  memory <- peak_mb(function() run(first))
  times <- errors <- numeric()
  while (length(times) < least || (sum(times) < seconds && length(times) < 30)) {
    i <- length(times) + 1
    input <- side$prepare(i)
    start <- Sys.time()
    output <- run(input)
    times[i] <- as.double(Sys.time() - start, units = "secs")
    if (i <= checked) errors[i] <- suppressMessages(side$error(output, input))
  }
  data.frame(ms = 1000 * stats::median(times), error = sqrt(mean(errors^2)), mb = memory)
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
