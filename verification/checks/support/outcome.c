#include "checks/support/outcome.h"

#include <math.h>

void outcome_gap(check_outcome *outcome, trial_gap gap) {
    outcome->reference = 0;
    outcome->measured = gap.field ? gap.size : NAN;
    if (gap.field && gap.size != 0)
        check_note(outcome, "largest in %s", gap.field);
}

void outcome_demand(check_outcome *outcome, bool holds, const char *what) {
    if (isnan(outcome->measured))
        outcome->measured = outcome->reference = 0;
    if (!holds && outcome->measured++ == 0)
        check_note(outcome, "Expected that %s.", what);
}

void curve_add(convergence_curve *curve, double step, double error) {
    curve->step[curve->count] = step;
    curve->error[curve->count++] = error;
}

order_fit curve_fit(const convergence_curve *curve) {
    return order_fit_of(curve->step, curve->error, curve->count);
}

void outcome_order(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   const convergence_curve *curve, double expected) {
    order_fit fit = curve_fit(curve);
    outcome->measured = fit.order;
    outcome->reference = expected;
    outcome->tolerance *= expected;
    check_note(outcome, "order %.3f ± %.3f (95%%) from %d errors, the last %.2g", fit.order,
               fit.half_width, curve->count, curve->error[curve->count - 1]);
    if (axes && variant->record->tier == TIER_GATE)
        check_plot_scheme(outcome, axes, variant, PLOT_LINE_POINTS, curve->count, curve->step,
                          curve->error);
}
