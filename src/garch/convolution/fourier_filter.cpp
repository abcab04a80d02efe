#include "garch/convolution/fourier_filter.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <map>
#include <mutex>

#include "numerics/simd.h"

namespace horizonrisk {
namespace {

constexpr double kPi = boost::math::double_constants::pi;
constexpr std::size_t kRowsPerSpacing = 16;
constexpr std::size_t kRowsUsed = 6;
constexpr std::size_t kRows = kRowsPerSpacing + kRowsUsed - 1;
// The interpolant is a sinc function under a Gaussian, which is spent this many samples away.
constexpr int kHalfWidth = 32;
// The table starts where u x is as good as zero for every u.
constexpr double kLogSmallest = -64;

struct FilterRows {
  const double* real;
  const double* imaginary;
  std::size_t length;
  std::array<double, kRowsUsed> weights;
  double sign;
};

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "garch/convolution/fourier_filter_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Lagrange weights on 0, ..., 5.
std::array<double, kRowsUsed> row_weights(double x) {
  const double low = x * (x - 1);
  const double middle = (x - 2) * (x - 3);
  const double high = (x - 4) * (x - 5);
  return {(x - 1) * middle * high * (-1.0 / 120), x * middle * high * (1.0 / 24),
          low * (x - 3) * high * (-1.0 / 12),     low * (x - 2) * high * (1.0 / 12),
          low * middle * (x - 5) * (-1.0 / 24),   low * middle * (x - 4) * (1.0 / 120)};
}

// The weight at log(u x) = kLogSmallest + (i - 2) * spacing / kRowsPerSpacing, for each i < size.
// It is the interpolant's integral against exp(-i u x), taken on a line below the real axis of
// log u, where that decays.
std::vector<std::complex<double>> filter_weights(double spacing, std::size_t size) {
  constexpr double kDepth = 1.5;
  constexpr int kTapsPerSpacing = 4;
  constexpr std::size_t kTapGap = kRowsPerSpacing / kTapsPerSpacing;
  std::vector<std::complex<double>> taps;
  for (int tap = -kHalfWidth * kTapsPerSpacing; tap <= kHalfWidth * kTapsPerSpacing; ++tap) {
    const std::complex<double> t(static_cast<double>(tap) / kTapsPerSpacing, -kDepth);
    taps.push_back(std::sin(kPi * t) / (kPi * t) *
                   std::exp(-30.0 / (kHalfWidth * kHalfWidth) * t * t));
  }
  const double unit = spacing / kPi;
  const auto log_product = [&](std::size_t i) {
    return kLogSmallest + (static_cast<double>(i) - 2) * spacing / kRowsPerSpacing;
  };
  std::vector<std::complex<double>> weights(size);
  // Far below the lattice's limit, the weights are those of the trapezium rule.
  const double plain_below = -std::log(spacing) - kHalfWidth * spacing;
  std::size_t first = 0;
  for (; log_product(first) < plain_below; ++first) {
    weights[first] = std::polar(unit, -std::exp(log_product(first)));
  }
  std::vector<std::complex<double>> waves(size - first + taps.size() * kTapGap);
  const std::complex<double> direction = std::polar(1.0, -kPi / 2 - kDepth * spacing);
  for (std::size_t i = 0; i < waves.size(); ++i) {
    const double product = std::exp(log_product(first + i) - kHalfWidth * spacing);
    if (product * direction.real() > -100) waves[i] = std::exp(product * direction);
  }
  for (std::size_t i = first; i < size; ++i) {
    for (std::size_t tap = 0; tap < taps.size(); ++tap) {
      weights[i] += taps[tap] * waves[i - first + tap * kTapGap];
    }
    weights[i] *= unit / kTapsPerSpacing;
  }
  return weights;
}

}  // namespace

const FourierFilter& FourierFilter::with_spacing(double spacing) {
  static std::mutex mutex;
  static std::map<double, FourierFilter> filters;
  const std::lock_guard<std::mutex> lock(mutex);
  const auto found = filters.find(spacing);
  if (found != filters.end()) return found->second;
  return filters.emplace(spacing, FourierFilter(spacing)).first->second;
}

FourierFilter::FourierFilter(double spacing) : spacing_(spacing) {
  const double log_largest = std::log(2 * kPi / spacing) + kHalfWidth * spacing;
  const auto live = static_cast<std::size_t>((log_largest - kLogSmallest) / spacing);
  const auto weights = filter_weights(spacing, live * kRowsPerSpacing + kRows);
  length_ = live + kMaxLanes;
  real_.resize(kRows * length_);
  imaginary_.resize(kRows * length_);
  for (std::size_t row = 0; row < kRows; ++row) {
    for (std::size_t k = 0; k < live; ++k) {
      real_[row * length_ + k] = weights[k * kRowsPerSpacing + row].real();
      imaginary_[row * length_ + k] = weights[k * kRowsPerSpacing + row].imag();
    }
  }
}

FourierFilter::Integrals FourierFilter::integrate(const double* samples, std::size_t count,
                                                  double lowest, double x) const {
  const std::size_t live = length_ - kMaxLanes;
  const double position = std::max(std::log(lowest * std::abs(x)) - kLogSmallest, 0.0) / spacing_;
  if (!(position < static_cast<double>(live))) return {};
  const double fine_position = position * kRowsPerSpacing;
  const auto whole = static_cast<std::size_t>(fine_position);
  const std::size_t first = whole / kRowsPerSpacing;
  const std::size_t at = whole % kRowsPerSpacing * length_ + first;
  const FilterRows rows{&real_[at], &imaginary_[at], length_,
                        row_weights(2 + fine_position - static_cast<double>(whole)),
                        x < 0 ? -1.0 : 1.0};
  return HORIZONRISK_DISPATCH(apply_fourier_filter)(rows, samples, count,
                                                    std::min(count, live - first));
}

}  // namespace horizonrisk
