/* What a user's check may measure, and the measurement. */
#include "user/comparison.h"

#include "case/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const field_column flux_members[] = {
    {"heat_flux", "W/m^{2}", offsetof(esbgk_flux, heat_flux)},
    {"shear_stress", "Pa", offsetof(esbgk_flux, shear_stress)},
    {"mass_flow", "kg/(m s)", offsetof(esbgk_flux, mass_flow)},
    {"force_x", "N/m", offsetof(esbgk_flux, force[ESBGK_X])},
    {"force_y", "N/m", offsetof(esbgk_flux, force[ESBGK_Y])},
    {"heat_rate", "W/m", offsetof(esbgk_flux, heat_rate)}};
enum { FIRST_OF_SOLIDS = 3 }; /* a solid has no single direction, so only these totals */

static bool names_member(const char *text, const char *boundary, const char *member) {
    char *name = report_format("%s.%s", boundary, member);
    bool equal = words_equal(text, name);
    free(name);
    return equal;
}

static bool find_flux(const flow_case *flow, const char *text, user_quantity *quantity) {
    for (int b = 0; b < ESBGK_SIDES + flow->config.solid_count; b++) {
        bool side = b < ESBGK_SIDES;
        if (side && flow->config.boundary[b].type == ESBGK_PERIODIC)
            continue;
        for (int k = side ? 0 : FIRST_OF_SOLIDS; k < CHECK_COUNT(flux_members); k++)
            if (names_member(text, side ? side_names[b] : flow->solid_names[b - ESBGK_SIDES],
                             flux_members[k].name)) {
                *quantity = (user_quantity){NULL, b, flux_members[k].offset, flux_members[k].unit};
                return true;
            }
    }
    return false;
}

esbgk_status user_read_quantity(const user_section *section, const flow_case *flow,
                                user_quantity *quantity, esbgk_error *error) {
    const setting *item = user_setting(section, "quantity");
    const char *names[FIELD_COUNT];
    for (int k = 0; k < FIELD_COUNT; k++) {
        names[k] = field_columns[k].name;
        if (words_equal(item->value, names[k])) {
            *quantity = (user_quantity){.field = &field_columns[k], .unit = field_columns[k].unit};
            return ESBGK_OK;
        }
    }
    if (find_flux(flow, item->value, quantity))
        return ESBGK_OK;
    const char *meant = words_nearest(item->value, names, FIELD_COUNT);
    if (meant)
        return settings_fail(section->list, item, error, "no quantity '%s'; did you mean '%s'?",
                             item->value, meant);
    return settings_fail(section->list, item, error,
                         "no quantity '%s'. Give a column of fields.csv; SIDE.heat_flux, "
                         ".shear_stress or .mass_flow for a side that is not periodic; or "
                         ".force_x, .force_y or .heat_rate of a side or a solid",
                         item->value);
}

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

/* NaN inside a solid. */
static double sample(const flow_case *flow, void *block, const user_quantity *quantity,
                     const double position[2]) {
    const esbgk_config *c = &flow->config;
    double value = NAN;
    esbgk_state state;
    flow_fields fields = {.cells = {c->cells[0], c->cells[1]},
                          .origin = {c->origin[0], c->origin[1]},
                          .length = {c->length[0], c->length[1]},
                          .state = (esbgk_state *)((char *)block + flux_bytes(flow))};
    if (!quantity->field)
        memcpy(&value, (char *)((esbgk_flux *)block + quantity->boundary) + quantity->offset,
               sizeof value);
    else if (fields_sample(&fields, position[0], position[1], &state))
        value = field_value(quantity->field, &state);
    return value;
}

static esbgk_status measure_run(const user_comparison *c, int run, double *found,
                                esbgk_error *error) {
    const flow_case *flow = c->runs[run];
    size_t size = flux_bytes(flow) + cell_bytes(flow);
    void *block = report_allocate(1, size);
    char *text = case_text(flow, CASE_WHOLE);
    esbgk_status status =
        text ? check_shared(compute, flow, block, size, error, "user case %s", text)
             : esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the case");
    for (int k = 0; status == ESBGK_OK && k < c->point_count; k++) {
        if (c->points[k].run != run)
            continue;
        found[k] = sample(flow, block, &c->quantity, c->points[k].position);
        if (isnan(found[k]))
            status = esbgk_fail(error, ESBGK_FAILED, NULL,
                                "the point on line %d of the reference lies in a solid",
                                c->points[k].line);
    }
    free(text);
    free(block);
    return status;
}

/* The verdict is that of the point that uses most of its tolerance. */
static void judge_points(const user_comparison *c, const double *found, check_outcome *outcome) {
    double worst = -1;
    for (int k = 0; k < c->point_count; k++) {
        const user_point *point = &c->points[k];
        double allowance = c->coverage * point->uncertainty, miss = fabs(found[k] - point->value);
        double allowed = outcome->tolerance * (c->relative ? fabs(point->value) : 1) + allowance;
        double share = miss > 0 ? miss / allowed : 0;
        if (share <= worst)
            continue;
        worst = share;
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
