#include "jump/process.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/simd.h"

namespace horizonrisk {

// Walks out from the mode, where nothing underflows. The ratio of neighbours keeps falling, so a
// geometric series bounds the tail that is left.
double JumpTerms::assign_poisson_weights(double expected, double negligible) {
  const double mode = std::floor(expected);
  const auto extend = [&](double ratio) {
    const double next = weight.back() * ratio;
    if (next <= negligible * (1 - ratio)) return false;
    weight.push_back(next);
    return true;
  };
  weight.assign(1, 1.0);
  double fewest = mode;
  while (fewest > 0 && extend(fewest / expected)) --fewest;
  std::reverse(weight.begin(), weight.end());
  double count = mode + 1;
  while (extend(expected / count)) ++count;

  const double scale = 1 / std::accumulate(weight.rbegin(), weight.rend(), 0.0);
  for (double& value : weight) value *= scale;
  return fewest;
}

double JumpTerms::cap_weights(double fewest, double max_jumps) {
  if (max_jumps - fewest >= static_cast<double>(weight.size())) return fewest;
  const auto last = static_cast<std::ptrdiff_t>(std::max(max_jumps - fewest, 0.0));
  const double rest = std::accumulate(weight.rbegin(), weight.rend() - last, 0.0);
  weight.erase(weight.begin() + last, weight.end());
  weight.push_back(rest);
  return std::min(fewest, max_jumps);
}

void JumpTerms::assign(const JumpDiffusion& process, double time, double negligible) {
  const double expected = process.max_jumps > 0 ? process.intensity * time : 0;
  const bool ruinous = std::isinf(process.jump_mean);
  double fewest = 0;
  if (ruinous) {
    weight.assign(1, std::exp(-expected));
  } else {
    fewest = cap_weights(assign_poisson_weights(expected, negligible), process.max_jumps);
  }
  ruin = ruinous ? -std::expm1(-expected) : 0;
  size = weight.size();

  const std::size_t padded = pad_to_lanes(size);
  for (std::vector<double>* values : {&weight, &mean, &sd, &inverse_sd}) values->resize(padded);
  const double jump_mean = ruinous ? 0 : process.jump_mean;
  const double variance = process.sigma * process.sigma * time;
  for (std::size_t i = 0; i < padded; ++i) {
    const double jumps = fewest + static_cast<double>(i);
    const bool same_spread = i > 0 && process.jump_sd == 0;
    mean[i] = process.drift * time + jumps * jump_mean;
    sd[i] = same_spread ? sd[0] : std::sqrt(variance + jumps * process.jump_sd * process.jump_sd);
    inverse_sd[i] = same_spread ? inverse_sd[0] : 1 / sd[i];
  }
}

}  // namespace horizonrisk
