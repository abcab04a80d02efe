# Each condition's class and words, without the bullets and line breaks that vary with cli.
show_conditions <- function(lines, ..., read = read_market_data) {
  withr::local_dir(withr::local_tempdir())
  writeLines(lines, "data.csv")
  show <- function(condition) {
    text <- cli::ansi_strip(conditionMessage(condition))
    text <- gsub("\\s+", " ", gsub("(^|\n)[ix!] ", " ", text))
    writeLines(c(class(condition)[[1]], strwrap(text, 90, indent = 2, exdent = 2)))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  tryCatch(
    withCallingHandlers(read("data.csv", ...), warning = show, message = show),
    horizonrisk_error = show
  )
  invisible()
}

x <- sample_prices(30)
with_closes <- function(close, header = "Date,Close") c(header, paste0(x$date, ",", close))

test_that("a file that is refused says why, and what to do", {
  expect_snapshot({
    show_conditions("<html><body>Not found</body></html>")
    show_conditions("Date,Close")
    show_conditions(with_closes(replace(x$close, 4, "12x0")))
    show_conditions(with_closes(replace(x$close, 4, "1,200.5")))
    show_conditions(with_closes(x$close), price = "Last")
    show_conditions(c("Date,Close", "01/02/2024,100.0", "02/02/2024,101.5", "03/02/2024,100.9"))
    show_conditions(c(with_closes(x$close), "2024-01-09,5"))
    show_conditions(with_closes(c(0.1, -0.12, 0.11), "Date,Return"))
    show_conditions(with_closes(x$close, "Date,Return"))
  })
})

test_that("a file that is read says how, and what was wrong with it", {
  bars <- paste(x$close + 9, x$close - 9, x$close, sep = ",")
  expect_snapshot({
    show_conditions(with_closes(bars, "Day,High,Low,Last"))
    show_conditions(with_closes(replace(x$close, c(4, 9), c(NA, -35))))
    show_conditions(with_closes(x$close[pmin(1:30, 22)]))
    show_conditions(with_closes(x$close / rep(1:2, each = 15)))
    show_conditions(with_closes(round(x$close / 300, 2), "Date,10 Yr"))
    show_conditions(c(with_closes(x$close), "", "Volumes", with_closes(1:30, "Date,Volume")))
  })
})

test_that("a file of positions says how it was read, or what it lacks", {
  expect_snapshot({
    show_conditions(c("Asset,Weight", "A,3%", "B,5%", "A,1%", "Total,10%"), read = read_positions)
    show_conditions(c("Asset,Position", "A,300", "B,500"), read = read_positions)
  })
})

test_that("market data prints its columns in decimals", {
  data <- tidy_quietly(data.frame(
    date = trading_days(3), close = c(100, 110, 99), high = c(101, 112, 111), low = c(98, 99, 95)
  ))
  # The header and the spacing are pillar's, and vary with its version.
  expect_snapshot(print(data), transform = function(lines) {
    trimws(gsub(" +", " ", lines[!startsWith(trimws(lines), "#")]))
  })
})

test_that("gaps, standstills and new rows say what becomes of them", {
  long <- sample_prices(60)
  lines <- function(close, rows = 1:60) c("Date,Close", paste(long$date, close, sep = ",")[rows])
  as_new_rows <- function(sample) {
    function(file) fit_data(quietly(read_market_data(file)), .settled = tidy_quietly(sample))
  }
  expect_snapshot({
    show_conditions(lines(long$close, -(21:40)))
    show_conditions(lines(long$close * rep(c(1, 0.75), each = 30), -(21:40)))
    show_conditions(lines(replace(long$close, 11:40, long$close[[10]])))
    show_conditions(lines(long$close, c(1:20, seq(25, 60, 5))), read = function(file) {
      fit_data(quietly(read_market_data(file)))
    })
    show_conditions(c("Date,Return", "2024-04-01,-0.3"), read = as_new_rows(plain_example()))
  })
})
