#ifndef HORIZONRISK_REALIZED_ESTIMATION_LEAST_SQUARES_H_
#define HORIZONRISK_REALIZED_ESTIMATION_LEAST_SQUARES_H_

#include <optional>
#include <vector>

namespace horizonrisk {

struct Regression {
  std::vector<double> coefficients;
  std::vector<double> covariance;  // of the coefficients, for errors of constant variance
  double sigma;                    // the errors' standard deviation
};

// `design` is column-major, with a row per response. Empty if its columns are collinear.
std::optional<Regression> least_squares(const std::vector<double>& design,
                                        const std::vector<double>& response);

}  // namespace horizonrisk

#endif  // HORIZONRISK_REALIZED_ESTIMATION_LEAST_SQUARES_H_
