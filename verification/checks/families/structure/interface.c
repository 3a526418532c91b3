/* The solver starts from what it is given, and reports what it holds. */
#include "checks/families/structure/structure.h"

#include <math.h>

static void stirred_with_heat_flux(void *context, double x, double y, esbgk_state *state) {
    trial_stirred(NULL, x, y, state);
    state->heat_flux[0] = 0.3 * TRIAL_PRESSURE * state->velocity[1];
    state->heat_flux[1] = 0.2 * TRIAL_PRESSURE * state->velocity[0];
    const int *modes = context;
    for (int m = 0; m < *modes; m++)
        for (int axis = 0; axis < 2; axis++)
            state->mode_heat_flux[m][axis] = (0.4 - 0.3 * m) * state->heat_flux[1 - axis];
}

static esbgk_config shifted_plane(const check_variant *variant, int *modes) {
    esbgk_config config = trial_stirred_config(variant->model, variant->order, 5, 3);
    config.origin[0] = -0.3 * TRIAL_LENGTH;
    config.origin[1] = 0.11 * TRIAL_LENGTH;
    config.initial_function = stirred_with_heat_flux;
    *modes = trial_theory(&config).modes;
    config.initial_context = modes;
    return config;
}

esbgk_status structure_initial_state(const check_variant *variant, check_outcome *outcome,
                                     esbgk_error *error) {
    int modes;
    esbgk_config config = shifted_plane(variant, &modes);
    trial_set_velocities(&config, ESBGK_X, 36, 10.4);
    trial_set_velocities(&config, ESBGK_Y, 34, 9.8);
    trial_gap gap = {0};
    trial run;
    if (trial_open(&run, &config, error) && trial_read(&run))
        for (size_t cell = 0; cell < run.cells; cell++) {
            double x[2];
            trial_centre(&run, cell, x);
            esbgk_state given = config.initial, held = trial_moments(&run, cell);
            stirred_with_heat_flux(&modes, x[0], x[1], &given);
            given = uniform_gas_complete(&run.gas, given);
            trial_compare(&gap, &held, &given);
        }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

static void compare_totals(const trial *run, trial_gap *gap) {
    double sums[4], mass = TRIAL_DENSITY * run->config->length[0] * run->config->length[1];
    structure_totals(run, sums);
    esbgk_totals totals = esbgk_get_totals(run->solver);
    trial_widen(gap, "the total mass", totals.mass / mass - sums[0]);
    trial_widen(gap, "the total x-momentum", totals.momentum[0] / (mass * TRIAL_SPEED) - sums[1]);
    trial_widen(gap, "the total y-momentum", totals.momentum[1] / (mass * TRIAL_SPEED) - sums[2]);
    trial_widen(gap, "the total energy",
                totals.energy / (mass * TRIAL_SPEED * TRIAL_SPEED) - sums[3]);
    trial_widen(gap, "the initial mass",
                esbgk_get_progress(run->solver).initial_mass / mass - sums[0]);
}

esbgk_status structure_observers(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    int modes;
    esbgk_config config = shifted_plane(variant, &modes);
    config.velocity = (esbgk_velocity_grid){.points = {10, 6}};
    trial_gap gap = {0};
    trial run;
    if (trial_open(&run, &config, error) && trial_advance(&run, 3) && trial_read(&run)) {
        for (size_t cell = 0; cell < run.cells; cell++) {
            esbgk_state reported = trial_state(&run, cell), held = trial_moments(&run, cell);
            trial_compare(&gap, &reported, &held);
        }
        compare_totals(&run, &gap);
    }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

/* Nodes at the mid-points of [-max, max], or for Gauss's rule the fastest at max. */
static void compare_nodes(const trial *run, const esbgk_velocity_grid *grid, trial_gap *gap) {
    for (int axis = 0; axis < 2; axis++) {
        esbgk_axis nodes = run->space.axis[axis];
        double max = grid->max[axis], width = 2 * max / grid->points[axis];
        trial_widen(gap, "the number of nodes", nodes.count - grid->points[axis]);
        if (grid->rule != ESBGK_UNIFORM)
            trial_widen(gap, "the fastest node", nodes.node[nodes.count - 1] / max - 1);
        for (int k = 0; grid->rule == ESBGK_UNIFORM && k < nodes.count; k++) {
            trial_widen(gap, "a node", (nodes.node[k] + max - (k + 0.5) * width) / max);
            trial_widen(gap, "a weight", nodes.weight[k] / width - 1);
        }
    }
}

/* `axis` is the one whose cells the gas crosses sooner. */
static esbgk_status keep_time(int axis, trial_gap *gap, esbgk_error *error) {
    esbgk_config config = trial_config(esbgk_model_named("bgk"), 2, INFINITY);
    config.velocity = (esbgk_velocity_grid){
        axis ? ESBGK_UNIFORM : ESBGK_HALF_RANGE_GAUSS, {12, 8}, {5 * TRIAL_SPEED, 4 * TRIAL_SPEED}};
    config.cells[axis] = 7;
    config.cells[1 - axis] = 2;
    config.cfl = 1.3;
    double step = config.cfl * config.length[axis] / 7 / config.velocity.max[axis];
    config.end_time = axis ? 4.2 * step : 0;
    step = axis ? config.end_time / 5 : step;
    trial run;
    if (trial_open(&run, &config, error)) {
        compare_nodes(&run, &config.velocity, gap);
        run.status = esbgk_advance_to(run.solver, (axis ? 4.7 : 5.3) * step, error);
        esbgk_progress progress = esbgk_get_progress(run.solver);
        trial_widen(gap, "the time step", run.config->time_step / step - 1);
        trial_widen(gap, "the number of steps", (double)progress.steps - 5);
        trial_widen(gap, "the clock", progress.time / step - 5);
    }
    return trial_close(&run);
}

esbgk_status structure_time_step(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    (void)variant;
    trial_gap gap = {0};
    esbgk_status status = keep_time(ESBGK_X, &gap, error);
    if (status == ESBGK_OK)
        status = keep_time(ESBGK_Y, &gap, error);
    esbgk_config defaults = trial_config(esbgk_model_named("bgk"), 0, 0.1);
    defaults.cells[ESBGK_X] = 4;
    if (status == ESBGK_OK)
        status = esbgk_resolve(&defaults, NULL, NULL, error);
    trial_widen(&gap, "the default order", defaults.order - 2);
    trial_widen(&gap, "the default CFL number",
                defaults.time_step * defaults.velocity.max[ESBGK_X] * 4 / TRIAL_LENGTH - 0.45);
    outcome_gap(outcome, gap);
    return status;
}

/* After one TRIAL_TIME of uniform acceleration, each of these fields should be zero. */
enum { FORCED_FIELDS = 7, FORCED_LEVELS = 5 };

static esbgk_status accelerate(esbgk_config config, int level,
                               double miss[FORCED_FIELDS][FORCED_LEVELS], esbgk_error *error) {
    config.end_time = TRIAL_TIME;
    config.time_step = TRIAL_TIME / (32 << level);
    trial run;
    if (trial_open(&run, &config, error) && trial_finish(&run)) {
        esbgk_state s = trial_state(&run, 0);
        const double fields[FORCED_FIELDS] = {
            (s.velocity[0] - config.acceleration[0] * TRIAL_TIME) / TRIAL_SPEED,
            (s.velocity[1] - config.acceleration[1] * TRIAL_TIME) / TRIAL_SPEED,
            s.density / TRIAL_DENSITY - 1,
            s.temperature / TRIAL_TEMPERATURE - 1,
            s.stress.xy / TRIAL_PRESSURE,
            s.stress.zz / TRIAL_PRESSURE,
            (s.heat_flux[0] - s.heat_flux[1]) / (TRIAL_PRESSURE * TRIAL_SPEED)};
        for (int k = 0; k < FORCED_FIELDS; k++)
            miss[k][level] = fields[k];
    }
    return trial_close(&run);
}

esbgk_status structure_force(const check_variant *variant, check_outcome *outcome,
                             esbgk_error *error) {
    static const char *const names[FORCED_FIELDS] = {"velocity[0]", "velocity[1]", "density",
                                                     "temperature", "stress.xy",   "stress.zz",
                                                     "heat_flux"};
    esbgk_config config = trial_config(variant->model, variant->order, 0.3);
    config.acceleration[0] = 0.6 * TRIAL_SPEED / TRIAL_TIME;
    config.acceleration[1] = -0.4 * TRIAL_SPEED / TRIAL_TIME;
    trial_set_velocities(&config, ESBGK_X, 20, 7.6);
    trial_set_velocities(&config, ESBGK_Y, 20, 7.6);
    double miss[FORCED_FIELDS][FORCED_LEVELS] = {{0}};
    esbgk_status status = ESBGK_OK;
    for (int level = 0; level < FORCED_LEVELS && status == ESBGK_OK; level++)
        status = accelerate(config, level, miss, error);
    trial_gap gap = {0};
    for (int k = 0; k < FORCED_FIELDS; k++)
        trial_widen(&gap, names[k], richardson_limit(miss[k], FORCED_LEVELS, variant->order));
    outcome_gap(outcome, gap);
    return status;
}
