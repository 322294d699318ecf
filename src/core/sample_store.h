// Holds sorted samples until R can compute a user's own statistic on them.
#ifndef AGETEST_CORE_SAMPLE_STORE_H
#define AGETEST_CORE_SAMPLE_STORE_H

#include <cstddef>
#include <vector>

namespace agetest {

// For one thread at a time. Samples are numbered from 0, in the order added.
class SampleStore {
 public:
  // Room for `width` samples of `size`, interleaved as vector lanes are.
  double* add(std::size_t size, std::size_t width);

  void clear();

  std::size_t samples() const { return places_.size(); }
  std::size_t lifetimes() const { return used_; }
  std::size_t size_of(std::size_t sample) const { return places_[sample].size; }

  // Fills a column-major matrix with a row for each of the `chosen` samples,
  // which must have been added with one size and width.
  void copy(const std::vector<std::size_t>& chosen, double* matrix) const;

 private:
  struct Place {
    std::size_t start;
    std::size_t size;
    std::size_t stride;
  };

  std::vector<Place> places_;
  std::vector<double> lifetimes_;
  std::size_t used_ = 0;
};

}  // namespace agetest

#endif
