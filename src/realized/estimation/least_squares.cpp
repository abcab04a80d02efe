#include "realized/estimation/least_squares.h"

#include <Eigen/QR>
#include <cmath>

namespace horizonrisk {

std::optional<Regression> least_squares(const std::vector<double>& design,
                                        const std::vector<double>& response) {
  if (response.empty()) return std::nullopt;
  const auto rows = static_cast<Eigen::Index>(response.size());
  const auto columns = static_cast<Eigen::Index>(design.size() / response.size());
  if (rows <= columns) return std::nullopt;

  // With the response as a last column, one triangle holds the normal equations and the residual.
  Eigen::MatrixXd both(rows, columns + 1);
  both.leftCols(columns) = Eigen::Map<const Eigen::MatrixXd>(design.data(), rows, columns);
  both.col(columns) = Eigen::Map<const Eigen::VectorXd>(response.data(), rows);
  const Eigen::HouseholderQR<Eigen::MatrixXd> decomposition(both);
  const Eigen::MatrixXd& triangle = decomposition.matrixQR();
  for (Eigen::Index column = 0; column < columns; ++column) {
    if (!(std::abs(triangle(column, column)) > 1e-7 * both.col(column).norm())) return std::nullopt;
  }

  Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(columns, columns);
  triangle.topLeftCorner(columns, columns).triangularView<Eigen::Upper>().solveInPlace(inverse);
  const double sigma =
      std::abs(triangle(columns, columns)) / std::sqrt(static_cast<double>(rows - columns));
  const Eigen::VectorXd coefficients = inverse.lazyProduct(triangle.col(columns).head(columns));
  const Eigen::MatrixXd covariance = sigma * sigma * inverse.lazyProduct(inverse.transpose());
  return Regression{{coefficients.data(), coefficients.data() + coefficients.size()},
                    {covariance.data(), covariance.data() + covariance.size()},
                    sigma};
}

}  // namespace horizonrisk
