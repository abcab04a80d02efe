#ifndef HORIZONRISK_CONVOLUTION_GARCH_STEP_H_
#define HORIZONRISK_CONVOLUTION_GARCH_STEP_H_

#include <complex>
#include <cstddef>
#include <vector>

#include "convolution/garch_lattice.h"
#include "convolution/garch_shocks.h"

namespace horizonrisk {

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
  std::vector<double> weights;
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

  // Puts one more step in front.
  void advance(const VarianceShift& shift);
  // Whether the transform has died away at every variance.
  bool spent() const { return rows_ == 0; }
  std::complex<double> less_one(const VariancePoint& point) const;

 private:
  struct Part {
    std::vector<double> values;
    std::vector<double> shifted;
    std::vector<double> source;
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

#endif  // HORIZONRISK_CONVOLUTION_GARCH_STEP_H_
