positions <- function(lines, ...) quietly(read_positions(local_lines(lines), ...))
book <- function(...) tibble::tibble(asset = c("SPY", "TLT", "XLE"), ...)
money <- book(amount = c(6000, 4000, -1000))
shares <- book(weight = c(0.6, 0.5, -0.1))

test_that("amounts are read however they are written", {
  for (lines in list(
    c("asset,amount", "SPY,6000", "TLT,4000", "XLE,-1000"),
    c("Ticker,Value", 'SPY,"6,000"', 'TLT,"4,000"', 'XLE,"(1,000)"', 'Total,"9,000"'),
    c("Asset\tAmount", "SPY\t6,000", "TLT\t4,000", "XLE\t(1,000)"),
    c("SPY\t$6,000", "TLT\t$4,000", "XLE\t($1,000)", "\t$9,000"),
    c("sep=;", "Name;Wert", "SPY;6.000,00 \u20ac", "TLT;4.000,00 \u20ac", "XLE;-1.000,00 \u20ac"),
    c("Ticker,L/S,Notional", "SPY,Long,6000", "TLT,L,4000", "XLE,Short,1000", "Gross total,,11000"),
    c("Ticker,Qty,Market value", "SPY,10,6000", "TLT,40,4000", "XLE,-9,1000"),
    c("asset amount", "SPY 6,000.0", "TLT  4,000.0", "XLE -1,000.0"),
    c(
      "Account 12, value at close", "Cash limit,500", "",
      'Description,Symbol,Price,Cost value,"Market', 'Value",% of account',
      '"S&P 500, trust",SPY,600,1,6000,66.7%', "Bonds,TLT,100,1,4000,44.4%",
      "Energy,XLE,90,1,-1000,-11.1%", "Account Total,,,3,9000,100%", "", "Source: Acme"
    )
  )) {
    expect_identical(expect_no_warning(positions(lines)), money)
  }
  file <- local_lines(c("asset;amount", paste0(money$asset, ";", money$amount)), ".txt", "\r\n",
    encoding = "UTF-16"
  )
  expect_identical(quietly(read_positions(file)), money)
})

test_that("weights come back as decimals", {
  for (lines in list(
    c("asset,weight", "SPY,0.6", "TLT,0.5", "XLE,-0.1"),
    c("asset,weight", "SPY,60", "TLT,50", "XLE,-10", "Total,100"),
    c("asset,Weight (%)", "SPY,0.6", "TLT,0.5", "XLE,-0.1"),
    c("SPY,60%", "TLT,50%", "XLE,(10%)"), c("SPY,0.6", "TLT,0.5", "XLE,-0.1"),
    c("Titel;Gewicht", "SPY;60,0 %", "TLT;50,0 %", "XLE;-10,0 %", "Summe;100,0 %"),
    c("SPY,TLT,XLE", "0.6,0.5,-0.1")
  )) {
    expect_equal(expect_no_warning(positions(lines)), shares)
  }
})

test_that("codes keep their zeros, lots are added and groups come last", {
  lines <- c("Sector,Code,Shares", "Banks,0005,100", "Tech,0700,20", "Banks,0005,50", ",Total,170")
  expect_message(read <- read_positions(local_lines(lines)), "lots of 0005")
  expected <- list(asset = c("0005", "0700"), quantity = c(150, 20), group = c("Banks", "Tech"))
  expect_identical(read, tibble::as_tibble(expected))
  expect_identical(positions(c("0005,150", "0700,20"), quantity = 2), read[1:2])
  expect_identical(positions(c("asset,amount", "NA,5", "{x},-"))$asset, c("NA", "{x}"))
  lines[[4]] <- "Other,0005,50"
  with_data_warning(positions(lines), "group", "0005")
})

test_that("a total is checked and left out, and a fund called Total is kept", {
  lines <- c("asset,amount", "A,10", "B,20", "Equity total,30", "Total Return Fund,7", "Total,37")
  expect_identical(expect_no_warning(positions(lines))$asset, c("A", "B", "Total Return Fund"))
  hedged <- c("asset,amount", "A,100", "B,-30", "Net,70", "Gross,130")
  expect_identical(positions(hedged)$asset, c("A", "B"))
  expect_identical(positions(c("asset,amount", "Portfolio,30", "A,10", "B,20"))$asset, c("A", "B"))
  expect_identical(positions(c(lines[1:3], "NET,30"))$asset, c("A", "B", "NET"))
  short <- with_data_warning(positions(c(lines[1:3], "TOTAL,45")), "total", "add up to 30")
  expect_identical(short$asset, c("A", "B"))
  expect_no_warning(positions(c("asset,weight", paste0(1:3, "x,33.3%"), "Total,100%")))
})

