#ifndef HORIZONRISK_PATHS_DRAWS_H_
#define HORIZONRISK_PATHS_DRAWS_H_

#include <array>
#include <cstdint>

#include "paths/step.h"

// Random numbers for a block. Each has its own streams, and no draw depends on the vector width.
namespace horizonrisk {

void seed_block(PathBlock& block);

void draw_bits(PathBlock& block, BlockRow<std::uint64_t>& bits);

// Strictly between 0 and 1.
void draw_uniforms(PathBlock& block, Row& uniforms);

// Standard normal draws moved by `shift`, with the paths reweighted to match.
void draw_normals(PathBlock& block, double shift, Row& normals);

// Two rows of them at once, in single precision.
void draw_normal_pair(PathBlock& block, std::array<float, 2> shifts,
                      std::array<FloatRow, 2>& normals);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PATHS_DRAWS_H_
