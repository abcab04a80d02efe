# The realized-variance paper's tables that rest on its data, which is not public.

estimates_entry <- function(title, compute, rows, columns,
                            units = "For returns in percent and variance in percent squared") {
  list(
    title = title, compute = compute, need = "rv", rows = rows, columns = columns,
    digits = 3, units = units, difference = "absolute"
  )
}

# Sorts the data into `index`, one series or NULL, and `stocks`, a list of series named by asset.
# `source` says where they came from.
paper_sample <- function(data, index, call) {
  source <- if (is.null(data)) "the bundled S&P 500 series" else "your data"
  assets <- split_assets(data %||% example_data())
  if (!is.null(index)) check_asset_names(check_string(index, call = call), assets, "index", call)
  is_index <- if (length(assets) == 1) TRUE else names(assets) == (index %||% "SPY")
  series <- if (any(is_index)) assets[is_index][[1]]
  list(index = series, stocks = assets[!is_index], source = source)
}

check_asset_names <- function(names, assets, arg, call) {
  unknown <- setdiff(names, names(assets))
  if (length(unknown) > 0) {
    abort_risk(
      "{.arg {arg}} must name assets in {.arg data}, which has no {.val {unknown}}.",
      class = "argument", call = call
    )
  }
  names
}

index_series <- function(sample, call) {
  sample$index %||% abort_risk(
    c(
      "This needs one series, but {.arg data} has {length(sample$stocks)} assets.",
      i = "Name the one to use with {.arg index}."
    ),
    class = "data", call = call
  )
}

stock_series <- function(sample, call) {
  if (length(sample$stocks) < 3) {
    abort_risk(
      c(
        "This table needs at least 3 stocks, but {.arg data} has {length(sample$stocks)}.",
        i = "Give a long table with a column that names the asset. An index does not count."
      ),
      class = "data", call = call
    )
  }
  sample$stocks
}

describe_days <- function(data) {
  count <- if ("time" %in% names(data)) length(unique(data$time)) else nrow(data)
  days <- count_of(count, "day")
  dated <- inherits(data[["time"]], c("Date", "POSIXt"))
  if (dated) paste(days, "from", paste(format(range(data$time), "%F"), collapse = " to ")) else days
}

# Attaches the note that says what `cells` were computed on.
note_sample <- function(cells, sample, ...) {
  count <- length(sample$stocks)
  parts <- c(
    if (!is.null(sample$index)) paste("an index over", describe_days(sample$index)),
    if (count > 0) {
      days <- describe_days(vctrs::vec_rbind(!!!sample$stocks))
      paste(count_of(count, "stock"), "over", days)
    }
  )
  note <- sprintf("Computed on %s: %s.", sample$source, paste(parts, collapse = ", and "))
  structure(cells, note = paste(c(note, ..., other_sample_note), collapse = " "))
}

other_sample_note <- "The paper's data, the SPY and the Dow from 1995 to 2015, is not public."

four_moments <- c("mean", "sd", "skewness", "kurtosis")

moments_of_data_entry <- function(title, series) {
  compute <- function(data, index = NULL, call) {
    sample <- paper_sample(data, index, call)
    moments <- function(one) paper_moments(one, series, call)
    count <- length(series) * length(four_moments)
    stocks <- vapply(sample$stocks, moments, numeric(count))
    values <- cbind(
      t(apply(stocks, 1, summarise_stocks)),
      index = if (is.null(sample$index)) NA else moments(sample$index)
    )
    cells <- expand.grid(
      statistic = four_moments, series = series, stock = colnames(values),
      stringsAsFactors = FALSE
    )
    cells$value <- as.vector(values)
    note_sample(cells, sample, if (ncol(stocks) > 0) "All rows but the index summarise the stocks.")
  }
  estimates_entry(title, compute, "stock", c("series", "statistic"))
}

summarise_stocks <- function(values) {
  if (length(values) == 0) values <- NA_real_
  quantiles <- stats::quantile(values, c(0, 0.1, 0.25, 0.5, 0.75, 0.9, 1), na.rm = TRUE)
  names(quantiles)[c(1, 7)] <- c("min", "max")
  c(quantiles, mean = mean(values), sd = stats::sd(values))
}

# The four moments of each of `series` in turn, in percent units.
paper_moments <- function(data, series, call) {
  if ("return" %in% series) data <- fit_data(data, bare = "returns", call = call)
  described <- describe_data(data)
  variable <- c(
    return = "ret", standardized = "standardized", variance = "rv", log_variance = "log_rv"
  )
  rows <- described[match(variable[series], described$variable), ]
  unit <- c(return = 100, standardized = 1, variance = 1e4, log_variance = 1)[series]
  shift <- ifelse(series == "log_variance", percent_log_variance, 0)
  as.vector(rbind(unit * rows$mean + shift, unit * rows$sd, rows$skewness, rows$kurtosis))
}

