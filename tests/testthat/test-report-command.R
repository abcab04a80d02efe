test_that("two files give the book's risk on the screen, a page and its figures", {
  skip_on_cran()
  local_no_pictures()
  folder <- withr::local_tempdir()
  prices <- file.path(folder, "prices.csv")
  utils::write.csv(three_assets(300), prices, row.names = FALSE)
  positions <- local_lines(c("Ticker,Market value", "A,\"6,000\"", "B,\"(1,000)\""))
  printed <- utils::capture.output(
    said <- capture_messages(status <- run_command(c(prices, positions), list(horizon = 5), folder))
  )
  expect_no_match(said, "weights")
  expect_identical(status, 0L)
  figures <- utils::read.csv(file.path(folder, "risk-figures.csv"))
  var <- figures$amount[figures$figure == "var" & figures$horizon == 5]
  model <- quietly(fit_portfolio(three_assets(300), amounts = c(A = 6000, B = -1000)))
  expect_close(var, horizon_risk(model, 5, 0.01)$var, two_runs)
  expect_match(printed, paste0("5 days +", signif(var, 3), " "), all = FALSE)
  expect_match(printed, "^ +B +-1,000 ", all = FALSE)
  page <- paste(readLines(file.path(folder, "risk-report.html")), collapse = "\n")
  expect_equal(figure_after("losing more than ", page), signif(var, 3))
})

test_that("a bad file gives a short message and a failing status, and nothing is written", {
  folder <- withr::local_tempdir()
  file <- local_lines(c("Dear all,", "the prices follow tomorrow."))
  said <- capture_messages(status <- run_command(file, list(progress = FALSE), folder))
  expect_identical(status, 1L)
  expect_match(said, "^Error: ")
  expect_lt(nchar(said), 400)
  expect_length(list.files(folder), 0)
})

test_that("options for reading reach the reader", {
  file <- local_lines(c("Date,Close", "2024-01-15,10", "2024-01-16,11"))
  options <- list(progress = FALSE, price = "Last")
  expect_message(run_command(file, options, withr::local_tempdir()), "Error: .*Last")
})

test_that("the script explains itself and refuses a bad command before it installs anything", {
  skip_on_cran()
  run <- function(...) {
    arguments <- shQuote(c(system.file("scripts", "run.R", package = "horizonrisk"), ...))
    rscript <- file.path(R.home("bin"), "Rscript")
    said <- suppressWarnings(system2(rscript, arguments, stdout = TRUE, stderr = TRUE))
    paste(attr(said, "status") %||% 0, said[[1]])
  }
  expect_match(run("--help"), "^0 Usage")
  expect_match(run("--horizn=5"), "^2 Error: .*--horizn")
  expect_match(run("--alpha=one"), "^2 Error: --alpha must be a number")
  expect_match(run("--positions_amount=2"), "^2 Error: An option for the positions")
  expect_match(run("absent.csv"), "^1 Error: There is no file absent.csv")
})

test_that("the package is installed again only when its source has changed", {
  setup <- new.env()
  sys.source(system.file("scripts", "setup.R", package = "horizonrisk"), setup)
  root <- withr::local_tempdir()
  library <- withr::local_tempdir()
  installs <- 0
  setup$install_checkout <- function(root, library) {
    installs <<- installs + 1
    unlink(file.path(library, "horizonrisk"), recursive = TRUE)
    dir.create(file.path(library, "horizonrisk"))
  }
  after_writing <- function(file, text) {
    dir.create(dirname(file.path(root, file)), recursive = TRUE, showWarnings = FALSE)
    writeLines(text, file.path(root, file))
    setup$install_if_changed(root, library)
    installs
  }
  expect_equal(after_writing("src/core/step.h", "a"), 1)
  expect_equal(after_writing("src/core/step.h", "a"), 1)
  expect_equal(after_writing("src/core/step.o", "built"), 1)
  expect_equal(after_writing("risk-figures.csv", "output"), 1)
  expect_equal(after_writing("src/core/step.h", "b"), 2)
  expect_equal(after_writing("R/new.R", "c"), 3)
})

test_that("messages speak of the command's files and options, which settle them", {
  prices <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(three_assets(50), prices, row.names = FALSE)
  error_from <- function(lines, ...) {
    files <- c(prices, local_lines(lines))
    said <- capture_messages(run_command(files, list(progress = FALSE, ...), tempdir()))
    one_line(said[[length(said)]])
  }
  expect_match(error_from(c("Ticker,Value", "AA,5")), "^Error: The positions file names AA, not in")
  unclear <- c("Ticker,Position", "A,5", "B,7")
  expect_match(error_from(unclear), "--positions_amount=2 .* That is in the positions file")
  expect_match(error_from(unclear, positions_amount = 2), "^Error: The data is too short")
  expect_match(error_from(unclear, positions_amount = 2, value = 0), "^Error: --value must be")
  expect_identical(in_command_words("Set `outliers =\n\"drop\"`."), "Set --outliers=drop.")
})
