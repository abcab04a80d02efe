#ifndef HORIZONRISK_REALIZED_CONVOLUTION_LOGNORMAL_SUM_H_
#define HORIZONRISK_REALIZED_CONVOLUTION_LOGNORMAL_SUM_H_

#include <vector>

namespace horizonrisk {

// The variances of x[0], x[0] + x[1], and so on. x[t] has expectation means[t], and its log moves
// by responses[k] times the standard normal shock of day t - k.
std::vector<double> lognormal_sum_variances(const std::vector<double>& means,
                                            const std::vector<double>& responses);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_CONVOLUTION_LOGNORMAL_SUM_H_
