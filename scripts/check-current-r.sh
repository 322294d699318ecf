#!/bin/sh
# Runs check.sh on conda-forge's R 4.6, with its compilers and CRAN's current
# packages, passing on any options. Needs micromamba.
#
#   [R_ENVIRONMENT=folder] sh scripts/check-current-r.sh [options]
#
# The environment is made in that folder unless it is there already, and is kept.
set -eu
if ! command -v micromamba >/dev/null; then
  echo "R 4.6 is not checked: micromamba is not installed." >&2
  exit 1
fi

folder=${R_ENVIRONMENT:-${XDG_CACHE_HOME:-$HOME/.cache}/agetest/r-4.6}
source=$(cd "$(dirname "$0")/.." && pwd)

packages=$(Rscript -e 'fields <- c("Imports", "LinkingTo", "Suggests")' \
  -e 'named <- unlist(strsplit(read.dcf(commandArgs(TRUE), fields), ","))' \
  -e 'cat(trimws(sub("[(].*", "", named)))' "$source/DESCRIPTION")
if [ -x "$folder/bin/R" ]; then action=install; else action=create; fi
micromamba $action --yes --quiet --prefix "$folder" --override-channels \
  --channel conda-forge r-base=4.6 pandoc pngquant qpdf zlib

# Packages and compiler settings of the machine's own R must not leak in.
unset R_LIBS R_HOME
export R_LIBS_USER="$folder/lib/R/library" R_LIBS_SITE="$folder/lib/R/library"
export R_MAKEVARS_USER=/dev/null
# conda-forge's R adds this flag itself, and the check would blame the package.
export _R_CHECK_COMPILATION_FLAGS_KNOWN_=-march=nocona
micromamba run --prefix "$folder" sh "$source/scripts/dependencies.sh" $packages
micromamba run --prefix "$folder" sh "$source/scripts/check.sh" "$@"
