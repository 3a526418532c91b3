/* What the kernel refuses, each from both sides of its limit. */
#include "checks/families/setup/setup.h"

#include <math.h>

#define P TRIAL_PRESSURE
#define L TRIAL_LENGTH

static void set_table(esbgk_gas *gas, int rows, double second_temperature,
                      double second_viscosity) {
    gas->viscosity_law = ESBGK_TABLE;
    gas->table_rows = rows;
    for (int k = 0; k < ESBGK_MAX_TABLE_ROWS; k++) {
        gas->table_temperature[k] = k == 1 ? second_temperature : 200 + 100 * k;
        gas->table_viscosity[k] = k == 1 ? second_viscosity : 1e-3;
    }
}

static void vibrate(esbgk_config *c, double temperature, double collision_number) {
    c->model = trial_vibrating_model();
    GAS.prandtl = 1;
    GAS.vibrational_temperature = temperature;
    GAS.vibrational_collision_number = collision_number;
}

static void heat(esbgk_boundary *wall, double heat_flux, double accommodation) {
    *wall = (esbgk_boundary){ESBGK_WALL, .specular_fraction = 1 - accommodation,
                             .has_heat_flux = true, .heat_flux = heat_flux};
}

static double faulty_equation(const esbgk_gas *gas, const esbgk_local *local,
                              esbgk_attractor *attractor) {
    const int terms = (int)gas->parameter[0];
    for (int t = 0; t < terms; t++)
        esbgk_add_term(attractor,
                       (esbgk_term){.weight = 1.0 / terms, .covariance = local->covariance});
    return gas->parameter[1] / TRIAL_TIME;
}

static double divide(const esbgk_gas *gas, const esbgk_local *local, esbgk_attractor *attractor) {
    const double rate = faulty_equation(gas, local, attractor);
    attractor->term[0].weight /= gas->vibrational_collision_number;
    return rate;
}

/* Gives the scene a model of the row's own, with so many terms and a rate of this sign. */
static void invent(setup_row *row, int terms, double rate) {
    row->model = (esbgk_model){"invented", .equation = faulty_equation,
                               .parameter = {{"terms", .default_value = terms, .max = 99},
                                             {"rate", .default_value = rate, .min = -1, .max = 1}}};
    row->config.model = &row->model;
}

static esbgk_model *copy_model(setup_row *row, const char *name) {
    row->model = *esbgk_model_named(name);
    row->config.model = &row->model;
    return &row->model;
}

static void own_rules(setup_row *row, int levels, int half_width) {
    row->rule = *esbgk_time_rule_at(1);
    row->rule.levels = levels;
    row->interpolation = *esbgk_interpolation_at(1);
    row->interpolation.half_width = half_width;
    row->config.time_rule = &row->rule;
    row->config.interpolation = &row->interpolation;
}

static void chill_along_x(void *context, int index, double x, double y, double t,
                          esbgk_boundary *wall) {
    (void)index, (void)y, (void)t;
    wall->temperature -= *(const double *)context * x / L;
}

static void chill_on_the_right(void *context, double x, double y, esbgk_state *state) {
    (void)y;
    if (x > 0.7 * L)
        state->temperature_translational = *(const double *)context;
}

