// Compiled once per vector path; see numerics/simd_targets.h.

// These two take in the day's shock, and leave what it and earlier ones pass on to tomorrow.
inline void remember_decays(const RealizedTables& tables, RealizedState& state) {
  const std::size_t count = tables.rates.size();
  const float* const rates = tables.rates.data();
  const float* const weights = tables.weights.data();
  FloatRow* const sums = state.sums.data();
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats eta = load(&state.shocks[0][i]);
    Floats carried{};
    for (std::size_t k = 0; k < count; ++k) {
      const Floats sum = rates[k] * (load(&sums[k][i]) + eta);
      store(&sums[k][i], sum);
      carried += weights[k] * sum;
    }
    store(&state.deviation[i], carried);
  }
}

inline void remember_lags(const RealizedTables& tables, std::size_t day, RealizedState& state) {
  const std::vector<std::size_t>& lags = tables.model.lags;
  const std::size_t count = lags.size();
  const std::size_t now = day % state.past.size();
  for (std::size_t k = 0; k < count; ++k) {
    state.leaving[k] = state.past[now + (now < lags[k] ? state.past.size() : 0) - lags[k]].data();
  }
  const auto omega = static_cast<float>(tables.model.omega);
  const float* const* const leaving = state.leaving.data();
  const float* const weights = tables.weights.data();
  FloatRow* const sums = state.sums.data();
  float* const today = state.past[now].data();
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats deviation = load(&state.deviation[i]) + omega * load(&state.shocks[0][i]);
    Floats carried{};
    for (std::size_t k = 0; k < count; ++k) {
      const Floats sum = load(&sums[k][i]) + (deviation - load(leaving[k] + i));
      store(&sums[k][i], sum);
      carried += weights[k] * sum;
    }
    store(today + i, deviation);
    store(&state.deviation[i], carried);
  }
}

inline void advance_realized(const RealizedTables& tables, std::size_t day, RealizedState& state,
                             PathBlock& block) {
  const RealizedModel& model = tables.model;
  const auto half_omega = static_cast<float>(model.omega / 2);
  const auto leverage = static_cast<float>(model.leverage);
  const float independent = std::sqrt(1 - leverage * leverage);
  const float centre = tables.centre;
  const double volatility = tables.volatility.at(day);
  const double drift = model.drift;
  const bool plain = tables.plain;
  double* const ret = block.ret[0].data();
  // The loops are short so that the processor can overlap their iterations.
  FloatRow expecteds;
  FloatRow surprises;
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    store(&expecteds[i], exp(0.5F * load(&state.deviation[i])));
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    store(&surprises[i], exp(half_omega * load(&state.shocks[0][i])));
  }
  for (std::size_t i = 0; i < kBlockPaths; i += kFloatLanes) {
    const Floats eta = load(&state.shocks[0][i]);
    const Floats expected = load(&expecteds[i]);
    const Floats surprise = load(&surprises[i]);
    const Floats shock = leverage * eta + independent * load(&state.shocks[1][i]);
    store_scaled(ret + i, expected * (surprise * shock - centre), volatility, drift);
    if (plain) {
      const Floats sigma = expected * surprise;
      store_scaled(&block.variance[i], sigma * sigma, volatility * volatility);
    }
  }
  if (model.lags.empty()) {
    remember_decays(tables, state);
  } else {
    remember_lags(tables, day, state);
  }
}
