#ifndef HORIZONRISK_GARCH_CONVOLUTION_FOURIER_FILTER_H_
#define HORIZONRISK_GARCH_CONVOLUTION_FOURIER_FILTER_H_

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace horizonrisk {

// Weights that give (1 / pi) times the integral of c(u) exp(-i u x) du / u from samples of c on a
// geometric lattice of u. They integrate the band-limited interpolant of c in log u exactly, so
// however fast exp(-i u x) turns, the error falls exponentially with 1 / spacing. They depend on
// u x alone, and so one table serves every x.
class FourierFilter {
 public:
  static constexpr std::size_t kIntegrals = 4;
  using Integrals = std::array<double, kIntegrals>;

  // The filter for a spacing in log u, which is made on first use.
  static const FourierFilter& with_spacing(double spacing);

  // The real parts of the integrals of four functions c. `samples` holds the real parts and then
  // the imaginary parts of each in turn, `count` of each (a multiple of kMaxLanes), from `lowest`
  // u.
  Integrals integrate(const double* samples, std::size_t count, double lowest, double x) const;

 private:
  explicit FourierFilter(double spacing);

  double spacing_;
  std::size_t length_;  // of a row; each row is a fraction of a spacing further along
  std::vector<double> real_;
  std::vector<double> imaginary_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_FOURIER_FILTER_H_
