#ifndef HORIZONRISK_PORTFOLIO_CORRELATION_H_
#define HORIZONRISK_PORTFOLIO_CORRELATION_H_

#include "portfolio/process.h"

// The correlations of the assets' standardised returns z, which have a row for each day. They are
// those of a moving average of z z' with a half-life of 60 days, drawn 15% towards the long run.
// Any of these matrices may be singular.
namespace horizonrisk {

// Writes the mean of z z', and each day with that day's correlations taken out.
void whiten_days(ConstTable z, Table long_run, Table white);

// Moves the `recent` average through the days.
void update_recent(ConstTable z, Table recent);

void write_correlation(ConstTable recent, ConstTable long_run, Table correlation);

// Gives the `white` days the `correlation`. Each asset's are then scaled to a mean size of one and
// centred, and `offsets` gets the means that were taken out.
void colour_days(ConstTable white, ConstTable correlation, Table z, double* offsets);

// Fills each NaN from a ridge regression on other assets, plus a resampled residual. Assets are
// taken in the order given, which should put the longest histories first.
void fill_missing_days(Table z);

}  // namespace horizonrisk

#endif  // HORIZONRISK_PORTFOLIO_CORRELATION_H_
