// Scratch memory aligned to a cache line, so that no vector straddles two.
#ifndef AGETEST_CORE_BUFFER_H
#define AGETEST_CORE_BUFFER_H

#include <cstddef>
#include <memory>
#include <vector>

namespace agetest {

class Buffer {
 public:
  // Room for `count` doubles. Nothing is allocated before it is first needed.
  double* get(std::size_t count) {
    constexpr std::size_t kLine = 64;
    const std::size_t padded = count + kLine / sizeof(double);
    if (storage_.size() < padded) storage_.resize(padded);
    void* start = storage_.data();
    std::size_t space = padded * sizeof(double);
    return static_cast<double*>(
        std::align(kLine, count * sizeof(double), start, space));
  }

 private:
  std::vector<double> storage_;
};

}  // namespace agetest

#endif
