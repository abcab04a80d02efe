#ifndef HORIZONRISK_JUMP_SIMULATION_H_
#define HORIZONRISK_JUMP_SIMULATION_H_

#include "jump/process.h"
#include "paths/step.h"

namespace horizonrisk {

// A normal random walk with the process's drift and sigma, and no jumps.
PathProcess diffusion_paths(const JumpDiffusion& process);

// Any process of log returns, with independent jumps on top. The rates are per step.
PathProcess add_jumps(PathProcess base, const JumpDiffusion& jumps);

}  // namespace horizonrisk

#endif  // HORIZONRISK_JUMP_SIMULATION_H_
