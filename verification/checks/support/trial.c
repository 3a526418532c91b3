#include "checks/support/trial.h"

#include <math.h>
#include <stdlib.h>

/* delta is not 2, where delta / 2 and 2 / delta agree. */
static esbgk_gas trial_gas(double knudsen) {
    esbgk_gas gas = {.gas_constant = TRIAL_SPEED * TRIAL_SPEED / TRIAL_TEMPERATURE,
                     .viscosity = 1,
                     .viscosity_temperature = 273.15,
                     .viscosity_exponent = 0.74,
                     .prandtl = 0.72,
                     .internal_dof = 3,
                     .collision_number = 6};
    if (isinf(knudsen))
        gas.relaxation_time = INFINITY;
    else
        gas.viscosity = knudsen * TRIAL_TIME * TRIAL_PRESSURE /
                        model_gas_viscosity_law(&gas, TRIAL_TEMPERATURE);
    return gas;
}

esbgk_config trial_config(const esbgk_model *model, int order, double knudsen) {
    esbgk_config config = {
        .gas = trial_gas(knudsen),
        .model = model,
        .order = order,
        .length = {TRIAL_LENGTH, 0.7 * TRIAL_LENGTH},
        .cells = {1, 1},
        .initial = {.density = TRIAL_DENSITY, .temperature_translational = TRIAL_TEMPERATURE},
    };
    trial_set_velocities(&config, ESBGK_X, 16, 6.4);
    trial_set_velocities(&config, ESBGK_Y, 16, 6.4);
    return config;
}

void trial_set_velocities(esbgk_config *config, int axis, int points, double max) {
    config->velocity.rule = ESBGK_UNIFORM;
    config->velocity.points[axis] = points;
    config->velocity.max[axis] = max * TRIAL_SPEED;
}

void trial_set_gauss(esbgk_config *config, int axis, int points) {
    static const double fastest_node[] = {1.7712, 2.5453, 3.1999, 3.7756, 4.2947};
    trial_set_velocities(config, axis, points, fastest_node[points / 2 - 2]);
    config->velocity.rule = ESBGK_HALF_RANGE_GAUSS;
}

/* Between -1 and 1, and different for each seed. */
static double ripple(double x, double y, int seed) {
    double a = 2 * M_PI * x / TRIAL_LENGTH, b = 2 * M_PI * y / (0.7 * TRIAL_LENGTH);
    return 0.4 * sin(a + 1.3 * seed) + 0.4 * sin(b + 2.1 * seed) + 0.2 * sin(a - b + 0.8 * seed);
}

void trial_stirred(void *context, double x, double y, esbgk_state *state) {
    (void)context;
    double density = 1 + 0.4 * ripple(x, y, 1), temperature = 1.1 + 0.2 * ripple(x, y, 2);
    double pressure = TRIAL_PRESSURE * density * temperature;
    double xx = 0.1 + 0.1 * ripple(x, y, 3), yy = 0.05 + 0.1 * ripple(x, y, 4);
    state->density = TRIAL_DENSITY * density;
    state->velocity[0] = TRIAL_SPEED * (0.2 + 0.3 * ripple(x, y, 5));
    state->velocity[1] = TRIAL_SPEED * (-0.1 + 0.3 * ripple(x, y, 6));
    state->temperature_translational = TRIAL_TEMPERATURE * temperature;
    state->temperature_internal = TRIAL_TEMPERATURE * (0.6 + 0.2 * ripple(x, y, 7));
    state->stress = (esbgk_tensor){pressure * xx, pressure * (0.1 + 0.1 * ripple(x, y, 8)),
                                   pressure * yy, -pressure * (xx + yy)};
}

esbgk_config trial_stirred_config(const esbgk_model *model, int order, int cells_x, int cells_y) {
    esbgk_config config = trial_config(model, order, 0.02);
    config.cells[0] = cells_x;
    config.cells[1] = cells_y;
    config.initial_function = trial_stirred;
    config.time_step = 0.023 * TRIAL_TIME;
    return config;
}

model_gas trial_theory(const esbgk_config *config) {
    model_gas gas;
    if (model_gas_of_paper(config->model->name, &config->gas, &gas))
        return gas;
    esbgk_gas hot = config->gas;
    hot.parker_temperature = 0;
    esbgk_theory declared = config->model->theory(&hot, TRIAL_TEMPERATURE);
    return (model_gas){.input = config->gas,
                       .internal_dof = config->model->polyatomic ? config->gas.internal_dof : 0,
                       .stress_rate = declared.stress_rate,
                       .heat_flux_rate = declared.heat_flux_rate,
                       .exchange_rate = declared.exchange_rate};
}

