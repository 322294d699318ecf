#!/bin/sh
# Installs those of the named R packages that are missing: prebuilt where the
# system has them, and otherwise from CRAN. A name that ends in "?" is optional,
# and is installed only if it comes prebuilt.
set -euf

missing() {
  Rscript -e 'wanted <- commandArgs(TRUE)' \
    -e 'found <- lapply(sub("?", "", wanted, fixed = TRUE), find.package, quiet = TRUE)' \
    -e 'cat(wanted[lengths(found) == 0])' "$@"
}

wanted=$(missing "$@")
[ -n "$wanted" ] || exit 0

# Debian's builds work only with Debian's R.
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null &&
  [ "$(R RHOME)" = /usr/lib/R ]; then
  packages=$(printf 'r-cran-%s\n' $wanted | tr -d '?' | tr '[:upper:]' '[:lower:]')
  sh "$(dirname "$0")/apt-install.sh" $packages ||
    echo "No prebuilt packages: using CRAN."
  wanted=$(missing "$@")
fi
Rscript "$(dirname "$0")/install-from-cran.R" $wanted
