#include "checks/families/convergence/periodic_test.h"

#include "checks/support/example.h"
#include "checks/support/outcome.h"
#include "checks/support/trial.h"

#include <math.h>

/* ---- Nested grids. Each is shifted by half a cell, so that it shares its centres with its
 * multiples. Their fields are in units where the gas has density, temperature and R T of 1. ---- */

/* Fills zeroed fields, which the caller frees whatever the status. */
typedef esbgk_status grid_solver(const check_variant *variant, int cells, flow_fields *fields,
                                 esbgk_error *error);

/* The error of each of three grids is its distance from the next, which is twice as fine. */
static esbgk_status converge(grid_solver *solve, const check_variant *variant, int fewest_cells,
                             error_norm norm, convergence_curve *curve, esbgk_error *error) {
    flow_fields coarse = {0};
    esbgk_status status = solve(variant, fewest_cells, &coarse, error);
    for (int cells = fewest_cells; curve->count < 3 && status == ESBGK_OK; cells *= 2) {
        flow_fields fine = {0};
        status = solve(variant, 2 * cells, &fine, error);
        if (status == ESBGK_OK)
            curve_add(curve, 1.0 / cells, fields_distance(&coarse, &fine, norm));
        fields_free(&coarse);
        coarse = fine;
    }
    fields_free(&coarse);
    return status;
}

/* ---- The paper's test: two rings of velocity, in the shipped periodic.ini ---- */

/* At the paper's CFL number of 0.45 the first order's diffusion erases so much of the rings that
 * its error saturates: on 4 x 4 velocities the slope is 0.84 up to 624 cells. Longer steps
 * interpolate less often, and reach the asymptotic range on grids that a check can afford. */
static esbgk_status solve_rings(const check_variant *variant, int cells, flow_fields *fields,
                                esbgk_error *error) {
    const char *velocities = variant->record->tier == TIER_GATE
                                 ? "velocity.points=4 velocity.max=2.4 time.cfl=1.28"
                                 : "velocity.points=12 velocity.max=5.4 time.cfl=4.32";
    double origin = -1 - 1.0 / cells;
    example_run run;
    esbgk_status status =
        example_simulate("periodic", &run, error,
                         "time.order=%d domain.cells_x=%d domain.cells_y=%d domain.origin_x=%.17g "
                         "domain.origin_y=%.17g %s",
                         variant->order, cells, cells, origin, origin, velocities);
    *fields = run.result.fields;
    run.result.fields = (flow_fields){0};
    example_free(&run);
    return status;
}

esbgk_status periodic_test_coarse(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    convergence_curve curve = {0};
    esbgk_status status = converge(solve_rings, variant, 32, NORM_L1, &curve, error);
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, ERROR_AXES("The paper's test", CELL_SIZE, "L_{1} error"),
                      &curve, variant->order);
    return status;
}

/* A curve for each order, against one second-order reference. */
static esbgk_status converge_fine_rings(const void *record, void *result, esbgk_error *error) {
    static const int cells[2][3] = {{128, 192, 384}, {64, 96, 128}};
    convergence_curve *curves = result;
    check_variant scheme = {record, .order = 2};
    flow_fields reference = {0};
    esbgk_status status = solve_rings(&scheme, 384, &reference, error);
    for (int k = 0; k < 2; k++)
        for (int grid = 0; grid < 3 && status == ESBGK_OK; grid++) {
            flow_fields fields = {0};
            scheme.order = k + 1;
            status = solve_rings(&scheme, cells[k][grid], &fields, error);
            if (status == ESBGK_OK)
                curve_add(&curves[k], 1.0 / cells[k][grid],
                          fields_distance(&fields, &reference, NORM_L1));
            fields_free(&fields);
        }
    fields_free(&reference);
    return status;
}

esbgk_status periodic_test_fine(const check_variant *variant, check_outcome *outcome,
                                esbgk_error *error) {
    convergence_curve curves[2];
    esbgk_status status =
        check_shared(converge_fine_rings, variant->record, curves, sizeof curves, error, "rings");
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, NULL, &curves[variant->order - 1], variant->order);
    return status;
}

/* ---- The stirred gas: along y in the gate, and in the plane in the full tier ---- */

static esbgk_config stirred_on(const check_variant *variant, int cells) {
    bool plane = variant->record->tier != TIER_GATE;
    esbgk_config config =
        trial_stirred_config(variant->model, variant->order, plane ? cells : 1, cells);
    config.velocity = (esbgk_velocity_grid){.points = {6, 8}};
    config.gas.viscosity *= 4; /* the longest step must resolve the relaxation time */
    config.end_time = 0.06 * TRIAL_TIME;
    config.time_step = config.end_time / cells * (plane ? 4 : 2);
    for (int axis = 0; axis < 2; axis++)
        config.origin[axis] = -config.length[axis] / config.cells[axis] / 2;
    return config;
}

static esbgk_status solve_stirred(const check_variant *variant, int cells, flow_fields *fields,
                                  esbgk_error *error) {
    esbgk_config config = stirred_on(variant, cells);
    trial run;
    if (!trial_open(&run, &config, error) || !trial_finish(&run))
        return trial_close(&run);
    run.status = fields_create(run.config, fields, error);
    for (size_t cell = 0; run.status == ESBGK_OK && cell < run.cells; cell++) {
        esbgk_state gas = trial_state(&run, cell);
        fields->state[cell] = (esbgk_state){
            .density = gas.density / TRIAL_DENSITY,
            .velocity = {gas.velocity[0] / TRIAL_SPEED, gas.velocity[1] / TRIAL_SPEED},
            .temperature_translational = gas.temperature_translational / TRIAL_TEMPERATURE};
    }
    return trial_close(&run);
}

esbgk_status periodic_test_smooth(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    convergence_curve curve = {0};
    esbgk_status status =
        converge(solve_stirred, variant, variant->order == 2 ? 16 : 32, NORM_MAX, &curve, error);
    if (status == ESBGK_OK)
        outcome_order(variant, outcome, ERROR_AXES("Smooth flow", CELL_SIZE, "L_{∞} error"), &curve,
                      variant->order);
    return status;
}
