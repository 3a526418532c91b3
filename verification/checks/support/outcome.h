/* What the time-dependent checks have in common when they report. */
#ifndef CHECKS_SUPPORT_OUTCOME_H
#define CHECKS_SUPPORT_OUTCOME_H

#include "checks/check.h"
#include "checks/support/wave_studies.h"

/* The type of check.measure, for a family that spans several files. */
typedef esbgk_status trial_measure(const check_variant *variant, check_outcome *outcome,
                                   esbgk_error *error);

/* Draws a curve in the colour of the variant's model, dotted for the first order. */
void outcome_curve(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   plot_series series);

/* For METRIC_AT_LEAST: the fitted order against `expected`, of which the record's tolerance is a
 * share. Draws the curve unless `axes` is NULL. */
void outcome_order(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   const convergence_curve *curve, double expected);

/* For METRIC_ABSOLUTE: a gap that should be zero. If nothing was compared, the check fails. */
void outcome_gap(check_outcome *outcome, trial_gap gap);

#define ERROR_AXES(name, x, y) (&(plot_axes){name, x, y, .log_x = true, .log_y = true})
#define CELL_SIZE "Δx / L"
#define EXACT_WAVE "The linearised kinetic equation, solved by a matrix exponential"
#define ORDER_TOLERANCE 0.05
#define ORDER_REASON                                                                               \
    "5% of the order, so at least 0.95 or 1.9: on these grids the next term of the error bends "   \
    "the slope by less."

#endif
