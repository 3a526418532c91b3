/* What the kernel warns of, each from both sides of its limit. */
#include "checks/families/setup/setup.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define P TRIAL_PRESSURE
#define L TRIAL_LENGTH

/* The frequency is in radians per TRIAL_TIME. */
static void oscillate(setup_row *row, double frequency, double periods) {
    setup_swing(row, 1e-3, frequency / TRIAL_TIME);
    row->config.end_time = periods * 2 * M_PI * TRIAL_TIME / frequency;
}

/* With a fixed relaxation time of a tenth of TRIAL_TIME, a free path is L / 10. The uniform grid
 * cuts off 1% of a Maxwellian's fourth moment near 3.9 thermal speeds. */
#define FREE_PATH (GAS.relaxation_time = TRIAL_TIME / 10)
#define WORK(fraction) ((fraction)*10 * TRIAL_SPEED / TRIAL_TIME)
// clang-format off
#define WARNINGS(ROW) \
    ROW("strong-force-x", "force.acceleration_x", 0.019, 0.021, FREE_PATH; c->acceleration[0] = WORK(v); SAYS("the work of 0.021 R T: the scheme is accurate only for a weak force, below about 0.02 R T")) \
    ROW("strong-force-y", "force.acceleration_y", 0.019, 0.021, FREE_PATH; c->acceleration[1] = -WORK(v); SAYS("0.021")) \
    ROW("force-in-free-flight", "force.acceleration_y", 0.019, 0.021, GAS.relaxation_time = INFINITY; c->acceleration[1] = WORK(v) / 10; SAYS("0.021")) \
    ROW("thin-solid", "solid.0.x_max", 0.44, 0.43, c->solid_count = 1; SOLID.max[0] = v * L; SAYS("covers no cell")) \
    ROW("flat-solid", "solid.0.y_max", 0.36, 0.34, c->solid_count = 1; SOLID.max[1] = v * L; SAYS("covers no cell")) \
    ROW("large-cfl", "time.cfl", 2, 2.02, c->cfl = v; SAYS("CFL number of 2; the step is shortened")) \
    ROW("large-step", "time.step", 1.98, 2.02, c->time_step = v * TRIAL_TIME / (8 * 6.4); SAYS("CFL number of 2")) \
    ROW("unresolved-relaxation", "time.step", 0.15, 0.17, MODEL("bgk"); GAS.relaxation_time = 1e-3 * TRIAL_TIME; \
        c->initial.stress.xy = 0.1 * P; c->end_time = 1000 * v * GAS.relaxation_time; SAYS("relaxes in 6.06e-09 s, which the default step of 1.03e-09 s does not resolve: the first steps are inaccurate. To follow them, set time.step to 2.4e-10")) \
    ROW("cut-off-x", "velocity.max_x", 4.1, 3.7, trial_set_velocities(c, ESBGK_X, 16, v); SAYS("along x (16 points, up to 1145 m/s) cuts off the gas")) \
    ROW("cut-off-y", "velocity.max_y", 4.1, 3.7, trial_set_velocities(c, ESBGK_Y, 16, v); SAYS("Raise its max or its points")) \
    ROW("coarse-x", "velocity.points_x", 12, 8, trial_set_velocities(c, ESBGK_X, (int)v, 6.4); SAYS("(8 points, up to 1848 m/s) under-resolves")) \
    ROW("coarse-y", "velocity.points_y", 12, 8, trial_set_velocities(c, ESBGK_Y, (int)v, 6.4); SAYS("along y")) \
    ROW("hot-wall", "velocity.max_x", 650, 950, RIGHT.temperature = v; row->keeps_axes = true; SAYS("cuts off")) \
    ROW("thin-layer", "domain.cells_x", 1.9, 2.1, GAS.relaxation_time = TRIAL_TIME; oscillate(row, v, 9); SAYS("about 3.5e+05 rad/s, which the gas follows in a layer of 0.00095 m: cells of 0.00025 m do not resolve that. Use at least 9")) \
    ROW("thin-viscous-layer", "domain.cells_x", 0.76, 0.84, FREE_PATH; oscillate(row, v, 9); SAYS("in a layer of 0.00098 m")) \
    ROW("thin-layer-for-a-period", "domain.cells_x", 0.97, 1.03, FREE_PATH; oscillate(row, 5, v); SAYS("Use at least 21")) \
    ROW("slow-rule", "time.rule", ESBGK_PLAIN, ESBGK_FASTEST, row->rule = *esbgk_time_rule_at(1); c->time_rule = &row->rule; \
        c->backend = (esbgk_backend)v; SAYS("lacks bdf2 with cubic interpolation")) \
    ROW("slow-interpolation", "time.rule", 0, 1, row->interpolation = *esbgk_interpolation_at(0); \
        c->interpolation = v > 0 ? &row->interpolation : esbgk_interpolation_at(0); SAYS("lacks bdf2 with linear")) \
    ROW("doubtful-prandtl", "gas.prandtl", 12.0 / 17, 0.7058, GAS.prandtl = v; SAYS("0.7058 needs nu < -1/2 at a collision number of 6: the covariance stays positive, but the H-theorem is proven only from 0.7059 up")) \
    ROW("low-bulk-viscosity", "gas.bulk_viscosity_ratio", 0.34, 0.33, GAS.prandtl = 2; GAS.collision_number = 0; GAS.bulk_viscosity_ratio = v; \
        SAYS("ratio of 0.33 in this gas; it takes the nearest, 0.3333, at a collision number of 2")) \
    ROW("frozen-rotation", "gas.bulk_viscosity_ratio", INFINITY, 1e8, GAS.collision_number = 0; GAS.bulk_viscosity_ratio = v; SAYS("at a collision number of 1e+07")) \
    ROW("bulk-viscosity", "gas.bulk_viscosity_ratio", 2, 0.01, GAS.prandtl = 1; GAS.collision_number = 0; GAS.bulk_viscosity_ratio = v; SAYS("ratio of 0.01 in this gas; it takes the nearest, 0.3333, at a collision number of 1"))
