# Builds HTML. Text is escaped unless it is the value of tag(), so no caller has to remember to.

as_html <- function(text) structure(paste(text, collapse = ""), class = "horizonrisk_html")

escape_html <- function(text) {
  text <- iconv(enc2utf8(as.character(text)), "UTF-8", "UTF-8", sub = "?")
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "'" = "&#39;")
  for (mark in names(entities)) text <- gsub(mark, entities[[mark]], text, fixed = TRUE)
  gsub("[[:cntrl:]]", " ", text)
}

render_html <- function(content) {
  if (inherits(content, "horizonrisk_html")) {
    return(unclass(content))
  }
  parts <- if (is.list(content)) vapply(content, render_html, "") else escape_html(content)
  paste(parts, collapse = "")
}

# Named arguments are attributes, and the rest is content: text, tags or lists of them.
tag <- function(.name, ...) {
  parts <- Filter(length, list(...))
  named <- nzchar(rlang::names2(parts))
  attributes <- sprintf(" %s=\"%s\"", names(parts)[named], escape_html(unlist(parts[named])))
  closing <- if (!.name %in% c("img", "source")) c(render_html(parts[!named]), "</", .name, ">")
  inline <- .name %in% c("strong", "span", "td", "th")
  as_html(c("<", .name, attributes, ">", closing, if (!inline) "\n"))
}

paragraph <- function(..., class = NULL) tag("p", paste(c(...), collapse = " "), class = class)

bullet_list <- function(items) tag("ul", lapply(items, function(item) tag("li", item)))

# `columns` is a named list of text, or of lists of tags. The first labels the rows.
html_table <- function(caption, columns, highlight = NULL) {
  rows <- lapply(seq_along(columns[[1]]), function(i) {
    cells <- lapply(unname(columns[-1]), function(column) tag("td", column[[i]]))
    label <- tag("th", columns[[1]][[i]], scope = "row")
    tag("tr", label, cells, class = if (i %in% highlight) "highlight")
  })
  heads <- lapply(names(columns), function(name) tag("th", name, scope = "col"))
  width <- if (length(columns) > 4) "wide"
  table <- tag("table", tag("thead", tag("tr", heads)), tag("tbody", rows), class = width)
  tag(
    "figure", tag("figcaption", caption),
    class = if (length(rows) > 20) "long",
    tag("div", table, class = "scroll", tabindex = 0, role = "group", "aria-label" = caption)
  )
}

# Phones get their own drawing, so that its text stays readable.
html_plot <- function(plot, alt, height = 3.4) {
  if (!capabilities("png")) {
    return(paragraph(alt, class = "note"))
  }
  narrow <- plot + ggplot2::theme(text = ggplot2::element_text(size = 10))
  tag(
    "picture",
    tag("source", media = "screen and (max-width: 560px)", srcset = png_uri(narrow, 3.9, height)),
    tag("img", src = png_uri(plot, 8.2, height), alt = alt)
  )
}

png_uri <- function(plot, width, height) {
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  save_png(plot, file, width = width, height = height, dpi = 200)
  base64enc::dataURI(file = file, mime = "image/png")
}

# A device reads % in a name as the place for a page number.
save_png <- function(plot, file, ...) {
  ggplot2::ggsave(gsub("%", "%%", file, fixed = TRUE), plot, device = "png", ...)
}

report_file <- function(name) {
  paste(readLines(system.file("report", name, package = "horizonrisk")), collapse = "\n")
}

# Fills each {{slot}} in one pass, so that braces in a value are never read as a slot.
fill_template <- function(template, values) {
  pieces <- strsplit(template, "[{][{]|[}][}]")[[1]]
  slots <- seq_along(pieces) %% 2 == 0
  pieces[slots] <- vapply(values[pieces[slots]], render_html, "")
  enc2utf8(paste0(paste(pieces, collapse = ""), "\n"))
}
