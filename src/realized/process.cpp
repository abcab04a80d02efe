#include "realized/process.h"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>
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

using Spectrum = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

// The fractional responses are the moments of the Beta(d, 1 - d) law, so its Gauss rule writes
// them as a sum of powers. The rule's matrix comes from the law's canonical moments.
Spectrum beta_rule(double d, Eigen::Index size) {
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
  Spectrum rule;
  rule.computeFromTridiagonal(diagonal, beside);
  return rule;
}

// An orthonormal basis for where shocks can take the decaying averages within `days`.
Eigen::MatrixXd reachable_basis(const Eigen::VectorXd& rates, const Eigen::VectorXd& gains,
                                double days) {
  constexpr Eigen::Index kMostDecays = 12;
  const Eigen::Index size = rates.size();
  const Eigen::VectorXd left = rates.array().pow(days);
  Eigen::MatrixXd gramian(size, size);
  for (Eigen::Index j = 0; j < size; ++j) {
    for (Eigen::Index i = 0; i < size; ++i) {
      const double fade = 1 - rates[i] * rates[j];
      gramian(i, j) = gains[i] * gains[j] * (fade > 1e-12 ? (1 - left[i] * left[j]) / fade : days);
    }
  }
  return gramian.colPivHouseholderQr().householderQ() *
         Eigen::MatrixXd::Identity(size, std::min(size, kMostDecays));
}

}  // namespace

// The rule's many averages move almost in step, so projecting onto a few loses nothing.
std::vector<Decay> fractional_decays(double d, std::size_t days) {
  const auto span = static_cast<double>(days);
  const Spectrum rule =
      beta_rule(d, static_cast<Eigen::Index>(1 + std::ceil(1.4 * std::sqrt(span))));
  const Eigen::VectorXd gains = rule.eigenvectors().row(0);
  const Eigen::MatrixXd basis = reachable_basis(rule.eigenvalues(), gains, span);
  const Eigen::MatrixXd decayed = rule.eigenvalues().asDiagonal() * basis;
  const Spectrum few(basis.transpose().lazyProduct(decayed).eval());
  const Eigen::VectorXd few_gains = few.eigenvectors().transpose() * (basis.transpose() * gains);
  std::vector<Decay> decays;
  for (Eigen::Index k = 0; k < few_gains.size(); ++k) {
    decays.push_back({few.eigenvalues()[k], few_gains[k] * few_gains[k]});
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
