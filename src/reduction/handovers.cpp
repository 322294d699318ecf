#include "reduction/handovers.h"

#include <algorithm>

namespace agetest {

std::vector<double> handover_ages(const Rows& rows) {
  std::vector<double> entries;
  bool has_covariates = false;
  for (const Row& row : rows) {
    if (row.entry > 0) entries.push_back(row.entry);
    has_covariates = has_covariates || row.pattern > 0;
  }
  std::vector<double> ages;
  if (!has_covariates) return ages;
  std::sort(entries.begin(), entries.end());
  for (const Row& row : rows) {
    if (row.failed() || (!ages.empty() && ages.back() == row.lower)) continue;
    if (std::binary_search(entries.begin(), entries.end(), row.lower)) {
      ages.push_back(row.lower);
    }
  }
  return ages;
}

Handovers find_handovers(const Rows& rows, const std::vector<Cohort>& cohorts) {
  const std::vector<double> ages = handover_ages(rows);
  const auto at = [&ages](double age) -> std::optional<std::size_t> {
    const auto found = std::lower_bound(ages.begin(), ages.end(), age);
    if (found == ages.end() || *found != age) return std::nullopt;
    return static_cast<std::size_t>(found - ages.begin());
  };
  std::vector<double> exits(ages.size());
  std::vector<double> entries(ages.size());
  for (const Row& row : rows) {
    if (const auto from = at(row.entry)) entries[*from] += row.count;
    if (row.failed()) continue;
    if (const auto to = at(row.lower)) exits[*to] += row.count;
  }

  // Exits beyond the entries were censored, and get no cohort.
  Handovers handovers;
  std::vector<double> undealt;
  for (std::size_t i = 0; i < ages.size(); ++i) {
    undealt.push_back(std::max(exits[i], entries[i]));
    handovers.newcomers.push_back(undealt[i] - exits[i]);
  }
  for (const Cohort& cohort : cohorts) {
    Handovers::Link link{at(cohort.entry), at(cohort.end)};
    if (link.from) {
      link.share = cohort.count / undealt[*link.from];
      undealt[*link.from] -= cohort.count;
    }
    handovers.links.push_back(link);
  }
  return handovers;
}

}  // namespace agetest
