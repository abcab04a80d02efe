# Opens a file, whatever it is packed in.

largest_file <- 2e9

check_file <- function(file, call = caller_env()) {
  file <- check_string(file, call = call)
  source <- list(name = strtrim(as_utf8(file), 200), call = call)
  if (grepl("^[a-z]+://", source$name)) {
    abort_file(source, "is an address, not a file", "Download it first.")
  }
  if (!isTRUE(suppressWarnings(try(file.exists(file), silent = TRUE)))) {
    abort_file(source, "does not exist", paste0("The working directory is ", getwd(), "."))
  }
  if (dir.exists(file)) abort_file(source, "is a folder", "Name a file in it.")
  if (file.access(file, 4) != 0) abort_file(source, "cannot be read", "Check its permissions.")
  check_file_size(file.size(file), source)
  normalizePath(file)
}

# What `read` makes of the file's `source`, which is unpacked in a folder that lasts no longer.
with_file <- function(path, call, read) {
  scratch <- tempfile("horizonrisk")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  source <- list(name = as_utf8(basename(path)), path = path, scratch = scratch, call = call)
  source$path <- unpack_file(source)
  read(source)
}

# "xlsx", "xls" or "text".
check_format <- function(source, sheet) {
  format <- file_format(source)
  if (format %in% c("xlsx", "xls")) {
    return(format)
  }
  if (!is.null(sheet)) abort_file(source, "is not a workbook", "Leave `sheet` out.", "argument")
  "text"
}

check_file_size <- function(bytes, source) {
  if (bytes == 0) abort_file(source, "is empty", class = "empty")
  if (bytes > largest_file) {
    abort_file(source, "holds more than the limit of 2 GB", "Split it by asset or by year.", "size")
  }
}

abort_file <- function(source, problem, advice = NULL, class = NULL) {
  abort_data(
    c("{.arg file} {.val {source$name}} {problem}.", i = if (!is.null(advice)) "{advice}"),
    c(class, "file"), source$call
  )
}

# Runs another library's reader, whose warnings mean lost data as surely as its errors do.
guard_reader <- function(code, source, problem) {
  fail <- function(condition) {
    if (inherits(condition, "horizonrisk_error")) stop(condition)
    abort_file(source, problem, strtrim(as_utf8(conditionMessage(condition)), 300))
  }
  result <- tryCatch(code, error = identity, warning = identity)
  if (inherits(result, "condition")) fail(result) else result
}

first_bytes <- function(path, count) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  readBin(connection, "raw", count)
}

# The name of the first of the `signatures`, in hexadecimal, that the bytes start with.
match_signature <- function(bytes, signatures) {
  names(signatures)[startsWith(paste(utils::head(bytes, 8), collapse = ""), signatures)][1]
}

file_format <- function(source) {
  signatures <- c(
    gzip = "1f8b", bzip2 = "425a68", xz = "fd377a58", zip = "504b03", xls = "d0cf11e0"
  )
  format <- match_signature(first_bytes(source$path, 8), signatures)
  if (identical(format, "zip") && any(startsWith(zip_entries(source)$Name, "xl/"))) {
    return("xlsx")
  }
  if (is.na(format)) "text" else format
}

zip_entries <- function(source) {
  entries <- guard_reader(
    utils::unzip(source$path, list = TRUE, unzip = "internal"), source, "is a damaged archive"
  )
  check_file_size(sum(entries$Length), source)
  entries[!grepl("/$|^__MACOSX", entries$Name, useBytes = TRUE), ]
}

# The path of the file's contents, which are put in the scratch folder if they are compressed.
unpack_file <- function(source) {
  format <- file_format(source)
  # fread() would go by such an extension, and not by the contents.
  misnamed <- grepl("[.](b?gz|bz2|zip|tar)$", source$name, ignore.case = TRUE)
  if (format == "zip") {
    entries <- zip_entries(source)$Name
    if (length(entries) != 1) {
      abort_file(source, "is an archive of several files", "Unpack it, or save it as CSV or xlsx.")
    }
    copy_contents(unz(source$path, entries, "rb"), source)
  } else if (format %in% c("gzip", "bzip2", "xz") || format == "text" && misnamed) {
    path <- copy_contents(gzfile(source$path, "rb"), source)
    if (format == "gzip") check_gzip_end(source, file.size(path))
    path
  } else {
    source$path
  }
}

copy_contents <- function(connection, source) {
  path <- file.path(source$scratch, "contents")
  copy <- file(path, "wb")
  on.exit(close(copy))
  bytes <- 0
  guard_reader(source = source, problem = "is a damaged archive", {
    force(connection)
    on.exit(close(connection), add = TRUE)
    while (length(chunk <- readBin(connection, "raw", 2^22)) > 0) {
      if (bytes == 0 && all(chunk == 0)) abort_binary(source)
      bytes <- bytes + length(chunk)
      check_file_size(bytes, source)
      writeBin(chunk, copy)
    }
  })
  check_file_size(bytes, source)
  path
}

# R reads a gzip file that was cut short without complaint. A whole one ends with the size of its
# last part, which cannot be more than the size of them all.
check_gzip_end <- function(source, bytes) {
  connection <- file(source$path, "rb", raw = TRUE)
  on.exit(close(connection))
  seek(connection, max(file.size(source$path) - 4, 0))
  if (sum(as.double(readBin(connection, "raw", 4)) * 256^(0:3)) > bytes) {
    abort_file(source, "is a damaged archive", "It was cut short: download it again.")
  }
}

abort_binary <- function(source) {
  abort_file(source, "is binary, and neither text nor a workbook", "Save it as CSV.", "binary")
}
