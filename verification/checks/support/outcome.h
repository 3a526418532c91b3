/* The kinds of result that many checks record: a gap that should be zero, a count, and an order. */
#ifndef CHECKS_SUPPORT_OUTCOME_H
#define CHECKS_SUPPORT_OUTCOME_H

#include "checks/check.h"
#include "checks/support/trial_gap.h"
#include "theory/order_fit.h"

/* For METRIC_ABSOLUTE. If nothing was compared, the check fails. */
void outcome_gap(check_outcome *outcome, trial_gap gap);

/* For METRIC_ABSOLUTE: counts the demands that are not met, and notes the first. `what` is a clause
 * such as "the run stops". If none is made, the check fails. */
void outcome_demand(check_outcome *outcome, bool holds, const char *what);

/* A variant that is a list of demands. A table of them ends without a name. */
typedef struct {
    const char *name;
    esbgk_status (*make)(check_outcome *outcome, esbgk_error *error);
} demands;

/* Errors on ever finer grids. Starts as zeros. */
typedef struct {
    int count;
    double step[ORDER_FIT_MAX_POINTS]; /* cell size over the domain's, or time step over duration */
    double error[ORDER_FIT_MAX_POINTS];
} convergence_curve;

void curve_add(convergence_curve *curve, double step, double error);
order_fit curve_fit(const convergence_curve *curve);

/* For METRIC_AT_LEAST: the fitted order against `expected`, of which the record's tolerance is a
 * share. In the gate it draws the curve, unless `axes` is NULL. */
void outcome_order(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   const convergence_curve *curve, double expected);

#define ERROR_AXES(name, x, y) (&(plot_axes){name, x, y, .log_x = true, .log_y = true})
#define CELL_SIZE "Δx / L"
/* Opens the reason of a tolerance that follows an observed distance, and so proves no accuracy. */
#define ONLY_A_GUARD "Only a guard against change, set beyond the observed distance. "
#define ORDER_TOLERANCE 0.05
#define ORDER_REASON                                                                               \
    "5% of the order, so at least 0.95 or 1.9: on these grids the next term of the error bends "   \
    "the slope by less."

#endif
