#ifndef HORIZONRISK_GARCH_CONVOLUTION_SHOCKS_H_
#define HORIZONRISK_GARCH_CONVOLUTION_SHOCKS_H_

#include <cstddef>
#include <vector>

#include "garch/convolution/lattice.h"

namespace horizonrisk {

// The expectation over one shock, for every scale s of a lattice. With the growth factor
// m = beta + (alpha + gamma 1{z < 0}) z^2 and any smooth g,
//   E[exp(i s phase(z)) g(m)] = sum over l of weight(l, s) g(exp(l * variance spacing)).
// Only g is interpolated. The density and the oscillation are integrated here, once, so neither
// heavy tails nor a rough empirical density costs the recursion anything.
struct ShockTable {
  int lowest_growth = 0;  // the first l, which is negative
  std::size_t growths = 0;
  std::size_t stride = 0;  // between rows; scales past the lattice's have no weight
  // A row of weights per l, then a row of E[exp(i s phase(z))] - 1.
  std::vector<double> real;
  std::vector<double> imaginary;  // empty if the transform is real
};

ShockTable tabulate_shocks(const GarchProcess& process, const GarchLattice& lattice);

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_SHOCKS_H_
