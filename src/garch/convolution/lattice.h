#ifndef HORIZONRISK_GARCH_CONVOLUTION_LATTICE_H_
#define HORIZONRISK_GARCH_CONVOLUTION_LATTICE_H_

#include <cstddef>

#include "garch/convolution/power_stencil.h"
#include "garch/process.h"

namespace horizonrisk {

// What is summed over the horizon. A step's phase is frequency * sqrt(variance) * z for returns,
// and frequency * variance * (alpha + gamma 1{z < 0}) z^2 for variance.
enum class GarchSum { kReturn, kVariance };

// One rung of a ladder of grids. Every approximation tightens from one rung to the next, so the
// gap between two rungs' answers sees them all.
struct GarchResolution {
  double spacing;           // of the lattice, in log frequency
  double neglect;           // the probability, or size of transform, that counts as nothing
  double lowest_frequency;  // this and the next are relative to 1 / the spread of the sum
  double dense_frequency;   // below it only every few frequencies are computed
};

inline constexpr std::size_t kGarchStencilPoints = 12;
using VarianceStencil = PowerStencil<kGarchStencilPoints>;

// The starting variances that a lattice must serve, and for how long.
struct GarchReach {
  double lowest_start;
  double sure_variance;  // some step has at least this much
  std::size_t steps;
  double spread;         // no less than the typical size of the sum
  double largest_scale;  // of a step's phase; beyond it the transform is taken to be zero
};

// Frequencies and variances on geometric lattices of matching ratio, so that the scale of a step's
// phase at frequency k and variance i depends only on k + i.
class GarchLattice {
 public:
  GarchLattice(const GarchProcess& process, GarchSum sum, const GarchResolution& resolution,
               const GarchReach& reach);

  GarchSum sum() const { return sum_; }
  const GarchResolution& resolution() const { return resolution_; }
  const VarianceStencil& stencil() const { return stencil_; }

  // The gap between variance nodes, in log variance.
  double variance_spacing() const { return variance_spacing_; }
  double variance(int node) const;
  // In nodes, and never below the first.
  double position(double variance) const;

  std::size_t frequencies() const { return frequencies_; }
  double lowest_frequency() const { return lowest_frequency_; }
  // Below dense_from(), only multiples of stride() are computed.
  std::size_t stride() const { return stride_; }
  std::size_t dense_from() const { return dense_from_; }

  std::size_t scales() const { return scales_; }
  double scale(std::size_t index) const;

 private:
  GarchSum sum_;
  GarchResolution resolution_;
  VarianceStencil stencil_;
  double variance_spacing_;
  double lowest_variance_;
  double lowest_frequency_;
  double lowest_scale_;
  std::size_t stride_;
  std::size_t dense_from_;
  std::size_t frequencies_;
  std::size_t scales_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_LATTICE_H_
