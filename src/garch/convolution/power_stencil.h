#ifndef HORIZONRISK_GARCH_CONVOLUTION_POWER_STENCIL_H_
#define HORIZONRISK_GARCH_CONVOLUTION_POWER_STENCIL_H_

#include <array>
#include <cmath>
#include <cstddef>

namespace horizonrisk {

// Interpolates between N nodes of the lattice x = exp(spacing * index), exactly for N consecutive
// powers of x. A characteristic function starts as a power series, so low moments, on which the
// tails rest, pass through unharmed.
template <std::size_t N>
class PowerStencil {
 public:
  using Weights = std::array<double, N>;
  static constexpr int kNodesBelow = static_cast<int>(N) / 2 - 1;

  PowerStencil(double spacing, int lowest_power) : spacing_(spacing), lowest_power_(lowest_power) {
    for (std::size_t j = 0; j < N; ++j) nodes_[j] = std::exp(spacing * static_cast<double>(j));
    for (std::size_t j = 0; j < N; ++j) {
      double product = std::pow(nodes_[j], lowest_power);
      for (std::size_t k = 0; k < N; ++k) product *= k == j ? 1 : nodes_[j] - nodes_[k];
      scales_[j] = 1 / product;
    }
  }

  // The first node of the stencil that has `position` in its middle interval.
  static int first_node(double position) {
    return static_cast<int>(std::floor(position)) - kNodesBelow;
  }

  // For a point `offset` nodes above the stencil's first.
  Weights weights(double offset) const {
    const double x = std::exp(spacing_ * offset);
    Weights result{};
    double before = 1;
    for (int power = 0; power > lowest_power_; --power) before *= x;
    before = 1 / before;
    for (std::size_t j = 0; j < N; ++j) {
      result[j] = before * scales_[j];
      before *= x - nodes_[j];
    }
    double after = 1;
    for (std::size_t j = N; j-- > 0;) {
      result[j] *= after;
      after *= x - nodes_[j];
    }
    return result;
  }

 private:
  double spacing_;
  int lowest_power_;  // at most 0
  Weights nodes_{};
  Weights scales_{};
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_POWER_STENCIL_H_
