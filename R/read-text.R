# Text files. The layout is found from the first lines, and fread() then reads the body.

read_text_table <- function(source, encoding, options) {
  source$path <- decode_file(source, encoding)
  lines <- first_lines(source)
  if (is_quoted_whole(lines)) {
    return(read_lines_table(unquote_lines(readLines(source$path, warn = FALSE)), source, options))
  }
  separator <- find_separator(lines)
  grid <- split_lines(lines, separator)
  layout <- find_layout(grid, source, options)
  columns <- read_body(source, separator, grid, layout)
  body_table(columns, grid, layout, source, separator)
}

read_lines_table <- function(lines, source, options) {
  source$path <- tempfile(tmpdir = source$scratch)
  writeLines(lines, source$path, useBytes = TRUE)
  read_text_table(source, NULL, options)
}

# The path of the text in UTF-8, or in a code page that as_utf8() will take as Windows-1252.
decode_file <- function(source, encoding) {
  start <- first_bytes(source$path, 4096)
  marks <- c(
    "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-16LE" = "fffe", "UTF-16BE" = "feff",
    "UTF-8" = "efbbbf"
  )
  marked <- match_signature(start, marks)
  encoding <- if (is.na(marked)) encoding %||% unmarked_encoding(start) else marked
  if (encoding == "UTF-8") {
    return(source$path)
  }
  bytes <- first_bytes(source$path, file.size(source$path))
  problem <- paste("cannot be read as", encoding)
  text <- guard_reader(iconv(list(bytes), encoding, "UTF-8"), source, problem)
  if (is.na(text)) abort_file(source, problem, "Check `encoding`, or save the file as UTF-8.")
  path <- file.path(source$scratch, "decoded")
  writeLines(text, path, sep = "", useBytes = TRUE)
  path
}

# In UTF-16 every second byte of digits and Latin letters is zero.
unmarked_encoding <- function(bytes) {
  zeros <- rowMeans(matrix(bytes[seq_len(length(bytes) %/% 2 * 2)] == 0, 2))
  if (!isTRUE(max(zeros) > 0.7 && min(zeros) < 0.05)) {
    return(header_code_page(bytes) %||% "UTF-8")
  }
  c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
}

# The code page of East Asian or Russian Windows in which the text has that script's word for a
# close or a price, or NULL.
header_code_page <- function(bytes) {
  bytes <- bytes[seq_len(max(which(bytes == 10), 0))]
  if (any(bytes == 0) || validUTF8(rawToChar(bytes))) {
    return(NULL)
  }
  Find(x = c("GB18030", "CP932", "CP949", "BIG5", "CP1251"), function(page) {
    text <- tryCatch(iconv(list(bytes), page, "UTF-8"), error = function(error) NA_character_)
    foreign <- gsub("[ -~]+", " ", text, perl = TRUE)
    grepl(any_of_words(close_words, price_words), foreign, perl = TRUE)
  })
}

first_lines <- function(source, count = 300) {
  bytes <- first_bytes(source$path, 2^21)
  codes <- as.integer(utils::head(bytes, 2^16))
  if (any(bytes == 0) || mean(codes < 32 & !codes %in% c(9:13, 26)) > 0.01) abort_binary(source)
  ends <- which(bytes == 10)
  if (length(ends) == 0) ends <- which(bytes == 13)
  if (length(ends) > count || length(bytes) == 2^21) {
    if (length(ends) == 0) abort_file(source, "has no line breaks", "Save it as CSV.")
    bytes <- bytes[seq_len(ends[[min(count, length(ends))]])]
  }
  text <- sub("^\ufeff", "", as_utf8(rawToChar(bytes)), perl = TRUE)
  if (!grepl("\\S", text, perl = TRUE)) abort_file(source, "is empty", class = "empty")
  markup <- "(?i)^\\s*(?:<[!?]|<html|<table|%PDF|[{]|\\[\\s*[\\[{])"
  if (grepl(markup, text, perl = TRUE)) {
    abort_file(source, "is a web page, PDF, XML or JSON, and not a table", "Save the data as CSV.")
  }
  strsplit(text, if (any(bytes == 10)) "\r*\n\r*" else "\r", perl = TRUE)[[1]]
}

# A spreadsheet that put each line in one cell saves it again inside quotes.
is_quoted_whole <- function(lines) {
  lines <- lines[grepl("[0-9]", lines)]
  whole <- grepl("^\"(?:[^\"]|\"\")*[,;\t](?:[^\"]|\"\")*\"[,;]*$", lines, perl = TRUE)
  length(lines) > 0 && mean(whole) > 0.9 && usual_kind(cell_kinds(lines)) == "text"
}

unquote_lines <- function(lines) {
  inner <- sub("^(?:\ufeff)?\"(.*)\"[,;]*$", "\\1", as_utf8(lines), perl = TRUE)
  gsub("\"\"", "\"", inner, fixed = TRUE)
}

# The cells as a matrix, with "" beyond the end of a short line. The separator "\n" splits nothing.
split_lines <- function(lines, separator) {
  split_one <- function(line, quote) {
    scan(
      text = line, what = "", sep = if (separator == " ") "" else separator, quote = quote,
      na.strings = character(), strip.white = TRUE, quiet = TRUE, encoding = "UTF-8"
    )
  }
  quoted <- grepl("\"", lines, fixed = TRUE) & nchar(gsub("[^\"]", "", lines)) %% 2 == 0
  spaced <- if (separator == " ") gsub(" +", " ", trimws(lines)) else lines
  cells <- strsplit(spaced, separator, fixed = TRUE)
  cells[quoted] <- Map(function(line, plain) {
    tryCatch(split_one(line, "\""), warning = function(unclosed) plain)
  }, lines[quoted], cells[quoted])
  width <- max(lengths(cells), 1)
  grid <- matrix("", length(lines), width)
  grid[cbind(rep(seq_along(cells), lengths(cells)), sequence(lengths(cells)))] <-
    trim_cells(as.character(unlist(cells)))
  grid
}

