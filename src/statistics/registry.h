// The names by which the declarations in R refer to kernels.
#ifndef AGETEST_STATISTICS_REGISTRY_H
#define AGETEST_STATISTICS_REGISTRY_H

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "statistics/ahmad.h"
#include "statistics/bfr_complete.h"
#include "statistics/count_kernel.h"
#include "statistics/deshpande.h"
#include "statistics/distances.h"
#include "statistics/dlttf.h"
#include "statistics/hazard_scan.h"
#include "statistics/linear.h"
#include "statistics/moments.h"
#include "statistics/own.h"
#include "statistics/plug_in.h"
#include "statistics/proschan_pyke.h"
#include "statistics/spacing_weights.h"
#include "statistics/trend_change.h"
#include "statistics/weibull_refit.h"

namespace agetest::AGETEST_PATH {

template <class V>
typename FunctionKernel<V>::Function find_function(const Statistic& statistic,
                                                   std::size_t size) {
  const std::string& name = statistic.kernel;
  if (statistic.store) return store_sample<V>;
  if (name == "ahmad_ifr") return ahmad_ifr<V>;
  if (name == "ahmad_nbu") return ahmad_nbu<V>;
  if (name == "ahmad_nbuc") return ahmad_nbuc<V>;
  if (name == "ahmad_nbue") return ahmad_nbue<V>;
  if (name == "ahmad_hnbue") return ahmad_hnbue<V>;
  if (name == "dlttf" && statistic.published) return dlttf_published<V>;
  if (name == "dlttf") return dlttf<V>;
  if (name == "anis_mitra") return anis_mitra<V>;
  if (name == "cox_oakes") return cox_oakes<V>;
  if (name == "proschan_pyke" && size <= kMostToCompare<V>)
    return proschan_pyke<V>;
  if (name == "izadi") return izadi<V, false>;
  if (name == "izadi_split") return izadi<V, true>;
  if (name == "na_jeon_park") return na_jeon_park<V, false>;
  if (name == "na_jeon_park_split") return na_jeon_park<V, true>;
  if (name == "aarset") return aarset<V>;
  if (name == "guess") return guess<V>;
  if (name == "bfr_t0_spacings") return bfr_spacings<V>;
  if (name == "anderson_darling") {
    return size > LogProducts<V>::kRoom ? anderson_darling<V, true>
                                        : anderson_darling<V, false>;
  }
  if (name == "cramer_von_mises") return cramer_von_mises<V>;
  if (name == "kolmogorov_smirnov") return kolmogorov_smirnov<V>;
  if (name == "total_time_distance") return total_time_distance<V>;
  if (name == "hazard_distance") return refit_distance<V>;
  if (name == "sample_mean") return sample_mean<V>;
  return nullptr;
}

// `statistic` must outlive the kernel.
template <class V>
std::unique_ptr<Kernel<V>> make_kernel(const Statistic& statistic,
                                       std::size_t size) {
  if (const auto function = find_function<V>(statistic, size)) {
    return std::make_unique<FunctionKernel<V>>(function, statistic);
  }
  const std::string& name = statistic.kernel;
  typename CountKernel<V>::Function count = nullptr;
  if (name == "hollander_proschan_nbu") count = hollander_proschan_nbu;
  if (name == "ahmad_1975") count = ahmad_1975;
  if (name == "nbu_t0") count = nbu_t0;
  if (count != nullptr) {
    return std::make_unique<CountKernel<V>>(count, Counted::lifetimes,
                                            statistic);
  }
  if (name == "nbuc_plug_in")
    return std::make_unique<PlugInKernel<V>>(statistic);
  if (name == "deshpande")
    return std::make_unique<DeshpandeKernel<V>>(statistic);
  if (name == "proschan_pyke") {
    return std::make_unique<CountKernel<V>>(proschan_pyke_by_merging,
                                            Counted::spacings, statistic);
  }
  if (name == "bfr_t0_piecewise") {
    return std::make_unique<BfrPiecewiseKernel<V>>(statistic);
  }
  if (name == "hazard_scan") {
    return std::make_unique<HazardScanKernel<V>>(statistic, size);
  }
  std::vector<double> weights = spacing_weights(name, size);
  if (weights.empty()) throw std::invalid_argument("unknown kernel: " + name);
  return std::make_unique<LinearKernel<V>>(std::move(weights));
}

}  // namespace agetest::AGETEST_PATH

#endif
