# Shows a page of docs/ as an article of the site, less its title.
show_page <- function(name) {
  page <- readLines(paste0("../../docs/", name, ".md"))[-1]
  page <- paste(page, collapse = "\n")
  # The site does not hold the CSV files, so it gives their paths.
  page <- gsub("\\[([^]]+)\\]\\((tables/[a-z.-]+)\\)", "\\1 (`docs/\\2`)", page)
  writeLines(gsub(".md)", ".html)", page, fixed = TRUE))
}
