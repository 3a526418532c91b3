#include "checks/families/convergence/periodic_test.h"

#include <math.h>
#include <stdlib.h>

static double ring(double x, double y) {
    double distance = 10 * hypot(x, y) - 1;
    return exp(-distance * distance);
}

static void two_rings(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    state->velocity[0] = state->velocity[1] = (ring(x - 0.2, y) - 2 * ring(x + 0.2, y)) / 10;
}

esbgk_config periodic_test_config(const esbgk_model *model, int order, int velocities,
                                  double max_speed, double cfl) {
    return (esbgk_config){
        .gas = {.gas_constant = 1,
                .relaxation_time = 0.1,
                .prandtl = 0.72,
                .internal_dof = 2,
                .collision_number = 5},
        .model = model,
        .origin = {-1, -1},
        .length = {2, 2},
        .cells = {2, 2},
        .velocity = {ESBGK_UNIFORM, {velocities, velocities}, {max_speed, max_speed}},
        .initial = {.density = 1, .temperature_translational = 1},
        .initial_function = two_rings,
        .order = order,
        .cfl = cfl,
        .end_time = 0.1,
    };
}

static esbgk_config with_cells(esbgk_config config, int cells) {
    config.time_step *= fmax(config.cells[0], config.cells[1]) / cells;
    for (int axis = 0; axis < 2; axis++) {
        if (config.cells[axis] > 1)
            config.cells[axis] = cells;
        config.origin[axis] -= config.length[axis] / config.cells[axis] / 2;
    }
    return config;
}

static void take_samples(const trial *run, const esbgk_state *scale, periodic_field *field) {
    double speed = sqrt(run->gas.input.gas_constant * scale->temperature_translational);
    for (size_t cell = 0; cell < run->cells; cell++) {
        esbgk_state state = trial_state(run, cell);
        double *sample = field->sample[cell];
        sample[0] = state.density / scale->density;
        sample[1] = state.velocity[0] / speed;
        sample[2] = state.velocity[1] / speed;
        sample[3] = state.temperature_translational / scale->temperature_translational;
    }
}

esbgk_status periodic_field_solve(const esbgk_config *config, int cells, periodic_field *field,
                                  esbgk_error *error) {
    esbgk_config shifted = with_cells(*config, cells);
    *field = (periodic_field){.cells = {shifted.cells[0], shifted.cells[1]}};
    trial run;
    if (trial_open(&run, &shifted, error) && trial_finish(&run)) {
        field->sample = calloc(run.cells, sizeof *field->sample);
        if (field->sample)
            take_samples(&run, &config->initial, field);
        else
            run.status = esbgk_fail(error, ESBGK_NO_MEMORY, NULL, "no memory for the fields");
    }
    return trial_close(&run);
}

double periodic_field_distance(const periodic_field *coarse, const periodic_field *fine,
                               error_norm norm) {
    int nx = coarse->cells[0], ny = coarse->cells[1];
    if (!coarse->sample || !fine->sample || fine->cells[0] % nx || fine->cells[1] % ny)
        return NAN;
    double mean = 0, largest = 0;
    for (int cell = 0; cell < nx * ny; cell++) {
        int i = cell % nx * (fine->cells[0] / nx), j = cell / nx * (fine->cells[1] / ny);
        double difference = 0;
        for (int k = 0; k < 4; k++)
            difference += fabs(coarse->sample[cell][k] - fine->sample[j * fine->cells[0] + i][k]);
        mean += difference / (nx * ny);
        largest = trial_max(largest, difference);
    }
    return norm == NORM_L1 ? mean : largest;
}

esbgk_status periodic_converge(const esbgk_config *config, const int *cells, int count,
                               const periodic_field *reference, error_norm norm,
                               convergence_curve *curve, esbgk_error *error) {
    if (count > CURVE_POINTS)
        return esbgk_fail(error, ESBGK_BAD_INPUT, NULL, "a study has at most %d grids, not %d",
                          CURVE_POINTS, count);
    periodic_field fields[CURVE_POINTS] = {0};
    esbgk_status status = ESBGK_OK;
    for (int k = 0; k < count && status == ESBGK_OK; k++)
        status = periodic_field_solve(config, cells[k], &fields[k], error);
    curve->count = status != ESBGK_OK ? 0 : reference ? count : count - 1;
    for (int k = 0; k < curve->count; k++) {
        curve->step[k] = 1.0 / cells[k];
        curve->error[k] =
            periodic_field_distance(&fields[k], reference ? reference : &fields[k + 1], norm);
    }
    curve->fit = order_fit_of(curve->step, curve->error, curve->count);
    for (int k = 0; k < count; k++)
        free(fields[k].sample);
    return status;
}

/* ---- The checks ---- */

/* At the paper's CFL number of 0.45 the first order's diffusion erases so much of the rings that
 * its error saturates: on 4 x 4 velocities the slope is 0.84 up to 624 cells. Longer steps
 * interpolate less often, and reach the asymptotic range on grids that a check can afford. */
static esbgk_config rings(int order, int velocities, double max_speed, double cfl) {
    return periodic_test_config(esbgk_model_named("bgk"), order, velocities, max_speed, cfl);
}

esbgk_status periodic_test_coarse(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    static const int cells[] = {32, 64, 128, 256};
    esbgk_config config = rings(variant->order, 4, 2.4, 1.28);
    convergence_curve curve;
    esbgk_status status =
        periodic_converge(&config, CHECK_LIST(cells), NULL, NORM_L1, &curve, error);
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, ERROR_AXES("The paper's test", CELL_SIZE, "L_{1} error"),
                      &curve, variant->order);
    return status;
}

static esbgk_status converge_fine_rings(const void *argument, void *result, esbgk_error *error) {
    static const int cells[2][3] = {{128, 192, 384}, {64, 96, 128}};
    (void)argument;
    convergence_curve *curves = result;
    esbgk_config config = rings(2, 12, 5.4, 4.32);
    periodic_field reference;
    esbgk_status status = periodic_field_solve(&config, 384, &reference, error);
    for (int k = 0; k < 2 && status == ESBGK_OK; k++) {
        config.order = k + 1;
        status = periodic_converge(&config, CHECK_LIST(cells[k]), &reference, NORM_L1, &curves[k],
                                   error);
    }
    free(reference.sample);
    return status;
}

esbgk_status periodic_test_fine(const check_variant *variant, check_outcome *outcome,
                                esbgk_error *error) {
    convergence_curve curves[2];
    esbgk_status status =
        check_shared(converge_fine_rings, NULL, curves, sizeof curves, error, "rings");
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, NULL, &curves[variant->order - 1], variant->order);
    return status;
}

esbgk_status periodic_test_smooth(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    bool gate = variant->record->tier == TIER_GATE;
    int first = variant->order == 2 ? 16 : 32, cells[] = {first, 2 * first, 4 * first, 8 * first};
    esbgk_config config =
        trial_stirred_config(variant->model, variant->order, gate ? 1 : first, first);
    config.velocity = (esbgk_velocity_grid){.points = {6, 8}};
    config.gas.viscosity *= 4; /* the longest step must resolve the relaxation time */
    config.end_time = 0.06 * TRIAL_TIME;
    config.time_step = config.end_time / first * (gate ? 2 : 4);
    convergence_curve curve;
    esbgk_status status =
        periodic_converge(&config, CHECK_LIST(cells), NULL, NORM_MAX, &curve, error);
    if (status == ESBGK_OK)
        outcome_order(variant, outcome,
                      gate ? ERROR_AXES("Smooth flow", CELL_SIZE, "L_{∞} error") : NULL, &curve,
                      variant->order);
    return status;
}
