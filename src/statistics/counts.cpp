#include "statistics/counts.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "statistics/cursor.h"

namespace agetest {
namespace {

Count size_of(const CountInput& input) {
  return static_cast<Count>(input.values.size()) - 1;
}

// How many of the units from `first` on are neither j nor k.
Count others_from(Count first, Count size, Count j, Count k) {
  return size - first - static_cast<Count>(j >= first) -
         static_cast<Count>(k >= first);
}

double arrangements(Count size, int chosen) {
  double product = 1;
  for (int i = 0; i < chosen; ++i) product *= static_cast<double>(size - i);
  return product;
}

// Twice the number of pairs in which the earlier run has the larger value.
Count doubled_descents(const double* earlier, const double* later,
                       const double* end) {
  const double* first_tied = earlier;
  const double* first_above = earlier;
  Count doubled = 0;
  for (const double* value = later; value != end; ++value) {
    const double low = *value * (1 - kTieTolerance);
    const double high = *value * (1 + kTieTolerance);
    while (first_tied != later && *first_tied < low) ++first_tied;
    first_above = std::max(first_above, first_tied);
    while (first_above != later && *first_above <= high) ++first_above;
    doubled += (later - first_tied) + (later - first_above);
  }
  return doubled;
}

}  // namespace

double nbu_t0(CountInput& input, const Statistic& statistic,
              const Cancellation& /*cancellation*/) {
  const Count size = size_of(input);
  const double* y = input.values.data();
  if (!std::isfinite(y[size - 1] + statistic.age)) return kUndefined;
  Cursor<> cursor;
  // Twice the number of lifetimes above `age`, plus those tied with it.
  const auto doubled_above = [&](double age) {
    cursor.advance(y, age);
    return 2 * size - cursor.first_tied - cursor.first_above;
  };
  const Count survivors = doubled_above(statistic.age);
  Count pairs = 0;
  for (Count j = 0; j < size; ++j) {
    pairs += doubled_above(y[j] + statistic.age);
    // Do not count the pair that a unit makes with itself.
    pairs -= static_cast<Count>(cursor.first_tied <= j);
  }
  // One division of whole numbers, so that equal values are exactly equal.
  return static_cast<double>(survivors * (size - 1) - 2 * pairs) /
         (4 * arrangements(size, 2));
}

double hollander_proschan_nbu(CountInput& input, const Statistic& /*statistic*/,
                              const Cancellation& cancellation) {
  const Count size = size_of(input);
  // A sum that is tied with no value is above both of its terms.
  const auto untied = [size](Count above, Count, Count) {
    return 2 * (size - above);
  };
  const auto tied = [size](Cursor<> at, Count j, Count k) {
    return others_from(at.first_tied, size, j, k) + (size - at.first_above);
  };
  return input.pair_sums.sum(input.values, 1, cancellation, untied, tied) /
         arrangements(size, 3);
}

double ahmad_1975(CountInput& input, const Statistic& /*statistic*/,
                  const Cancellation& cancellation) {
  const Count size = size_of(input);
  const auto pairs = [](Count units) { return units * (units - 1); };
  // A mean that is tied with no value lies between its terms.
  const auto untied = [=](Count above, Count, Count) {
    return 2 * pairs(size - 1 - above);
  };
  const auto tied = [=](Cursor<> at, Count j, Count k) {
    return pairs(others_from(at.first_tied, size, j, k)) +
           pairs(others_from(at.first_above, size, j, k));
  };
  return input.pair_sums.sum(input.values, 0.5, cancellation, untied, tied) /
             arrangements(size, 4) -
         0.25;
}

double excess_over_pair_sums(CountInput& input, const Statistic& /*statistic*/,
                             const Cancellation& cancellation) {
  // A pair's excess is the sum of the values above it, less their number times
  // its own sum. One multiplication of vectors gives both terms.
  const std::size_t size = input.values.size() - 1;
  const double* y = input.values.data();
  input.terms.resize(2 * size + 1);
  TwoTerms* shares = input.terms.data();
  TwoTerms* from = shares + size;
  TwoTerms later{};
  from[size] = later;
  for (std::size_t i = size; i-- > 0;) {
    shares[i] = TwoTerms{0.5, y[i]};
    later += TwoTerms{y[i], 1};
    from[i] = later;
  }
  const auto untied = [=](Count above, Count j, Count k) {
    return from[above] * (shares[j] + shares[k]);
  };
  const auto tied = [=](Cursor<> at, Count j, Count k) {
    return untied(at.first_above, j, k);
  };
  const TwoTerms terms =
      input.pair_sums.sum(input.values, 1, cancellation, untied, tied);
  return terms[0] - terms[1];
}

double proschan_pyke_by_merging(CountInput& input,
                                const Statistic& /*statistic*/,
                                const Cancellation& cancellation) {
  const Count size = size_of(input);
  input.scratch.resize(input.values.size());
  double* runs = input.values.data();
  double* merged = input.scratch.data();
  Count doubled = 0;
  for (Count length = 1; length < size; length *= 2) {
    cancellation.check();
    for (Count start = 0; start < size; start += 2 * length) {
      const double* later = runs + std::min(start + length, size);
      const double* end = runs + std::min(start + 2 * length, size);
      const double* earlier = runs + start;
      doubled += doubled_descents(earlier, later, end);
      std::merge(earlier, later, later, end, merged + start);
    }
    std::swap(runs, merged);
  }
  return static_cast<double>(doubled) / 2;
}

}  // namespace agetest
