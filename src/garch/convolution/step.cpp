#include "garch/convolution/step.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "numerics/simd.h"

namespace horizonrisk {
namespace {

struct StepArrays {
  struct Part {
    const double* source;
    double* values;
    double* shifted;
  };

  Part real;
  Part imaginary;
  bool is_complex;
  const double* weights;
  int lowest_growth;
  std::size_t growths;
  std::size_t rows_below;
  std::size_t rows;
};

// How many growth factors keep some of the block that holds `row` below `rows`.
inline std::size_t live_growths(std::size_t growths, int lowest_growth, std::size_t rows,
                                std::size_t row) {
  return std::min(growths,
                  rows - row / kMaxLanes * kMaxLanes + static_cast<std::size_t>(-lowest_growth));
}

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "garch/convolution/step_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// Diagonals run past both ends of the values, with zero weights.
constexpr std::size_t kMargin = kMaxLanes;

std::size_t rows_below(const ShockTable& shocks) {
  return pad_to_lanes(static_cast<std::size_t>(-shocks.lowest_growth));
}

// The first node at which every frequency's transform is zero.
int top_node(const GarchLattice& lattice) {
  return static_cast<int>(pad_to_lanes(lattice.scales()));
}

}  // namespace

VariancePoint::VariancePoint(const GarchLattice& lattice, double variance) : weights{} {
  const double position = std::min<double>(lattice.position(variance), top_node(lattice));
  const int first = VarianceStencil::first_node(position);
  const VarianceStencil::Weights centred = lattice.stencil().weights(position - first);
  first_node = std::max(first, 0);
  for (std::size_t i = 0; i < centred.size(); ++i) {
    const int node = first + static_cast<int>(i);
    if (node >= 0) {
      weights[static_cast<std::size_t>(node - first_node)] += centred[i];
      continue;
    }
    // Below the lattice the transform is taken to be linear in variance.
    const double spacing = lattice.variance_spacing();
    const double share = std::expm1(node * spacing) / std::expm1(spacing);
    weights[0] += (1 - share) * centred[i];
    weights[1] += share * centred[i];
  }
}

VarianceShift::VarianceShift(const GarchLattice& lattice, const ShockTable& shocks,
                             double intercept, double slope) {
  constexpr int kRows = static_cast<int>(kMaxLanes);
  std::vector<VariancePoint> points;
  for (int row = -static_cast<int>(rows_below(shocks)); row < top_node(lattice); row += kRows) {
    points.clear();
    int lowest = top_node(lattice);
    int highest = -kRows;
    for (int lane = 0; lane < kRows; ++lane) {
      points.emplace_back(lattice, intercept + slope * lattice.variance(row + lane));
      lowest = std::min(lowest, points.back().first_node - lane);
      highest = std::max(highest, points.back().first_node - lane);
    }
    const std::size_t diagonals = static_cast<std::size_t>(highest - lowest) + kGarchStencilPoints;
    blocks.push_back({lowest, diagonals, weights.size()});
    weights.resize(weights.size() + diagonals * kMaxLanes);
    for (std::size_t lane = 0; lane < kMaxLanes; ++lane) {
      const auto diagonal = static_cast<std::size_t>(points[lane].first_node - lowest) - lane;
      for (std::size_t i = 0; i < kGarchStencilPoints; ++i) {
        weights[blocks.back().first_weight + (diagonal + i) * kMaxLanes + lane] =
            points[lane].weights[i];
      }
    }
  }
}

TransformState::TransformState(const GarchLattice& lattice, const ShockTable& shocks,
                               std::size_t frequency)
    : shocks_(&shocks),
      frequency_(frequency),
      neglect_(lattice.resolution().neglect),
      rows_(pad_to_lanes(lattice.scales() - std::min(frequency, lattice.scales()))) {
  const auto prepare = [&](Part& part, const std::vector<double>& table, double spent_value) {
    const auto nodes = static_cast<std::size_t>(top_node(lattice)) + kGarchStencilPoints;
    part.values.assign(nodes + 2 * kMargin, spent_value);
    part.shifted.assign(rows_below(shocks) + rows_ + kMargin, spent_value);
    part.source.resize(rows_);
    if (table.empty() || spent()) return;
    std::copy_n(&table[shocks.growths * shocks.stride + frequency], rows_, &part.values[kMargin]);
  };
  prepare(real_, shocks.real, -1);
  prepare(imaginary_, shocks.imaginary, 0);
  gather_source();
}

CacheAlignedValues TransformState::pack_weights() const {
  const ShockTable& shocks = *shocks_;
  const std::size_t width = (shocks.imaginary.empty() ? 1 : 2) * kMaxLanes;
  CacheAlignedValues packed(rows_ / kMaxLanes * shocks.growths * width);
  double* next = packed.data();
  for (std::size_t row = 0; row < rows_; row += kMaxLanes) {
    for (std::size_t growth = 0; growth < shocks.growths; ++growth, next += width) {
      const std::size_t from = growth * shocks.stride + frequency_ + row;
      std::memcpy(next, &shocks.real[from], kMaxLanes * sizeof(double));
      if (shocks.imaginary.empty()) continue;
      std::memcpy(next + kMaxLanes, &shocks.imaginary[from], kMaxLanes * sizeof(double));
    }
  }
  return packed;
}

void TransformState::advance(const CacheAlignedValues& weights, const VarianceShift& shift) {
  if (spent()) return;
  const auto arrays = [](Part& part) {
    return StepArrays::Part{part.source.data(), &part.values[kMargin], part.shifted.data()};
  };
  const StepArrays step{
      arrays(real_),          arrays(imaginary_), !shocks_->imaginary.empty(), weights.data(),
      shocks_->lowest_growth, shocks_->growths,   rows_below(*shocks_),        rows_};
  HORIZONRISK_DISPATCH(take_garch_step)(step, shift);
  drop_spent_rows();
}

std::complex<double> TransformState::less_one(const VariancePoint& point) const {
  const std::size_t first = kMargin + static_cast<std::size_t>(point.first_node);
  double real = 0;
  double imaginary = 0;
  for (std::size_t i = 0; i < kGarchStencilPoints; ++i) {
    real += point.weights[i] * real_.values[first + i];
    imaginary += point.weights[i] * imaginary_.values[first + i];
  }
  return {real, imaginary};
}

// More steps only shrink the transform, so a top block that has died away stays so.
void TransformState::drop_spent_rows() {
  const std::size_t first = kMargin + rows_ - kMaxLanes;
  for (std::size_t i = first; i < first + kMaxLanes; ++i) {
    if (std::abs(real_.values[i] + 1) + std::abs(imaginary_.values[i]) > neglect_) return;
  }
  rows_ -= kMaxLanes;
  std::fill_n(&real_.values[first], kMaxLanes, -1.0);
  std::fill_n(&imaginary_.values[first], kMaxLanes, 0.0);
  std::fill_n(&real_.shifted[rows_below(*shocks_) + rows_], kMaxLanes, -1.0);
  std::fill_n(&imaginary_.shifted[rows_below(*shocks_) + rows_], kMaxLanes, 0.0);
  gather_source();
}

// What a step adds whatever the values: the shock's own transform less 1, and -1 for each growth
// factor that leads above the live rows.
void TransformState::gather_source() {
  const ShockTable& shocks = *shocks_;
  const auto gather = [&](Part& part, const std::vector<double>& table) {
    if (table.empty()) return;
    for (std::size_t row = 0; row < rows_; row += kMaxLanes) {
      const double* weights = &table[frequency_ + row];
      std::array<double, kMaxLanes> source{};
      std::copy_n(weights + shocks.growths * shocks.stride, kMaxLanes, source.begin());
      for (std::size_t growth = live_growths(shocks.growths, shocks.lowest_growth, rows_, row);
           growth < shocks.growths; ++growth) {
        for (std::size_t i = 0; i < kMaxLanes; ++i)
          source[i] -= weights[growth * shocks.stride + i];
      }
      std::copy(source.begin(), source.end(), &part.source[row]);
    }
  };
  gather(real_, shocks.real);
  gather(imaginary_, shocks.imaginary);
}

}  // namespace horizonrisk
