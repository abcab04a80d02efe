#include "paths/histogram.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace horizonrisk {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kOctaveBits = 5;
constexpr std::uint64_t kOctaves = 13;  // out to a thousand spreads
constexpr std::uint64_t kSideBins = kOctaves << kOctaveBits;

// With fewer paths of equal weight than this in a tail, its error cannot itself be trusted.
constexpr double kFewestEffectivePaths = 30;

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "paths/histogram_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

double PathTail::size() const {
  return std::isfinite(es) ? std::max(std::abs(var), es - var) : std::abs(var);
}

LossHistogram::LossHistogram(double centre, double spread)
    : centre_(centre), inverse_unit_(8 / spread), bins_(2 * kSideBins) {}

void LossHistogram::add(const double* losses, const double* weights, std::size_t count) {
  std::array<std::uint64_t, kBlockPaths> places;
  Row padded;
  Bin* const bins = bins_.data();
  for (std::size_t first = 0; first < count; first += kBlockPaths) {
    const std::size_t size = std::min(kBlockPaths, count - first);
    const double* own = losses + first;
    if (size < kBlockPaths) {
      std::fill(std::copy_n(own, size, padded.begin()), padded.end(), 0);
      own = padded.data();
    }
    spoiled_ |= !HORIZONRISK_DISPATCH(find_bins)(own, centre_, inverse_unit_, places.data());
    for (std::size_t i = 0; i < size; ++i) {
      const double loss = own[i];
      const double weight = weights[first + i];
      Bin& bin = bins[places[i]];
      bin.weight += weight;
      bin.squared_weight += weight * weight;
      bin.weighted_loss += weight * loss;
      bin.least = std::min(bin.least, loss);
      bin.most = std::max(bin.most, loss);
    }
  }
  paths_ += static_cast<double>(count);
}

LossHistogram::Cut LossHistogram::cut(double mass) const {
  Cut last{0, 1, 0};
  for (std::size_t index = 0; index < bins_.size(); ++index) {
    const Bin& bin = bins_[index];
    if (bin.weight == 0) continue;
    if (mass <= bin.weight) {
      const double share = std::max(mass, 0.0) / bin.weight;
      if (bin.least == bin.most) return {index, share, bin.most};
      // The parabola from the bin's most to its least that has the bin's mean.
      const double width = bin.most - bin.least;
      const double bend = std::clamp(6 * ((bin.most - bin.mean()) / width - 0.5), -1.0, 1.0);
      return {index, share, bin.most - width * share * (1 + bend * (1 - share))};
    }
    mass -= bin.weight;
    last = {index, 1, bin.least};
  }
  return last;
}

PathTail LossHistogram::tail(double alpha, const LossScale& scale) const {
  constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
  if (spoiled_) return {kNaN, kNaN, kNaN, kNaN, kNaN};
  const double mass = alpha * paths_;
  const Cut edge = cut(mass);
  const double var = scale.loss(edge.loss);
  const double cap = scale.most_counted(var);

  double weight = 0;
  double squared_weight = 0;
  double excess = 0;
  double squared_excess = 0;
  for (std::size_t index = 0; index <= edge.index; ++index) {
    const Bin& bin = bins_[index];
    if (bin.weight == 0) continue;
    const bool whole = index < edge.index;
    const double share = whole ? 1 : edge.share;
    const double ranked = whole ? bin.mean() : (bin.most + edge.loss) / 2;
    const double beyond = ranked == edge.loss ? 0 : std::min(scale.loss(ranked), cap) - var;
    weight += share * bin.weight;
    squared_weight += share * bin.squared_weight;
    excess += share * bin.weight * beyond;
    squared_excess += share * bin.squared_weight * beyond * beyond;
  }

  // The quantile's error is a sixth of the gap between three standard errors of mass either side.
  const double mass_error = std::sqrt(std::max(squared_weight - weight * weight / paths_, 0.0));
  const double high = cut(mass - 3 * mass_error).loss;
  const double low = cut(mass + 3 * mass_error).loss;
  PathTail tail{var, var + excess / mass, 0, edge.loss, 6 * mass_error / paths_ / (high - low)};
  if (high > low) tail.error = (scale.loss(high) - scale.loss(low)) / 6;
  if (std::isfinite(tail.es) && excess > 0) {
    const double es_error = std::sqrt(std::max(squared_excess - excess * excess / paths_, 0.0));
    const double es_size = std::max(std::abs(tail.es), tail.size());
    tail.error = std::max(tail.error, es_error / mass / es_size * tail.size() / 2);
  }
  if (weight * weight < kFewestEffectivePaths * squared_weight || weight < 0.99 * mass) {
    tail.error = kInfinity;
  }
  return tail;
}

}  // namespace horizonrisk
