# Runs the README's R code, as a reader would. With the argument "figure" it
# also redraws the README's picture.
lines <- readLines("README.md")
fences <- which(startsWith(lines, "```"))
opening <- fences[lines[fences] == "```r"]
closing <- fences[match(opening, fences) + 1]
code <- lines[unlist(Map(seq, opening + 1, closing - 1))]

if (identical(commandArgs(trailingOnly = TRUE), "figure")) {
  png("man/figures/decision.png", width = 1500, height = 430, res = 105)
} else {
  pdf(NULL)
}
par(mfrow = c(1, 3), cex = 1)
source(exprs = parse(text = code), echo = TRUE, max.deparse.length = Inf)
invisible(dev.off())
