# What the rows are (bars or trades, and on which clock), and so how to sample them.

sampling_plan <- function(ticks, settings, call) {
  spacing <- tick_spacing(ticks$time)
  if (spacing$shortest >= shortest_daily_gap) abort_not_intraday(call)
  clock <- session_clock(ticks, settings)
  # Bars of a quiet market have holes, so an open or the user's word is enough.
  are_bars <- spacing$regular || !is.null(ticks$open) || settings$stamp == "start"
  bar <- if (are_bars) spacing$usual else 0
  c(clock, list(
    bar = bar, every = max(settings$every, bar),
    stamp = if (bar > 0) stamp_meaning(ticks, clock$calendar, settings$stamp) else "instant"
  ))
}

# Daily rows are 23 hours apart when the clocks go forward.
shortest_daily_gap <- 23 * 3600

abort_not_intraday <- function(call) {
  abort_risk(
    c(
      "{.arg x} must have several prices a day, each with its time of day.",
      i = "Daily prices give no realized variance: use {.fn fit_garch} on them."
    ),
    class = "frequency", call = call
  )
}

# The gaps between distinct stamps, judged from ten runs of rows so as to cost nothing.
tick_spacing <- function(time) {
  last <- length(time) - 1
  run_starts <- floor(seq(1, last - 999, length.out = 10))
  rows <- if (last <= 1e4) seq_len(last) else c(outer(0:999, run_starts, `+`))
  gaps <- round(.subset(time, rows + 1) - .subset(time, rows), 3)
  counts <- vctrs::vec_count(gaps[gaps > 0 & gaps < shortest_daily_gap], sort = "key")
  if (nrow(counts) == 0) {
    return(list(shortest = if (any(gaps == 0)) 0 else Inf, usual = 0, regular = FALSE))
  }
  list(
    shortest = counts$key[1], usual = counts$key[which.max(counts$count)],
    regular = max(counts$count) > max(sum(counts$count) / 2, 2)
  )
}

# The zone `tz` in which to lay out the sessions, their `calendar`, and whether the stamps' own
# label was `overruled`. Stamps that are already on the market's clock are held as UTC.
session_clock <- function(ticks, settings) {
  clock <- function(tz, overruled = FALSE) {
    calendar <- session_calendar(ticks$utc_days, settings$session, tz)
    list(tz = tz, calendar = calendar, overruled = overruled)
  }
  if (ticks$zoneless) {
    return(clock("UTC"))
  }
  converted <- clock(settings$tz %||% ticks$zone)
  if (!is_utc(ticks$zone) || is_utc(converted$tz)) {
    return(converted)
  }
  unconverted <- clock("UTC", overruled = TRUE)
  time <- .subset(ticks$time, spread_rows(length(ticks$time)))
  fit <- share_in_session(time, unconverted$calendar)
  mislabelled <- fit > 0.8 && share_in_session(time, converted$calendar) < 0.92 * fit
  if (mislabelled) unconverted else converted
}

# At most 10,000 rows in order, by golden-ratio steps, which no daily pattern keeps time with.
spread_rows <- function(size) {
  if (size <= 1e4) seq_len(size) else sort(ceiling(size * (seq_len(1e4) * (sqrt(5) - 1) / 2) %% 1))
}

share_in_session <- function(time, calendar) {
  mean(time <= c(-Inf, calendar$close)[findInterval(time, calendar$open) + 1])
}

stamp_meaning <- function(ticks, calendar, stamp) {
  if (stamp == "start") {
    return("start")
  }
  if (is.null(ticks$open)) {
    return("instant")
  }
  count_at <- function(bounds) cpp_count_stamps(ticks$time, bounds)
  if (stamp == "end" || count_at(calendar$close) > count_at(calendar$open)) "end" else "start"
}

# Each remark is made once, however many assets it applies to.
report_sampling <- function(plans, settings) {
  if (any(vapply(plans, `[[`, NA, "overruled"))) {
    warn_risk(
      c(
        "The stamps are labelled UTC, but fit {.arg session} only as they stand.",
        i = "They were taken to be on the clock of {.val {settings$tz}} already. Leave out
             {.arg tz} to say so."
      ),
      class = "zone"
    )
  }
  longest <- max(vapply(plans, `[[`, 0, "every"))
  if (longest > settings$every) {
    warn_risk(
      c(
        "The prices are {format_interval(longest)} apart, so they were sampled at that interval
         and not every {format_interval(settings$every)}.",
        i = "Set {.code every = \"{format_interval(longest)}\"} or longer."
      ),
      class = "interval"
    )
  }
  guessed <- setdiff(vapply(plans, `[[`, "", "stamp"), c("instant", settings$stamp))
  if (length(guessed) > 0) {
    inform_risk(
      "Took the rows as bars stamped at their {.or {guessed}}. Set {.arg stamp} if they are not.",
      class = "stamp"
    )
  }
}
