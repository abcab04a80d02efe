#include "garch/estimation/fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "garch/estimation/newton.h"
#include "numerics/parallel.h"

namespace horizonrisk::garch_fit {
namespace {

constexpr double kLeastOmega = 1e-9;
constexpr double kMostPersistence = 1 - 1e-8;
constexpr double kFewestDf = 2.1;
constexpr double kMostDf = 1000;

// Newton's method squares the error, so one step from this gain leaves only rounding.
constexpr double kFinalGain = 1e-8;

// Log-likelihoods this close are the same peak.
constexpr double kSamePeak = 1e-5;

using NamedLimits = std::vector<std::pair<std::string, Limit>>;

NamedLimits limits_for(bool asymmetric, bool student) {
  NamedLimits limits{{"omega", {{0, -1, 0, 0, 0, 0}, -kLeastOmega}},
                     {"alpha", {{0, 0, -1, 0, 0, 0}, 0}},
                     {"beta", {{0, 0, 0, -1, 0, 0}, 0}},
                     {"persistence", {{0, 0, 1, 1, 0.5, 0}, kMostPersistence}}};
  if (asymmetric) limits.push_back({"gamma", {{0, 0, -1, 0, -1, 0}, 0}});
  if (student) {
    limits.push_back({"fewest_df", {{0, 0, 0, 0, 0, 1}, 1 / kFewestDf}});
    limits.push_back({"most_df", {{0, 0, 0, 0, 0, -1}, -1 / kMostDf}});
  }
  return limits;
}

// One start's way up. It proposes a point, is told the likelihood there, and proposes again.
class Climb {
 public:
  explicit Climb(const Point& start) : point_(start) {}

  bool is_running() const { return status_ == Status::kRunning; }
  bool has_converged() const { return status_ == Status::kConverged; }
  double value() const { return value_; }
  const Point& point() const { return point_; }

  // The clamps undo only rounding, which could otherwise make a variance negative.
  Point proposal() const {
    Point next = point_;
    for (std::size_t i = 0; i < kParameters; ++i) next[i] += length_ * step_.direction[i];
    next[kOmega] = std::max(next[kOmega], kLeastOmega);
    next[kAlpha] = next[kAlpha] < 1e-12 ? 0 : next[kAlpha];
    next[kBeta] = next[kBeta] < 1e-12 ? 0 : next[kBeta];
    next[kGamma] = next[kAlpha] + next[kGamma] < 1e-12 ? 0 - next[kAlpha] : next[kGamma];
    return next;
  }

  void learn(const Region& region, const Evaluation& there) {
    const double rise = there.value - value_;
    const double promised = length_ * step_.gain;
    const double rounding = 1e-13 * std::abs(there.value);
    if (std::isfinite(there.value) && rise >= 0.1 * promised - rounding) {
      move_on(region, there);
      return;
    }
    // Back to the top of the parabola through what is known, within reason.
    const double top = 0.5 * promised / (promised - rise);
    length_ *= top > 0.2 ? top : 0.2;
    if (length_ < 1e-14) status_ = Status::kStuck;
  }

 private:
  enum class Status { kRunning, kConverged, kStuck };

  void move_on(const Region& region, const Evaluation& there) {
    point_ = proposal();
    value_ = there.value;
    step_ = newton_step(region, point_, there);
    length_ = step_.room;
    if (step_.gain < kFinalGain) {
      point_ = proposal();
      status_ = Status::kConverged;
    }
  }

