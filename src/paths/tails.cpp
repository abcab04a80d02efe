#include "paths/tails.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/elementwise.h"
#include "paths/first_day.h"

namespace horizonrisk {
namespace {

constexpr double kBandRatio = 5;     // of the longest horizon that shares paths to the shortest
constexpr double kAlphaSpan = 1.05;  // of the alphas that share paths, in normal deviations
constexpr double kKnotRatio = 1.3;   // between the horizons that are solved in a crowded band
constexpr std::size_t kMostSolved = 256;  // horizons at once, which bounds the memory

using Places = std::vector<std::size_t>;

template <typename Value>
std::vector<Value> pick(const std::vector<Value>& values, const Places& places) {
  std::vector<Value> picked;
  picked.reserve(places.size());
  for (const std::size_t place : places) picked.push_back(values[place]);
  return picked;
}

// Splits increasing `values`, from `first` on, into runs that span at most `span`.
std::vector<Places> group(const std::vector<double>& values, std::size_t first, double span) {
  std::vector<Places> groups;
  for (std::size_t end = values.size(); end > first;) {
    std::size_t begin = end - 1;
    while (begin > first && values[end - 1] - values[begin - 1] <= span) --begin;
    Places& places = groups.emplace_back(end - begin);
    std::iota(places.begin(), places.end(), begin);
    end = begin;
  }
  return groups;
}

class TailTable {
 public:
  TailTable(const PathProcess& process, const TailRequest& request)
      : process_(process),
        request_(request),
        curves_(process.starts * request.exposure.measures()),
        tails_(curves_ * request.days.size() * request.alphas.size()) {
    for (const std::size_t days : request.days) {
      log_days_.push_back(std::log(static_cast<double>(days)));
    }
  }

  PathTails fill() && {
    const bool sorted = process_.first_day && request_.days.front() == 1;
    if (sorted) sort_first_day();
    const auto depths = apply_elementwise(Elementwise::kNormalQuantile, request_.alphas);
    for (const Places& alphas : group(depths, 0, kAlphaSpan)) {
      for (const Places& horizons : group(log_days_, sorted ? 1 : 0, std::log(kBandRatio))) {
        const Places knots = choose_knots(horizons);
        solve(knots, alphas);
        solve(interpolate(knots, alphas), alphas);
        share_nearness(horizons, alphas);
      }
    }
    return request_.exposure.along_way() ? wanted_measure() : std::move(tails_);
  }

 private:
  PathTail& at(std::size_t curve, std::size_t horizon, std::size_t alpha) {
    return tails_[(curve * request_.days.size() + horizon) * request_.alphas.size() + alpha];
  }

  // The loss at the end has the same bands, and only a whole one gives the same digits again.
  void share_nearness(const Places& horizons, const Places& alphas) {
    const auto is_near = [&](std::size_t horizon) { return wanted(horizon, alphas[0]).near_end; };
    const bool near = std::any_of(horizons.begin(), horizons.end(), is_near);
    for (const std::size_t horizon : horizons) wanted(horizon, alphas[0]).near_end = near;
  }

  PathTail& wanted(std::size_t horizon, std::size_t alpha) {
    return at(request_.exposure.measure, horizon, alpha);
  }

  // On the same paths a drawdown is at least the worst close, but their bins and knots differ.
  PathTails wanted_measure() {
    PathTails tails;
    for (std::size_t horizon = 0; horizon < request_.days.size(); ++horizon) {
      for (std::size_t alpha = 0; alpha < request_.alphas.size(); ++alpha) {
        PathTail& tail = tails.emplace_back(wanted(horizon, alpha));
        tail.var = std::max(tail.var, at(kWithin, horizon, alpha).var);
        tail.es = std::max(tail.es, at(kWithin, horizon, alpha).es);
      }
    }
    return tails;
  }

  void sort_first_day() {
    const std::size_t measures = request_.exposure.measures();
    for (std::size_t curve = 0; curve < curves_; ++curve) {
      const PathTails exact =
          first_day_tails(process_, request_.exposure, curve / measures, request_.alphas);
      std::copy(exact.begin(), exact.end(), &at(curve, 0, 0));
    }
  }

