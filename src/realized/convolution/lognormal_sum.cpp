#include "realized/convolution/lognormal_sum.h"

#include <algorithm>

#define HORIZONRISK_KERNEL "realized/convolution/lognormal_sum_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Values too small to matter become zero, since denormal products are slow.
std::vector<double> newest_first(const std::vector<double>& values, double negligible) {
  std::vector<double> reversed(values.size() + kMaxLanes);
  std::transform(values.rbegin(), values.rend(), reversed.begin(),
                 [=](double value) { return std::abs(value) < negligible ? 0 : value; });
  return reversed;
}

}  // namespace

std::vector<double> lognormal_sum_variances(const std::vector<double>& means,
                                            const std::vector<double>& responses) {
  const std::size_t days = means.size();
  const std::vector<double> past_means = newest_first(means, 0);
  const std::vector<double> past_responses = newest_first(responses, 1e-60);
  std::vector<double> covariances(days + kMaxLanes);
  std::vector<double> variances(days);
  const auto add = HORIZONRISK_DISPATCH(add_day);
  double variance = 0;
  for (std::size_t day = 0; day < days; ++day) {
    const std::size_t today = days - 1 - day;
    const double row = add(&past_means[today], &past_responses[today], covariances.data(), day + 1);
    variance += means[day] * (2 * row - means[day] * std::expm1(covariances[0]));
    variances[day] = variance;
  }
  return variances;
}

}  // namespace horizonrisk