bool trial_open(trial *run, const esbgk_config *config, esbgk_error *error) {
    *run = (trial){.gas = trial_theory(config), .error = error};
    run->status = esbgk_create(config, &run->solver, error);
    if (run->status != ESBGK_OK)
        return false;
    run->config = esbgk_get_config(run->solver);
    run->space = (velocity_space){
        &run->gas,
        {esbgk_velocity_axis(run->solver, ESBGK_X), esbgk_velocity_axis(run->solver, ESBGK_Y)}};
    run->cells = (size_t)config->cells[0] * (size_t)config->cells[1];
    run->cell_size = esbgk_cell_size(run->solver);
    if (run->cell_size != distribution_size(&run->space))
        run->status = esbgk_fail(error, ESBGK_FAILED, NULL, "a cell holds %zu values, not %zu",
                                 run->cell_size, distribution_size(&run->space));
    return run->status == ESBGK_OK;
}

bool trial_advance(trial *run, long steps) {
    for (long step = 0; step < steps && run->status == ESBGK_OK; step++)
        run->status = esbgk_step(run->solver, run->error);
    return run->status == ESBGK_OK;
}

bool trial_finish(trial *run) {
    if (run->status == ESBGK_OK)
        run->status = esbgk_advance_to(run->solver, run->config->end_time, run->error);
    return run->status == ESBGK_OK;
}

esbgk_status trial_close(trial *run) {
    for (int k = 0; k < 3; k++)
        free(run->copies[k]);
    esbgk_destroy(run->solver);
    return run->status;
}

static esbgk_box whole_domain(const trial *run) {
    return (esbgk_box){.max = {run->config->cells[0], run->config->cells[1]}};
}

double *trial_read(trial *run) {
    if (run->status != ESBGK_OK)
        return NULL;
    double *values = run->copies[2];
    if (!values)
        values = malloc(run->cells * run->cell_size * sizeof *values);
    run->copies[2] = run->copies[1];
    run->copies[1] = run->copies[0];
    run->copies[0] = values;
    if (values)
        esbgk_read_cells(run->solver, 0, whole_domain(run), values);
    else
        run->status = esbgk_fail(run->error, ESBGK_NO_MEMORY, NULL, "no memory to copy the gas");
    return values;
}

void trial_restart(trial *run) {
    esbgk_write_cells(run->solver, 0, whole_domain(run), run->copies[0]);
    esbgk_restart(run->solver, NULL);
}

esbgk_state trial_state(const trial *run, size_t cell) {
    int row = run->config->cells[0];
    return esbgk_cell_state(run->solver, (int)cell % row, (int)cell / row);
}

void trial_centre(const trial *run, size_t cell, double centre[2]) {
    const esbgk_config *config = run->config;
    int index[2] = {(int)cell % config->cells[0], (int)cell / config->cells[0]};
    for (int axis = 0; axis < 2; axis++)
        centre[axis] =
            config->origin[axis] + (index[axis] + 0.5) * config->length[axis] / config->cells[axis];
}

double trial_max(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

bool trial_widen(trial_gap *gap, const char *field, double difference) {
    bool wider = !gap->field || (!isnan(gap->size) && !(fabs(difference) <= gap->size));
    if (wider)
        *gap = (trial_gap){fabs(difference), field};
    return wider;
}

void trial_compare(trial_gap *gap, const esbgk_state *a, const esbgk_state *b) {
#define COMPARE(field, scale) trial_widen(gap, #field, (a->field - b->field) / (scale))
    COMPARE(density, TRIAL_DENSITY);
    COMPARE(velocity[0], TRIAL_SPEED);
    COMPARE(velocity[1], TRIAL_SPEED);
    COMPARE(temperature, TRIAL_TEMPERATURE);
    COMPARE(temperature_translational, TRIAL_TEMPERATURE);
    COMPARE(temperature_internal, TRIAL_TEMPERATURE);
    COMPARE(pressure, TRIAL_PRESSURE);
    COMPARE(stress.xx, TRIAL_PRESSURE);
    COMPARE(stress.xy, TRIAL_PRESSURE);
    COMPARE(stress.yy, TRIAL_PRESSURE);
    COMPARE(stress.zz, TRIAL_PRESSURE);
    COMPARE(heat_flux[0], TRIAL_PRESSURE * TRIAL_SPEED);
    COMPARE(heat_flux[1], TRIAL_PRESSURE * TRIAL_SPEED);
#undef COMPARE
}

void trial_compare_cells(trial_gap *gap, const velocity_space *space, const double *a,
                         const double *b) {
    static const char *const names[] = {"f1", "f2", "f3"};
    size_t nodes = distribution_nodes(space);
    for (size_t d = 0; d < 3 && d * nodes < distribution_size(space); d++) {
        double largest = 0, difference = 0;
        for (size_t k = d * nodes; k < (d + 1) * nodes; k++) {
            largest = trial_max(largest, fabs(b[k]));
            difference = trial_max(difference, fabs(a[k] - b[k]));
        }
        trial_widen(gap, names[d], difference / largest);
    }
}
