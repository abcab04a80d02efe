bars <- sample_bars(60)
closes <- data.frame(date = bars$Date, close = bars$Close)

test_that("the close is found by its values, in any order and among other columns", {
  bars$Change <- c(0, diff(bars$Close))
  bars$Volume <- withr::with_seed(1, round(stats::runif(60, 1e5, 1e7)))
  for (order in list(2:5, c(5, 3, 4, 2), c(5, 2:4), c(3, 4, 5, 2), c(5, 6, 2:4, 7))) {
    table <- stats::setNames(bars[c(1, order)], c("date", paste0("z", seq_along(order))))
    expect_prices(tidy_quietly(table), closes)
    expect_equal(tidy_quietly(table[60:1, ])$range, range_of_bars(bars))
  }
})

test_that("Chinese, Japanese and Korean names are known, in their own code pages too", {
  headers <- c(
    GB18030 = "\u65e5\u671f,\u5f00\u76d8\u4ef7,\u6536\u76d8\u4ef7",
    CP932 = "\u65e5\u4ed8,\u59cb\u5024,\u7d42\u5024",
    CP949 = "\ub0a0\uc9dc,\uc2dc\uac00,\uc885\uac00"
  )
  for (page in names(headers)) {
    lines <- c(headers[[page]], paste(bars$Date, bars$Open, bars$Close, sep = ","))
    for (encoding in c("UTF-8", page)) {
      expect_prices(quietly(read_market_data(local_lines(lines, encoding = encoding))), closes)
    }
  }
})

test_that("O, H, L and C are bars only where their values are", {
  lettered <- stats::setNames(bars, c("date", "O", "H", "L", "C"))
  expect_prices(tidy_quietly(lettered), closes)
  expect_identical(tidy_quietly(lettered[1, ])$price, bars$Close[[1]])
  for (levels in list(c(55, 150, 80, 60), c(55, 300, 20, 60))) {
    lettered[-1] <- Map(function(seed, level) level * sample_prices(60, seed)$close, 1:4, levels)
    expect_identical(unique(tidy_quietly(lettered)$asset), c("O", "H", "L", "C"))
  }
  small <- stats::setNames(cbind(lettered, bars$Close), c("date", "o", "h", "l", "c", "spy"))
  expect_identical(unique(tidy_quietly(small)$asset), names(small)[-1])
})
