#ifndef HORIZONRISK_GARCH_CONVOLUTION_STEP_H_
#define HORIZONRISK_GARCH_CONVOLUTION_STEP_H_

#include <boost/align/aligned_allocator.hpp>
#include <complex>
#include <cstddef>
#include <vector>

#include "garch/convolution/lattice.h"
#include "garch/convolution/shocks.h"

namespace horizonrisk {

// A step is bound by its loads, and a load that straddles two cache lines counts double.
using CacheAlignedValues = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

// Interpolation at intercept + slope * v for each variance node v, from the lowest that a shock
// can reach. It is stored by diagonals, in blocks of kMaxLanes rows.
struct VarianceShift {
  struct Block {
    std::ptrdiff_t first_node;
    std::size_t diagonals;
    std::size_t first_weight;
  };

  VarianceShift(const GarchLattice& lattice, const ShockTable& shocks, double intercept,
                double slope);

  std::vector<Block> blocks;
  CacheAlignedValues weights;
};

// Where to read a transform between variance nodes.
struct VariancePoint {
  VariancePoint(const GarchLattice& lattice, double variance);

  int first_node;
  VarianceStencil::Weights weights;
};

// One frequency's transform as a function of the starting variance, after one step at first. It is
// held less 1, which keeps its digits at low frequencies.
class TransformState {
 public:
  TransformState(const GarchLattice& lattice, const ShockTable& shocks, std::size_t frequency);

  // This frequency's part of the shock table, in the order in which advance() reads it.
  CacheAlignedValues pack_weights() const;
  // Puts one more step in front.
  void advance(const CacheAlignedValues& weights, const VarianceShift& shift);
  // Whether the transform has died away at every variance.
  bool spent() const { return rows_ == 0; }
  std::complex<double> less_one(const VariancePoint& point) const;

 private:
  struct Part {
    CacheAlignedValues values;
    CacheAlignedValues shifted;
    CacheAlignedValues source;
  };

  void drop_spent_rows();
  void gather_source();

  const ShockTable* shocks_;
  std::size_t frequency_;
  double neglect_;
  std::size_t rows_;  // above them the transform is zero
  Part real_;
  Part imaginary_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_STEP_H_
