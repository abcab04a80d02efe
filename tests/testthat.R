library(testthat)
library(horizonrisk)

test_check("horizonrisk")
