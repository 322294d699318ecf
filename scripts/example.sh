#!/bin/sh
# Installs the package, and runs an example analysis.
set -eu
sh "$(dirname "$0")/install.sh"
Rscript -e 'library(agetest)' -e 'set.seed(1)' \
  -e 'ageing_profile(aarset$time)' -e 'dlttf_test(liver_cancer$days)'
