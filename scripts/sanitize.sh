#!/bin/sh
# Runs the tests under AddressSanitizer and UBSan, and the engine's under
# ThreadSanitizer. Needs Linux, g++ and the tests' dependencies.
set -eu
source=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
R CMD build --no-build-vignettes "$source" >/dev/null

# sanitized <sanitizers> <runtime library> <pattern of test files>
sanitized() {
  echo "== $1"
  mkdir "$2"
  printf 'CXX17 = g++ -fsanitize=%s -fno-sanitize-recover=all\nCXX17FLAGS = -O1 -g\n' \
    "$1" >Makevars
  R_MAKEVARS_USER="$work/Makevars" MAKEFLAGS=-j2 \
    R CMD INSTALL --no-test-load -l "$2" agetest_*.tar.gz >install.log 2>&1 || {
    cat install.log
    exit 1
  }
  # R is not built with the sanitizer, so its runtime is loaded first, and into
  # R alone: the shell scripts that start R cannot run under it.
  preload="$(g++ -print-file-name="$2.so") $(g++ -print-file-name=libstdc++.so)"
  (cd "$source" && R_LIBS="$work/$2:${R_LIBS:-}" ASAN_OPTIONS=detect_leaks=0 \
    TSAN_OPTIONS=halt_on_error=1 R CMD setarch "$(uname -m)" -R \
    env LD_PRELOAD="$preload" "$(R RHOME)/bin/exec/R" --no-echo --no-restore \
    --file=scripts/run-tests.R --args "$3")
}

sanitized address,undefined libasan .
sanitized thread libtsan engine
