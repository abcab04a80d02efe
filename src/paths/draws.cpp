#include "paths/draws.h"

#define HORIZONRISK_KERNEL "paths/draws_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk {

void seed_block(PathBlock& block) { HORIZONRISK_DISPATCH(seed_streams)(block); }

void draw_bits(PathBlock& block, BlockRow<std::uint64_t>& bits) {
  HORIZONRISK_DISPATCH(fill_bits)(block, bits.data());
}

void draw_uniforms(PathBlock& block, Row& uniforms) {
  HORIZONRISK_DISPATCH(fill_uniforms)(block, uniforms.data());
}

void draw_normals(PathBlock& block, double shift, Row& normals) {
  HORIZONRISK_DISPATCH(fill_normals)(block, shift, normals.data());
}

void draw_normal_pair(PathBlock& block, std::array<float, 2> shifts,
                      std::array<FloatRow, 2>& normals) {
  HORIZONRISK_DISPATCH(fill_shifted_pair)(block, shifts, normals);
}

}  // namespace horizonrisk
