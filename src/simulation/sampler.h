// A source of replicates. Random streams belong to blocks of replicates, so a
// replicate is the same whichever thread computes it.
#ifndef AGETEST_SIMULATION_SAMPLER_H
#define AGETEST_SIMULATION_SAMPLER_H

#include <cstddef>
#include <functional>
#include <memory>

#include "core/cancellation.h"

namespace agetest {

// One thread's state.
class Sampler {
 public:
  virtual ~Sampler() = default;

  // Writes the first `count` replicates of a block. Column c of replicate r
  // goes to values[r * columns + c], and there is room for a whole block.
  virtual void run(std::size_t block, std::size_t count, double* values) = 0;
};

struct Simulation {
  std::size_t columns;
  std::size_t block_size;
  std::function<std::unique_ptr<Sampler>(const Cancellation&)> make_sampler;
};

}  // namespace agetest

#endif