// clang-format off
#define REFUSALS(ROW) \
    ROW("model", "model.type", 1, 0, c->model = v > 0 ? c->model : NULL; SAYS("no collision model")) \
    ROW("no-equation", "model.type", 1, 0, invent(row, 1, 1); row->model.equation = v > 0 ? faulty_equation : NULL; SAYS("invented has no equation")) \
    ROW("unflagged-mode", "model.type", 1, 0, copy_model(row, "rykov")->mode[0] = ((esbgk_mode)ESBGK_ROTATION); row->model.polyatomic = v > 0; SAYS("does not set polyatomic")) \
    ROW("unflagged-heat-flux", "model.type", 1, 0, copy_model(row, "shakhov")->uses_heat_flux = v > 0; SAYS("does not set uses_heat_flux")) \
    ROW("closed-form-of-two-modes", "model.type", 0, 1, copy_model(row, "polyatomic-esbgk")->mode[(int)v] = ((esbgk_mode)ESBGK_ROTATION); SAYS("other than rotation")) \
    ROW("closed-form-of-vibration", "model.type", 0, 1, copy_model(row, "polyatomic-esbgk")->mode[0].energy = v > 0 ? esbgk_vibrational_energy : NULL; SAYS("other than rotation")) \
    ROW("no-terms", "model.type", 1, 0, invent(row, (int)v, 1); SAYS("has 0 terms; it must have 1 to 8")) \
    ROW("many-terms", "model.type", 8, 9, invent(row, (int)v, 1); SAYS("has 9 terms")) \
    ROW("negative-rate", "model.type", 0, -1, invent(row, 1, v); SAYS("rate -165000 in equilibrium at 300 K")) \
    ROW("attractor-not-finite", "model.type", 1, 0, invent(row, 1, 1); GAS.vibrational_collision_number = v; row->model.equation = divide; SAYS("is not finite in equilibrium at 300 K")) \
    ROW("infinite-rate", "model.nu", 0.9, 1, MODEL("es-shakhov"); GAS.parameter[0] = v; SAYS("infinite (the model refuses this gas)")) \
    ROW("gas-constant", "gas.gas_constant", 300, 0, GAS.gas_constant = v) \
    ROW("viscosity", "gas.viscosity", 1e-3, NAN, GAS.viscosity = v) \
    ROW("huge-number", "gas.viscosity", 0.9e30, 1.1e30, GAS.viscosity = v) \
    ROW("tiny-number", "gas.viscosity", 1.1e-30, 0.9e-30, GAS.viscosity = v) \
    ROW("viscosity-temperature", "gas.viscosity_temperature", 1, 0, GAS.viscosity_temperature = v) \
    ROW("low-exponent", "gas.viscosity_exponent", 0, -0.01, GAS.viscosity_exponent = v) \
    ROW("high-exponent", "gas.viscosity_exponent", 2, 2.01, GAS.viscosity_exponent = v; SAYS("between 0 and 2, not 2.01")) \
    ROW("viscosity-law", "gas.viscosity_law", 1, 3, GAS.viscosity_law = (esbgk_viscosity_law)v) \
    ROW("sutherland", "gas.sutherland_temperature", 0, -1, GAS.viscosity_law = ESBGK_SUTHERLAND; GAS.sutherland_temperature = v) \
    ROW("short-table", "gas.viscosity_table", 2, 1, set_table(&GAS, (int)v, 300, 1e-3)) \
    ROW("long-table", "gas.viscosity_table", 256, 257, set_table(&GAS, (int)v, 300, 1e-3)) \
    ROW("table-order", "gas.viscosity_table", 201, 200, set_table(&GAS, 2, v, 1e-3)) \
    ROW("table-temperature", "gas.viscosity_table", 300, INFINITY, set_table(&GAS, 2, v, 1e-3)) \
    ROW("table-viscosity", "gas.viscosity_table", 1e-3, 0, set_table(&GAS, 2, 300, v)) \
    ROW("relaxation-time", "gas.relaxation_time", INFINITY, -1, GAS.viscosity = 0; GAS.relaxation_time = v) \
    ROW("prandtl", "gas.prandtl", 0.7, NAN, MODEL("esbgk"); GAS.prandtl = v; SAYS("positive, not nan")) \
    ROW("low-prandtl", "gas.prandtl", 0.666666, 0.6666, MODEL("esbgk"); GAS.prandtl = v; SAYS("0.6666")) \
    ROW("high-prandtl", "gas.prandtl", 5.99, 6.01, GAS.prandtl = v; SAYS("6.01: with a collision number of 6 it must lie between 0.685714 and 6 (")) \
    ROW("low-prandtl-with-vibration", "gas.prandtl", 0.72, 0.68, vibrate(c, 700, 20); GAS.prandtl = v; SAYS("0.68")) \
    ROW("high-prandtl-with-vibration", "gas.prandtl", 4.79, 4.81, vibrate(c, 700, 20); GAS.prandtl = v; SAYS("4.81: with these collision numbers it must lie between 0.690647 and 4.8 (")) \
    ROW("freedom", "gas.internal_dof", 0, -0.1, GAS.internal_dof = v) \
    ROW("much-freedom", "gas.internal_dof", 1000, 1001, GAS.prandtl = 1; GAS.internal_dof = v) \
    ROW("cold-collision-number", "gas.prandtl", 290, 30, GAS.prandtl = 2; GAS.collision_number = 12; GAS.parker_temperature = 90; LEFT.temperature = v; SAYS("Prandtl number 2:")) \
    ROW("collision-number", "gas.collision_number", 1, 0.99, GAS.prandtl = 1; GAS.collision_number = v) \
    ROW("bulk-viscosity", "gas.bulk_viscosity_ratio", 2, -2, GAS.collision_number = 0; GAS.bulk_viscosity_ratio = v) \
    ROW("two-exchange-rates", "gas.collision_number", 0, 6, GAS.bulk_viscosity_ratio = 2; GAS.collision_number = v) \
    ROW("parker", "gas.parker_temperature", 0, -1, GAS.parker_temperature = v) \
    ROW("vibration", "gas.vibrational_temperature", 700, -700, vibrate(c, v, 20)) \
    ROW("vibrational-collisions", "gas.vibrational_collision_number", 1, 0.99, vibrate(c, 700, v)) \
    ROW("origin", "domain.origin_y", -5, -INFINITY, c->origin[1] = v) \
    ROW("length", "domain.length_x", L, 0, c->length[0] = v) \
    ROW("no-cells", "domain.cells_y", 1, 0, c->cells[1] = (int)v) \
    ROW("long-axis", "domain.cells_x", 1e6, 1e6 + 1, c->cells[0] = (int)v) \
    ROW("force", "force.acceleration_x", -5, NAN, c->acceleration[0] = v) \
    ROW("few-points", "velocity.points", 4, 2, c->velocity.points[1] = (int)v) \
    ROW("odd-points", "velocity.points", 14, 15, c->velocity.points[0] = (int)v) \
    ROW("many-points", "velocity.points", 64, 1e5, c->velocity.points[0] = (int)v) \
    ROW("many-gauss-points", "velocity.points", 128, 130, c->velocity.rule = ESBGK_HALF_RANGE_GAUSS; c->velocity.points[0] = (int)v) \
    ROW("velocity-max", "velocity.max", 0, -1, c->velocity.max[1] = v) \
    ROW("velocity-rule", "velocity.rule", 0, 2, c->velocity.rule = (esbgk_velocity_rule)v) \
    ROW("boundary-type", "boundary.right.type", ESBGK_SPECULAR, 6, RIGHT.type = (esbgk_boundary_type)v) \
    ROW("lone-periodic", "boundary.top.type", 0, 1, c->boundary[ESBGK_BOTTOM].type = (esbgk_boundary_type)v; SAYS("boundary.top is periodic, but boundary.bottom is not")) \
    ROW("wall-temperature", "boundary.right.temperature", 200, 0, RIGHT.temperature = v) \
    ROW("low-accommodation", "boundary.left.accommodation", 1, 1.01, LEFT.specular_fraction = v; SAYS("not -0.01")) \
    ROW("high-accommodation", "boundary.left.accommodation", 0, -0.01, LEFT.specular_fraction = v; SAYS("not 1.01")) \
    ROW("wall-across", "boundary.right.velocity_x", 0, 1, RIGHT.velocity[0] = v) \
    ROW("wall-speed", "boundary.left.velocity_y", -50, NAN, LEFT.velocity[1] = v) \
    ROW("heat-flux", "boundary.left.heat_flux", -100, INFINITY, heat(&LEFT, v, 1)) \
    ROW("expected-temperature", "boundary.left.temperature", 0, -1, heat(&LEFT, 100, 1); LEFT.temperature = v) \
    ROW("swinging-temperature", "boundary.left.temperature", 299, 310, setup_swing(row, v, 9 / TRIAL_TIME); c->end_time = TRIAL_TIME; SAYS(" (at x = 0, y = 0.0007, t = ")) \
    ROW("varying-wall", "boundary.right.temperature", 299, 301, row->number = v; c->boundary_function = chill_along_x; \
        c->boundary_context = &row->number; SAYS("not -1 (at x = 0.002, y = 0.0007, t = 0)")) \
    ROW("heated-mirror", "boundary.left.heat_flux", 0, 100, heat(&LEFT, v, 0)) \
    ROW("inlet-pressure", "boundary.left.pressure", P, 0, setup_open(&LEFT, ESBGK_INLET); LEFT.pressure = v) \
    ROW("inlet-temperature", "boundary.left.temperature", 300, 0, setup_open(&LEFT, ESBGK_INLET); LEFT.temperature = v) \
    ROW("outlet-pressure", "boundary.right.pressure", 0, -1, setup_open(&RIGHT, ESBGK_OUTLET); RIGHT.pressure = v) \
    ROW("huge-pressure", "boundary.right.pressure", P, 1e31, setup_open(&RIGHT, ESBGK_OUTLET); RIGHT.pressure = v) \
    ROW("outlet-temperature", "boundary.right.temperature", 0, -1, setup_open(&RIGHT, ESBGK_OUTLET); RIGHT.temperature = v) \
    ROW("reservoir-temperature", "boundary.left.temperature", 0, P, LEFT = ((esbgk_boundary){ESBGK_RESERVOIR, .pressure = v}); SAYS("positive, not 0")) \
    ROW("reservoir-speed", "boundary.left.velocity_y", 50, NAN, setup_open(&LEFT, ESBGK_RESERVOIR); LEFT.velocity[1] = v) \
    ROW("missing-solids", "", 0, 1, c->solids = NULL; c->solid_count = (int)v; SAYS("solid_count is 1"); row->keeps_axes = true) \
    ROW("negative-solids", "", 0, -1, c->solid_count = (int)v; SAYS("solid_count is -1")) \
    ROW("solid-temperature", "solid.0.temperature", 200, 0, c->solid_count = 1; SOLID.wall.temperature = v) \
    ROW("solid-edge", "solid.0.y_min", -1, NAN, c->solid_count = 1; SOLID.min[1] = v) \
    ROW("solid-reversed", "solid.0.x_max", 0.4 * L, 0.3 * L, c->solid_count = 1; SOLID.max[0] = v) \
    ROW("solid-upside-down", "solid.0.y_max", 0, -L, c->solid_count = 1; SOLID.max[1] = v) \
    ROW("all-solid", "solid.0.x_min", 0.9 * L, L, c->solid_count = 1; SOLID.min[0] = 0; SOLID.max[0] = v; SAYS("no gas"); row->keeps_axes = true) \
    ROW("density", "initial.density", 1, -1, c->initial.density = v) \
    ROW("no-gas", "initial.pressure", P, 0, c->initial.density = 0; setup_open(&LEFT, ESBGK_RESERVOIR); LEFT.pressure = v; SAYS("there is no gas")) \
    ROW("temperature", "initial.temperature", 200, 0, c->initial.temperature_translational = v) \
    ROW("varying-temperature", "initial.temperature", 200, -1, row->number = v; c->initial_function = chill_on_the_right; c->initial_context = &row->number; SAYS("not -1 (at x = 0.001625, y = 0.0007)")) \
    ROW("internal-temperature", "initial.temperature_internal", 0, -1, c->initial.temperature_internal = v) \
    ROW("mode-temperature", "initial.temperature_vibrational", 0, -1, vibrate(c, 700, 20); c->initial.mode_temperature[1] = v) \
    ROW("initial-speed", "initial.velocity_y", -50, NAN, c->initial.velocity[1] = v) \
    ROW("initial-heat-flux", "initial.heat_flux_x", -50, NAN, c->initial.heat_flux[0] = v) \
    ROW("shear", "initial.stress", 0.99, 1.01, c->initial.stress.xy = v * P; SAYS("not 2199.78")) \
    ROW("stress-xx", "initial.stress", 0.99, 1.01, c->initial.stress.xx = -v * P; c->initial.stress.zz = v * P; SAYS("not 2199.78")) \
    ROW("stress-yy", "initial.stress", 0.99, 1.01, c->initial.stress.yy = -v * P; c->initial.stress.zz = v * P; SAYS("not 2199.78")) \
    ROW("stress-zz", "initial.stress", 0.99, 1.01, c->initial.stress.yy = v * P; c->initial.stress.zz = -v * P; SAYS("not 2199.78")) \
    ROW("stress-trace", "initial.stress", 1e-10, 1e-8, c->initial.stress.yy = v * P; SAYS("not 2.178e-05")) \
    ROW("order", "time.order", 1, 9, c->order = (int)v) \
    ROW("no-levels", "time.rule", 1, 0, own_rules(row, (int)v, 2)) \
    ROW("many-levels", "time.rule", 6, 7, own_rules(row, (int)v, 2)) \
    ROW("no-width", "time.interpolation", 1, 0, own_rules(row, 2, (int)v)) \
    ROW("wide-stencil", "time.interpolation", 4, 5, own_rules(row, 2, (int)v)) \
    ROW("wide-limiter", "time.interpolation", 2, 3, own_rules(row, 2, (int)v); c->limiter = true) \
    ROW("cfl", "time.cfl", 0, -1, c->cfl = v) \
    ROW("huge-cfl", "time.cfl", 999, 1001, c->order = 1; c->cfl = v; SAYS("at most 1000, not 1001")) \
    ROW("step", "time.step", 0, -1, c->time_step = v) \
    ROW("huge-step", "time.step", 1e-6, 1, c->time_step = v; SAYS("not 8.448e+06")) \
    ROW("end", "time.end", 0, -1, c->end_time = v) \
    ROW("threads", "solver.threads", 1024, 1025, c->threads = (int)v) \
    ROW("negative-threads", "solver.threads", 0, -1, c->threads = (int)v) \
    ROW("backend", "solver.backend", ESBGK_PLAIN, 9, c->backend = (esbgk_backend)v) \
    ROW("long-part", "", 8, 9, c->part = ((esbgk_box){{2, 0}, {(int)v, 1}}); SAYS("cells 2 to 9 do not lie among the domain's 8"); row->keeps_axes = true) \
    ROW("empty-part", "", 3, 4, c->part = ((esbgk_box){{(int)v, 0}, {4, 1}}); SAYS("4 to 4"); row->keeps_axes = true) \
    ROW("high-part", "", 1, 2, c->part = ((esbgk_box){{0, 0}, {8, (int)v}}); SAYS("0 to 2 do not lie among the domain's 1"); row->keeps_axes = true) \
    ROW("early-part", "", 0, -1, c->part = ((esbgk_box){{(int)v, 0}, {4, 1}}); SAYS("-1 to 4"); row->keeps_axes = true)
// clang-format on

static const char *const names[] = {REFUSALS(ROW_NAME) NULL};
static const setup_limit limits[] = {REFUSALS(ROW_LIMIT)};

const char *setup_refusal_at(int index) {
    return names[index];
}

static void change(int index, double v, setup_row *row, esbgk_config *c){REFUSALS(ROW_CHANGE)}

esbgk_status
    setup_refusal(const check_variant *variant, check_outcome *outcome, esbgk_error *error) {
    (void)error;
    setup_try_limit(change, variant->index, &limits[variant->index], true, outcome);
    return ESBGK_OK;
}
