#!/bin/sh
# Installs the package and what its tests need, and runs them.
set -eu
cd "$(dirname "$0")/.."
sh scripts/install.sh --quick testthat survival boot future generics 'broom?' \
  'ggplot2?' 'dplyr?' 'lubridate?' 'haven?'
NOT_CRAN=true Rscript scripts/run-tests.R "$@"
