// Two lanes, which every 64-bit x86 and ARM processor has.
#include "simulation/lane_sampler.h"

namespace agetest::portable {
const Path kPath{"portable", kWidth<Lanes>, make_sampler, apply, bits};
}
