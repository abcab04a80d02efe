# How results are laid out: one colour per series and one facet per panel.

# Adds the factors `.series` and `.panel` to a result. `by` labels each row's panel, such as its
# alpha, or is NULL. Assets take the panels instead when there are too many series to tell apart.
arrange_series <- function(x, by = NULL) {
  rows <- plain_tibble(x)
  model <- rows[["model"]]
  asset <- rows[["asset"]]
  kinds <- list(meaning_phrases(x), dates_to_tell_apart(rows))
  several <- varies(model) || any(lengths(kinds) > 0)
  crowded <- varies(asset) && (several || length(unique(asset)) > length(risk_colours))
  keys <- c(list(model), kinds, list(if (crowded) by else asset))
  series <- join_labels(Filter(varies, keys)) %||% model %||% ""
  panel <- if (crowded) replace(as.character(asset), is.na(asset), "") else by
  rows$.series <- in_given_order(series)
  rows$.panel <- in_given_order(panel %||% "")
  # With assets in the panels, a single `by` would go unsaid.
  said <- if (crowded && !varies(by)) by[1]
  context <- c(describe_exposure(common_meaning(x)), describe_dates(x))
  if (!is.null(context)) said <- paste(strwrap(as_sentence(c(context, said)), 80), collapse = "\n")
  structure(rows, subtitle = said)
}

# The rows' dates as text, where one model of one asset has several.
dates_to_tell_apart <- function(rows) {
  keys <- rows[intersect(c("model", "asset"), names(rows))]
  dated <- rows[intersect(c("model", "asset", "as_of"), names(rows))]
  if (vctrs::vec_unique_count(dated) > vctrs::vec_unique_count(keys)) {
    ifelse(is.na(rows$as_of), "no date", format(rows$as_of))
  }
}

describe_dates <- function(x) {
  as_of <- x[["as_of"]]
  if (inherits(as_of, "Date") && varies(as_of) && !anyNA(as_of)) {
    paste("as of", format(min(as_of)), "to", format(max(as_of)))
  } else {
    describe_as_of(x)
  }
}

# The frame of a figure from arrange_series(): colours, facets and theme, without layers.
series_plot <- function(rows, mapping, scales = "fixed") {
  count <- nlevels(rows$.series)
  legend <- if (count > 1) ggplot2::guide_legend(order = 1, ncol = min(count, 4), byrow = TRUE)
  axis <- ggplot2::guide_axis(check.overlap = TRUE)
  panels <- levels(rows$.panel)
  facets <- if (!identical(panels, "")) ggplot2::facet_wrap(".panel", scales = scales)
  ggplot2::ggplot(rows, mapping) +
    ggplot2::aes(colour = .data$.series) +
    scale_risk_colours(count, name = NULL, guide = legend %||% "none", drop = FALSE) +
    facets +
    ggplot2::guides(x = axis, y = axis) +
    ggplot2::labs(subtitle = attr(rows, "subtitle")) +
    theme_risk() +
    ggplot2::theme(legend.box = "vertical", legend.spacing.y = ggplot2::unit(0, "pt")) +
    (if (length(panels) > 9) ggplot2::theme(panel.spacing = ggplot2::unit(0.5, "lines")))
}

# Draws the column `y` of arrange_series() against the horizon, or as dots if there is only one.
# `rule` names a column to draw beside it as the square-root rule, and `reference` is a level to
# mark. `labels` formats the axis. Columns such as `var_lower` and `var_upper` give `y` an interval.
plot_by_horizon <- function(rows, y, y_title, labels = ggplot2::waiver(), rule = NULL,
                            reference = NULL, scales = "fixed") {
  kinds <- c("Model", "Square-root rule")[seq_along(c(y, rule))]
  long <- vctrs::vec_rep(rows, length(kinds))
  long$.kind <- factor(rep(kinds, each = nrow(rows)), kinds)
  long$.value <- unlist(rows[c(y, rule)], use.names = FALSE)
  bounds <- paste0(y, c("_lower", "_upper"))
  if (all(bounds %in% names(rows))) {
    long[c(".lower", ".upper")] <- lapply(long[bounds], replace, long$.kind != "Model", NA)
  }
  single <- length(unique(rows$horizon)) == 1
  plot <- if (single) {
    plot_dots(long, paste(y_title, "at", horizon_labels(rows$horizon[[1]])), labels, reference)
  } else {
    plot_curves(long, y_title, labels, reference, scales)
  }
  infinite <- any(is.infinite(long$.value))
  caption <- c(
    if (nrow(interval_rows(long)) > 0) describe_intervals(attr(rows, "level"), single),
    if (infinite) "Triangles at the edge mark infinite values."
  )
  plot + ggplot2::labs(caption = if (!is.null(caption)) paste(caption, collapse = " "))
}

