#include "checks/support/outcome.h"

#include <math.h>
#include <stdio.h>

void outcome_curve(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   plot_series series) {
    const esbgk_model *model = variant->model ? variant->model : esbgk_model_at(0);
    char label[96];
    snprintf(label, sizeof label, "%s, order %d", model->label, variant->order);
    series.label = label;
    series.style = check_model_style(model);
    series.variant = variant->order == 1;
    check_plot(outcome, axes, &series);
}

void outcome_order(const check_variant *variant, check_outcome *outcome, const plot_axes *axes,
                   const convergence_curve *curve, double expected) {
    outcome->measured = curve->fit.order;
    outcome->reference = expected;
    outcome->tolerance *= expected;
    check_note(outcome, "order %.3f ± %.3f (95%%) from %d errors, the last %.2g", curve->fit.order,
               curve->fit.half_width, curve->count, curve->error[curve->count - 1]);
    if (axes)
        outcome_curve(variant, outcome, axes,
                      (plot_series){.mark = PLOT_LINE_POINTS,
                                    .count = curve->count,
                                    .x = curve->step,
                                    .y = curve->error});
}

void outcome_gap(check_outcome *outcome, trial_gap gap) {
    outcome->reference = 0;
    outcome->measured = gap.field ? gap.size : NAN;
    if (gap.size != 0)
        check_note(outcome, "largest in %s", gap.field);
}
