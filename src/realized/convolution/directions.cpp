#include "realized/convolution/directions.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace horizonrisk {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index kMostShaping = 7;

Index as_index(std::size_t size) { return static_cast<Index>(size); }

Eigen::Map<const VectorXd> first_days(const std::vector<double>& values, std::size_t days) {
  return {values.data(), as_index(days)};
}

// How each day's shock moves integrated variance, per unit of omega and relative to its size.
MatrixXd variance_gradients(const VarianceForecast& forecast,
                            const std::vector<std::size_t>& horizons) {
  const std::size_t days = horizons.back();
  const VectorXd reversed = first_days(forecast.response, days).reverse();
  MatrixXd gradients(days, horizons.size());
  VectorXd running = VectorXd::Zero(as_index(days));
  std::size_t day = 0;
  for (std::size_t j = 0; j < horizons.size(); ++j) {
    for (; day < horizons[j]; ++day) {
      running.head(as_index(day + 1)) += forecast.typical[day] * reversed.tail(as_index(day + 1));
    }
    gradients.col(as_index(j)) = running / forecast.typical_total[day - 1];
  }
  return gradients;
}

// How each day's shock moves the return, per unit of leverage and in standard deviations.
VectorXd return_gradient(const VarianceForecast& forecast, std::size_t horizon, std::size_t days) {
  VectorXd gradient = VectorXd::Zero(as_index(days));
  const auto spread = first_days(forecast.log_variance, horizon).array().min(4);
  gradient.head(as_index(horizon)) =
      (first_days(forecast.typical, horizon).array() / forecast.typical_total[horizon - 1]).sqrt() *
      (-spread / 8).exp();
  return gradient;
}

// Variance summed to evenly spaced days, which describes where in time a path's variance falls.
MatrixXd timing_gradients(const VarianceForecast& forecast, std::size_t days) {
  std::vector<std::size_t> stops;
  const std::size_t count = std::min(days, kSobolDimensions);
  for (std::size_t j = 1; j <= count; ++j) stops.push_back(days * j / count);
  return variance_gradients(forecast, stops).colwise().normalized();
}

// Extends the orthonormal `basis` by the principal directions of what it leaves of `wanted`.
Directions principal_directions(MatrixXd basis, MatrixXd wanted) {
  const double size = wanted.norm();
  wanted -= basis * (basis.transpose() * wanted);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> principal(wanted.transpose() * wanted);
  for (Index j = wanted.cols() - 1; j >= 0 && basis.cols() < as_index(kSobolDimensions); --j) {
    VectorXd direction = wanted * principal.eigenvectors().col(j);
    direction -= basis * (basis.transpose() * direction);
    if (direction.norm() < 1e-6 * size) break;
    // A fixed sign keeps the paths the same across compilers.
    const double sign = direction.dot(VectorXd::LinSpaced(direction.size(), 2.3, 1)) < 0 ? -1 : 1;
    basis.conservativeResize(Eigen::NoChange, basis.cols() + 1);
    basis.rightCols<1>() = sign * direction.normalized();
  }
  Directions directions;
  directions.count = static_cast<std::size_t>(basis.cols());
  directions.by_day.assign(static_cast<std::size_t>(basis.rows()), Leading{});
  for (std::size_t t = 0; t < directions.by_day.size(); ++t) {
    Eigen::Map<VectorXd>(directions.by_day[t].data(), basis.cols()) = basis.row(as_index(t));
  }
  return directions;
}

// The likeliest z given a return `depth` deviations down, when log volatility moves by
// `volatility_slope` and the conditional mean by `mean_slope` per unit of z.
double likeliest_shock(double depth, double volatility_slope, double mean_slope, double noise) {
  constexpr int kSteps = 16;
  double best = 0;
  double largest_loss = 0;
  for (int step = -kSteps; step <= kSteps; ++step) {
    const double share = static_cast<double>(step) / kSteps;
    const double z = depth * share;
    const double loss =
        noise * std::exp(volatility_slope * z) * depth * std::sqrt(1 - share * share) -
        mean_slope * z;
    if (loss > largest_loss) {
      largest_loss = loss;
      best = z;
    }
  }
  return best;
}

