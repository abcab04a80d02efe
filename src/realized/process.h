#ifndef HORIZONRISK_REALIZED_PROCESS_H_
#define HORIZONRISK_REALIZED_PROCESS_H_

#include <cstddef>
#include <vector>

namespace horizonrisk {

// Log variance less its expected path is x[t] = omega * sum of response[t - s] * shock[s].
// Either `lags` and `phi` are given, for AR and HAR, or the fractional order `d`.
struct RealizedModel {
  std::vector<std::size_t> lags;
  std::vector<double> phi;
  double d = 0;
  double omega = 0;
  double leverage = 0;
  double drift = 0;
};

// One of the decaying averages whose sum stands for the fractional filter.
struct Decay {
  double rate;
  double weight;
};

// Few enough to be much faster than the convolution, and enough to move a quantile by less than
// 1e-6.
std::vector<Decay> fractional_decays(double d, std::size_t days);

// A model's future, seen from one origin.
struct VarianceForecast {
  VarianceForecast(RealizedModel realized, std::vector<double> expected_log_variance);

  // False if a plausible path would overflow or underflow a double.
  bool representable() const;

  RealizedModel model;
  std::vector<double> log_mean;      // by day, the overnight scale included
  std::vector<double> log_variance;  // the variance of x
  std::vector<double> lag_weights;   // of each day within a lag's window
  std::vector<double> response;
  // The mean daily variance, tempered where rare paths dominate it, and its running sum.
  std::vector<double> typical;
  std::vector<double> typical_total;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_PROCESS_H_
