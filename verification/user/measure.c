/* Runs a user's check, and finds its worst point. */
#include "user/comparison.h"

#include "checks/support/trial_gap.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run as one block that checks can share: the fluxes, then the cells. */
static size_t flux_bytes(const flow_case *flow) {
    return (size_t)(ESBGK_SIDES + flow->config.solid_count) * sizeof(esbgk_flux);
}

static size_t cell_bytes(const flow_case *flow) {
    return (size_t)flow->config.cells[0] * (size_t)flow->config.cells[1] * sizeof(esbgk_state);
}

static esbgk_status compute(const void *flow, void *block, esbgk_error *error) {
    run_result run = {0};
    esbgk_status status = run_case(flow, &(run_options){.threads = 1}, &run, error);
    if (status == ESBGK_OK) {
        memcpy(block, run.flux, flux_bytes(flow));
        memcpy((char *)block + flux_bytes(flow), run.fields.state, cell_bytes(flow));
    }
    run_result_free(&run);
    return status;
}

/* False inside a solid. */
static bool sample(const user_run *run, void *block, const user_quantity *quantity,
                   const double position[2], double *value) {
    if (!quantity->field) {
        memcpy(value, (char *)((esbgk_flux *)block + run->boundary) + quantity->offset,
               sizeof *value);
        return true;
    }
    const esbgk_config *c = &run->flow->config;
    flow_fields fields = {.cells = {c->cells[0], c->cells[1]},
                          .origin = {c->origin[0], c->origin[1]},
                          .length = {c->length[0], c->length[1]},
                          .state = (esbgk_state *)((char *)block + flux_bytes(run->flow))};
    esbgk_state state;
    if (!fields_sample(&fields, position[0], position[1], &state))
        return false;
    *value = field_value(quantity->field, &state);
    return true;
}

static esbgk_status measure_run(const user_comparison *c, int run, double *found,
                                esbgk_error *error) {
    const flow_case *flow = c->runs[run].flow;
    size_t size = flux_bytes(flow) + cell_bytes(flow);
    void *block = report_allocate(1, size);
    char *text = case_text(flow, CASE_WHOLE);
    esbgk_status status =
        text ? check_shared(compute, flow, block, size, error, "user case %s", text)
             : esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the case");
    for (int k = 0; status == ESBGK_OK && k < c->point_count; k++) {
        const user_point *point = &c->points[k];
        if (point->run == run &&
            !sample(&c->runs[run], block, &c->quantity, point->position, &found[k]))
            status =
                esbgk_fail(error, ESBGK_FAILED, NULL,
                           "the point on line %d of the reference lies in a solid", point->line);
    }
    free(text);
    free(block);
    return status;
}

/* The verdict is that of the point that uses most of its tolerance. */
static void judge_points(const user_comparison *c, const double *found, check_outcome *outcome) {
    trial_gap worst = {0};
    for (int k = 0; k < c->point_count; k++) {
        const user_point *point = &c->points[k];
        double allowance = c->coverage * point->uncertainty, miss = fabs(found[k] - point->value);
        double allowed = outcome->tolerance * (c->relative ? fabs(point->value) : 1) + allowance;
        if (!trial_widen(&worst, "", miss == 0 ? 0 : miss / allowed))
            continue;
        outcome->measured = found[k];
        outcome->reference = point->value;
        outcome->allowance = allowance;
        check_note(outcome, "worst of %d: line %d of the table", c->point_count, point->line);
    }
}

static void plot_points(const user_comparison *c, const double *found, check_outcome *outcome) {
    size_t count = (size_t)c->point_count;
    double *x = report_allocate(3 * count, sizeof(double)), *y = x + count, *bars = y + count;
    double low = INFINITY, high = -INFINITY, widest = 0;
    bool rising = true;
    for (size_t k = 0; k < count; k++) {
        x[k] = c->points[k].abscissa;
        y[k] = c->points[k].value;
        bars[k] = c->points[k].uncertainty;
        rising = rising && x[k] > high;
        low = fmin(low, x[k]);
        high = fmax(high, x[k]);
        widest = fmax(widest, bars[k]);
    }
    char *y_label = report_format("%s (%s)", c->quantity_name, c->quantity.unit);
    plot_axes axes = {.title = c->id,
                      .x_label = c->abscissa_name,
                      .y_label = y_label,
                      .log_x = !c->quantity.field && low > 0 && high > 50 * low};
    plot_series series = {.label = "Kernel", .count = c->point_count, .x = x};
    series.y = found;
    series.mark = rising ? PLOT_LINE_POINTS : PLOT_POINTS;
    check_plot(outcome, &axes, &series);
    series = (plot_series){"Reference",
                           PLOT_POINTS,
                           PLOT_REFERENCE,
                           .count = c->point_count,
                           .x = x,
                           .y = y,
                           .error = widest > 0 ? bars : NULL};
    check_plot(outcome, &axes, &series);
    free(y_label);
    free(x);
}

esbgk_status user_measure(const check_variant *variant, check_outcome *outcome,
                          esbgk_error *error) {
    const user_comparison *c = variant->record->data;
    double *found = report_allocate((size_t)c->point_count, sizeof(double));
    esbgk_status status = ESBGK_OK;
    for (int run = 0; status == ESBGK_OK && run < c->run_count; run++)
        status = measure_run(c, run, found, error);
    if (status == ESBGK_OK) {
        judge_points(c, found, outcome);
        plot_points(c, found, outcome);
    }
    free(found);
    return status;
}
