#ifndef HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_LAW_H_
#define HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_LAW_H_

#include <complex>
#include <cstddef>
#include <vector>

#include "garch/convolution/fourier_filter.h"

namespace horizonrisk {

// Characteristic functions less 1, with a row per frequency lowest * exp(k * spacing) and a column
// per law, stored by rows. They are zero at higher frequencies.
struct TransformSamples {
  double lowest;
  double spacing;
  std::size_t frequencies;
  std::size_t columns;
  std::vector<std::complex<double>> less_one;
  double step_work;  // the most multiplications that one step of their recursion took
};

// The law of X at a point x.
struct TransformPoint {
  double cdf;
  double survival;
  double density;
  double excess_log;     // E[max(x - X, 0)]
  double excess_simple;  // E[max(1 - exp(X - x), 0)]
};

// What the columns of one set of samples share.
struct TransformGrid {
  explicit TransformGrid(const TransformSamples& samples);

  const FourierFilter* filter;
  std::vector<double> frequencies;  // padded to whole vectors
};

// A law by Fourier inversion. Only its difference from a normal law of like width is inverted. The
// excesses, which take the mean to be zero, are transforms of their own, so no tail is cut off.
class TransformLaw {
 public:
  TransformLaw(const TransformSamples& samples, const TransformGrid& grid, std::size_t column);

  // Rounding and grid error are left in, so far tails may be negative.
  TransformPoint at(double x) const;
  // The standard deviation of a normal law with the same bulk.
  double width() const { return width_; }
  // How far from zero the lowest frequency lets at() see.
  double range() const { return 0.1 / lowest_; }

 private:
  void add_lower_frequencies(const TransformSamples& samples, std::size_t column);

  const FourierFilter* filter_;
  double lowest_;
  double width_;
  std::size_t count_;
  std::vector<double> integrands_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_TRANSFORM_LAW_H_
