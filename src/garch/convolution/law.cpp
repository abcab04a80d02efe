#include "garch/convolution/law.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

// Ever finer grids. Each spacing is about four fifths of the last, and the error falls
// exponentially in 1 / spacing. The three cut-offs shrink with it, so that none of them limits the
// accuracy.
constexpr std::array<GarchResolution, 9> kLadder{{
    // spacing in log frequency, mass neglected, lowest frequency, frequency below which few are
    // used
    {0.27, 1e-6, 1e-2, 0.2},
    {0.22, 3e-7, 5e-3, 0.15},
    {0.185, 4e-8, 2e-3, 0.1},
    {0.15, 3e-9, 3e-4, 0.06},
    {0.12, 2e-10, 4e-5, 0.03},
    {0.093, 1e-11, 1e-5, 0.015},
    {0.07, 1e-12, 3e-6, 0.007},
    {0.053, 1e-13, 1e-6, 0.003},
    {0.04, 3e-14, 3e-7, 0.001},
}};

// A law whose rung took more multiplications than this, a second or two's, climbs no further.
constexpr double kMostWork = 5e9;

// Skips the rungs that seldom meet the tolerance.
std::size_t first_rung(double tolerance) {
  if (tolerance > 3e-4) return 0;
  return tolerance > 2e-5 ? 1 : 2;
}

// Two rungs can agree by luck, so no error is put below what its rung typically leaves. The ripples
// of an empirical density outlast a step or two, and both rungs can miss them alike.
double least_error(const GarchProcess& process, double spacing, std::size_t steps) {
  const double ripples = process.centres.empty() ? 0 : 48 / static_cast<double>(steps * steps);
  return 11 * std::pow(spacing, 8) * (1 + ripples);
}

// The quantile answers for the shortfall too, which is allowed a few times its error.
double stated_error(const CheckedTail& tail, double size, double drift) {
  const double es_size = std::max(std::abs(tail.es_log - drift), size);
  return std::max(tail.error, tail.es_error / es_size * size / 2);
}

// Climbs the ladder for starts that share a lattice. Each law stops at its own rung.
class TailLadder {
 public:
  TailLadder(const GarchProcess& process, const GarchTailRequest& request, StartRange range,
             std::vector<double> starts)
      : process_(process),
        request_(request),
        range_(range),
        starts_(std::move(starts)),
        tails_(starts_.size() * request.steps.size() * request.probabilities.size()),
        settled_(starts_.size() * request.steps.size()) {}

  std::vector<CheckedTail> climb() {
    const std::size_t first = first_rung(request_.tolerance);
    TransformSamples coarse = transform(first);
    for (std::size_t rung = first + 1; rung < kLadder.size(); ++rung) {
      TransformSamples fine = transform(rung);
      solve(fine, coarse);
      if (open_horizons() == 0) break;
      coarse = std::move(fine);
      check_interrupt();
    }
    return std::move(tails_);
  }

