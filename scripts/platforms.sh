#!/bin/sh
# Compiles src/ for other platforms with warnings as errors, and runs the
# engine's checks there. Needs Debian on x86-64, and the package installed.
#
#   sh scripts/platforms.sh [libc++] [windows] [arm] [arm-clang]
#
# With no platform named it does them all. The bindings are compiled against
# this machine's R headers, and are never linked or run.
set -eu
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- libc++ windows arm arm-clang

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

flags="-std=c++17 -O2 -pthread -Isrc -Wall -Wpedantic -Wshadow -Werror"
flags="$flags $(sed -n 's/^PKG_CPPFLAGS = -I\. //p' src/Makevars.in)"
includes=$(Rscript -e 'cat(paste("-isystem", c(R.home("include"),' \
  -e '  sapply(c("Rcpp", "RcppArmadillo"), function(p) system.file("include", package = p)))))')

sources="scripts/platforms/check.cpp $(find src -name '*.cpp' ! -name RcppExports.cpp)"
Rscript scripts/platforms/cases.R >"$work/cases"

fail() {
  echo "$1" >&2
  exit 1
}

needs() {
  dpkg-query -W -f '${Status}\n' "$@" 2>&1 | grep -qv 'ok installed' || return 0
  sh scripts/apt-install.sh "$@"
}

# Takes the compiler's command. The check links to an archive, so that it takes
# only the objects that it needs, and none that needs R.
build() {
  echo "$*"
  rm -rf "$work/objects"
  mkdir "$work/objects"
  for source in $sources; do
    echo "$source" -o "$work/objects/$(echo "$source" | tr / -).o"
  done | xargs -P "${JOBS:-2}" -L 1 "$@" $flags -Wextra $includes -c
  # R's registration casts function types, to which -Wextra objects.
  "$@" $flags $includes -fsyntax-only src/RcppExports.cpp
  "$("$@" -print-prog-name=ar)" rcs "$work/objects/core.a" "$work"/objects/src-*.o
  "$@" -pthread $link "$work"/objects/scripts-*.o "$work/objects/core.a" -o "$work/check.exe"
}

# Takes the emulator's command, if any.
run() {
  printf '  %s: ' "${*:-natively}"
  "$@" "$work/check.exe" <"$work/cases"
}

for platform; do
  link=-static
  case $platform in
  libc++)
    needs clang libc++-dev libc++abi-dev qemu-user
    link=
    build clang++ -stdlib=libc++
    run
    # A processor without AVX would stop at any that leaked into shared code.
    run qemu-x86_64 -cpu Nehalem
    ;;
  windows)
    needs g++-mingw-w64-x86-64-posix
    # Debian patches its compiler to avoid aligned moves. To test the assembler's
    # flag, set WINDOWS_CXX to another, such as conda-forge's gxx_impl_win-64.
    compiler=${WINDOWS_CXX:-x86_64-w64-mingw32-g++-posix}
    build $compiler $(sh tools/windows-avx-flags.sh $compiler)
    # Whether an aligned move crashes depends on the stack's address, so a run
    # cannot show that there is none.
    x86_64-w64-mingw32-objdump -d "$work"/objects/src-*.o >"$work/code"
    grep -q 'vmovup.*%ymm' "$work/code" || fail "The AVX paths were not built."
    ! grep -E 'vmov(ap|dqa|nt).*%[yz]mm' "$work/code" || fail "These moves need alignment."
    if command -v wine >/dev/null; then
      export WINEPREFIX="$work/wine" WINEDEBUG=-all
      wineboot --init >/dev/null 2>&1
      run wine
      wineserver --wait
    else
      echo "  not run: Wine is not installed"
    fi
    ;;
  arm)
    needs g++-aarch64-linux-gnu qemu-user
    build aarch64-linux-gnu-g++
    run qemu-aarch64
    ;;
  arm-clang)
    needs clang g++-aarch64-linux-gnu qemu-user
    build clang++ --target=aarch64-linux-gnu
    run qemu-aarch64
    ;;
  *)
    fail "No such platform: $platform"
    ;;
  esac
done
