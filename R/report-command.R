# What inst/scripts/run.R does once the package is installed.

command_outputs <- c(
  page = "risk-report.html", figures = "risk-figures.csv", plot = "horizon-risk.png"
)

# `files` are the prices and the positions, if given. `options` are arguments of risk_report(),
# those for reading the prices among them, and of read_positions() after "positions_". Returns the
# exit status.
run_command <- function(files, options = list(), folder = ".") {
  tell <- function(prefix, condition) message(prefix, in_command_words(conditionMessage(condition)))
  tryCatch(
    withCallingHandlers(
      {
        report_on_files(files, options, folder)
        0L
      },
      warning = function(warning) {
        tell("Warning: ", warning)
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) {
      tell("Error: ", error)
      1L
    }
  )
}

positions_prefix <- "positions_"

# Messages name R's arguments, and a user of the command knows only its files and options.
in_command_words <- function(text) {
  nouns <- c(
    "`weights`(?=\\s+(?:names|has)\\b)" = "the positions file", "`weights`" = "the positions",
    "`amounts`" = "amounts", "`(?:data|x)`" = "the data", "`file`" = "the file",
    "`\"keep\"`" = "--outliers=keep"
  )
  for (noun in names(nouns)) text <- gsub(noun, nouns[[noun]], text, perl = TRUE)
  options <- c(
    "horizon", "alpha", "value", "currency", "title", "focus", "time", "asset", value_roles,
    "units", "rv_units", "return_type", "date_order", "decimal_mark", "outliers", "sheet",
    "encoding"
  )
  sub("^the ", "The ", as_options(text, options))
}

# `units = "percent"` becomes --units=percent.
as_options <- function(text, names, prefix = "") {
  name <- sprintf("`(%s)", paste(names, collapse = "|"))
  text <- gsub(paste0(name, "\\s+=\\s+\"?([^`\"]*)\"?`"), paste0("--", prefix, "\\1=\\2"), text)
  gsub(paste0(name, "`"), paste0("--", prefix, "\\1"), text)
}

read_command_positions <- function(file, options) {
  names(options) <- substring(names(options), nchar(positions_prefix) + 1)
  tryCatch(rlang::exec(read_positions, file, !!!options), horizonrisk_error = function(error) {
    arguments <- setdiff(names(formals(read_positions)), c("file", "..."))
    text <- as_options(conditionMessage(error), arguments, positions_prefix)
    stop(text, "\nThat is in the positions file, ", basename(file), ".", call. = FALSE)
  })
}

report_on_files <- function(files, options, folder) {
  paths <- lapply(command_outputs, function(name) {
    check_report_file(file.path(folder, name), as.list(files), NULL)
  })
  own <- names(options) %in% report_options()
  for_positions <- startsWith(rlang::names2(options), positions_prefix)
  brief <- brief_with(c(options[own], if (length(files) == 2) list(weights = files[[2]])), NULL)
  data <- if (length(files) > 0) files[[1]] else example_data()
  report <- rlang::exec(
    write_report, data, !!!options[!own & !for_positions],
    .path = paths$page, .brief = brief, .call = NULL, .reword = in_command_words,
    .read_positions = function(file) read_command_positions(file, options[for_positions])
  )
  facts <- report$facts
  brief <- report$brief
  write_atomically(figures_csv(report_figures(facts, brief)), paths$figures, NULL)
  if (capabilities("png")) {
    plot <- plot_report_curves(facts) + ggplot2::labs(title = "Value-at-Risk by horizon")
    save_png(plot, paths$plot, width = 8, height = 4.5, dpi = 120)
  }
  print_report(facts, brief)
  written <- command_outputs[file.exists(unlist(paths))]
  message("Wrote ", toString(written), " in ", dirname(paths$page))
}

# The page's own figures, so that the two agree.
print_report <- function(facts, brief) {
  in_money <- !is.null(facts$book) || brief$value_given
  losses <- function(share) if (in_money) report_money(share, brief) else report_percent(share)
  show <- function(heading, columns) {
    print_wrapped(c("", heading))
    print_cells(columns)
  }
  level <- percent_labels(1 - brief$alpha)
  span <- horizon_words(brief$horizon, brief)
  assets <- facts$assets
  if (NROW(assets) > 0) {
    show(sprintf("Each asset alone, %s over %s", level, span), list(
      asset = encodeString(assets$asset), VaR = losses(assets$var), ES = losses(assets$es),
      as_of = as.character(assets$as_of)
    ))
  }
  risk <- facts$risk
  about <- encodeString(describe_report(facts, brief))
  show(c(paste(about, collapse = ". "), sprintf("%s model, at %s", facts$label, level)), list(
    horizon = horizon_words(brief$horizons, brief), VaR = losses(risk$var), ES = losses(risk$es),
    "square-root rule" = losses(risk$var_sqrt)
  ))
  if (!is.null(facts$contributions)) {
    rows <- largest_contributions(facts$contributions, 10)
    show(paste("Largest contributions over", span), list(
      asset = encodeString(rows$asset), position = losses(rows$position),
      VaR = losses(rows$var_contribution), ES = losses(rows$es_contribution),
      "share of ES" = share_words(rows$share)
    ))
  }
  doubts <- report_doubts(facts, brief)
  if (length(doubts) > 0) print_wrapped(c("", "Doubts about these figures:", paste("-", doubts)))
  cat("\n")
}
