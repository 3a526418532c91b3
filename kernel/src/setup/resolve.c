/* Fills in a configuration's defaults. */
#include "gas.h"
#include "setup.h"

#include <math.h>
#include <stdio.h>

#define STRONG_FORCE 0.02
enum { SURVEY_CELLS = 300000 };

static void widen(double range[2], double value) {
    range[0] = fmin(range[0], value);
    range[1] = fmax(range[1], value);
}

static void add_state(sl_envelope *envelope, const esbgk_config *config, const esbgk_state *state) {
    const double t_tr = state->temperature_translational, delta = sl_internal_dof(config);
    const double rho_r = state->density * config->gas.gas_constant;
    widen(envelope->temperature, t_tr + state->stress.xx / rho_r);
    widen(envelope->temperature, t_tr + state->stress.yy / rho_r);
    widen(envelope->temperature,
          sl_equilibrium_temperature(delta, t_tr, state->temperature_internal));
    widen(envelope->pressure, rho_r * t_tr);
    for (int axis = 0; axis < 2; axis++)
        widen(envelope->velocity[axis], state->velocity[axis]);
}

/* Checks the initial state and finds its extremes; on a huge grid, from a sample of the cells. An
 * outlet's backflow is by default as warm as the gas is on average at first. */
static esbgk_status survey_gas(esbgk_config *config, sl_envelope *envelope, esbgk_error *error) {
    const int nx = config->cells[ESBGK_X], cells = nx * config->cells[ESBGK_Y];
    const int samples = config->initial_function ? SURVEY_CELLS : 1, stride = cells / samples + 1;
    double temperature_sum = 0, count = 0;
    for (int cell = 0; cell < cells; cell++) {
        if (sl_solid_at(config, cell % nx, cell / nx) >= 0)
            continue;
        esbgk_state state;
        const esbgk_status status = sl_initial_state(config, cell % nx, cell / nx, &state, error);
        if (status != ESBGK_OK)
            return status;
        add_state(envelope, config, &state);
        temperature_sum += state.temperature_translational;
        count++;
        cell += stride - 1 + (stride > 1 && nx % stride == 0); /* lest it keep to a few columns */
    }
    if (count == 0)
        return esbgk_fail(error, ESBGK_BAD_INPUT, "solid.0.x_min", "the solids leave no gas");
    for (int side = 0; side < ESBGK_SIDES; side++)
        if (config->boundary[side].type == ESBGK_OUTLET && config->boundary[side].temperature == 0)
            config->boundary[side].temperature = temperature_sum / count;
    return ESBGK_OK;
}

static void survey_boundaries(const esbgk_config *config, sl_envelope *envelope) {
    for (int index = 0; index < sl_boundary_count(config); index++) {
        const esbgk_boundary boundary = sl_boundary(config, index);
        if (boundary.type < ESBGK_WALL)
            continue;
        widen(envelope->temperature, boundary.temperature);
        if (sl_is_open(&boundary))
            widen(envelope->pressure, boundary.pressure);
        for (int axis = 0; axis < 2 && boundary.type == ESBGK_WALL; axis++)
            widen(envelope->velocity[axis], boundary.velocity[axis]);
    }
}

static void ignore_warning(void *context, const char *key, const char *message) {
    (void)context;
    (void)key;
    (void)message;
}

/* The collision number is lowest, and the model's range narrowest, in the coldest gas. */
static esbgk_status admit_gas(const esbgk_config *config, const sl_envelope *envelope,
                              esbgk_warn *warn, void *context, esbgk_error *error) {
    if (!config->model->admit)
        return ESBGK_OK;
    return config->model->admit(&config->gas, envelope->temperature[0],
                                warn ? warn : ignore_warning, context, error);
}

static void warn_of_lost_solids(const esbgk_config *config, esbgk_warn *warn, void *context) {
    for (int i = 0; i < config->solid_count; i++) {
        const esbgk_box box = esbgk_solid_box(config, &config->solids[i]);
        if (!sl_is_empty(box))
            continue;
        char key[32];
        snprintf(key, sizeof key, "solid.%d.%c_max", i, sl_extent(box, ESBGK_X) > 0 ? 'y' : 'x');
        sl_warn(
            warn, context, key,
            "the solid covers no cell: it lies outside the domain, or between two cell centres");
    }
}

/* In the thinnest gas: its relaxation time times its thermal speed. */
static double longest_free_path(const esbgk_config *config, const sl_envelope *envelope) {
    const double rt = config->gas.gas_constant * envelope->temperature[1];
    return sqrt(rt) *
           sl_relaxation_time(config, envelope->pressure[0] / rt, envelope->temperature[1]);
}

/* The force shifts a Gaussian in place of the true distribution. That is exact for the moments up
 * to the second, and for a weak force. */
static void warn_of_strong_force(const esbgk_config *config, const sl_envelope *envelope,
                                 esbgk_warn *warn, void *context) {
    const double *a = config->acceleration;
    const double work = hypot(a[0], a[1]) * fmin(sl_longest_side(config), envelope->free_path) /
                        (config->gas.gas_constant * envelope->temperature[0]);
    if (work > STRONG_FORCE)
        sl_warn(warn, context, a[0] != 0 ? "force.acceleration_x" : "force.acceleration_y",
                "over a free path the force does the work of %.2g R T: the scheme is accurate only "
                "for a weak force, below about %g R T",
                work, STRONG_FORCE);
}

static esbgk_status choose_part(esbgk_config *config, esbgk_error *error) {
    esbgk_box *part = &config->part;
    if (part->max[ESBGK_X] == 0 && part->max[ESBGK_Y] == 0)
        *part = (esbgk_box){.max = {config->cells[ESBGK_X], config->cells[ESBGK_Y]}};
    for (int axis = 0; axis < 2; axis++)
        if (part->min[axis] < 0 || sl_extent(*part, axis) < 1 ||
            part->max[axis] > config->cells[axis])
            return esbgk_fail(error, ESBGK_BAD_INPUT, NULL,
                              "the part's cells %d to %d do not lie among the domain's %d",
                              part->min[axis], part->max[axis], config->cells[axis]);
    return ESBGK_OK;
}

esbgk_status esbgk_resolve(esbgk_config *config, esbgk_warn *warn, void *context,
                           esbgk_error *error) {
    sl_envelope envelope = {.temperature = {INFINITY, 0},
                            .pressure = {INFINITY, 0},
                            .velocity = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    esbgk_status status = sl_validate(config, error);
    if (status == ESBGK_OK)
        status = choose_part(config, error);
    if (status == ESBGK_OK)
        status = survey_gas(config, &envelope, error);
    if (status != ESBGK_OK)
        return status;
    survey_boundaries(config, &envelope);
    status = admit_gas(config, &envelope, warn, context, error);
    if (status != ESBGK_OK)
        return status;
    envelope.free_path = longest_free_path(config, &envelope);
    warn_of_lost_solids(config, warn, context);
    warn_of_strong_force(config, &envelope, warn, context);
    if (config->order == 0)
        config->order = 2;
    sl_choose_velocity_grid(config, &envelope, warn, context);
    return sl_choose_time_step(config, &envelope, warn, context, error);
}