  Point point_;
  double value_ = -std::numeric_limits<double>::infinity();
  Step step_{};
  double length_ = 0;
  Status status_ = Status::kRunning;
};

// The climbs advance together, because the likelihood takes several points at the price of one.
void run(std::vector<Climb>& climbs, const Likelihood& likelihood, const Region& region,
         int max_evaluations) {
  for (int round = 0; round < max_evaluations; ++round) {
    std::vector<Climb*> running;
    std::vector<Point> proposals;
    for (Climb& climb : climbs) {
      if (!climb.is_running()) continue;
      running.push_back(&climb);
      proposals.push_back(climb.proposal());
    }
    if (running.empty()) return;
    const std::vector<Evaluation> results = likelihood.evaluate(proposals);
    for (std::size_t i = 0; i < running.size(); ++i) running[i]->learn(region, results[i]);
    check_interrupt();
  }
}

// `tilt`, from -1 to 1, moves the reaction to shocks from gains to losses. `level` is the long-run
// variance.
struct Start {
  double reaction;
  double beta;
  double tilt;
  double level;
  double df;
};

constexpr std::array<Start, 4> kFirstStarts{
    {{0.08, 0.9, 0.5, 1, 7}, {0.015, 0.982, 0.5, 1, 7}, {0.15, 0.7, 0, 1, 5}, {0.2, 0.2, 0, 1, 5}}};

// Rough likelihoods have peaks in the corners: no memory, a slow trend, or one huge reaction.
constexpr std::array<Start, 12> kFurtherStarts{{{0.04, 0.95, -0.8, 1, 12},
                                                {0.04, 0.94, 0.9, 1, 4},
                                                {0.004, 0.995, 0, 0.5, 5},
                                                {0.0005, 0.999, 0, 0.1, 10},
                                                {0.0005, 0.9993, 0, 4, 4},
                                                {0.02, 0.85, 0, 1, 20},
                                                {0.05, 0.6, 0.8, 1, 10},
                                                {0.05, 0.02, 0, 1, 10},
                                                {0.3, 0.68, 0.8, 2, 3},
                                                {0.3, 0.65, -0.8, 2, 4},
                                                {0.8, 0.1, 0.8, 3, 3},
                                                {0.8, 0.1, -0.8, 3, 6}}};

template <std::size_t N>
void add_climbs(std::vector<Climb>& climbs, const std::array<Start, N>& starts,
                const Region& region) {
  for (const Start& start : starts) {
    const double shift = region.fixed[kGamma] ? 0 : start.tilt * start.reaction;
    const double omega = start.level * (1 - start.reaction - start.beta);
    const double tail = region.fixed[kTail] ? 0 : 1 / start.df;
    climbs.emplace_back(Point{0, omega, start.reaction - shift, start.beta, 2 * shift, tail});
  }
}

// The first to converge on the highest peak, so that rounding does not choose among equals.
const Climb& best_of(const std::vector<Climb>& climbs) {
  const auto is_lower = [](const Climb& a, const Climb& b) { return a.value() < b.value(); };
  const Climb& highest = *std::max_element(climbs.begin(), climbs.end(), is_lower);
  for (const Climb& climb : climbs) {
    if (climb.has_converged() && climb.value() > highest.value() - kSamePeak) return climb;
  }
  return highest;
}

// Short samples can hide a higher peak even from starts that agree.
bool is_settled(const std::vector<Climb>& climbs, std::size_t sample_size) {
  const double peak = best_of(climbs).value();
  return sample_size >= 750 && std::all_of(climbs.begin(), climbs.end(), [&](const Climb& climb) {
           return climb.has_converged() && climb.value() > peak - kSamePeak;
         });
}

}  // namespace

Estimate estimate(std::vector<double> returns, bool asymmetric, bool student, int max_evaluations) {
  const std::size_t sample_size = returns.size();
  const Likelihood likelihood(std::move(returns), student);
  const NamedLimits limits = limits_for(asymmetric, student);
  Region region;
  for (const auto& named : limits) region.limits.push_back(named.second);
  region.fixed.set(kGamma, !asymmetric).set(kTail, !student);

  std::vector<Climb> climbs;
  add_climbs(climbs, kFirstStarts, region);
  run(climbs, likelihood, region, max_evaluations);
  if (!is_settled(climbs, sample_size)) {
    add_climbs(climbs, kFurtherStarts, region);
    run(climbs, likelihood, region, max_evaluations);
  }

  const Climb& best = best_of(climbs);
  Estimate result{
      best.point(), likelihood.evaluate_with_scores(best.point()), best.has_converged(), {}};
  for (const auto& [name, limit] : limits) {
    if (is_on(limit, result.point)) result.limits.push_back(name);
  }
  return result;
}

}  // namespace horizonrisk::garch_fit
