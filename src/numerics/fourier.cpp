#include "numerics/fourier.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <complex>
#include <cstdint>
#include <unsupported/Eigen/FFT>

namespace horizonrisk {
namespace {

using Spectrum = std::vector<std::complex<double>>;

// The smallest of 8, 12, 16, 24, 32, ... that is at least `size`.
std::size_t fast_size(std::size_t size) {
  std::size_t power = 8;
  while (power < size) power *= 2;
  return power > 8 && power / 4 * 3 >= size ? power / 4 * 3 : power;
}

void multiply(Spectrum& values, const Spectrum& factors) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] *= factors[i];
}

class Convolution {
 public:
  explicit Convolution(const std::vector<double>& series) : length_(series.size()) {
    fft_.SetFlag(Eigen::FFT<double>::HalfSpectrum);
    series_ = padded_transform(series);
  }

  std::vector<double> operator()(const std::vector<double>& filter) {
    Spectrum product = padded_transform(filter);
    multiply(product, series_);
    std::vector<double> sums;
    fft_.inv(sums, product);
    sums.resize(length_);
    return sums;
  }

 private:
  Spectrum padded_transform(const std::vector<double>& values) {
    std::vector<double> padded(fast_size(2 * length_));
    std::copy_n(values.begin(), std::min(values.size(), length_), padded.begin());
    Spectrum transform;
    fft_.fwd(transform, padded);
    return transform;
  }

  std::size_t length_;
  Eigen::FFT<double> fft_;
  Spectrum series_;
};

// Bluestein's identity 2 j t = j^2 + t^2 - (j - t)^2 turns the transform into a convolution.
class Periodogram {
 public:
  Periodogram(std::size_t length, std::size_t frequencies)
      : frequencies_(frequencies), chirp_(length) {
    const double step = boost::math::double_constants::pi / static_cast<double>(length);
    Spectrum kernel(fast_size(length + frequencies + 1));
    for (std::uint64_t t = 0; t < length; ++t) {
      const auto turn = std::polar(1.0, step * static_cast<double>(t * t % (2 * length)));
      chirp_[t] = std::conj(turn);
      if (t <= frequencies) kernel[t] = turn;
      if (t > 0) kernel[kernel.size() - t] = turn;
    }
    fft_.fwd(kernel_, kernel);
  }

  std::vector<double> operator()(const std::vector<double>& series) {
    Spectrum values(kernel_.size());
    for (std::size_t t = 0; t < chirp_.size(); ++t) values[t] = series[t] * chirp_[t];
    Spectrum product;
    fft_.fwd(product, values);
    multiply(product, kernel_);
    fft_.inv(values, product);
    std::vector<double> power(frequencies_);
    for (std::size_t j = 0; j < frequencies_; ++j) power[j] = std::norm(values[j + 1]);
    return power;
  }

 private:
  std::size_t frequencies_;
  Eigen::FFT<double> fft_;
  Spectrum chirp_;
  Spectrum kernel_;
};

}  // namespace

Transform convolution_with(const std::vector<double>& series) { return Convolution(series); }

Transform low_periodogram(std::size_t length, std::size_t frequencies) {
  return Periodogram(length, frequencies);
}

}  // namespace horizonrisk
