# Work across assets and windows, under the user's future plan.

# lapply(x, f, ...), with one step of progress per element.
map_work <- function(x, f, ...) {
  # Nobody can be listening unless progressr is loaded.
  advance <- if (isNamespaceLoaded("progressr")) progressr::progressor(length(x))
  if (length(x) < 2 || plan_is_sequential()) {
    return(lapply(x, run_step, f, list(...), advance))
  }
  needs <- worker_needs(list(f, ...))
  future.apply::future_lapply(
    x, run_step_on_worker, f, list(...), advance,
    future.globals = needs$globals, future.packages = needs$packages,
    # Neighbours cost about the same, so deal them out in turn.
    future.scheduling = structure(1, ordering = dealt_order(length(x), future::nbrOfWorkers()))
  )
}

# Loading future takes longer than most fits, so it is not loaded just to ask.
plan_is_sequential <- function() {
  may_have_plan <- isNamespaceLoaded("future") || !is.null(getOption("future.plan")) ||
    nzchar(Sys.getenv("R_FUTURE_PLAN"))
  !may_have_plan || inherits(future::plan(), "sequential")
}

# The C++ sees a fork that comes after loading, and must be told of one that came before.
is_forked_child <- function() {
  is_child <- if (isNamespaceLoaded("parallel")) asNamespace("parallel")[["isChild"]]
  is.function(is_child) && is_child()
}

dealt_order <- function(count, workers) order((seq_len(count) - 1) %% min(workers, count))

run_step <- function(element, f, arguments, advance) {
  value <- do.call(f, c(list(element), arguments), quote = TRUE)
  if (!is.null(advance)) advance()
  value
}

# The workers already fill the cores, so each runs the C++ on one thread.
run_step_on_worker <- function(...) {
  before <- Sys.getenv("RCPP_PARALLEL_NUM_THREADS", NA)
  on.exit(
    if (is.na(before)) {
      Sys.unsetenv("RCPP_PARALLEL_NUM_THREADS")
    } else {
      Sys.setenv(RCPP_PARALLEL_NUM_THREADS = before)
    }
  )
  Sys.setenv(RCPP_PARALLEL_NUM_THREADS = "1")
  run_step(...)
}

# The global variables and attached packages that the functions in `x` use. A function carries
# its other variables with it. future's own search does not look inside lists of functions.
worker_needs <- function(x) {
  needs <- rlang::env(globals = list(), packages = character(), seen = list())
  collect_needs(x, needs)
  list(globals = needs$globals, packages = unique(needs$packages))
}

collect_needs <- function(x, needs) {
  if (is.list(x) && !is.data.frame(x) && !is_model(x)) {
    for (element in unclass(x)) if (!missing(element)) collect_needs(element, needs)
  } else if (is_unseen_closure(x, needs$seen)) {
    needs$seen <- c(needs$seen, x)
    names <- globals::findGlobals(x, envir = environment(x), dotdotdot = "return")
    for (name in union(names, perhaps_local(x))) collect_variable(name, environment(x), needs)
  }
}

# The names that `f` assigns to on some paths only, and that on others may be global. The search
# of globals takes a name to be local from its first assignment on.
perhaps_local <- function(f) {
  steps <- if (rlang::is_call(body(f), "{")) as.list(body(f))[-1] else list(body(f))
  certain <- names(formals(f))
  read <- character()
  for (step in steps) {
    sets_name <- rlang::is_call(step, c("<-", "=")) && is.name(step[[2]])
    read <- c(read, setdiff(all.names(if (sets_name) step[[3]] else step), certain))
    if (sets_name) certain <- c(certain, as.character(step[[2]]))
  }
  intersect(read, assigned_names(body(f)))
}

assigned_names <- function(code) {
  if (!is.call(code)) {
    return(character())
  }
  own <- if (rlang::is_call(code, c("<-", "=", "for"))) all.vars(code[[2]])
  c(own, unlist(lapply(Filter(is.call, as.list(code)), assigned_names)))
}

is_unseen_closure <- function(x, seen) {
  rlang::is_closure(x) && !isNamespace(environment(x)) && !any(vapply(seen, identical, NA, x))
}

collect_variable <- function(name, env, needs) {
  if (grepl("^[.][.][0-9]+$", name)) name <- "..."
  home <- home_of(name, env)
  label <- environmentName(home)
  if (startsWith(label, "package:")) {
    needs$packages <- c(needs$packages, sub("package:", "", label, fixed = TRUE))
  } else if (!isNamespace(home) && !grepl("^(base$|R_EmptyEnv$|imports:)", label)) {
    # This also forces a lazy argument while the variables that it names are within reach.
    code <- if (name == "...") quote(list(...)) else as.name(name)
    value <- tryCatch(eval(code, home), error = function(error) NULL)
    if (identical(home, home_of(name, globalenv()))) needs$globals[name] <- list(value)
    collect_needs(value, needs)
  }
}

home_of <- function(name, env) {
  while (!identical(env, emptyenv()) && !exists(name, env, inherits = FALSE)) {
    env <- parent.env(env)
  }
  env
}
