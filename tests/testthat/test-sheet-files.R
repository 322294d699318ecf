clean <- readLines(system.file("extdata", "sheet-register.csv",
                               package = "agetest"))

rows_in <- function(samples) {
  lapply(samples, `[`, c("entry", "lower", "upper", "in_service"))
}

test_that("the example register gives the ages that plain R gives", {
  sheet <- utils::read.csv(text = clean)
  sheet <- sheet[sheet$Site == "North", ]
  start <- as.Date(sheet$Installed, "%d/%m/%Y")
  end <- as.Date(sheet$Removed, "%d/%m/%Y")
  age <- as.double(replace(end, is.na(end), "2025-12-31") - start)
  expect_equal(rows_in(read_register(clean))[[1]], list(
    entry = pmax(as.double(as.Date("2015-01-01") - start), 0), lower = age,
    upper = ifelse(grepl("fail", tolower(sheet$Reason)), age, Inf),
    in_service = is.na(end)
  ))
})

test_that("a register saved in another way gives the same rows", {
  date <- "([0-9]{2})/([0-9]{2})/([0-9]{4})"
  saved <- list(
    gsub(date, "\\3-\\2-\\1", clean), gsub(date, "\\2/\\1/\\3", clean),
    gsub(date, "\\1.\\2.\\3 00:00", clean), gsub("Failed", " fAILED", clean),
    append(clean, c(",,,,", ""), 40), gsub(date, " \\1/\\2/\\3  ", clean)
  )
  for (lines in saved) {
    expect_equal(rows_in(read_register(lines)), rows_in(read_register(clean)))
  }
})

test_that("a file that was imported wrongly gets the cause", {
  refused <- function(lines, cause) {
    expect_refusal(read_register(lines), "unknown_column", cause)
  }
  refused(gsub(",", ";", clean), "semicolons")
  refused(c("Pump register,,,,", clean), "skip")
  refused(c(toupper(clean[1]), clean[-1]), "Did you mean `INSTALLED`")
  refused(sub("Reason", "Why", clean), "no column `Reason`. It has `Tag`")
  sheet <- data.frame(Time = 1:9)
  expect_refusal(ifr_test(time ~ 1, data = sheet), "unknown_column", "`Time`")
  expect_error(ifr_test(stop(sheet$Time[1], "mine") ~ 1, data = sheet), "1mine")
})

test_that("a second spelling of a group or a failure is pointed out", {
  for (site in c("south", "South ", "South.")) {
    lines <- replace(clean, 2, sub("South", site, clean[2]))
    expect_warning(read_register(lines), "one spelling",
                   class = "agetest_similar_groups")
  }
  expect_warning(read_register(sub("FAILED", "<b>Failed</b>", clean)),
                 class = "agetest_similar_status")
  for (sites in list(c("Malm\u00f6", "Malmo\u0308"), c("\uff21\uff22", "AB"))) {
    expect_warning(samples_of(1:2 ~ sites), class = "agetest_similar_groups")
  }
  expect_silent(samples_of(1:4 ~ c("A+", "A-", "A+", "A-")))
})
