#include "convolution/garch_law.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

constexpr std::array<GarchResolution, 8> kLadder{{{0.26, 1e-7, 1e-3, 0.1},
                                                  {0.20, 1e-8, 3e-4, 0.07},
                                                  {0.155, 1e-9, 1e-4, 0.05},
                                                  {0.12, 1e-10, 3e-5, 0.03},
                                                  {0.092, 1e-11, 1e-5, 0.015},
                                                  {0.07, 1e-12, 3e-6, 0.007},
                                                  {0.053, 1e-13, 1e-6, 0.003},
                                                  {0.04, 3e-14, 3e-7, 0.001}}};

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
    TransformSamples coarse = transform(0);
    for (std::size_t rung = 1; rung < kLadder.size(); ++rung) {
      TransformSamples fine = transform(rung);
      solve(fine, coarse);
      if (std::find(settled_.begin(), settled_.end(), 0) == settled_.end()) break;
      coarse = std::move(fine);
      check_interrupt();
    }
    return std::move(tails_);
  }

 private:
  TransformSamples transform(std::size_t rung) const {
    return return_transform(process_, kLadder[rung], range_, starts_, request_.steps);
  }

  void solve(const TransformSamples& fine, const TransformSamples& coarse) {
    const TransformGrid fine_grid(fine);
    const TransformGrid coarse_grid(coarse);
    const std::size_t batch = std::max<std::size_t>(64 / request_.probabilities.size(), 1);
    parallel_for((fine.columns + batch - 1) / batch, [&](std::size_t task) {
      for (std::size_t i = task * batch; i < std::min((task + 1) * batch, fine.columns); ++i) {
        if (settled_[i] != 0) continue;
        CheckedLaw law({fine, fine_grid, i}, {coarse, coarse_grid, i});
        settled_[i] = solve_column(law, i) ? 1 : 0;
      }
    });
  }

  bool solve_column(CheckedLaw& law, std::size_t column) {
    const std::size_t count = request_.probabilities.size();
    const std::size_t steps = request_.steps[column % request_.steps.size()];
    const double drift = process_.drift * static_cast<double>(steps);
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
  const double start = process.variance;
  fine_ = return_transform(process, kLadder.at(rung), {start, start}, {start}, steps);
  coarse_ = return_transform(process, kLadder.at(rung - 1), {start, start}, {start}, steps);
}

CheckedLaw& GarchLaws::law(std::size_t index) {
  std::optional<CheckedLaw>& law = laws_.at(index);
  if (law) return *law;
  return law.emplace(TransformLaw(fine_, TransformGrid(fine_), index),
                     TransformLaw(coarse_, TransformGrid(coarse_), index));
}

}  // namespace horizonrisk
