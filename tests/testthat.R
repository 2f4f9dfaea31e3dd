library(testthat)
library(jointsbm)

test_check("jointsbm")
