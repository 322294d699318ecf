#!/bin/sh
# Lints all code but the generated, and compiles with warnings as errors. The
# package must be installed, since lintr looks names up in it.
set -eu
cd "$(dirname "$0")/.."

echo "lintr"
Rscript -e 'library(lintr)' \
  -e 'files <- grep("RcppExports", commandArgs(TRUE), value = TRUE, invert = TRUE)' \
  -e 'lints <- parallel::mclapply(files, lint, mc.cores = 2)' \
  -e 'for (found in lints) if (length(found) > 0) print(found)' \
  -e 'quit(status = as.integer(sum(lengths(lints)) > 0))' \
  $(find R tests vignettes bench validation scripts data-raw -name '*.R' -o -name '*.Rmd')

sources=$(find src -name '*.cpp' ! -name RcppExports.cpp)
includes=$(Rscript -e 'cat(paste("-isystem", c(R.home("include"),' \
  -e '  sapply(c("Rcpp", "RcppArmadillo"), function(p) system.file("include", package = p)))))')
flags="-std=c++17 -Isrc $includes -Wall -Wextra -Wpedantic -Wshadow -Werror"

echo "clang-format"
clang-format --dry-run --Werror $sources $(find src -name '*.h')

echo "compiler warnings"
echo "$sources" | xargs -P 2 -n 1 ${CXX:-g++} $flags -O2 -c -o /dev/null

echo "clang-tidy"
log=$(mktemp)
trap 'rm -f "$log"' EXIT
echo "$sources" | xargs -P 2 -I '{}' clang-tidy --quiet '{}' -- $flags >"$log" 2>&1 || {
  cat "$log"
  exit 1
}