# The separator that leaves the most digits in cells that are dates or numbers.
find_separator <- function(lines) {
  numbered <- utils::tail(lines[grepl("[0-9]", lines)], 40)
  digits <- function(text) sum(nchar(gsub("[^0-9]", "", text)))
  share <- function(separator) {
    if (!any(grepl(separator, numbered, fixed = TRUE))) {
      return(0)
    }
    grid <- split_lines(numbered, separator)
    kinds <- matrix(cell_kinds(grid), nrow(grid))
    split <- rowSums(grid != "") > 1 | grepl(separator, numbered, fixed = TRUE)
    digits(grid[kinds != "text" & split]) / digits(numbered)
  }
  shares <- vapply(c("\t", ";", "|", ","), share, 0)
  if (max(shares) > 0.3 && !is_one_column(lines)) {
    return(names(which(shares >= max(shares) - 0.02))[[1]])
  }
  if (!is_one_column(lines) && share(" ") > 0.3) " " else "\n"
}

# One number a line, perhaps with a decimal comma, under a header that has no second name.
is_one_column <- function(lines) {
  single <- cell_kinds(lines) %in% c("number", "missing") & !grepl("^[0-9]{6,},|\t", lines)
  first <- match(TRUE, single & nzchar(lines))
  !is.na(first) && mean(single[first:length(lines)]) > 0.7 &&
    !any(grepl("[,;\t|]", lines[first - 1]))
}

# Columns of plain numbers and ISO stamps are left to fread(), which is far faster than going
# through text. It falls back to text by itself if a later cell is something else.
read_body <- function(source, separator, grid, layout) {
  body <- grid[layout$first:nrow(grid), , drop = FALSE]
  large <- file.size(source$path) > 2^20
  as_text <- if (large) which(!apply(body, 2, is_native_column))
  problem <- NULL
  read <- function(path, skip) {
    data.table::fread(
      file = path, sep = separator, skip = skip, header = FALSE, fill = TRUE,
      colClasses = if (large) list(character = as_text) else "character",
      na.strings = if (large) c("NA", "null", "#N/A"), dec = ".",
      integer64 = "double", tz = "UTC", blank.lines.skip = FALSE, data.table = FALSE,
      showProgress = FALSE, verbose = FALSE, logical01 = FALSE, keepLeadingZeros = FALSE
    )
  }
  # fread() must run to its end to clean up, so its warning is raised afterwards.
  hold <- function(condition) {
    if (!grepl("resolved improper quoting", conditionMessage(condition))) problem <<- condition
    invokeRestart("muffleWarning")
  }
  guard_reader(source = source, problem = "has rows that do not fit its table", {
    columns <- as.list(withCallingHandlers(read(source$path, layout$first - 1), warning = hold))
    if (!is.null(problem)) {
      problem <- NULL
      path <- under_widest_row(source, separator, layout$first)
      columns <- lapply(withCallingHandlers(read(path, 0), warning = hold), `[`, -1)
    }
    if (!is.null(problem)) warning(problem)
  })
  check_closed_quotes(columns, separator, layout$first, source)
  columns
}

# fread() counts the columns in a sample of the rows, and stops at a longer one such as a footer.
# This is the path of the body under a row of empty cells that no other is longer than.
under_widest_row <- function(source, separator, first) {
  lines <- readLines(source$path, warn = FALSE)
  lines <- lines[seq_along(lines) >= first]
  bare <- gsub(separator, "", lines, fixed = TRUE, useBytes = TRUE)
  widest <- min(max(nchar(lines, "bytes") - nchar(bare, "bytes")), 1e4)
  path <- tempfile(tmpdir = source$scratch)
  empty <- paste(rep(if (separator == " ") "NA" else "", widest + 1), collapse = separator)
  writeLines(c(empty, lines), path, useBytes = TRUE)
  path
}

is_native_column <- function(cells) {
  cells <- cells[!cells %in% c("", "NA", "null", "#N/A")]
  all_match <- function(pattern) all(grepl(pattern, cells, perl = TRUE))
  all_match("^[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.][0-9]+)?)?$") ||
    all_match("^-?(?:0|[1-9][0-9]*)(?:[.][0-9]+)?(?:[eE][+-]?[0-9]+)?$") &&
      any(mark_votes(cells) > 0, all_match("^-?[0-9]{4,}$"), all_match("^-?[0-9]{1,2}$"))
}

# A quote that is never closed swallows the rows after it.
check_closed_quotes <- function(columns, separator, first, source) {
  for (column in Filter(is.character, columns)) {
    broken <- which(grepl("\n", column, fixed = TRUE, useBytes = TRUE))
    rest <- sub("^[^\n]*\n", "", as_utf8(column[broken]))
    swallowed <- broken[grepl("^[0-9]", rest) & grepl(separator, rest, fixed = TRUE)]
    if (length(swallowed) > 0) {
      problem <- paste("has a quote that is not closed in row", first + swallowed[[1]] - 1)
      abort_file(source, problem, "Remove it.")
    }
  }
}
