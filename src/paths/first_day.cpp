#include "paths/first_day.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace horizonrisk {

std::vector<double> first_day_losses(const PathProcess& process, const Exposure& exposure,
                                     std::size_t start) {
  const LossScale scale(process, exposure);
  std::vector<double> losses = process.first_day(start);
  for (double& value : losses) {
    value = scale.ranked_loss(value);
    if (exposure.along_way()) value = std::max(value, 0.0);
  }
  return losses;
}

std::vector<PathTail> first_day_tails(const PathProcess& process, const Exposure& exposure,
                                      std::size_t start, const std::vector<double>& alphas) {
  const LossScale scale(process, exposure);
  std::vector<double> losses = first_day_losses(process, exposure, start);
  const auto days = static_cast<double>(losses.size());
  const auto in_tail = [days](double alpha) {
    return static_cast<std::size_t>(std::ceil(alpha * days * (1 - 1e-12)));
  };
  double* const end = losses.data() + in_tail(alphas.back());
  std::nth_element(losses.data(), end - 1, losses.data() + losses.size(), std::greater<>());
  std::sort(losses.data(), end, std::greater<>());

  std::vector<PathTail> tails;
  for (const double alpha : alphas) {
    const double edge = losses[in_tail(alpha) - 1];
    const double var = scale.loss(edge);
    const double cap = scale.most_counted(var);
    double excess = 0;
    for (const double* loss = losses.data(); *loss > edge; ++loss) {
      excess += std::min(scale.loss(*loss), cap) - var;
    }
    tails.push_back({var, var + excess / (alpha * days), 0, edge, 0});
  }
  return tails;
}

}  // namespace horizonrisk