test_that("what cannot be told is asked for", {
  bare <- c("asset,position", "SPY,6000", "TLT,4000", "XLE,-1000")
  expect_data_error(positions(bare), "ambiguous", "quantity = 2")
  expect_identical(positions(bare, amount = "position"), money)
  expect_data_error(positions(bare, weight = 2), "units", "too much")
  expect_data_error(positions(bare, amount = 2, weight = 2), "argument")
  expect_data_error(positions(c("A,60", "B,40")), "ambiguous")
  expect_data_error(positions(c("asset,weight", "A,6", "B,4")), "units")
  expect_equal(positions(c("asset,weight", "A,6", "B,4"), units = "percent")$weight, c(0.06, 0.04))
  expect_data_error(positions(c("asset,value", "A,0.6", "B,0.4")), "ambiguous")
  expect_data_error(positions(c("asset,value", "A,\u20ac1.000", "B,\u20ac2.500")), "ambiguous")
  with_data_warning(positions(c("asset,Value ($000)", "A,600", "B,400")), "units", "thousands")
  marked <- c("asset;amount", "SPY;6.000", "TLT;4.000", "XLE;-1.000")
  expect_data_error(positions(marked), "ambiguous", "decimal_mark")
  expect_identical(positions(marked, decimal_mark = ","), money)
  expect_data_error(positions(c("asset,old weight,new weight", "A,1,0", "B,0,1")), "ambiguous")
})

test_that("no position is lost or misread in silence", {
  head <- c("asset,amount", "A,100", "B,250")
  with_data_warning(positions(c(head, "C,")), "missing", "C")
  expect_data_error(positions(c(head, "C,n/a")), "number", "row 4")
  expect_data_error(positions(c(head, "C,1.5m")), "number", "row 4")
  expect_data_error(positions(c(head, ",70")), "asset", "Row 4")
  expect_data_error(positions(c(head, "C,1,000")), "file", "row 4")
  expect_data_error(positions(c("asset,amount", "A,$5", "B,\u20ac7")), "currency")
  with_data_warning(positions(c("asset,ccy,value", "A,USD,5", "B,JPY,7")), "currency", "JPY")
  expect_data_error(positions(c("asset,side,amount", "A,long,-5")), "side", "negative")
  expect_data_error(positions(c("asset,side,amount", "A,flat,5")), "side", "flat")
  expect_data_error(positions("asset,amount"), "empty")
})

test_that("a workbook's sheet of positions is found behind its cover", {
  skip_if_not_installed("readxl")
  workbook <- test_path("fixtures", "positions.xlsx")
  expect_equal(expect_no_warning(quietly(read_positions(workbook))), shares)
  expect_identical(quietly(read_positions(workbook, sheet = "Money")), money)
})

test_that("a column that is not the size of the position is never taken for it", {
  for (other in c("Value per share", "Dividend amount", "Purchase value", "% day")) {
    file <- local_lines(c(paste0("Ticker,Shares,", other), "A,100,12.5", "B,200,40.1"))
    expect_identical(quietly(read_positions(file))[["quantity"]], c(100, 200))
  }
})

test_that("basis points, and the sign in a column called Position, are understood", {
  read <- function(...) quietly(read_positions(local_lines(c(...))))[[2]]
  expect_equal(read("Ticker,Weight (bps)", "A,250", "B,-150"), c(0.025, -0.015))
  expect_equal(read("Ticker,Position,Market value", "A,15,1500", "B,-7,700"), c(1500, -700))
})

test_that("a subtotal of one row and a net asset value are totals, and the ticker SUM is not", {
  read <- function(...) quietly(read_positions(local_lines(c("Ticker,Amount", ...))))$asset
  expect_identical(
    read("A,100", "B,500", "Tech total,600", "C,50", "Oil total,50", "Net asset value,650"),
    c("A", "B", "C")
  )
  expect_identical(read("A,100", "B,500", "SUM,20"), c("A", "B", "SUM"))
  expect_identical(read("A,100", "B,500", "SUM,600"), c("A", "B"))
})
