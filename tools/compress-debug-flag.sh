#!/bin/sh
# Prints the linker flag that compresses debugging symbols, where the compiler
# given as the arguments accepts it. Uncompressed, they alone would take the
# installed package past CRAN's 5 MB.
flag=-Wl,--compress-debug-sections=zlib
[ "$(uname)" = Linux ] || exit 0
if echo 'int main() {}' | "$@" -x c++ - $flag -o conftest 2>/dev/null; then
  echo $flag
fi
rm -f conftest
