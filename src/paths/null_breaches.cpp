#include "paths/null_breaches.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

std::vector<Breach> one_backtest(std::size_t seed, std::size_t forecasts, double overlap,
                                 double threshold) {
  boost::random::mt19937_64 engine(seed);
  boost::random::normal_distribution<double> normal;
  // A loss ends part of the way through a gap, so each gap is drawn in two pieces.
  const auto whole_gaps = static_cast<std::size_t>(overlap);
  const double part = overlap - std::floor(overlap);
  const double first_sd = std::sqrt(part / overlap);
  const double second_sd = std::sqrt((1 - part) / overlap);

  std::vector<double> level_at_origin(forecasts);
  std::vector<Breach> breaches;
  double level = 0;
  for (std::size_t gap = 0; gap < forecasts + whole_gaps; ++gap) {
    if (gap < forecasts) level_at_origin[gap] = level;
    if (part > 0) level += first_sd * normal(engine);
    if (gap >= whole_gaps) {
      const double loss = level - level_at_origin[gap - whole_gaps];
      if (loss > threshold) breaches.push_back({gap - whole_gaps, loss});
    }
    level += second_sd * normal(engine);
  }
  return breaches;
}

}  // namespace

std::vector<std::vector<Breach>> null_breaches(std::size_t samples, std::size_t forecasts,
                                               double overlap, double threshold) {
  std::vector<std::vector<Breach>> backtests(samples);
  parallel_for(samples, [&](std::size_t sample) {
    backtests[sample] = one_backtest(sample + 1, forecasts, overlap, threshold);
  });
  return backtests;
}

}  // namespace horizonrisk
