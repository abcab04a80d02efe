#ifndef HORIZONRISK_GARCH_ESTIMATION_LIKELIHOOD_H_
#define HORIZONRISK_GARCH_ESTIMATION_LIKELIHOOD_H_

#include <array>
#include <cstddef>
#include <vector>

namespace horizonrisk::garch_fit {

// kTail is 1 / df, in which the likelihood is nearly quadratic, and is 0 for normal innovations.
enum Parameter : std::size_t { kMu, kOmega, kAlpha, kBeta, kGamma, kTail, kParameters };

using Point = std::array<double, kParameters>;
using Matrix = std::array<Point, kParameters>;

// The log-likelihood and its derivatives. `score_products` sums the outer product of each
// observation's gradient.
struct Evaluation {
  double value;
  Point gradient;
  Matrix hessian;
  Matrix score_products;
};

// The GJR-GARCH(1,1) likelihood of returns with mean 0 and mean square 1. The variance and the
// squared shock before the sample both equal the mean square of returns - mu.
class Likelihood {
 public:
  Likelihood(std::vector<double> returns, bool student);

  // One pass over the data serves as many points as a vector has lanes.
  std::vector<Evaluation> evaluate(const std::vector<Point>& points) const;

  // The only evaluation that fills score_products.
  Evaluation evaluate_with_scores(const Point& point) const;

 private:
  std::vector<double> returns_;
  bool student_;
};

}  // namespace horizonrisk::garch_fit

#endif  // HORIZONRISK_GARCH_ESTIMATION_LIKELIHOOD_H_
