#ifndef HORIZONRISK_JUMP_PROCESS_H_
#define HORIZONRISK_JUMP_PROCESS_H_

#include <cstddef>
#include <vector>

namespace horizonrisk {

// Rates are per unit of time. A `jump_mean` of minus infinity is total ruin.
struct JumpDiffusion {
  double drift;
  double sigma;
  double intensity;
  double jump_mean;
  double jump_sd;
  double max_jumps;
};

// The law of the log return: a normal term for each number of jumps, fewest first, and a mass
// `ruin` at minus infinity. The arrays are padded for the vector kernels with weightless terms.
class JumpTerms {
 public:
  // Leaves out Poisson tails of less than `negligible` each. Reuses its memory.
  void assign(const JumpDiffusion& process, double time, double negligible);

  std::vector<double> weight;
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> inverse_sd;
  std::size_t size = 0;
  double ruin = 0;

 private:
  // Each returns the number of jumps in the first term.
  double assign_poisson_weights(double expected, double negligible);
  double cap_weights(double fewest, double max_jumps);
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_JUMP_PROCESS_H_
