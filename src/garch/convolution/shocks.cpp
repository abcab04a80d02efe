#include "garch/convolution/shocks.h"

#include <algorithm>
#include <array>
#include <boost/math/constants/constants.hpp>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

#include "garch/convolution/innovations.h"
#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

constexpr double kPi = boost::math::double_constants::pi;
constexpr std::size_t kPanelNodes = 10;
// The most radians that a panel's nodes can follow.
constexpr double kPanelTurn = 12;
// The fade is a normal distribution function; its ends are in multiples of its midpoint.
constexpr double kFadeSharpness = 8;
constexpr double kFadeStart = 0.125;
constexpr double kFadeEnd = 1.875;

// Gauss-Legendre nodes on a stretch of z whose growth factors share a stencil.
struct ShockPanel {
  int first_growth;
  double largest_phase;
  std::array<double, kPanelNodes> phases;
  std::array<double, kPanelNodes> masses;
  std::array<VarianceStencil::Weights, kPanelNodes> weights;
};

struct ShockRule {
  std::vector<ShockPanel> panels;
  double fade;  // the phase at which half of an oscillation is left
};

// 1 / first!, -1 / (first + 2)!, ... for first = 0 or 1.
constexpr std::array<double, 10> alternating_factorials(int first) {
  std::array<double, 10> terms{};
  double term = 1;
  double order = first;
  for (double& slot : terms) {
    slot = term;
    term /= -(order + 1) * (order + 2);
    order += 2;
  }
  return terms;
}

}  // namespace
}  // namespace horizonrisk

#define HORIZONRISK_KERNEL "garch/convolution/shocks_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {
namespace {

// The shocks of one sign, by their size z >= 0.
class ShockSide {
 public:
  ShockSide(const GarchProcess& process, const GarchLattice& lattice, double sign)
      : shape_(process),
        lattice_(lattice),
        sign_(sign),
        beta_(process.beta),
        response_(process.alpha + (sign < 0 ? process.gamma : 0)),
        least_growth_(std::pow(lattice.resolution().neglect, 0.75)) {}

  void add_panels(ShockRule& rule) const {
    const double end = shape_.reach(sign_, lattice_.resolution().neglect);
    auto interval = static_cast<int>(std::floor(position(0)));
    for (double z = 0; z < end; ++interval) {
      const double interval_end = std::min(shock_at(interval + 1), end);
      while (z < interval_end) {
        const double next = std::min(panel_end(z, rule.fade), interval_end);
        rule.panels.push_back(panel(z, next, interval - VarianceStencil::kNodesBelow));
        z = next;
      }
    }
  }

 private:
  bool for_returns() const { return lattice_.sum() == GarchSum::kReturn; }
  double phase(double z) const { return for_returns() ? sign_ * z : response_ * z * z; }

  double position(double z) const {
    const double growth = std::max(beta_ + response_ * z * z, least_growth_);
    return std::log(growth) / lattice_.variance_spacing();
  }

  // The shock whose growth factor is at `node`.
  double shock_at(int node) const {
    if (response_ <= 0) return HUGE_VAL;
    const double growth = std::exp(node * lattice_.variance_spacing());
    return std::sqrt(std::max(growth - beta_, 0.0) / response_);
  }

  double panel_end(double z, double fade) const {
    const double smooth = z + shape_.smooth_width(z);
    if (!for_returns() && response_ <= 0) return smooth;
    const double size = std::abs(phase(z));
    const double turn =
        kPanelTurn * std::max(1 / lattice_.scale(lattice_.scales() - 1), size / (1.5 * fade));
    return std::min(smooth, for_returns() ? z + turn : std::sqrt((size + turn) / response_));
  }

  ShockPanel panel(double from, double to, int first_growth) const {
    using Gauss = boost::math::quadrature::gauss<double, kPanelNodes>;
    const double half = (to - from) / 2;
    ShockPanel result{first_growth, std::abs(phase(to)), {}, {}, {}};
    for (std::size_t node = 0; node < kPanelNodes; ++node) {
      const double z = from + half * (1 + (node % 2 == 0 ? 1 : -1) * Gauss::abscissa()[node / 2]);
      const double mass = half * Gauss::weights()[node / 2] * shape_.density(sign_ * z);
      result.phases[node] = phase(z);
      result.masses[node] = mass;
      result.weights[node] = lattice_.stencil().weights(position(z) - first_growth);
      for (double& weight : result.weights[node]) weight *= mass;
    }
    return result;
  }

  InnovationShape shape_;
  const GarchLattice& lattice_;
  double sign_;
  double beta_;
  double response_;
  double least_growth_;  // gives the lattice of growth factors an end when beta is 0
};

ShockTable empty_table(const ShockRule& rule, std::size_t scales, bool is_complex) {
  int lowest = -1;
  int highest = 0;
  for (const ShockPanel& panel : rule.panels) {
    lowest = std::min(lowest, panel.first_growth);
    highest = std::max(highest, panel.first_growth + static_cast<int>(kGarchStencilPoints) - 1);
  }
  ShockTable table;
  table.lowest_growth = lowest;
  table.growths = static_cast<std::size_t>(highest - lowest) + 1;
  table.stride = pad_to_lanes(scales) + kMaxLanes;
  table.real.resize((table.growths + 1) * table.stride);
  if (is_complex) table.imaginary.resize(table.real.size());
  return table;
}

// Divides by the rule's total mass, and makes the transform zero past the last scale.
void finish_table(const ShockRule& rule, std::size_t scales, ShockTable& table) {
  double mass = 0;
  for (const ShockPanel& panel : rule.panels) {
    for (const double part : panel.masses) mass += part;
  }
  const double factor = 1 / mass;
  for (std::vector<double>* part : {&table.real, &table.imaginary}) {
    for (std::size_t row = 0; row < part->size(); row += table.stride) {
      for (std::size_t i = 0; i < table.stride; ++i) (*part)[row + i] *= i < scales ? factor : 0;
    }
  }
  std::fill_n(&table.real[table.growths * table.stride + scales], table.stride - scales, -1.0);
}

}  // namespace

ShockTable tabulate_shocks(const GarchProcess& process, const GarchLattice& lattice) {
  // A symmetric model needs the shocks of one sign only, and its returns have a real transform.
  const bool symmetric = InnovationShape(process).symmetric() && process.gamma == 0;
  ShockRule rule{{}, std::max(40.0, 3 * kPi / lattice.resolution().spacing)};
  ShockSide(process, lattice, 1).add_panels(rule);
  if (!symmetric) ShockSide(process, lattice, -1).add_panels(rule);

  const bool is_complex = !symmetric || lattice.sum() == GarchSum::kVariance;
  ShockTable table = empty_table(rule, lattice.scales(), is_complex);
  std::vector<double> scales(pad_to_lanes(lattice.scales()));
  for (std::size_t i = 0; i < scales.size(); ++i) scales[i] = lattice.scale(i);
  const auto add_block = HORIZONRISK_DISPATCH(add_shock_block);
  parallel_for(scales.size() / kMaxLanes, [&](std::size_t block) {
    add_block(rule, scales.data(), block * kMaxLanes, table);
  });
  finish_table(rule, lattice.scales(), table);
  return table;
}

}  // namespace horizonrisk
