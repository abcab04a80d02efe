#ifndef HORIZONRISK_REALIZED_ESTIMATION_MEASURES_H_
#define HORIZONRISK_REALIZED_ESTIMATION_MEASURES_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace horizonrisk {

// A view of one asset's rows. All times here are in seconds.
struct Ticks {
  const double* time;
  const double* price;
  const double* open;  // The first price of each bar, or null.
  std::size_t size;
};

// What a row's stamp marks: the moment of its price, or the start or end of its bar.
enum class Stamp : std::uint8_t { kInstant, kBarStart, kBarEnd };

struct Sampling {
  double every;
  int grids;  // Staggered by every / grids, and averaged.
  Stamp stamp;
  double bar;  // The length of a bar. Not used for instants.
  // Where one session opens as another closes, a pause up to this long is not an overnight gap.
  double longest_pause;
};

struct Session {
  double open;
  double close;
};

struct RealizedDay {
  std::size_t rows = 0;  // With none, the other fields mean nothing.
  double close = 0;
  double variance = 0;
  double bipower = 0;
  // On the first grid: the number of returns, and of those whose interval had a row in it.
  double returns = 0;
  double fresh_returns = 0;
};

// The days since 1970, in UTC, that have a row. Empty-handed unless the times are in order and
// within the calendar, and the prices positive and finite, as realized_measures() needs them.
std::optional<std::vector<double>> days_of_clean_ticks(const Ticks& ticks);

// Whether any price leaps by about 8% or more and the next goes over half way back.
bool has_spike(const double* price, std::size_t size);

// Previous-tick measures for each of the ordered, non-overlapping sessions. A day runs from its
// first price to its last, through the grid that starts at the session's open.
std::vector<RealizedDay> realized_measures(const Ticks& ticks, const std::vector<Session>& sessions,
                                           const Sampling& sampling);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_ESTIMATION_MEASURES_H_
