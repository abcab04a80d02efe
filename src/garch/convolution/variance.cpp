#include "garch/convolution/variance.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "garch/convolution/transform.h"
#include "garch/convolution/transform_law.h"

namespace horizonrisk {
namespace {

// Finer than for returns, as this law can be narrow beside its distance from zero.
constexpr std::array<GarchResolution, 7> kLadder{{{0.22, 1e-7, 1e-5, 0.03},
                                                  {0.15, 1e-8, 1e-5, 0.03},
                                                  {0.1, 1e-8, 1e-6, 0.03},
                                                  {0.068, 1e-8, 1e-6, 0.03},
                                                  {0.046, 1e-8, 1e-6, 0.03},
                                                  {0.031, 1e-8, 1e-6, 0.03},
                                                  {0.021, 1e-8, 1e-6, 0.03}}};
constexpr std::size_t kGridPoints = 512;
constexpr double kOutsideGrid = 5e-4;

TransformLaw added_variance_law(const GarchProcess& process, std::size_t rung, std::size_t steps) {
  const TransformSamples samples = variance_transform(process, kLadder[rung], steps);
  return {samples, TransformGrid(samples), 0};
}

double added_variance_quantile(const TransformLaw& law, double p) {
  double low = 1e-9 * law.width();
  double high = law.range();
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = std::sqrt(low * high);
    (law.at(middle).cdf < p ? low : high) = middle;
  }
  return high;
}

std::vector<double> geometric_grid(const TransformLaw& law, double atom) {
  const double low = added_variance_quantile(law, atom + (1 - atom) * kOutsideGrid);
  const double high = added_variance_quantile(law, 1 - (1 - atom) * kOutsideGrid);
  std::vector<double> grid(kGridPoints);
  for (std::size_t i = 0; i < kGridPoints; ++i) {
    grid[i] = low * std::pow(high / low, static_cast<double>(i) / (kGridPoints - 1));
  }
  return grid;
}

double density_gap(const TransformLaw& fine, const TransformLaw& coarse,
                   const std::vector<double>& grid) {
  double gap = 0;
  double peak = 0;
  for (const double x : grid) {
    const double density = fine.at(x).density;
    gap = std::max(gap, x * std::abs(density - coarse.at(x).density));
    peak = std::max(peak, x * density);
  }
  return gap / peak;
}

}  // namespace

SummedVarianceDensity garch_variance_density(const GarchProcess& process, std::size_t steps,
                                             double atom, const std::vector<double>& at,
                                             double tolerance) {
  SummedVarianceDensity result{at, {}, HUGE_VAL};
  TransformLaw law = added_variance_law(process, 0, steps);
  std::vector<double> added;
  for (std::size_t rung = 1; rung < kLadder.size() && !(result.error <= tolerance); ++rung) {
    const TransformLaw coarse = std::exchange(law, added_variance_law(process, rung, steps));
    added = geometric_grid(law, atom);
    result.error = density_gap(law, coarse, added);
  }

  const double least = least_summed_variance(process, steps);
  if (at.empty()) {
    for (const double x : added) result.variance.push_back(least + x);
  }
  for (const double variance : result.variance) {
    const double x = variance - least;
    result.density.push_back(x > 0 && x < law.range() ? std::max(law.at(x).density, 0.0) : 0);
  }
  return result;
}

}  // namespace horizonrisk
