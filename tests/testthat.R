library(testthat)
library(agetest)

test_check("agetest")
