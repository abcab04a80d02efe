#include "realized/estimation/long_memory.h"

#include <algorithm>
#include <boost/math/constants/constants.hpp>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <limits>
#include <numeric>

#include "numerics/fourier.h"
#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

using boost::math::double_constants::pi;

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// f(1), ..., f(count)
template <typename Function>
std::vector<double> tabulate(std::size_t count, Function f) {
  std::vector<double> values(count);
  for (std::size_t j = 0; j < count; ++j) values[j] = f(static_cast<double>(j + 1));
  return values;
}

std::vector<double> centred(std::vector<double> values) {
  const double centre = mean(values);
  for (double& value : values) value -= centre;
  return values;
}

std::vector<double> centred_logs(std::size_t count) {
  return centred(tabulate(count, [](double j) { return std::log(j); }));
}

// Robinson's objective is convex, so its minimum is the root of its slope.
double local_whittle(const std::vector<double>& power, double lower, double upper) {
  const auto logs = centred_logs(power.size());
  const auto slope = [&](double d) {
    double total = 0;
    double moment = 0;
    for (std::size_t j = 0; j < power.size(); ++j) {
      const double weight = power[j] * std::exp(2 * d * logs[j]);
      total += weight;
      moment += weight * logs[j];
    }
    return moment / total;
  };
  if (slope(lower) >= 0) return lower;
  if (slope(upper) <= 0) return upper;
  const auto narrow = [](double a, double b) { return b - a < 1e-13; };
  std::uintmax_t iterations = 100;
  return boost::math::tools::toms748_solve(slope, lower, upper, narrow, iterations).first;
}

// The coefficients of (1 - L)^d.
std::vector<double> difference_filter(double d, std::size_t length) {
  std::vector<double> filter(length, 1);
  for (std::size_t lag = 1; lag < length; ++lag) {
    const auto s = static_cast<double>(lag);
    filter[lag] = filter[lag - 1] * ((s - 1 - d) / s);
  }
  return filter;
}

// Shimotsu and Phillips's objective can have several minima, so a grid picks the basin.
double exact_whittle(const std::vector<double>& series, const Transform& periodogram,
                     std::size_t frequencies, double lower, double upper) {
  const Transform convolve = convolution_with(series);
  const double spacing = 2 * pi / static_cast<double>(series.size());
  const double log_frequency =
      mean(tabulate(frequencies, [=](double j) { return std::log(spacing * j); }));
  const auto objective = [&](double d) {
    check_interrupt();
    const auto power = periodogram(convolve(difference_filter(d, series.size())));
    return std::log(mean(power)) - 2 * d * log_frequency;
  };
  constexpr std::size_t kCells = 15;
  const double width = (upper - lower) / kCells;
  const auto grid =
      tabulate(kCells, [&](double i) { return objective(lower + (i - 0.5) * width); });
  const auto best = std::min_element(grid.begin(), grid.end()) - grid.begin();
  const double centre = lower + (static_cast<double>(best) + 0.5) * width;
  return boost::math::tools::brent_find_minima(objective, std::max(lower, centre - width),
                                               std::min(upper, centre + width),
                                               std::numeric_limits<double>::digits / 2)
      .first;
}

// Geweke and Porter-Hudak's regression, whose errors have variance pi^2 / 6.
MemoryEstimate log_periodogram(std::vector<double> power, std::size_t length) {
  const auto regressor = centred(tabulate(power.size(), [=](double j) {
    return -2 * std::log(std::sin(pi * j / static_cast<double>(length)));
  }));
  for (double& value : power) value = std::log(value);
  const double spread = dot(regressor, regressor);
  return {dot(regressor, power) / spread, pi / std::sqrt(6 * spread)};
}

}  // namespace

std::optional<MemoryEstimate> estimate_memory(const std::vector<double>& series,
                                              MemoryMethod method, std::size_t frequencies,
                                              double lower, double upper) {
  if (frequencies < 2 || 2 * frequencies > series.size()) return std::nullopt;
  const Transform periodogram = low_periodogram(series.size(), frequencies);
  const std::vector<double> power = periodogram(series);
  const double rounding = 1e-22 * dot(series, series);
  const auto has_power = [=](double value) { return value > rounding; };
  if (!std::all_of(power.begin(), power.end(), has_power)) return std::nullopt;

  if (method == MemoryMethod::kGph) return log_periodogram(power, series.size());
  const double d = method == MemoryMethod::kLocalWhittle
                       ? local_whittle(power, lower, upper)
                       : exact_whittle(series, periodogram, frequencies, lower, upper);
  // The objective's curvature is 4 times this sum. Its limit, `frequencies`, is approached so
  // slowly that it would understate the error by a fifth at 27 frequencies.
  const auto logs = centred_logs(frequencies);
  return MemoryEstimate{d, 0.5 / std::sqrt(dot(logs, logs))};
}

}  // namespace horizonrisk
