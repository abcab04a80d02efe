#include "garch/convolution/transform_law.h"

#include <algorithm>
#include <cmath>

#define HORIZONRISK_KERNEL "garch/convolution/transform_law_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

constexpr std::size_t kExcessLogRow = 4;
constexpr std::size_t kExcessSimpleRow = 6;

}  // namespace

TransformGrid::TransformGrid(const TransformSamples& samples)
    : filter(&FourierFilter::with_spacing(samples.spacing)),
      frequencies(pad_to_lanes(samples.frequencies)) {
  for (std::size_t k = 0; k < frequencies.size(); ++k) {
    frequencies[k] = samples.lowest * std::exp(samples.spacing * static_cast<double>(k));
  }
}

TransformLaw::TransformLaw(const TransformSamples& samples, const TransformGrid& grid,
                           std::size_t column)
    : filter_(grid.filter),
      lowest_(samples.lowest),
      count_(grid.frequencies.size()),
      integrands_(2 * FourierFilter::kIntegrals * count_) {
  std::fill_n(integrands_.begin(), count_, -1.0);
  for (std::size_t k = 0; k < samples.frequencies; ++k) {
    const std::complex<double> value = samples.less_one[k * samples.columns + column];
    integrands_[k] = value.real();
    integrands_[count_ + k] = value.imag();
  }
  std::size_t bulk = 0;
  while (bulk + 1 < count_ && integrands_[bulk + 1] > -0.4) ++bulk;
  width_ = std::sqrt(-2 * std::log1p(integrands_[bulk])) / grid.frequencies[bulk];
  HORIZONRISK_DISPATCH(form_integrands)
  (grid.frequencies.data(), count_, width_, integrands_.data());
  add_lower_frequencies(samples, column);
}

// The excesses still feel frequencies below the lattice. There the transform less 1 is a power of
// u, the square unless tails are very heavy, and the lowest sample takes on their geometric sum.
void TransformLaw::add_lower_frequencies(const TransformSamples& samples, std::size_t column) {
  const double first = samples.less_one[column].real();
  const double second = samples.less_one[samples.columns + column].real();
  const double ratio = std::exp(samples.spacing);
  const double growth = std::clamp(second / first / ratio, std::sqrt(ratio), ratio);
  const double normal = -0.5 * (lowest_ * width_) * (lowest_ * width_);
  const double rest = (normal / (ratio - 1) - first / (growth - 1)) / lowest_;
  integrands_[kExcessLogRow * count_] += rest;
  // The simple excess weights them by u^2 / (1 + u^2).
  integrands_[kExcessSimpleRow * count_] += rest * (1 - std::atan(lowest_) / lowest_);
}

TransformPoint TransformLaw::at(double x) const {
  const TransformPoint normal = HORIZONRISK_DISPATCH(centred_normal_point)(x, width_);
  const auto [cdf, density, excess_log, excess_simple] =
      filter_->integrate(integrands_.data(), count_, lowest_, x);
  return {normal.cdf + cdf, normal.survival - cdf, normal.density + density,
          normal.excess_log + excess_log, normal.excess_simple + excess_simple};
}

}  // namespace horizonrisk
