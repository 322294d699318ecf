// Four lanes.
#include "simulation/path_prelude.h"

#ifdef AGETEST_HAS_AVX_PATHS
#define AGETEST_PATH avx2
#define AGETEST_VECTOR_BYTES 32

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), \
                             apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "simulation/lane_sampler.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

namespace agetest::avx2 {
const Path kPath{"avx2", kWidth<Lanes>, make_sampler, apply, bits};
}
#endif