interval_rows <- function(rows) rows[which(!is.na(rows[[".lower"]] + rows[[".upper"]])), ]

describe_intervals <- function(level, single) {
  level <- if (length(level) == 1 && !is.na(level)) percent_labels(level)
  words <- c(if (single) "Bars" else "Bands", "are", level, "intervals for estimation error.")
  paste(words, collapse = " ")
}

# A band along each curve, and a bar where a series has one horizon.
interval_bands <- function(rows) {
  rows <- interval_rows(rows)
  if (nrow(rows) == 0) {
    return(NULL)
  }
  alone <- !vctrs::vec_duplicate_detect(rows[c(".series", ".panel")])
  bounds <- ggplot2::aes(ymin = .data$.lower, ymax = .data$.upper)
  fill <- ggplot2::aes(fill = .data$.series, group = .data$.series)
  list(
    ggplot2::geom_ribbon(
      utils::modifyList(bounds, fill), rows[!alone, ],
      alpha = 0.18, colour = NA, show.legend = FALSE
    ),
    if (any(alone)) ggplot2::geom_linerange(bounds, rows[alone, ], show.legend = FALSE),
    scale_risk_colours(nlevels(rows$.series), aesthetics = "fill", guide = "none", drop = FALSE)
  )
}

interval_bars <- function(rows) {
  rows <- interval_rows(rows)
  if (nrow(rows) > 0) {
    bounds <- ggplot2::aes(xmin = .data$.lower, xmax = .data$.upper)
    ggplot2::geom_errorbar(bounds, rows, width = 0.15, orientation = "y")
  }
}

kind_guide <- function(rows) {
  if (nlevels(rows$.kind) > 1) ggplot2::guide_legend(order = 2) else "none"
}

plot_curves <- function(rows, title, labels, reference, scales) {
  finite <- is.finite(rows$.value)
  group <- vctrs::vec_group_id(rows[c(".series", ".panel", ".kind")])
  points <- tabulate(group[finite], max(group))[group]
  marked <- finite & rows$.kind == "Model" & points <= 12
  curves <- rows
  curves$.value[!finite] <- NA
  series_plot(rows, ggplot2::aes(.data$horizon, .data$.value), scales) +
    (if (!is.null(reference)) geom_reference(yintercept = reference)) +
    interval_bands(rows) +
    ggplot2::geom_line(
      ggplot2::aes(linetype = .data$.kind), curves[points > 1, ],
      linewidth = 0.65, na.rm = TRUE
    ) +
    ggplot2::geom_point(data = rows[marked, ], size = 1.4, show.legend = FALSE) +
    mark_infinite(rows) +
    ggplot2::scale_linetype_manual(NULL, values = c("solid", "22"), guide = kind_guide(rows)) +
    ggplot2::scale_y_continuous(labels = labels) +
    ggplot2::labs(x = horizon_axis_title, y = title)
}

# One row of dots per series, from the columns `.value` and `.kind`.
plot_dots <- function(rows, title, labels = ggplot2::waiver(), reference = NULL) {
  if (nlevels(rows$.panel) > 6) {
    rows[c(".series", ".panel")] <- rows[c(".panel", ".series")]
  }
  rows$.label <- rows$.series
  if (nlevels(rows$.series) > length(risk_colours)) rows$.series <- factor("")
  dots <- rows[is.finite(rows$.value), ]
  series_plot(rows, ggplot2::aes(.data$.value, .data$.label)) +
    (if (!is.null(reference)) geom_reference(xintercept = reference)) +
    interval_bars(rows) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$.kind), dots, size = 3) +
    mark_infinite(rows) +
    ggplot2::scale_shape_manual(NULL, values = c(16, 1), guide = kind_guide(rows)) +
    ggplot2::scale_x_continuous(labels = labels) +
    ggplot2::scale_y_discrete(limits = rev(levels(rows$.label))) +
    ggplot2::guides(colour = "none", y = ggplot2::guide_axis()) +
    ggplot2::labs(x = title, y = NULL)
}

mark_infinite <- function(rows) {
  infinite <- rows[is.infinite(rows$.value), ]
  if (nrow(infinite) > 0) {
    # Neighbouring triangles would merge into a bar.
    days <- sorted_distinct(rows[["horizon"]] %||% 0)
    spaced <- days[seq(1, length(days), by = ceiling(length(days) / 20))]
    first <- !duplicated(infinite[c(".series", ".panel")])
    infinite <- infinite[first | (infinite[["horizon"]] %||% 0) %in% spaced, ]
    list(
      ggplot2::geom_point(data = infinite, shape = 17, size = 1.8, show.legend = FALSE),
      ggplot2::coord_cartesian(clip = "off")
    )
  }
}

check_plot <- function(.result, .columns, ..., call = caller_env()) {
  check_dots(..., call = call)
  check_result(.result, .columns, "object", call)
}
