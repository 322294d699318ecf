// The spline's estimate. It is the life law whose cumulative hazard, at each
// age, is the geometric mean of the middle half of the draws'. So it is one
// law, yet runs through the middle of the limits for survival and B-lives. A
// mean of all the draws would follow the wildest of them.
#ifndef AGETEST_LIFE_CENTRAL_H
#define AGETEST_LIFE_CENTRAL_H

#include "life/life.h"

namespace agetest {

struct Spline {
  Numbers knots;
  Numbers log_rates;
};

// The hazard is counted from the log age `start`, both onwards and back, since
// the data say little of what came before it.
Spline central_curve(const ModeDraws& draws, double start);

}  // namespace agetest

#endif