// At most kMostShaping evenly spread columns, which keeps the eigenproblem small.
MatrixXd some_columns(const MatrixXd& all) {
  if (all.cols() <= kMostShaping) return all;
  MatrixXd some(all.rows(), kMostShaping);
  for (Index j = 0; j < kMostShaping; ++j) {
    some.col(j) = all.col(j * (all.cols() - 1) / (kMostShaping - 1));
  }
  return some;
}

Leading guide_for(const VectorXd& gradient, const std::vector<Leading>& by_day) {
  Leading guide{};
  Eigen::Map<VectorXd> combination(guide.data(), kSobolDimensions);
  for (std::size_t t = 0; t < by_day.size(); ++t) {
    for (std::size_t k = 0; k < kSobolDimensions; ++k)
      guide[k] += gradient[as_index(t)] * by_day[t][k];
  }
  if (!(combination.norm() > 1e-12)) return {1};
  combination.normalize();
  return guide;
}

}  // namespace

Directions tail_directions(const VarianceForecast& forecast,
                           const std::vector<std::size_t>& horizons, double mildest,
                           double deepest) {
  const std::size_t days = horizons.back();
  const double leverage = forecast.model.leverage;
  const double noise = std::sqrt(1 - leverage * leverage);
  const MatrixXd volatility = variance_gradients(forecast, horizons) * (forecast.model.omega / 2);
  MatrixXd mean(days, horizons.size());
  for (std::size_t j = 0; j < horizons.size(); ++j) {
    mean.col(as_index(j)) = leverage * return_gradient(forecast, horizons[j], days);
  }
  const MatrixXd loss = noise * std::max((mildest + deepest) / 2, 1.0) * volatility - mean;
  const MatrixXd timing = timing_gradients(forecast, days);
  const MatrixXd shaping = some_columns(loss);
  const double size = shaping.norm() / std::sqrt(static_cast<double>(shaping.cols()));
  if (size < 1e-9) {
    Directions any = principal_directions(MatrixXd(days, 0), timing);
    any.guides.assign(horizons.size(), Leading{1});
    return any;
  }

  const VectorXd lead = shaping.rowwise().sum().normalized();
  MatrixXd wanted(days, shaping.cols() + timing.cols());
  wanted << shaping, 0.1 * size * timing;
  Directions directions = principal_directions(lead, wanted);
  double lowest = deepest;
  double highest = -deepest;
  for (Index j = 0; j < loss.cols(); ++j) {
    directions.guides.push_back(guide_for(loss.col(j), directions.by_day));
    for (const double depth : {mildest, deepest}) {
      const double z =
          likeliest_shock(depth, lead.dot(volatility.col(j)), lead.dot(mean.col(j)), noise);
      lowest = std::min(lowest, z);
      highest = std::max(highest, z);
    }
  }
  // The control variate leaves an error that grows with every coordinate, so all are widened.
  directions.centre = 0.4 * (lowest + highest);
  directions.spread = 1.15 + (highest - lowest) / 8;
  directions.other_spread = 1.22;
  return directions;
}

LevelDirections level_directions(const VarianceForecast& forecast, std::size_t horizon) {
  const VectorXd reversed = first_days(forecast.response, horizon).reverse();
  VectorXd level(horizon);
  for (Index t = 0; t < level.size(); ++t) {
    level[t] = 1 - level.head(t).dot(reversed.tail(t + 1).head(t));
  }
  Directions directions =
      principal_directions(level.normalized(), timing_gradients(forecast, horizon));
  directions.guides = {Leading{1}};
  directions.spread = 0;
  return {directions, forecast.model.omega / level.norm()};
}

}  // namespace horizonrisk
