// Eight lanes.
#include "simulation/path_prelude.h"

#ifdef AGETEST_HAS_AVX_PATHS
#define AGETEST_PATH avx512
#define AGETEST_VECTOR_BYTES 64

#ifdef __clang__
#pragma clang attribute push( \
    __attribute__((target("avx512f,avx512dq,avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,avx2,fma")
#endif

#include "simulation/lane_sampler.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace agetest::avx512 {
const Path kPath{"avx512", kWidth<Lanes>, make_sampler, apply, bits};
}
#endif