 private:
  // How many horizons there are up to the last that is unsettled for some start.
  std::size_t open_horizons() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < settled_.size(); ++i) {
      if (settled_[i] == 0) count = std::max(count, i % request_.steps.size() + 1);
    }
    return count;
  }

  TransformSamples transform(std::size_t rung) const {
    return return_transform(process_, kLadder[rung], range_, starts_, request_.steps,
                            open_horizons());
  }

  void solve(const TransformSamples& fine, const TransformSamples& coarse) {
    const TransformGrid fine_grid(fine);
    const TransformGrid coarse_grid(coarse);
    const std::size_t batch = std::max<std::size_t>(64 / request_.probabilities.size(), 1);
    parallel_for((fine.columns + batch - 1) / batch, [&](std::size_t task) {
      for (std::size_t i = task * batch; i < std::min((task + 1) * batch, fine.columns); ++i) {
        if (settled_[i] != 0) continue;
        const std::size_t steps = request_.steps[i % request_.steps.size()];
        CheckedLaw law({fine, fine_grid, i}, {coarse, coarse_grid, i},
                       least_error(process_, fine.spacing, steps));
        const auto span = static_cast<double>(steps);
        const bool accurate = solve_column(law, i, process_.drift * span);
        settled_[i] = accurate || span * fine.step_work > kMostWork ? 1 : 0;
      }
    });
  }

  bool solve_column(CheckedLaw& law, std::size_t column, double drift) {
    const std::size_t count = request_.probabilities.size();
    bool accurate = true;
    for (std::size_t i = 0; i < count; ++i) {
      CheckedTail tail = law.tail(request_.probabilities[i]);
      const double size = std::max(std::abs(tail.quantile + drift), law.width() / 5);
      tail.error = stated_error(tail, size, drift);
      accurate = accurate && tail.error <= request_.tolerance * size;
      tails_[column * count + i] = tail;
    }
    return accurate;
  }

  const GarchProcess& process_;
  const GarchTailRequest& request_;
  StartRange range_;
  std::vector<double> starts_;
  std::vector<CheckedTail> tails_;
  std::vector<char> settled_;
};

// Fixed ranges, counted from just below the least variance that the model settles at. The first
// holds nearly every day of a fitted model.
constexpr double kRangeRatio = 512;

double range_origin(const GarchProcess& process) {
  return std::max(process.omega / std::max(1 - process.beta, 1e-3) / 2, 1e-100);
}

}  // namespace

std::vector<CheckedTail> garch_tails(const GarchProcess& process, const GarchTailRequest& request) {
  const double start = process.variance;
  return TailLadder(process, request, {start, start}, {start}).climb();
}

std::vector<CheckedTail> garch_tails_from(const GarchProcess& process,
                                          const std::vector<double>& starts,
                                          const GarchTailRequest& request) {
  const double origin = range_origin(process);
  std::map<double, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    members[std::floor(std::log(starts[i] / origin) / std::log(kRangeRatio))].push_back(i);
  }
  const std::size_t each = request.steps.size() * request.probabilities.size();
  // Bounds the memory that the transforms take.
  const std::size_t batch = std::max<std::size_t>(4096 / request.steps.size(), 1);
  std::vector<CheckedTail> tails(starts.size() * each);
  for (const auto& [power, indices] : members) {
    const double lowest = origin * std::pow(kRangeRatio, power);
    for (std::size_t first = 0; first < indices.size(); first += batch) {
      std::vector<double> some(std::min(batch, indices.size() - first));
      for (std::size_t i = 0; i < some.size(); ++i) some[i] = starts[indices[first + i]];
      const auto solved =
          TailLadder(process, request, {lowest, lowest * kRangeRatio}, some).climb();
      for (std::size_t i = 0; i < some.size(); ++i) {
        std::copy_n(&solved[i * each], each, &tails[indices[first + i] * each]);
      }
      check_interrupt();
    }
  }
  return tails;
}

GarchLaws::GarchLaws(const GarchProcess& process, std::size_t rung,
                     const std::vector<std::size_t>& steps)
    : laws_(steps.size()) {
  for (const std::size_t count : steps) {
    least_errors_.push_back(least_error(process, kLadder.at(rung).spacing, count));
  }
  const double start = process.variance;
  fine_ = return_transform(process, kLadder.at(rung), {start, start}, {start}, steps, steps.size());
  coarse_ =
      return_transform(process, kLadder.at(rung - 1), {start, start}, {start}, steps, steps.size());
}

CheckedLaw& GarchLaws::law(std::size_t index) {
  std::optional<CheckedLaw>& law = laws_.at(index);
  if (law) return *law;
  return law.emplace(TransformLaw(fine_, TransformGrid(fine_), index),
                     TransformLaw(coarse_, TransformGrid(coarse_), index), least_errors_[index]);
}

}  // namespace horizonrisk
