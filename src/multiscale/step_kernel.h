// Compiled once per vector path, by the kernels that step this model. See multiscale/step.h.

// Takes a day's shock z and move |v|, as multiples of the scale, into the averages. Returns that
// scale.
HORIZONRISK_INLINE Floats take_day(const StepBlend& blend, Floats fast_skew, Floats slow_skew,
                                   Floats z, Floats v, std::array<Floats, kScales>& averages) {
  auto& [a0, a1, a2, a3] = averages;
  const Floats slow = blend.base + blend.weights[3] * a3 + blend.weights[2] * a2;
  const Floats fast = blend.weights[1] * a1 + blend.weights[0] * a0;
  const Floats scale = max(slow + fast, broadcast_float(blend.base / 2));
  const Floats shock = scale * z;
  const Floats move = abs(scale * v);  // taken last, so the product is not redone for each average
  a0 = blend.keeps[0] * a0 + move - fast_skew * shock;
  a1 = blend.keeps[1] * a1 + move - slow_skew * shock;
  a2 = blend.keeps[2] * a2 + move;
  a3 = blend.keeps[3] * a3 + move;
  return scale;
}
