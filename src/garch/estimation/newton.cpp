#include "garch/estimation/newton.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace horizonrisk::garch_fit {
namespace {

constexpr int kSize = kParameters;
using Column = Eigen::Matrix<double, kSize, 1>;
using Square = Eigen::Matrix<double, kSize, kSize>;

double dot(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// The quadratic model, in units that give each parameter a curvature of one.
struct Quadratic {
  Quadratic(const Region& region, const Evaluation& at) {
    for (int i = 0; i < kSize; ++i) {
      const auto index = static_cast<std::size_t>(i);
      curvature.col(i) = -Column(at.hessian[index].data());
      scale(i) = region.fixed[index] ? 0 : 1 / std::sqrt(std::abs(curvature(i, i)) + 1e-8);
    }
    curvature = scale.asDiagonal() * curvature * scale.asDiagonal();
    gradient = scale.cwiseProduct(Column(at.gradient.data()));
  }

  Column scale;
  Column gradient;
  Square curvature;
};

// Newton's direction along the limits `held`. Taking each curvature's size makes it climb where
// the likelihood is not concave.
Point direction_along(const Quadratic& model, const std::vector<const Limit*>& held) {
  Square along = model.scale.cwiseSign().asDiagonal();
  for (const Limit* limit : held) {
    const Column normal =
        along * model.scale.cwiseProduct(Column(limit->normal.data())).normalized();
    if (normal.norm() > 1e-9) along -= normal * normal.transpose() / normal.squaredNorm();
  }
  const Eigen::SelfAdjointEigenSolver<Square> solver(along * model.curvature * along +
                                                     Square::Identity() - along);
  const Column slopes = solver.eigenvectors().transpose() * (along * model.gradient);
  const Column lengths = slopes.cwiseQuotient(solver.eigenvalues().cwiseAbs().cwiseMax(1e-10));
  Point direction{};
  Column::Map(direction.data()) =
      model.scale.cwiseProduct(along * (solver.eigenvectors() * lengths));
  return direction;
}

double room_for(const Region& region, const Point& point, const Point& direction) {
  double room = 1;
  for (const Limit& limit : region.limits) {
    const double approach = dot(limit.normal, direction);
    if (approach > 0 && !is_on(limit, point)) {
      room = std::min(room, (limit.bound - dot(limit.normal, point)) / approach);
    }
  }
  return room;
}

}  // namespace

bool is_on(const Limit& limit, const Point& point) {
  return limit.bound - dot(limit.normal, point) < 1e-11;
}

// Few limits bind at once, so every choice of which to hold and which to leave is tried.
Step newton_step(const Region& region, const Point& point, const Evaluation& at) {
  const Quadratic model(region, at);
  std::vector<const Limit*> binding;
  for (const Limit& limit : region.limits) {
    if (is_on(limit, point)) binding.push_back(&limit);
  }
  Step best{};
  for (std::size_t choice = 0; choice < std::size_t{1} << binding.size(); ++choice) {
    std::vector<const Limit*> held;
    std::vector<const Limit*> left;
    for (std::size_t i = 0; i < binding.size(); ++i) {
      ((choice >> i & 1U) != 0 ? held : left).push_back(binding[i]);
    }
    const Point direction = direction_along(model, held);
    const double gain = dot(at.gradient, direction);
    const auto is_inward = [&](const Limit* limit) { return dot(limit->normal, direction) <= 0; };
    if (gain > best.gain && std::all_of(left.begin(), left.end(), is_inward)) {
      best = {direction, gain, room_for(region, point, direction)};
    }
  }
  return best;
}

}  // namespace horizonrisk::garch_fit
