# Rscript inst/bench/peers.R [pattern]
# Runs each job, or those whose names match, beside its peer in this process. The peers are
# MSGARCH, rugarch and highfrequency, which you install yourself. With no pattern it also traces
# error against time, and saves both tables beside this script for the performance vignette.

library(horizonrisk)
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]))
source(file.path(folder, "measure.R"))
source(file.path(folder, "jobs.R"))
pattern <- commandArgs(trailingOnly = TRUE)
cat(describe_machine(), "\n")

beside_msgarch <- function(job) identical(job$peer$package, "MSGARCH")

# A sampling error takes more repeats to measure than a time does.
repeats <- function(job) if (beside_msgarch(job)) 10 else 3

# Several jobs share the slow MSGARCH call.
msgarch <- NULL
measure_peer <- function(job) {
  shared <- beside_msgarch(job)
  if (shared && !is.null(msgarch)) {
    return(msgarch)
  }
  peer <- cbind(measure(job$peer, least = repeats(job)), mb = peak_mb(folder, job, "peer"))
  if (shared) msgarch <<- peer
  peer
}

run_job <- function(job) {
  if (is_available(job$peer)) {
    peer <- measure_peer(job)
  } else {
    message(job$peer$package, " is not installed, so ", job$name, " runs beside rnorm(2.52e6).")
    job$peer <- rnorm_side
    job$target <- NA
    peer <- cbind(measure(job$peer), mb = NA)
  }
  ours <- cbind(measure(job$ours, least = repeats(job)), mb = peak_mb(folder, job, "ours"))
  row <- data.frame(
    job = job$name, peer = job$peer$name, ms = ours$ms, peer_ms = peer$ms,
    ratio = peer$ms / ours$ms, target = job$target,
    error = ours$error, peer_error = peer$error, mb = ours$mb, peer_mb = peer$mb
  )
  row[-(1:2)] <- signif(row[-(1:2)], 3)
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
    "MSGARCH" = lapply(c(2500, 1e4, 4e4), msgarch_side),
    "rugarch" = lapply(c(2500, 1e4, 4e4), ugarchsim_side)
  )
  do.call(rbind, Map(function(name, sides) {
    points <- lapply(Filter(is_available, sides), measure, seconds = 0, least = 10)
    if (length(points) > 0) data.frame(method = name, signif(do.call(rbind, points), 3))
  }, names(series), series))
}

jobs <- Filter(function(job) length(pattern) == 0 || grepl(pattern[[1]], job$name), all_jobs())
results <- do.call(rbind, lapply(jobs, run_job))
options(width = 160)
print(cbind(results, met = results$ratio >= results$target), row.names = FALSE)
if (length(pattern) == 0) {
  utils::write.csv(results, file.path(folder, "peers.csv"), row.names = FALSE)
  utils::write.csv(trace_errors(), file.path(folder, "errors.csv"), row.names = FALSE)
}
