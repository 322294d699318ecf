#!/bin/sh
# Prints the flags that turn on the AVX paths on Windows, if the compiler given
# as the arguments accepts them. GCC there spills AVX registers to a stack that
# it has not aligned, so an aligned move would crash. With this flag, binutils
# 2.38 and later assemble each one as an unaligned move.
flag=-Wa,-muse-unaligned-vector-move
if echo 'void probe() {}' | "$@" -x c++ -c - $flag -o conftest.o 2>/dev/null; then
  echo $flag -DAGETEST_UNALIGNED_MOVES
fi
rm -f conftest.o
