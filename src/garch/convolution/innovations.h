#ifndef HORIZONRISK_GARCH_CONVOLUTION_INNOVATIONS_H_
#define HORIZONRISK_GARCH_CONVOLUTION_INNOVATIONS_H_

#include "garch/process.h"

namespace horizonrisk {

// What a quadrature rule needs to know of the law of z.
class InnovationShape {
 public:
  explicit InnovationShape(const GarchProcess& process);

  bool symmetric() const { return process_.centres.empty(); }
  // Up to a constant factor near 1.
  double density(double z) const;
  // The width of a panel from z outwards on which the density is smooth.
  double smooth_width(double z) const;
  // The distance from 0, on the side of `sign`, beyond which E|z| is below `neglect`.
  double reach(double sign, double neglect) const;
  // The frequency beyond which the characteristic function stays below `neglect`.
  double bandwidth(double neglect) const;
  // E[z^2; z < 0].
  double lower_variance() const;

 private:
  const GarchProcess& process_;
  bool student_;
};

}  // namespace horizonrisk

#endif  // HORIZONRISK_GARCH_CONVOLUTION_INNOVATIONS_H_
