# The look that every figure shares.

# Okabe and Ito's colours, which stay apart under colour blindness.
risk_colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", purple = "#CC79A7",
  orange = "#E69F00", sky = "#56B4E9", black = "#000000", grey = "#999999"
)

theme_risk <- function() {
  ggplot2::theme_minimal(base_size = 11) +
    ggplot2::theme(
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.title = ggplot2::element_text(face = "bold", size = 12),
      plot.title.position = "plot",
      plot.caption = ggplot2::element_text(colour = "grey40", hjust = 0),
      plot.caption.position = "plot",
      panel.grid.minor = ggplot2::element_blank(),
      panel.spacing = ggplot2::unit(1.2, "lines"),
      strip.text = ggplot2::element_text(face = "bold", hjust = 0),
      legend.position = "bottom"
    )
}

# A discrete scale for `count` series, which turns to viridis when the palette runs out.
scale_risk_colours <- function(count, ..., aesthetics = "colour") {
  few <- count <= length(risk_colours)
  values <- if (few) unname(risk_colours) else grDevices::hcl.colors(count, "viridis")
  ggplot2::scale_colour_manual(..., values = values, aesthetics = aesthetics)
}

# A dashed line at the `xintercept` or `yintercept` given.
geom_reference <- function(...) {
  geom <- if ("xintercept" %in% ...names()) ggplot2::geom_vline else ggplot2::geom_hline
  geom(..., colour = "grey40", linetype = "dashed", linewidth = 0.4)
}

# Marks where the square-root rule would be right.
geom_unit_ratio <- function() geom_reference(yintercept = 1)

horizon_axis_title <- "Horizon (trading days)"
