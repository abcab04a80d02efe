#include "realized/convolution/horizons.h"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

using Horizons = std::vector<std::size_t>;
using Tails = std::vector<MixtureTail>;

// What one set of paths serves, which bounds memory.
constexpr std::size_t kMostProbabilities = 32;

template <typename T>
std::vector<T> slice(const std::vector<T>& values, std::size_t begin, std::size_t end) {
  return {values.data() + begin, values.data() + end};
}

// Chebyshev points in log horizon, rounded to days.
Horizons choose_knots(std::size_t first, std::size_t last) {
  const double span = std::log(static_cast<double>(last) / static_cast<double>(first));
  const int gaps = span < 1.5 ? 6 : 8;
  Horizons knots;
  for (int j = 0; j <= gaps; ++j) {
    const double share = (1 - std::cos(std::acos(-1.0) * j / gaps)) / 2;
    knots.push_back(
        static_cast<std::size_t>(std::lround(static_cast<double>(first) * std::exp(span * share))));
  }
  knots.erase(std::unique(knots.begin(), knots.end()), knots.end());
  return knots;
}

// Lagrange's weights at `place`, without the knot `skipped` if there is one.
std::vector<double> lagrange_weights(const std::vector<double>& knots, double place,
                                     std::size_t skipped) {
  std::vector<double> weights(knots.size(), 1.0);
  for (std::size_t j = 0; j < knots.size(); ++j) {
    for (std::size_t k = 0; k < knots.size(); ++k) {
      if (k != j && k != skipped) weights[j] *= (place - knots[k]) / (knots[j] - knots[k]);
    }
  }
  if (skipped < knots.size()) weights[skipped] = 0;
  return weights;
}

MixtureTail blend(const MixtureTail* tails, const std::vector<double>& weights) {
  MixtureTail sum{};
  for (std::size_t j = 0; j < weights.size(); ++j) {
    sum.quantile += weights[j] * tails[j].quantile;
    sum.mean_below += weights[j] * tails[j].mean_below;
    sum.log_growth_below += weights[j] * tails[j].log_growth_below;
    sum.error += std::pow(weights[j] * tails[j].error, 2);
  }
  sum.error = std::sqrt(sum.error);
  return sum;
}

// In units of the horizon's own volatility a tail is smooth in log horizon. Leaving out the middle
// knot doubles the widest gap, so the error counts a third of the change that this makes beyond
// what the knots' own noise would.
Tails interpolate(const VarianceForecast& forecast, const Horizons& knots, const Tails& at_knots,
                  const Horizons& horizons) {
  const auto volatility = [&](std::size_t h) { return std::sqrt(forecast.typical_total[h - 1]); };
  std::vector<double> places;
  for (const std::size_t knot : knots) places.push_back(std::log(static_cast<double>(knot)));
  const std::size_t columns = at_knots.size() / knots.size();
  Tails tails(columns * horizons.size());
  for (std::size_t row = 0; row < horizons.size(); ++row) {
    const std::size_t horizon = horizons[row];
    const double place = std::log(static_cast<double>(horizon));
    std::vector<double> fine = lagrange_weights(places, place, knots.size());
    std::vector<double> coarse = lagrange_weights(places, place, knots.size() / 2);
    for (std::size_t j = 0; j < knots.size(); ++j) {
      fine[j] *= volatility(horizon) / volatility(knots[j]);
      coarse[j] *= volatility(horizon) / volatility(knots[j]);
    }
    const auto after = static_cast<std::size_t>(
        std::lower_bound(knots.begin() + 1, knots.end(), horizon) - knots.begin());
    const double share = (place - places[after - 1]) / (places[after] - places[after - 1]);
    for (std::size_t column = 0; column < columns; ++column) {
      const MixtureTail* known = &at_knots[column * knots.size()];
      const MixtureTail& left = known[after - 1];
      const MixtureTail& right = known[after];
      MixtureTail tail = blend(known, fine);
      const MixtureTail rough = blend(known, coarse);
      const double change =
          std::max({std::abs(tail.quantile - rough.quantile),
                    std::abs(tail.mean_below - rough.mean_below) / 2,
                    std::abs(tail.log_growth_below - rough.log_growth_below) / 2});
      tail.scale = left.scale + share * (right.scale - left.scale);
      const double sampling = std::max(tail.error, left.error + share * (right.error - left.error));
      tail.error = std::hypot(sampling, std::max(change - 1.5 * sampling, 0.0) / 3);
      tails[column * horizons.size() + row] = tail;
    }
  }
  return tails;
}

bool within(const Tails& tails, double tolerance) {
  return std::all_of(tails.begin(), tails.end(),
                     [&](const MixtureTail& tail) { return tail.error <= tolerance * tail.scale; });
}