  // Whether to interpolate would depend on every start, so several starts solve each horizon.
  Places choose_knots(const Places& horizons) const {
    Places knots{horizons.front()};
    for (std::size_t place = horizons.front() + 1; place <= horizons.back(); ++place) {
      if (place == horizons.back() ||
          log_days_[place + 1] - log_days_[knots.back()] > std::log(kKnotRatio)) {
        knots.push_back(place);
      }
    }
    return knots.size() < 4 || process_.starts > 1 ? horizons : knots;
  }

  void solve(const Places& horizons, const Places& alphas) {
    for (std::size_t first = 0; first < horizons.size(); first += kMostSolved) {
      const Places some(horizons.data() + first,
                        horizons.data() + std::min(horizons.size(), first + kMostSolved));
      TailRequest part = request_;
      part.days = pick(request_.days, some);
      part.alphas = pick(request_.alphas, alphas);
      const PathTails solved = solve_band(process_, part).tails;
      auto next = solved.begin();
      for (std::size_t curve = 0; curve < curves_; ++curve) {
        for (const std::size_t horizon : some) {
          for (const std::size_t alpha : alphas) at(curve, horizon, alpha) = *next++;
        }
      }
    }
  }

  // Fills the horizons between the knots, and returns those where the curve bends too sharply for
  // that, as it does where the chance of a crash passes alpha.
  Places interpolate(const Places& knots, const Places& alphas) {
    Places rough;
    for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
      for (std::size_t place = knots[k] + 1; place < knots[k + 1]; ++place) {
        bool smooth = true;
        for (std::size_t curve = 0; curve < curves_; ++curve) {
          for (const std::size_t alpha : alphas) {
            const auto line = [&](std::size_t left, std::size_t right, std::size_t to) {
              return between(curve, alpha, knots[left], knots[right], to);
            };
            PathTail& tail = at(curve, place, alpha) = line(k, k + 1, place);
            const bool unsolved = std::isinf(at(curve, knots[k], alpha).error);
            if (unsolved && curve != request_.exposure.measure) continue;
            // A line across two gaps misses the knot in its middle by four times a gap's error.
            for (std::size_t middle = std::max<std::size_t>(k, 1);
                 middle <= k + 1 && middle + 1 < knots.size(); ++middle) {
              const PathTail& solved = at(curve, knots[middle], alpha);
              const double miss = line(middle - 1, middle + 1, knots[middle]).var - solved.var;
              const double allowed = request_.tolerance * solved.size() + 2 * solved.error;
              smooth = smooth && std::abs(miss) <= allowed;
            }
            smooth = smooth && !std::isnan(tail.es);
          }
        }
        if (!smooth) rough.push_back(place);
      }
    }
    return rough;
  }

  // A loss over the root of the horizon is nearly straight in the log of the horizon.
  PathTail between(std::size_t curve, std::size_t alpha, std::size_t left, std::size_t right,
                   std::size_t place) {
    const double share =
        (log_days_[place] - log_days_[left]) / (log_days_[right] - log_days_[left]);
    const double from_left = (1 - share) * std::exp((log_days_[place] - log_days_[left]) / 2);
    const double from_right = share * std::exp((log_days_[place] - log_days_[right]) / 2);
    const PathTail& a = at(curve, left, alpha);
    const PathTail& b = at(curve, right, alpha);
    const auto blend = [&](double PathTail::*part) {
      // Losses that have reached the whole position stay there.
      if (a.*part == b.*part) return a.*part;
      const double value = from_left * a.*part + from_right * b.*part;
      return std::clamp(value, std::min(a.*part, b.*part), std::max(a.*part, b.*part));
    };
    PathTail tail{blend(&PathTail::var), blend(&PathTail::es), 0, 0, 0};
    if (a.error > 0 || b.error > 0) {
      tail.error = tail.size() * std::max(a.error / a.size(), b.error / b.size());
    }
    return tail;
  }

  const PathProcess& process_;
  const TailRequest& request_;
  std::size_t curves_;
  PathTails tails_;
  std::vector<double> log_days_;
};

}  // namespace

PathTails path_tails(const PathProcess& process, const TailRequest& request) {
  return TailTable(process, request).fill();
}

}  // namespace horizonrisk
