#include "portfolio/correlation.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

#include "numerics/parallel.h"
#include "numerics/splitmix.h"

// Products all go through times(), since each new form of one adds seconds to the build.
namespace horizonrisk {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Spectrum = Eigen::SelfAdjointEigenSolver<MatrixXd>;
using View = Eigen::Ref<const MatrixXd>;

constexpr double kHalfLife = 60;
constexpr double kRecentShare = 0.85;

template <typename Value>
auto view(TableOf<Value> table) {
  using Matrix = std::conditional_t<std::is_const_v<Value>, const MatrixXd, MatrixXd>;
  return Eigen::Map<Matrix>(table.data, static_cast<Index>(table.rows),
                            static_cast<Index>(table.columns));
}

MatrixXd times(const View& left, const View& right) {
  MatrixXd product(left.rows(), right.cols());
  product.noalias() = left * right;
  return product;
}

MatrixXd flipped(const View& matrix) { return matrix.transpose(); }

Spectrum decompose(const MatrixXd& symmetric) {
  Spectrum spectrum(symmetric);
  if (spectrum.info() != Eigen::Success) throw std::runtime_error("A correlation is not a number.");
  return spectrum;
}

void take_in(const View& days, Eigen::Ref<MatrixXd> recent) {
  const double keep = std::exp2(-1 / kHalfLife);
  MatrixXd weighted = flipped(days);
  double kept = 1;
  for (Index day = days.rows() - 1; day >= 0; --day, kept *= keep) {
    weighted.col(day) *= (1 - keep) * kept;
  }
  recent *= kept;
  recent += times(weighted, days);
}

MatrixXd correlation_of(const View& recent, const View& long_run) {
  MatrixXd blend = kRecentShare * recent + (1 - kRecentShare) * long_run;
  const VectorXd inverse = blend.diagonal().cwiseSqrt().cwiseInverse();
  for (Index column = 0; column < blend.cols(); ++column) {
    blend.col(column).array() *= inverse.array() * inverse[column];
  }
  return blend;
}

// The days that share one root. A root costs the cube of the assets, so hundreds get only a few.
Index days_per_root(Index assets) { return (assets + 3) / 4 + assets * assets / 1000; }

// The smallest eigenvalues are mostly noise once there are nearly as many assets as days.
double least_eigenvalue(Index assets, Index days) {
  const double crowding = std::min(static_cast<double>(assets) / static_cast<double>(days), 1.0);
  return std::max(0.05 * crowding * crowding, 1e-10);
}

// A moving average of about 170 days understates its small eigenvalues, the more so the more assets
// there are. Whitening then swells what is each asset's own, and drowns what they share. So beyond
// a dozen assets each principal component is brought back to unit variance, in full from two dozen.
double evening_power(Index assets) {
  return std::clamp(static_cast<double>(assets) / 12 - 1, 0.0, 1.0);
}

// Missing days ----

constexpr Index kMostRegressors = 20;
constexpr Index kDaysPerRegressor = 5;

using Days = std::vector<Index>;

// The first `others` assets, less `asset`, as few regressors: those that are most like it on its
// `known` days, and the sum of all, each turned to go with the rest, for the market that they
// share.
MatrixXd choose_regressors(const View& z, Index asset, Index others, const Days& known) {
  VectorXd own = VectorXd::Zero(z.rows());
  for (const Index day : known) own[day] = z(day, asset);
  VectorXd market = VectorXd::Zero(z.rows());
  std::vector<std::pair<double, Index>> likeness;
  for (Index other = 0; other < others; ++other) {
    if (other == asset) continue;
    likeness.emplace_back(-std::abs(z.col(other).dot(own)), other);
    market += (z.col(other).dot(market) < 0 ? -1.0 : 1.0) * z.col(other);
  }
  std::sort(likeness.begin(), likeness.end());
  const auto available = static_cast<Index>(likeness.size());
  const Index room =
      std::clamp(static_cast<Index>(known.size()) / kDaysPerRegressor, Index{1}, kMostRegressors);
  MatrixXd regressors(z.rows(), std::min(available, room));
  for (Index k = 0; k < regressors.cols(); ++k) regressors.col(k) = z.col(likeness[k].second);
  if (available > room) regressors.col(room - 1) = market * (own.norm() / market.norm());
  return regressors;
}

struct Regression {
  VectorXd fitted;   // on every day
  double inflation;  // by which the residuals understate a new day's
};

// The penalty is chosen by Golub, Heath and Wahba's (1979) generalised cross-validation.
Regression ridge(MatrixXd regressors, const VectorXd& target, const Days& known) {
  if (regressors.cols() == 0) return {VectorXd::Zero(regressors.rows()), 1};
  const auto count = static_cast<double>(known.size());
  MatrixXd seen(target.size(), regressors.cols());
  for (Index k = 0; k < seen.cols(); ++k) {
    for (Index row = 0; row < seen.rows(); ++row) seen(row, k) = regressors(known[row], k);
    const double size = std::max(seen.col(k).norm(), 1e-100);
    seen.col(k) /= size;
    regressors.col(k) /= size;
  }
  const Spectrum spectrum = decompose(times(flipped(seen), seen));
  const Eigen::ArrayXd values = spectrum.eigenvalues().array().max(0);
  const Eigen::ArrayXd along = times(flipped(times(seen, spectrum.eigenvectors())), target);
  const auto freedom = [&](double penalty) { return count - (values / (values + penalty)).sum(); };
  double best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (const double penalty : {1e-9, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1.0}) {
    const double explained = ((along / (values + penalty)).square() * (values + 2 * penalty)).sum();
    const double score = (target.squaredNorm() - explained) / std::pow(freedom(penalty), 2);
    if (score < least) {
      least = score;
      best = penalty;
    }
  }
  const VectorXd slopes = along / (values + best);
  return {times(regressors, times(spectrum.eigenvectors(), slopes)),
          std::sqrt(count / freedom(best))};
}

struct Gaps {
  Days known;
  Days missing;
};

void fill_asset(Eigen::Ref<MatrixXd> z, Index asset, int pass, const Gaps& gaps) {
  const Index others = pass == 0 ? asset : z.cols();
  VectorXd target(gaps.known.size());
  for (Index row = 0; row < target.size(); ++row) target[row] = z(gaps.known[row], asset);
  const Regression found =
      ridge(choose_regressors(z, asset, others, gaps.known), target, gaps.known);
  SplitMix random(SplitMix(static_cast<std::uint64_t>(pass * z.cols() + asset))());
  for (const Index day : gaps.missing) {
    const auto row = static_cast<Index>(random.uniform() * static_cast<double>(target.size()));
    z(day, asset) =
        found.fitted[day] + found.inflation * (target[row] - found.fitted[gaps.known[row]]);
  }
}

}  // namespace