// clang-format on

static const char *const names[] = {WARNINGS(ROW_NAME) NULL};
static const setup_limit limits[] = {WARNINGS(ROW_LIMIT)};

const char *setup_warning_at(int index) {
    return names[index];
}

static void change(int index, double v, setup_row *row, esbgk_config *c){WARNINGS(ROW_CHANGE)}

esbgk_status
    setup_warning(const check_variant *variant, check_outcome *outcome, esbgk_error *error) {
    (void)error;
    setup_try_limit(change, variant->index, &limits[variant->index], false, outcome);
    return ESBGK_OK;
}

/* ---- The velocity grid, against the gas as it is during a run ---- */

typedef struct {
    double density, speed, temperature; /* in the trial's scales */
} odd_cell;

/* The second of 3 x 2 cells is a vacuum, the fifth is odd, and the sixth a little less so. */
static void with_odd_cell(void *context, double x, double y, esbgk_state *state) {
    const odd_cell *odd = context;
    const int cell = (int)(3 * x / L) + 3 * (y > 0.35 * L);
    state->density *= cell == 1 ? 0 : cell >= 4 ? odd->density : 1;
    state->velocity[ESBGK_X] = cell >= 4 ? odd->speed * TRIAL_SPEED * (cell == 4 ? 1 : 0.98) : 0;
    state->temperature_translational *= cell >= 4 ? odd->temperature : 1;
}

/* The largest error of the mid-point rule in a Gaussian's moments up to the fourth, each over its
 * size. */
static double moment_error(esbgk_axis axis, const odd_cell *gas) {
    static const double exact[] = {1, 0, 1, 0, 3}, size[] = {1, 1, 1, 2, 3};
    const double deviation = TRIAL_SPEED * sqrt(gas->temperature);
    double largest = 0;
    for (int power = 0; power < CHECK_COUNT(exact); power++) {
        double sum = 0;
        for (int k = 0; k < axis.count; k++) {
            const double c = axis.node[k] - gas->speed * TRIAL_SPEED;
            sum += axis.weight[k] * gsl_ran_gaussian_pdf(c, deviation) * pow(c / deviation, power);
        }
        largest = fmax(largest, fabs(sum - exact[power]) / size[power]);
    }
    return largest;
}

esbgk_status setup_grid_in_a_run(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    /* The fast cell's error is 1.7%. Below a tenth of the density it counts in proportion. */
    static const struct {
        odd_cell cell;
        bool collides;
        const char *key;
    } rows[] = {{{1, 2.8, 1}, true, ""},
                {{1, -3, 1}, true, "velocity.max_x"},
                {{1, 0, 0.12}, true, "velocity.points_x"},
                {{0.062, 3, 1}, true, "velocity.max_x"},
                {{0.055, 3, 1}, true, ""},
                {{1, 3, 1}, false, ""}};
    odd_cell odd = rows[variant->index].cell;
    esbgk_config config =
        trial_config(esbgk_model_named("bgk"), 2, rows[variant->index].collides ? 1 : INFINITY);
    config.cells[ESBGK_X] = 3;
    config.cells[ESBGK_Y] = 2;
    config.initial_function = with_odd_cell;
    config.initial_context = &odd;
    trial run;
    if (trial_open(&run, &config, error)) {
        esbgk_error said = {0};
        esbgk_check_velocity_grid(run.solver, setup_keep_first_warning, &said);
        char *amount =
            report_format("off by %.2g%%", 100 * moment_error(run.space.axis[ESBGK_X], &odd));
        outcome_demand(outcome,
                       strcmp(said.key, rows[variant->index].key) == 0 &&
                           (!*said.key || strstr(said.message, amount)),
                       amount);
        check_note(outcome, "The moments are %s. It says: %s %.300s", amount, said.key,
                   said.message);
        free(amount);
    }
    return trial_close(&run);
}
