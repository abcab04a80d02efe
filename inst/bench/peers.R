# Rscript inst/bench/peers.R [pattern]
# Runs each job, or those whose names match, beside its peer in one process. The peers are MSGARCH,
# rugarch, rmgarch and highfrequency, which you install yourself. With no pattern it also traces
# error against time, and saves both tables beside this script for the performance vignette.

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]])
pattern <- commandArgs(trailingOnly = TRUE)

# The peers allocate hundreds of megabytes a call. In a small heap they spend much of their time on
# collecting garbage and touching fresh pages, so the run starts again with room that is kept.
if (!nzchar(Sys.getenv("R_VSIZE"))) {
  Sys.setenv(
    R_VSIZE = "2G", R_NSIZE = "5M", MALLOC_MMAP_MAX_ = "0", MALLOC_TRIM_THRESHOLD_ = "8000000000"
  )
  quit(status = system2(file.path(R.home("bin"), "Rscript"), shQuote(c(script, pattern))))
}
# Memory is measured in new processes, with R's usual settings.
Sys.unsetenv(c("R_VSIZE", "R_NSIZE", "MALLOC_MMAP_MAX_", "MALLOC_TRIM_THRESHOLD_"))

library(horizonrisk)
folder <- dirname(script)
for (file in c("measure.R", "jobs.R", "jobs-paths.R")) source(file.path(folder, file))
cat(describe_machine(), "\n")

# A sampling error takes more repeats to measure than a time does.
repeats <- function(job) {
  if (identical(job$peer$package, "MSGARCH") && !grepl("level", job$name)) 10 else 3
}

# Several jobs share the call of a slow peer.
measured <- list()
measure_peer <- function(job) {
  name <- job$peer$name
  peer <- measured[[name]]
  if (is.null(peer)) peer <- measure(job$peer, least = repeats(job))
  if (!is.null(job$peer$package)) measured[[name]] <<- peer
  peer
}

# Our median time stands against the peer's best.
run_job <- function(job) {
  if (!is_available(job$peer)) {
    message(job$peer$package, " is not installed, so ", job$name, " runs beside rnorm(2.52e6).")
    job$peer <- rnorm_side
  }
  peer <- measure_peer(job)
  ours <- measure(job$ours, least = repeats(job))
  row <- data.frame(
    job = job$name, peer = job$peer$name, tolerance = job$tolerance, ms = ours$ms,
    baseline_ms = baseline_ms(job$ours), peer_ms = peer$best_ms, ratio = peer$best_ms / ours$ms,
    error = ours$error, peer_error = peer$error, mb = peak_mb(folder, job)
  )
  row[-(1:2)] <- signif(row[-(1:2)], 3)
  message(job$name, ": ", row$ms, " ms beside ", row$peer_ms)
  row
}

trace_errors <- function() {
  har <- function(i) realized_at("HAR", -0.35, i)
  simulated <- function(paths) risk_side(garch_at, method = "simulate", paths = paths)
  mixture <- function(tolerance) risk_side(har, tolerance = tolerance, finer = 8e-5)
  series <- list(
    "GARCH recursion" = lapply(10^-(2:5), function(x) risk_side(garch_at, tolerance = x)),
    "GARCH simulation" = lapply(c(1e4, 5e4, 2.5e5), simulated),
    "HAR with leverage" = lapply(c(3e-3, 1e-3, 3e-4), mixture),
    "MSGARCH" = lapply(c(2500, 1e4), msgarch_side),
    "rugarch" = lapply(c(2500, 1e4), ugarchsim_side)
  )
  do.call(rbind, Map(function(name, sides) {
    points <- do.call(rbind, lapply(Filter(is_available, sides), function(side) {
      known <- if (identical(side$paths, 1e4)) measured[[side$name]]
      point <- if (is.null(known)) measure(side, seconds = 0, least = 10) else known
      data.frame(ms = if (is.null(side$package)) point$ms else point$best_ms, error = point$error)
    }))
    if (length(points) > 0) data.frame(method = name, signif(points, 3))
  }, names(series), series))
}

jobs <- Filter(function(job) length(pattern) == 0 || grepl(pattern[[1]], job$name), all_jobs())
results <- do.call(rbind, lapply(jobs, run_job))
options(width = 160)
print(results, row.names = FALSE)
if (length(pattern) == 0) {
  utils::write.csv(results, file.path(folder, "peers.csv"), row.names = FALSE)
  utils::write.csv(trace_errors(), file.path(folder, "errors.csv"), row.names = FALSE)
}