# The coefficients of the three fits to one asset, and the standard errors of d and phi.
estimate_cells <- function(data) {
  cells <- lapply(paper_fits(data), function(fit) {
    terms <- tidy(fit, units = "percent")
    # The paper gives the asymptotic error of d, at fit_fi()'s own number of frequencies.
    days <- diff(range(which(!is.na(data$rv)))) + 1
    terms$std.error[terms$term == "d"] <- 0.5 / sqrt(memory_frequencies(days, 0.6, NULL))
    list(
      statistic = c(terms$term, paste0(terms$term, "_se")),
      value = c(terms$estimate, terms$std.error)
    )
  })
  vctrs::new_data_frame(stack_columns(cells, "model"))
}

# The cells that the paper's table `number` has, with those of `computed` filled in.
fill_published_cells <- function(number, keys, computed = NULL) {
  published <- published_values()
  cells <- published[published$paper == "realized" & published$table == number, keys]
  cells$value <- NA_real_
  if (!is.null(computed)) {
    cells$value <- computed$value[vctrs::vec_match(cells[keys], computed[keys])]
  }
  cells
}

table_index_estimates <- function(data, index = NULL, call) {
  sample <- paper_sample(data, index, call)
  cells <- estimate_cells(index_series(sample, call))
  note_sample(fill_published_cells(3, c("model", "statistic"), cells), sample[c("index", "source")])
}

table_stock_estimates <- function(data, index = NULL, stocks = NULL, call) {
  keys <- c("model", "stock", "statistic")
  sample <- paper_sample(data, index, call)
  if (is.null(data) && is.null(stocks)) {
    note <- "Nothing is computed: this table needs `data` with at least 3 stocks."
    return(structure(fill_published_cells(4, keys), note = paste(note, other_sample_note)))
  }
  sample$stocks <- choose_stocks(sample, stocks, call)
  by_stock <- rlang::set_names(lapply(sample$stocks, estimate_cells), realized_stocks)
  cells <- fill_published_cells(4, keys, vctrs::vec_rbind(!!!by_stock, .names_to = "stock"))
  note_sample(cells, sample[c("stocks", "source")], name_stocks(sample$stocks))
}

table_medians <- function(data, index = NULL, stocks = NULL, call) {
  sample <- paper_sample(data, index, call)
  median <- function(one) log_variance_quantile(one, 0.5)
  cells <- fill_published_cells(5, c("stock", "statistic"))
  if (!is.null(sample$index)) cells$value[cells$stock == "index"] <- median(sample$index)
  if (length(sample$stocks) == 0 && is.null(stocks)) {
    return(note_sample(cells, sample))
  }
  sample$stocks <- choose_stocks(sample, stocks, call)
  cells$value[match(realized_stocks, cells$stock)] <- vapply(sample$stocks, median, 0)
  note_sample(cells, sample, name_stocks(sample$stocks))
}

# Those that the user names, or those with the lowest, middle and highest AR coefficient.
choose_stocks <- function(sample, stocks, call) {
  series <- stock_series(sample, call)
  if (is.null(stocks)) {
    fit <- function(one) persistence(fit_ar(one, overnight = FALSE, leverage = FALSE))
    sample$stocks <- map_assets(series, fit, call)$values
    ranked <- names(sort(unlist(stock_series(sample, call))))
    stocks <- ranked[c(1, ceiling(length(ranked) / 2), length(ranked))]
  } else if (!is.character(stocks) || length(stocks) != 3 || anyDuplicated(stocks) > 0) {
    abort_argument("the names of 3 different assets", stocks, "stocks", call)
  }
  series[check_asset_names(stocks, series, "stocks", call)]
}

name_stocks <- function(stocks) {
  paste0("The stocks are ", toString(sprintf("%s (%s)", names(stocks), realized_stocks)), ".")
}

table_panel_scaling <- function(data, index = NULL, call) {
  sample <- paper_sample(data, index, call)
  by_asset <- if (is.null(data)) {
    lapply(rlang::set_names(c("index", realized_stocks)), published_models)
  } else {
    map_assets(stock_series(sample, call), fitted_models, call)$values
  }
  panels <- lapply(rlang::set_names(toupper(realized_families)), function(family) {
    lapply(by_asset, `[[`, family)
  })
  law <- panel_scaling_law(panels, alpha = c(0.01, 0.05))
  statistics <- grep("^beta", names(law), value = TRUE)
  cells <- cells_by_statistic(law, c("model", "alpha"), statistics)
  cells <- fill_published_cells(15, c("model", "alpha", "statistic"), cells)
  if (!is.null(data)) {
    sample$stocks <- sample$stocks[names(by_asset)]
    notes <- c(
      "Errors are clustered by stock.",
      "HAR's persistence is its largest eigenvalue, as in the paper's text. Its figures fit",
      "the sum of the coefficients, and so are smaller."
    )
    return(note_sample(cells, sample[c("stocks", "source")], notes))
  }
  note <- "Computed from the four published parameter sets, too few to pin the coefficients down."
  structure(cells, note = paste(note, other_sample_note))
}
