#include "realized/estimation/measures.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

constexpr double kSecondsPerDay = 86400;
constexpr double kHalfPi = 1.57079632679489661923;
// Above the rounding error of a stamp held as a double, and below a microsecond.
constexpr double kSlack = 5e-7;
// About 3,000 years either side of 1970.
constexpr double kFarthestTime = 1e11;

bool is_price(double value) { return value > 0 && value <= std::numeric_limits<double>::max(); }

// Rows [begin, end).
struct Rows {
  std::size_t begin;
  std::size_t end;
};

// A day's first price, and the rows that follow it.
struct Path {
  double start_time;
  double start_price;
  Rows rows;
};

std::size_t first_row_after(const Ticks& ticks, double time) {
  return static_cast<std::size_t>(std::upper_bound(ticks.time, ticks.time + ticks.size, time) -
                                  ticks.time);
}

// How long after its stamp a row's price was struck.
double price_delay(const Sampling& sampling) {
  return sampling.stamp == Stamp::kBarStart ? sampling.bar : 0;
}

// The first row that belongs after `time`: a bar that starts then does, a price struck then not.
std::size_t cut_at(const Ticks& ticks, const Sampling& sampling, double time) {
  return first_row_after(ticks, time + (sampling.stamp == Stamp::kBarStart ? -kSlack : kSlack));
}

// The time from the row before `row` to `row`, which is endless at either end of the data.
double pause_before(const Ticks& ticks, std::size_t row) {
  return row > 0 && row < ticks.size ? ticks.time[row] - ticks.time[row - 1]
                                     : std::numeric_limits<double>::infinity();
}

// The first row of a session. A price struck just as it opens is its own, unless the session
// before closes then too. That one keeps the price, except after an overnight gap.
std::size_t opening_row(const Ticks& ticks, const Sampling& sampling, double open, bool joined) {
  const std::size_t after = cut_at(ticks, sampling, open);
  if (sampling.stamp != Stamp::kInstant) return after;
  const std::size_t at = first_row_after(ticks, open - kSlack);
  const bool follows_gap =
      pause_before(ticks, at) > std::max(sampling.longest_pause, pause_before(ticks, after));
  return !joined || follows_gap ? at : after;
}

Path path_from_first_row(const Ticks& ticks, const Sampling& sampling, const Rows& rows) {
  const double stamp = ticks.time[rows.begin];
  const double struck = stamp + price_delay(sampling);
  if (ticks.open != nullptr && sampling.stamp != Stamp::kInstant &&
      is_price(ticks.open[rows.begin])) {
    return {struck - sampling.bar, ticks.open[rows.begin], rows};
  }
  const std::size_t next = std::min(first_row_after(ticks, stamp), rows.end);
  return {struck, ticks.price[next - 1], {next, rows.end}};
}

// Interval k of the grid is (origin + (k - 1) every, origin + k every]. Empty intervals have a
// zero return and are skipped, so that a fine grid costs no more than the rows do.
RealizedDay measure_on_grid(const Ticks& ticks, const Sampling& sampling, const Path& path,
                            double origin) {
  const double stamp_origin = origin - price_delay(sampling);
  const double before_first = std::floor((path.start_time - origin + kSlack) / sampling.every);
  double last_interval = before_first;
  double last_log_price = std::log(path.start_price);
  double last_size = 0;
  RealizedDay day;
  for (std::size_t row = path.rows.begin; row < path.rows.end;) {
    const double interval = std::max(
        std::ceil((ticks.time[row] - stamp_origin - kSlack) / sampling.every), last_interval + 1);
    const double edge = interval * sampling.every + kSlack;
    ++row;
    while (row < path.rows.end && ticks.time[row] - stamp_origin <= edge) ++row;

    const double log_price = std::log(ticks.price[row - 1]);
    const double size = std::abs(log_price - last_log_price);
    day.variance += size * size;
    if (interval == last_interval + 1) day.bipower += kHalfPi * size * last_size;
    day.fresh_returns += 1;
    last_interval = interval;
    last_log_price = log_price;
    last_size = size;
  }
  day.returns = last_interval - before_first;
  return day;
}

RealizedDay average_over_grids(const Ticks& ticks, const Sampling& sampling, const Path& path,
                               double open) {
  RealizedDay day = measure_on_grid(ticks, sampling, path, open);
  for (int grid = 1; grid < sampling.grids; ++grid) {
    const RealizedDay shifted =
        measure_on_grid(ticks, sampling, path, open + sampling.every * grid / sampling.grids);
    day.variance += shifted.variance;
    day.bipower += shifted.bipower;
  }
  day.variance /= sampling.grids;
  day.bipower /= sampling.grids;
  return day;
}

RealizedDay measure_session(const Ticks& ticks, const Sampling& sampling,
                            const std::vector<Session>& sessions, std::size_t index) {
  const Session& session = sessions[index];
  const bool joins_previous = index > 0 && sessions[index - 1].close == session.open;
  const bool joins_next = index + 1 < sessions.size() && sessions[index + 1].open == session.close;
  const Rows rows{opening_row(ticks, sampling, session.open, joins_previous),
                  joins_next ? opening_row(ticks, sampling, session.close, true)
                             : cut_at(ticks, sampling, session.close)};
  if (rows.begin >= rows.end) return {};

  const bool trades_through =
      joins_previous && pause_before(ticks, rows.begin) <= sampling.longest_pause;
  const Path path = trades_through ? Path{session.open, ticks.price[rows.begin - 1], rows}
                                   : path_from_first_row(ticks, sampling, rows);
  RealizedDay day = average_over_grids(ticks, sampling, path, session.open);
  day.rows = rows.end - rows.begin;
  day.close = ticks.price[rows.end - 1];
  return day;
}

}  // namespace

std::optional<std::vector<double>> days_of_clean_ticks(const Ticks& ticks) {
  std::vector<double> days;
  double last_time = -kFarthestTime;
  double next_midnight = -kFarthestTime;
  for (std::size_t row = 0; row < ticks.size; ++row) {
    const double time = ticks.time[row];
    if (!(time >= last_time && is_price(ticks.price[row]))) return std::nullopt;
    if (time >= next_midnight) {
      if (time > kFarthestTime) return std::nullopt;
      days.push_back(std::floor(time / kSecondsPerDay));
      next_midnight = (days.back() + 1) * kSecondsPerDay;
    }
    last_time = time;
  }
  return days;
}

bool has_spike(const double* price, std::size_t size) {
  constexpr double kLeap = 0.075;  // A fall of 8% in the log price, less a margin.
  for (std::size_t row = 1; row + 1 < size; ++row) {
    const double leap = std::abs(price[row] - price[row - 1]);
    if (leap > kLeap * price[row - 1] && std::abs(price[row + 1] - price[row - 1]) < leap / 2) {
      return true;
    }
  }
  return false;
}

std::vector<RealizedDay> realized_measures(const Ticks& ticks, const std::vector<Session>& sessions,
                                           const Sampling& sampling) {
  std::vector<RealizedDay> days(sessions.size());
  parallel_for(sessions.size(), [&](std::size_t index) {
    days[index] = measure_session(ticks, sampling, sessions, index);
  });
  return days;
}

}  // namespace horizonrisk