void whiten_days(ConstTable z, Table long_run, Table white) {
  const View days = view(z);
  const Index assets = days.cols();
  view(long_run) = times(flipped(days), days) / static_cast<double>(days.rows());
  const Index stride = days_per_root(assets);
  const double least = least_eigenvalue(assets, days.rows());
  const auto stretch = [&](Index first) {
    return days.middleRows(first, std::min(stride, days.rows() - first));
  };
  // The average runs in order, and its roots are found a few megabytes at a time on the threads.
  const auto most = static_cast<std::size_t>(std::max<Index>((1 << 19) / (assets * assets), 16));
  MatrixXd recent = view(long_run);
  for (Index next = 0; next < days.rows();) {
    const Index start = next;
    std::vector<MatrixXd> correlations;
    for (; next < days.rows() && correlations.size() < most; next += stride) {
      correlations.push_back(correlation_of(recent, view(long_run)));
      take_in(stretch(next), recent);
    }
    parallel_for(correlations.size(), [&](std::size_t index) {
      const Index first = start + static_cast<Index>(index) * stride;
      const Spectrum spectrum = decompose(correlations[index]);
      MatrixXd components = times(stretch(first), spectrum.eigenvectors());
      for (Index k = 0; k < assets; ++k) {
        components.col(k) /= std::sqrt(std::max(spectrum.eigenvalues()[k], least));
      }
      view(white).middleRows(first, components.rows()) =
          times(components, flipped(spectrum.eigenvectors()));
    });
  }
}

void update_recent(ConstTable z, Table recent) { take_in(view(z), view(recent)); }

void write_correlation(ConstTable recent, ConstTable long_run, Table correlation) {
  view(correlation) = correlation_of(view(recent), view(long_run));
}

void colour_days(ConstTable white, ConstTable correlation, Table z, double* offsets) {
  const Spectrum spectrum = decompose(view(correlation));
  MatrixXd components = times(view(white), spectrum.eigenvectors());
  const auto days = static_cast<double>(white.rows);
  const double power = evening_power(components.cols());
  for (Index k = 0; k < components.cols(); ++k) {
    const double value = spectrum.eigenvalues()[k];
    const double variance = components.col(k).squaredNorm() / days;
    const bool is_null = value < 1e-11 || !(variance > 0);
    components.col(k) *= is_null ? 0 : std::sqrt(value / std::pow(variance, power));
  }
  auto coloured = view(z);
  coloured = times(components, flipped(spectrum.eigenvectors()));
  for (Index asset = 0; asset < coloured.cols(); ++asset) {
    coloured.col(asset) *= days / coloured.col(asset).cwiseAbs().sum();
    offsets[asset] = coloured.col(asset).sum() / days;
    coloured.col(asset).array() -= offsets[asset];
  }
}

// Stambaugh's (1997) chain of regressions is complete where each history lies within those before
// it. Otherwise an asset has yet to learn from later ones, and further passes regress on them all.
void fill_missing_days(Table z) {
  auto days = view(z);
  std::vector<Gaps> gaps(z.columns);
  bool nested = true;
  for (Index asset = 0; asset < days.cols(); ++asset) {
    Gaps& own = gaps[asset];
    for (Index day = 0; day < days.rows(); ++day) {
      const bool missing = std::isnan(days(day, asset));
      (missing ? own.missing : own.known).push_back(day);
      if (!missing && asset > 0 && std::isnan(days(day, asset - 1))) nested = false;
    }
    if (own.known.size() < 2 && !own.missing.empty()) {
      throw std::invalid_argument("An asset has too few days to fill the others from.");
    }
  }
  for (int pass = 0; pass < (nested ? 1 : 3); ++pass) {
    for (Index asset = 0; asset < days.cols(); ++asset) {
      if (gaps[asset].missing.empty()) continue;
      fill_asset(days, asset, pass, gaps[asset]);
      check_interrupt();
    }
  }
}

}  // namespace horizonrisk