// Copies `part`, whose first row and column are these, into `whole`.
void place_part(const Tails& part, std::size_t part_rows, std::size_t row, std::size_t column,
                Tails& whole, std::size_t whole_rows) {
  for (std::size_t j = 0; j < part.size() / part_rows; ++j) {
    std::copy_n(&part[j * part_rows], part_rows, &whole[(column + j) * whole_rows + row]);
  }
}

// Solves the horizons before and from `cut` apart.
template <typename Solve>
Tails in_two_parts(const Horizons& horizons, std::size_t cut, Solve solve) {
  const std::size_t rows = horizons.size();
  const Tails shorter = solve(slice(horizons, 0, cut));
  Tails tails(shorter.size() / cut * rows);
  place_part(shorter, cut, 0, 0, tails, rows);
  place_part(solve(slice(horizons, cut, rows)), rows - cut, cut, 0, tails, rows);
  return tails;
}

Tails direct_tails(const VarianceForecast& forecast, const Horizons& horizons,
                   const std::vector<double>& probabilities, double tolerance) {
  Tails tails = solve_mixture_tails(forecast, horizons, probabilities, tolerance);
  if (!tails.empty()) return tails;
  const auto middle = static_cast<std::size_t>(
      1.05 * std::sqrt(static_cast<double>(horizons.front() * horizons.back())));
  const auto cut = std::upper_bound(horizons.begin(), horizons.end(), middle) - horizons.begin();
  return in_two_parts(horizons, static_cast<std::size_t>(cut), [&](const Horizons& part) {
    return direct_tails(forecast, part, probabilities, tolerance);
  });
}

Tails band_tails(const VarianceForecast& forecast, const Horizons& horizons,
                 const std::vector<double>& probabilities, double tolerance) {
  // A little of the tolerance is kept for interpolation and for the scale's own error.
  const double aim = 0.95 * tolerance;
  const Horizons knots = choose_knots(horizons.front(), horizons.back());
  if (horizons.size() < 2 * knots.size())
    return direct_tails(forecast, horizons, probabilities, aim);
  const Tails at_knots = direct_tails(forecast, knots, probabilities, aim);
  Tails tails = interpolate(forecast, knots, at_knots, horizons);
  // Where the knots themselves miss the tolerance, more of them cannot help.
  if (within(tails, 0.99 * tolerance) || !within(at_knots, aim)) return tails;
  return in_two_parts(horizons, horizons.size() / 2, [&](const Horizons& part) {
    return band_tails(forecast, part, probabilities, tolerance);
  });
}

Tails lower_tails(const VarianceForecast& forecast, const Horizons& horizons,
                  const std::vector<double>& probabilities, double tolerance) {
  const std::size_t rows = horizons.size();
  Tails tails(rows * probabilities.size());
  for (std::size_t column = 0; column < probabilities.size(); column += kMostProbabilities) {
    const std::vector<double> some =
        slice(probabilities, column, std::min(probabilities.size(), column + kMostProbabilities));
    for (std::size_t row = 0, end = 0; row < rows; row = end) {
      while (end < rows && horizon_band(horizons[end]) == horizon_band(horizons[row])) ++end;
      place_part(band_tails(forecast, slice(horizons, row, end), some, tolerance), end - row, row,
                 column, tails, rows);
      check_interrupt();
    }
  }
  return tails;
}

}  // namespace

std::size_t horizon_band(std::size_t horizon) {
  std::size_t band = 0;
  for (std::size_t end = 1; end < horizon && end <= 256; end *= 4) ++band;
  return band;
}

Tails mixture_tails(const VarianceForecast& forecast, const Horizons& horizons,
                    const std::vector<double>& probabilities, double tolerance) {
  const auto middle = std::upper_bound(probabilities.begin(), probabilities.end(), 0.5);
  Tails tails = lower_tails(forecast, horizons, {probabilities.begin(), middle}, tolerance);
  if (middle == probabilities.end()) return tails;

  // An upper quantile is a lower one of the opposite position.
  VarianceForecast opposite = forecast;
  opposite.model.leverage = -forecast.model.leverage;
  opposite.model.drift = -forecast.model.drift;
  std::vector<double> complements(probabilities.rbegin(), std::make_reverse_iterator(middle));
  for (double& probability : complements) probability = 1 - probability;
  const Tails mirrored = lower_tails(opposite, horizons, complements, tolerance);
  for (std::size_t column = complements.size(); column-- > 0;) {
    for (std::size_t row = 0; row < horizons.size(); ++row) {
      const MixtureTail& tail = mirrored[column * horizons.size() + row];
      tails.push_back({-tail.quantile, NAN, NAN, tail.error, tail.scale});
    }
  }
  return tails;
}

}  // namespace horizonrisk
