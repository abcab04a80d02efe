#ifndef HORIZONRISK_NUMERICS_DECAYING_SUM_H_
#define HORIZONRISK_NUMERICS_DECAYING_SUM_H_

#include <numeric>

namespace horizonrisk {

// y[t] = x[t] + rate * y[t - 1], from y[0] = x[0].
inline void decaying_sum(const double* first, const double* last, double rate, double* sums) {
  std::partial_sum(first, last, sums, [rate](double sum, double x) { return x + rate * sum; });
}

}  // namespace horizonrisk

#endif  // HORIZONRISK_NUMERICS_DECAYING_SUM_H_
