#include "garch/estimation/likelihood.h"

#include <algorithm>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/trigamma.hpp>
#include <cmath>
#include <utility>

namespace horizonrisk::garch_fit {

// The log of the innovation density's constant, with two derivatives by df.
std::array<double, 3> density_constant(double tail) {
  using boost::math::digamma;
  using boost::math::trigamma;
  constexpr double kPi = boost::math::double_constants::pi;
  if (tail == 0) return {-0.5 * std::log(2 * kPi), 0, 0};
  const double half = 0.5 / tail;
  const double spare = 2 * half - 2;
  return {-std::log(boost::math::tgamma_delta_ratio(half, 0.5) * std::sqrt(kPi * spare)),
          0.5 * (digamma(half + 0.5) - digamma(half) - 1 / spare),
          0.25 * (trigamma(half + 0.5) - trigamma(half)) + 0.5 / (spare * spare)};
}

// Fills the upper triangles, and turns derivatives by df into derivatives by 1 / df.
void complete(Evaluation& result, double tail) {
  const double stretch = tail == 0 ? 0 : -1 / (tail * tail);
  for (Matrix* matrix : {&result.hessian, &result.score_products}) {
    for (double& entry : (*matrix)[kTail]) entry *= stretch;
    (*matrix)[kTail][kTail] *= stretch;
    for (std::size_t i = 0; i < kParameters; ++i) {
      for (std::size_t j = 0; j < i; ++j) (*matrix)[j][i] = (*matrix)[i][j];
    }
  }
  result.gradient[kTail] *= stretch;
  if (tail != 0) result.hessian[kTail][kTail] -= 2 * result.gradient[kTail] / tail;
}

}  // namespace horizonrisk::garch_fit

#define HORIZONRISK_KERNEL "garch/estimation/likelihood_kernel.h"
#include "numerics/simd_targets.h"

namespace horizonrisk::garch_fit {

Likelihood::Likelihood(std::vector<double> returns, bool student)
    : returns_(std::move(returns)), student_(student) {}

std::vector<Evaluation> Likelihood::evaluate(const std::vector<Point>& points) const {
  return HORIZONRISK_DISPATCH(garch_likelihood::evaluate)(returns_, points, student_, false);
}

Evaluation Likelihood::evaluate_with_scores(const Point& point) const {
  return HORIZONRISK_DISPATCH(garch_likelihood::evaluate)(returns_, {point}, student_, true)[0];
}

}  // namespace horizonrisk::garch_fit
