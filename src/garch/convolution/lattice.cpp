#include "garch/convolution/lattice.h"

#include <algorithm>
#include <cmath>

namespace horizonrisk {
namespace {

constexpr double kSparseSpacing = 0.6;
// In log variance. Errors from the lattice's end fade node by node, so finer rungs see less of
// them.
constexpr double kBelowReach = 1.5;

// Variance never falls below both its start and omega / (1 - beta), but stencils reach further, as
// far as omega. Where omega is all but zero, the lattice ends at variances too small to matter.
double lowest_needed(const GarchProcess& process, const GarchResolution& resolution,
                     const GarchReach& reach) {
  const double start = reach.lowest_start;
  const double floor = process.omega / std::max(1 - process.beta, 1e-300);
  const double reached = std::min(start, floor) * std::exp(-kBelowReach);
  const double negligible =
      100 * resolution.neglect * reach.sure_variance / static_cast<double>(reach.steps);
  return std::max({std::min(start, process.omega), reached, negligible});
}

std::size_t nodes_between(double low, double high, double spacing) {
  return static_cast<std::size_t>(std::max(std::ceil(std::log(high / low) / spacing), 0.0));
}

}  // namespace

GarchLattice::GarchLattice(const GarchProcess& process, GarchSum sum,
                           const GarchResolution& resolution, const GarchReach& reach)
    : sum_(sum),
      resolution_(resolution),
      stencil_(resolution.spacing, sum == GarchSum::kReturn ? 2 - VarianceStencil::kNodesBelow
                                                            : -VarianceStencil::kNodesBelow) {
  const double spacing = resolution.spacing;
  const double power = sum == GarchSum::kReturn ? 0.5 : 1;
  variance_spacing_ = spacing / power;

  const double needed = lowest_needed(process, resolution, reach);
  const double depth = std::ceil(std::log(reach.lowest_start / needed) / variance_spacing_);
  lowest_variance_ =
      reach.lowest_start * std::exp(-(depth + VarianceStencil::kNodesBelow) * variance_spacing_);

  stride_ = static_cast<std::size_t>(std::max(std::round(kSparseSpacing / spacing), 1.0));
  dense_from_ = stride_ * nodes_between(resolution.lowest_frequency, resolution.dense_frequency,
                                        spacing * static_cast<double>(stride_));
  lowest_frequency_ = resolution.dense_frequency / reach.spread *
                      std::exp(-spacing * static_cast<double>(dense_from_));
  lowest_scale_ = lowest_frequency_ * std::pow(lowest_variance_, power);
  scales_ = nodes_between(lowest_scale_, reach.largest_scale, spacing) + 1;

  const double sure_scale = lowest_frequency_ * std::pow(reach.sure_variance, power);
  frequencies_ = nodes_between(sure_scale, reach.largest_scale, spacing) + 1;
}

double GarchLattice::variance(int node) const {
  return lowest_variance_ * std::exp(variance_spacing_ * node);
}

double GarchLattice::position(double variance) const {
  return std::log(std::max(variance / lowest_variance_, 1.0)) / variance_spacing_;
}

double GarchLattice::scale(std::size_t index) const {
  return lowest_scale_ * std::exp(resolution_.spacing * static_cast<double>(index));
}

}  // namespace horizonrisk
