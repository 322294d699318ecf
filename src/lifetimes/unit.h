// One unit under observation, from its entry age to its exit age.
#ifndef AGETEST_LIFETIMES_UNIT_H
#define AGETEST_LIFETIMES_UNIT_H

namespace agetest {

struct Unit {
  double entry;
  double exit;
  bool failed;
};

}  // namespace agetest

#endif
