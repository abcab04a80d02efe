#include "garch/convolution/transform.h"

#include <algorithm>
#include <cmath>
#include <complex>

#include "garch/convolution/innovations.h"
#include "garch/convolution/shocks.h"
#include "garch/convolution/step.h"
#include "numerics/parallel.h"

namespace horizonrisk {
namespace {

double mean_response(const GarchProcess& process) {
  return process.alpha + process.gamma * InnovationShape(process).lower_variance();
}

// Of v, omega + growth * v, and so on.
double summed_variance(double omega, double growth, double variance, std::size_t steps) {
  // Skewed innovations can take the mean growth past 1. The bulk of the law never gets this far.
  const double most = 1e20 * std::max(variance, omega);
  double total = 0;
  for (std::size_t step = 0; step < steps; ++step) {
    total += variance;
    variance = std::min(omega + growth * variance, most);
  }
  return total;
}

std::vector<std::size_t> computed_frequencies(const GarchLattice& lattice) {
  std::vector<std::size_t> indices;
  for (std::size_t k = 0; k < lattice.frequencies();
       k += k < lattice.dense_from() ? lattice.stride() : 1) {
    indices.push_back(k);
  }
  return indices;
}

TransformSamples spent_samples(const GarchLattice& lattice, const ShockTable& shocks,
                               std::size_t columns) {
  std::size_t rows = 0;
  for (const std::size_t k : computed_frequencies(lattice)) {
    rows += lattice.scales() - std::min(k, lattice.scales());
  }
  return {lattice.lowest_frequency(),
          lattice.resolution().spacing,
          lattice.frequencies(),
          columns,
          std::vector<std::complex<double>>(lattice.frequencies() * columns, -1),
          static_cast<double>(rows * shocks.growths)};
}

// At low frequencies the transform is close to a short power series.
void fill_skipped_frequencies(const GarchLattice& lattice, TransformSamples& samples) {
  constexpr std::size_t kPoints = 6;
  const std::size_t stride = lattice.stride();
  const PowerStencil<kPoints> stencil(samples.spacing * static_cast<double>(stride), 0);
  for (std::size_t k = 0; k < lattice.dense_from(); ++k) {
    if (k % stride == 0) continue;
    const double position = static_cast<double>(k) / static_cast<double>(stride);
    const int first = std::max(PowerStencil<kPoints>::first_node(position), 0);
    const auto weights = stencil.weights(position - first);
    const std::size_t gap = stride * samples.columns;
    const std::complex<double>* known = &samples.less_one[static_cast<std::size_t>(first) * gap];
    for (std::size_t column = 0; column < samples.columns; ++column) {
      std::complex<double> value = 0;
      for (std::size_t i = 0; i < kPoints; ++i) value += weights[i] * known[i * gap + column];
      samples.less_one[k * samples.columns + column] = value;
    }
  }
}

}  // namespace

TransformSamples return_transform(const GarchProcess& process, const GarchResolution& resolution,
                                  StartRange range, const std::vector<double>& starts,
                                  const std::vector<std::size_t>& steps, std::size_t wanted) {
  const double growth = process.beta + mean_response(process);
  const double spread =
      std::sqrt(summed_variance(process.omega, growth, range.highest, steps.back()));
  // A tiny shock hides a large variance, and the next step keeps only beta of it.
  const double largest_scale = InnovationShape(process).bandwidth(resolution.neglect) /
                               std::sqrt(std::max(process.beta, std::sqrt(resolution.neglect)));
  const GarchLattice lattice(
      process, GarchSum::kReturn, resolution,
      {range.lowest, std::max(range.lowest, process.omega), steps.back(), spread, largest_scale});
  const ShockTable shocks = tabulate_shocks(process, lattice);
  const VarianceShift shift(lattice, shocks, process.omega, 1);
  std::vector<VariancePoint> points;
  points.reserve(starts.size());
  for (const double start : starts) points.emplace_back(lattice, start);

  TransformSamples samples = spent_samples(lattice, shocks, starts.size() * steps.size());
  const std::vector<std::size_t> frequencies = computed_frequencies(lattice);
  parallel_for(frequencies.size(), [&](std::size_t task) {
    TransformState state(lattice, shocks, frequencies[task]);
    std::complex<double>* row = &samples.less_one[frequencies[task] * samples.columns];
    const CacheAlignedValues weights = state.pack_weights();
    std::size_t taken = 1;
    for (std::size_t i = 0; i < wanted && !state.spent(); ++i) {
      for (; taken < steps[i]; ++taken) state.advance(weights, shift);
      for (std::size_t start = 0; start < points.size(); ++start) {
        row[start * steps.size() + i] = state.less_one(points[start]);
      }
    }
  });
  fill_skipped_frequencies(lattice, samples);
  return samples;
}

double least_summed_variance(const GarchProcess& process, std::size_t steps) {
  return summed_variance(process.omega, process.beta, process.variance, steps);
}

// A shock with k steps after it adds c(k) (alpha + gamma 1{z < 0}) z^2 v to the sum, where
// c(k) = 1 + beta + ... + beta^(k - 1). With c(k) v as the state, one table serves every step.
TransformSamples variance_transform(const GarchProcess& process, const GarchResolution& resolution,
                                    std::size_t steps) {
  const auto carry = [&](std::size_t k) { return summed_variance(0, process.beta, 1, k); };
  const double start = carry(steps - 1) * process.variance;
  const double response = mean_response(process);
  const double spread =
      response * carry(steps - 1) *
      summed_variance(process.omega, process.beta + response, process.variance, steps - 1);
  // The transform of k squared shocks falls only as the power -k / 2.
  const double slow_decay = std::pow(resolution.neglect, -2 / static_cast<double>(steps - 1));
  const double largest_scale = std::min(slow_decay * 100 / resolution.spacing, 1e13) / response;
  const double sure_variance = std::max(process.variance, steps > 2 ? process.omega : 0);
  const GarchLattice lattice(process, GarchSum::kVariance, resolution,
                             {process.variance, sure_variance, steps, spread, largest_scale});
  const ShockTable shocks = tabulate_shocks(process, lattice);
  const std::vector<std::size_t> frequencies = computed_frequencies(lattice);
  std::vector<TransformState> states;
  states.reserve(frequencies.size());
  for (const std::size_t k : frequencies) states.emplace_back(lattice, shocks, k);

  constexpr std::size_t kBatch = 32;
  for (std::size_t first = 2; first < steps; first += kBatch) {
    std::vector<VarianceShift> shifts;
    for (std::size_t k = first; k < std::min(first + kBatch, steps); ++k) {
      shifts.emplace_back(lattice, shocks, carry(k - 1) * process.omega, carry(k - 1) / carry(k));
    }
    parallel_for(states.size(), [&](std::size_t task) {
      const CacheAlignedValues weights = states[task].pack_weights();
      for (const VarianceShift& shift : shifts) states[task].advance(weights, shift);
    });
    check_interrupt();
  }

  TransformSamples samples = spent_samples(lattice, shocks, 1);
  const VariancePoint point(lattice, start);
  for (std::size_t i = 0; i < states.size(); ++i) {
    samples.less_one[frequencies[i]] = states[i].less_one(point);
  }
  fill_skipped_frequencies(lattice, samples);
  return samples;
}

}  // namespace horizonrisk
