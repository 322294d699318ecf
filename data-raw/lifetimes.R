# Builds the package's data sets. Run it from the repository's root.
# R/data.R gives the provenance of each.
liver_cancer <- utils::read.csv("data-raw/liver_cancer.csv",
                                colClasses = "numeric")
stopifnot(nrow(liver_cancer) == 39)

aarset <- utils::read.csv("data-raw/aarset.csv", colClasses = "numeric")
stopifnot(nrow(aarset) == 50, isTRUE(all.equal(sum(aarset$time), 2284.3)))

darwin <- data.frame(difference = as.numeric(boot::darwin$y))

for (name in c("liver_cancer", "aarset", "darwin")) {
  save(list = name, file = file.path("data", paste0(name, ".rda")),
       compress = "xz", version = 2)
}
