#!/bin/sh
# Builds the tarball and checks it as CRAN would, passing on any options. Fails
# on any note but the one that every new submission gets.
set -eu
source=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export MAKEFLAGS="${MAKEFLAGS:--j2}"
# These two need the network.
export _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false
# This one needs the package V8.
export _R_CHECK_RD_MATH_RENDERING_=false
# The manual's default font comes only with a full LaTeX.
export R_RD4PDF="${R_RD4PDF:-times,hyper}"
# The size is checked without debugging symbols, which alone take 5 MB. CRAN does
# not let a package remove them itself.
export _R_SHLIB_STRIP_=true R_STRIP_SHARED_LIB='strip -S'
R CMD build "$source"
R CMD check --as-cran "$@" agetest_*.tar.gz
! grep -E '(NOTE|WARNING|ERROR)$' agetest.Rcheck/00check.log |
  grep -vE 'CRAN incoming feasibility|^Status'
