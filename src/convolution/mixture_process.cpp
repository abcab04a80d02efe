#include "convolution/mixture_process.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace horizonrisk {
namespace {

std::vector<double> daily_weights(const RealizedModel& model) {
  std::vector<double> weights = model.phi;
  for (std::size_t j = 0; j < weights.size(); ++j) weights[j] /= static_cast<double>(model.lags[j]);
  return weights;
}

std::vector<double> shock_response(const RealizedModel& model, const std::vector<double>& weights,
                                   std::size_t days) {
  std::vector<double> response(days, 1.0);
  std::vector<double> before(days + 1, 0.0);  // before[t] sums the responses ahead of day t
  for (std::size_t t = 1; t < days; ++t) {
    before[t] = before[t - 1] + response[t - 1];
    const auto day = static_cast<double>(t);
    response[t] = model.lags.empty() ? response[t - 1] * (day - 1 + model.d) / day : 0;
    for (std::size_t j = 0; j < model.lags.size(); ++j) {
      const double window = before[t] - before[t - std::min(t, model.lags[j])];
      response[t] += weights[j] * window;
    }
  }
  return response;
}

}  // namespace

// The fractional responses are the moments of the Beta(d, 1 - d) law, so its Gauss rule writes
// them as a sum of powers. The rule's matrix comes from the law's canonical moments.
std::vector<Decay> fractional_decays(double d, std::size_t days) {
  const auto size =
      static_cast<Eigen::Index>(1 + std::ceil(1.4 * std::sqrt(static_cast<double>(days))));
  Eigen::VectorXd diagonal = Eigen::VectorXd::Constant(size, d);
  Eigen::VectorXd beside(size - 1);
  double canonical = d;
  double up = d;
  for (Eigen::Index k = 1; k < size; ++k) {
    const double down = (1 - canonical) / 2;
    beside[k - 1] = std::sqrt(up * down);
    canonical = (d + static_cast<double>(k)) / static_cast<double>(2 * k + 1);
    up = canonical / 2;
    diagonal[k] = down + up;
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> rule;
  rule.computeFromTridiagonal(diagonal, beside);
  std::vector<Decay> decays;
  for (Eigen::Index k = 0; k < size; ++k) {
    decays.push_back({rule.eigenvalues()[k], std::pow(rule.eigenvectors()(0, k), 2)});
  }
  return decays;
}

VarianceForecast::VarianceForecast(RealizedModel realized,
                                   std::vector<double> expected_log_variance)
    : model(std::move(realized)),
      log_mean(std::move(expected_log_variance)),
      log_variance(log_mean.size()),
      lag_weights(daily_weights(model)),
      response(shock_response(model, lag_weights, log_mean.size())),
      typical(log_mean.size()),
      typical_total(log_mean.size()) {
  double variance = 0;
  for (std::size_t t = 0; t < log_mean.size(); ++t) {
    variance += std::pow(model.omega * response[t], 2);
    log_variance[t] = variance;
    typical[t] = std::exp(log_mean[t] + std::min(variance / 2, 2 * std::sqrt(variance)));
  }
  std::partial_sum(typical.begin(), typical.end(), typical_total.begin());
}

bool VarianceForecast::representable() const {
  for (std::size_t t = 0; t < log_mean.size(); ++t) {
    if (!(std::abs(log_mean[t]) + 12 * std::sqrt(log_variance[t]) < 600)) return false;
  }
  return true;
}

}  // namespace horizonrisk
