// The statistics of the form sum(a_i D_i) / sum(D_i), given by their weights.
#ifndef AGETEST_STATISTICS_SPACING_WEIGHTS_H
#define AGETEST_STATISTICS_SPACING_WEIGHTS_H

#include <cstddef>
#include <string>
#include <vector>

namespace agetest {

// Empty if `kernel` is not linear in the spacings.
std::vector<double> spacing_weights(const std::string& kernel,
                                    std::size_t size);

}  // namespace agetest

#endif
