#!/bin/sh
# Installs the package with its dependencies, and any other packages named.
#
#   sh scripts/install.sh [--quick] [package ...]
#
# --quick builds no vignettes, but keeps those that an earlier run built.
set -eu
cd "$(dirname "$0")/.."

is_quick=false
if [ "${1:-}" = --quick ]; then
  is_quick=true
  shift
fi

# R uses a personal library only once the folder exists.
Rscript -e 'if (file.access(.libPaths()[1], 2) != 0) {' \
  -e '  own <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]' \
  -e '  invisible(dir.create(own, recursive = TRUE))' -e '}'
sh scripts/dependencies.sh Rcpp RcppArmadillo "$@"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export MAKEFLAGS="${MAKEFLAGS:--j2}"

quietly() {
  "$@" >"$work/log" 2>&1 || {
    cat "$work/log"
    exit 1
  }
}

echo "Compiling agetest"
quietly R CMD INSTALL .
if $is_quick; then exit; fi

# Debian's rmarkdown brings pandoc with it.
sh scripts/dependencies.sh 'rmarkdown?'
if ! command -v pandoc >/dev/null && [ -z "${RSTUDIO_PANDOC:-}" ]; then
  echo "The vignettes are left out, because pandoc is not installed."
  exit
fi
sh scripts/dependencies.sh knitr rmarkdown survival boot

# R CMD build would compile the package twice more. R installs whatever it finds
# in inst/doc, so the vignettes are built into that.
echo "Building the vignettes"
cp -R DESCRIPTION vignettes "$work"
quietly Rscript -e 'tools::buildVignettes(dir = commandArgs(TRUE), tangle = TRUE)' "$work"
rm -rf inst/doc
mkdir inst/doc
cp "$work"/vignettes/*.html "$work"/vignettes/*.R inst/doc
quietly R CMD INSTALL .
