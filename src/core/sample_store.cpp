#include "core/sample_store.h"

#include <algorithm>
#include <array>

namespace agetest {

double* SampleStore::add(std::size_t size, std::size_t width) {
  const std::size_t start = used_;
  for (std::size_t lane = 0; lane < width; ++lane) {
    places_.push_back({start + lane, size, width});
  }
  used_ += size * width;
  if (lifetimes_.size() < used_) lifetimes_.resize(used_);
  return lifetimes_.data() + start;
}

void SampleStore::clear() {
  places_.clear();
  used_ = 0;
}

// A few rows at a time, so that both the reads and the writes stay in cache.
void SampleStore::copy(const std::vector<std::size_t>& chosen,
                       double* matrix) const {
  constexpr std::size_t kTogether = 8;
  const std::size_t rows = chosen.size();
  const std::size_t size = size_of(chosen[0]);
  const std::size_t stride = places_[chosen[0]].stride;
  for (std::size_t first = 0; first < rows; first += kTogether) {
    const std::size_t count = std::min(kTogether, rows - first);
    std::array<const double*, kTogether> from{};
    for (std::size_t r = 0; r < count; ++r) {
      from[r] = lifetimes_.data() + places_[chosen[first + r]].start;
    }
    for (std::size_t i = 0; i < size; ++i) {
      double* to = matrix + i * rows + first;
      for (std::size_t r = 0; r < count; ++r) to[r] = from[r][i * stride];
    }
  }
}

}  // namespace agetest
