/* What the kernel chooses where a configuration is silent, against the rules of docs/method.md. */
#include "checks/families/setup/setup.h"
#include "checks/support/mapping.h"
#include "theory/riemann.h"
#include "theory/shock.h"

#include <math.h>

#define T TRIAL_TEMPERATURE
#define C TRIAL_SPEED

/* ---- Numbers ---- */

static void warm_towards_right(void *context, double x, double y, esbgk_state *state) {
    (void)context, (void)y;
    state->temperature_translational = T * (1 + x / TRIAL_LENGTH / 2);
}

/* A large step across `cells`, at a free path that is this fraction of the gap. */
static void stride(esbgk_config *c, int cells, double free_path) {
    c->cfl = 50;
    c->cells[ESBGK_X] = cells;
    GAS.relaxation_time = free_path * TRIAL_TIME;
}

/* Leaves 12 of 40 cells before the solid, or behind it. */
static void narrow(setup_row *row, esbgk_config *c, double from) {
    stride(c, 40, 0.01);
    c->solid_count = 1;
    SOLID.min[ESBGK_X] = from * TRIAL_LENGTH;
    SOLID.max[ESBGK_X] = (from + 0.1) * TRIAL_LENGTH;
}

#define TAU (1e-3 * TRIAL_TIME)

static void relax(esbgk_config *c, double end_time) {
    GAS.relaxation_time = TAU;
    GAS.prandtl = 1;
    c->end_time = end_time;
}

static void make_uniform(esbgk_config *c) {
    setup_periodic(c);
    c->cells[ESBGK_X] = 1;
}

static void default_grid(esbgk_config *c, double free_path) {
    c->velocity = (esbgk_velocity_grid){0};
    GAS.relaxation_time = free_path * TRIAL_TIME;
}

static void warm_upwards(void *context, int index, double x, double y, double t,
                         esbgk_boundary *wall) {
    (void)context, (void)index, (void)x, (void)t;
    wall->temperature += y / TRIAL_LENGTH;
}

static void creep(esbgk_config *c) {
    c->cells[ESBGK_Y] = 2;
    c->boundary_function = warm_upwards;
}

#define SHEARED (c->initial.stress.xy = 0.1 * TRIAL_PRESSURE)
#define POINTS_X c->velocity.points[ESBGK_X]

/* ROW(name, code, the number that the kernel chooses, the right one) */
// clang-format off
#define DEFAULTS(ROW) \
    ROW("cfl", c->cfl = 0, c->cfl, 0.45) \
    ROW("cfl-of-a-step", c->time_step = 0.7 * TRIAL_TIME / (8 * 6.4), c->cfl, 0.7) \
    ROW("step-along-y", c->cells[ESBGK_Y] = 14, c->time_step, 0.45 * TRIAL_TIME / (20 * 6.4)) \
    ROW("whole-steps", c->end_time = 0.03 * TRIAL_TIME, c->time_step, 0.03 * TRIAL_TIME / 4) \
    ROW("cfl-in-a-narrow-gap", stride(c, 4, 0.01), c->cfl, 1.5) \
    ROW("cfl-in-a-dense-gas", stride(c, 40, 0.09), c->cfl, 40.0 / 4) \
    ROW("cfl-in-a-thin-gas", stride(c, 40, 0.11), c->cfl, 4) \
    ROW("cfl-with-one-mirror", stride(c, 40, 0.01); LEFT.type = ESBGK_SPECULAR, c->cfl, 40.0 / 4) \
    ROW("cfl-before-a-solid", narrow(row, c, 0.3), c->cfl, 12.0 / 4) \
    ROW("cfl-behind-a-solid", narrow(row, c, 0.6), c->cfl, 12.0 / 4) \
    ROW("cfl-between-a-solid-and-itself", narrow(row, c, 0.3); setup_periodic(c), c->cfl, 36.0 / 4) \
    ROW("cfl-beside-a-flat-solid", narrow(row, c, 0.3); SOLID.max[ESBGK_Y] = 0, c->cfl, 40.0 / 4) \
    ROW("cfl-beside-a-solid-at-a-wall", narrow(row, c, 0), c->cfl, 36.0 / 4) \
    ROW("cfl-at-first-order", stride(c, 40, 1); c->order = 1, c->cfl, 50) \
    ROW("cfl-without-walls", stride(c, 40, 1); setup_periodic(c), c->cfl, 50) \
    ROW("given-step", c->time_step = TRIAL_TIME, c->time_step, TRIAL_TIME) \
    ROW("step-for-a-stress", relax(c, 10 * TAU); SHEARED, c->time_step, 0.04 * TAU) \
    ROW("step-for-a-normal-stress", relax(c, 10 * TAU); c->initial.stress.xx = 1; c->initial.stress.zz = -1, c->time_step, 0.04 * TAU) \
    ROW("step-for-a-fast-stress", relax(c, 7 * TAU); GAS.prandtl = 0.7; SHEARED, c->time_step, 0.04 * 0.7 * TAU) \
    ROW("step-with-a-given-cfl", relax(c, 0); c->end_time = 4 * 0.3 * TRIAL_TIME / (8 * 6.4); c->cfl = 0.3; SHEARED, c->cfl, 0.3) \
    ROW("step-of-a-long-uniform-run", relax(c, 5000 * TAU); SHEARED; make_uniform(c), c->time_step, 5000 * TAU / 100000) \
    ROW("step-for-a-viscosity", MODEL("bgk"); c->cells[ESBGK_X] = 2; c->end_time = 0.1 * TRIAL_TIME; SHEARED, c->time_step, 0.04 * 0.1 * TRIAL_TIME) \
    ROW("step-for-a-heat-flux", relax(c, 10 * TAU); c->initial.heat_flux[1] = 1, c->time_step, 0.04 * TAU) \
    ROW("step-for-a-mode", relax(c, 10 * TAU); c->initial.temperature_internal = 200, c->time_step, 0.04 * TAU) \
    ROW("step-in-equilibrium", relax(c, TAU), c->time_step, TAU) \
    ROW("step-of-a-long-run", relax(c, 500 * TAU); SHEARED, c->time_step, 500 * TAU / 1000) \
    ROW("step-of-a-uniform-gas", relax(c, 500 * TAU); SHEARED; make_uniform(c), c->time_step, 0.04 * TAU) \
    ROW("step-of-a-steady-run", relax(c, 0); SHEARED, c->cfl, 0.45) \
    ROW("step-for-an-oscillation", setup_swing(row, 10, 100 / TRIAL_TIME); \
        c->end_time = TRIAL_TIME, round(1e3 * c->time_step * row->swing.frequency), 1e3 * 0.04) \
    ROW("outlet-temperature", c->initial_function = warm_towards_right; setup_open(&RIGHT, ESBGK_OUTLET); \
        RIGHT.temperature = 0, RIGHT.temperature, 1.25 * T) \
    ROW("outlet-temperature-of-a-vacuum", c->initial.density = 0; setup_open(&LEFT, ESBGK_INLET); setup_open(&RIGHT, ESBGK_OUTLET); \
        RIGHT.temperature = 0; c->solid_count = 1; SOLID.wall.temperature = 2 * T, RIGHT.temperature, 1.5 * T) \
    ROW("collision-number", GAS.prandtl = 1; GAS.collision_number = 0; GAS.bulk_viscosity_ratio = 7.1, GAS.collision_number + GAS.bulk_viscosity_ratio, 3 * 7.1) \
    ROW("rule-of-a-new-order", c->time_rule = esbgk_time_rule_at(0); c->interpolation = esbgk_interpolation_at(0), \
        c->time_rule->levels + 10 * c->interpolation->half_width, 22) \
    ROW("rule-of-first-order", c->order = 1, c->time_rule->levels + 10 * c->interpolation->half_width, 11) \
    ROW("order-of-a-rule", c->order = 0; c->time_rule = esbgk_time_rule_at(0), c->order, 1) \
    ROW("part", c->cells[ESBGK_Y] = 3, c->part.max[0] + 10 * c->part.max[1], 38) \
    ROW("uniform-cut-off", c->velocity.max[ESBGK_Y] = 0; LEFT.temperature = 4 * T, c->velocity.max[ESBGK_Y], 6 * 2 * C) \
    ROW("points-in-a-dense-channel", default_grid(c, 0.19), POINTS_X, 24) \
    ROW("points-in-a-channel", default_grid(c, 0.21), POINTS_X, 32) \
    ROW("points-in-a-thin-channel", default_grid(c, 2.1), POINTS_X, 56) \
    ROW("points-in-a-plane", default_grid(c, 0.1); c->cells[ESBGK_Y] = 2, POINTS_X, 16) \
    ROW("points-before-an-oscillation", default_grid(c, 0.21); setup_swing(row, 0, 0), POINTS_X, 56) \
    ROW("points-before-a-slow-oscillation", default_grid(c, 0.19); setup_swing(row, 0, 0), POINTS_X, 24) \
    ROW("points-before-a-thin-gas", MODEL("bgk"); c->velocity = ((esbgk_velocity_grid){0}); setup_open(&LEFT, ESBGK_RESERVOIR); \
        LEFT.pressure /= 2.02, POINTS_X, 32) \
    ROW("points-at-one-wall", default_grid(c, 1.9); LEFT.type = ESBGK_SPECULAR, POINTS_X, 32) \
    ROW("points-between-mirrors", default_grid(c, 1.9); LEFT.type = RIGHT.type = ESBGK_SPECULAR, POINTS_X, 8) \
    ROW("points-in-a-rarefied-plane", default_grid(c, 0.7 * 1.99); c->cells[ESBGK_Y] = 2, POINTS_X, 16) \
    ROW("points-in-a-thin-plane", default_grid(c, 0.7 * 2.01); c->cells[ESBGK_Y] = 2; LEFT.temperature = 0.915 * T, POINTS_X, 32) \
    ROW("points-in-a-heated-plane", default_grid(c, 0.7 * 2.01); c->cells[ESBGK_Y] = 2; LEFT.temperature = 0.905 * T, POINTS_X, 48) \
    ROW("points-for-creep", default_grid(c, 0.1); creep(c), POINTS_X, 40) \
    ROW("points-for-thin-creep", default_grid(c, 2); creep(c), POINTS_X, 48) \
    ROW("points-beside-a-solid", default_grid(c, 0.1); setup_periodic(c); c->solid_count = 1, POINTS_X, 24) \
    ROW("uniform-points", default_grid(c, 0.1); c->velocity.rule = ESBGK_UNIFORM, POINTS_X, 40) \
    ROW("points-without-walls", default_grid(c, 0.1); setup_periodic(c), POINTS_X, 8)
// clang-format on

static const char *const default_names[] = {DEFAULTS(ROW_NAME) NULL};

const char *setup_default_at(int index) {
    return default_names[index];
}

static void set_default(int index, setup_row *row, esbgk_config *c) {
#define APPLY(name, code, ...)                                                                     \
    if (index-- == 0) {                                                                            \
        code;                                                                                      \
    }
    DEFAULTS(APPLY)
}

static void read_default(int index, const setup_row *row, const esbgk_config *c,
                         check_outcome *outcome) {
#define READ(name, code, chosen, right)                                                            \
    if (index-- == 0) {                                                                            \
        outcome->measured = (chosen);                                                              \
        outcome->reference = (right);                                                              \
    }
    DEFAULTS(READ)
}

esbgk_status setup_default(const check_variant *variant, check_outcome *outcome,
                           esbgk_error *error) {
    setup_row row;
    set_default(variant->index, &row, setup_scene(&row));
    const esbgk_status status = esbgk_resolve(&row.config, NULL, NULL, error);
    if (status == ESBGK_OK)
        read_default(variant->index, &row, &row.config, outcome);
    return status;
}

/* ---- The default velocity grid holds the gas that a flow is known to make ---- */

#define WARNING_ERROR 1e-2 /* at which the kernel warns of a grid */

typedef struct {
    int axis;
    double velocity, temperature; /* over C and T */
    bool roughly_known;           /* to the kernel */
} maxwellian;

/* Behind the normal shock of a stream that enters on the left. */
static maxwellian shocked(esbgk_config *c, double speed) {
    setup_open(&LEFT, ESBGK_RESERVOIR);
    LEFT.velocity[ESBGK_X] = c->initial.velocity[ESBGK_X] = speed * C;
    const model_equation gas = trial_theory(c);
    shock_problem shock;
    if (shock_from_stream(&gas, (shock_stream){TRIAL_DENSITY, speed * C, T}, &shock, NULL) !=
        ESBGK_OK)
        return (maxwellian){ESBGK_X, .temperature = NAN};
    return (maxwellian){ESBGK_X, shock.downstream.velocity / C,
                        .temperature = shock.downstream.temperature / T};
}

/* One of the two states between the waves of a shock tube. */
static maxwellian in_shock_tube(esbgk_config *c, double ratio, int side) {
    setup_open(&LEFT, ESBGK_RESERVOIR);
    LEFT.pressure *= ratio;
    const model_equation gas = trial_theory(c);
    const euler_state state =
        riemann_solve(&gas, (euler_state){ratio * TRIAL_DENSITY, 0, LEFT.pressure},
                      (euler_state){TRIAL_DENSITY, 0, TRIAL_PRESSURE})
            .inner[side];
    return (maxwellian){ESBGK_X, state.velocity / C, state.pressure / (state.density * C * C),
                        ratio > 10};
}

/* Without collisions, in a channel of a fixed mass whose other wall is at T. */
static maxwellian beside_heated_wall(esbgk_config *c, double temperature) {
    const double mass_flux = TRIAL_DENSITY * C * sqrt(2 / M_PI) / (1 + 1 / sqrt(temperature));
    GAS.relaxation_time = INFINITY;
    LEFT = (esbgk_boundary){ESBGK_WALL, .has_heat_flux = true,
                            .heat_flux = mass_flux * 2 * C * C * (temperature - 1)};
    return (maxwellian){ESBGK_Y, .temperature = temperature};
}

/* Fourier's law, with the conductivity 5/2 R p tau of a fixed relaxation time. */
static maxwellian across_conducting_gas(esbgk_config *c, double temperature) {
    GAS.relaxation_time = 1e-3 * TRIAL_TIME;
    LEFT = (esbgk_boundary){ESBGK_WALL, .has_heat_flux = true,
                            .heat_flux = 2.5e-3 * TRIAL_PRESSURE * C * (temperature - 1)};
    return (maxwellian){ESBGK_Y, .temperature = temperature};
}

/* All the heat stays in the gas. */
static maxwellian in_insulated_gas(esbgk_config *c, double temperature) {
    c->end_time = 1000 * TRIAL_TIME;
    LEFT = RIGHT = (esbgk_boundary){ESBGK_WALL, .has_heat_flux = true};
    LEFT.heat_flux = 1.5 * TRIAL_PRESSURE * TRIAL_LENGTH * (temperature - 1) / c->end_time;
    return (maxwellian){ESBGK_Y, .temperature = temperature};
}

static void opposed(void *context, double x, double y, esbgk_state *state) {
    (void)context, (void)y;
    state->velocity[ESBGK_X] *= x < TRIAL_LENGTH / 2 ? 1 : -1;
}

/* Their speed becomes heat. */
static maxwellian where_streams_meet(esbgk_config *c, double speed) {
    setup_periodic(c);
    c->initial.velocity[ESBGK_X] = speed * C;
    c->initial_function = opposed;
    return (maxwellian){ESBGK_Y, .temperature = 1 + speed * speed / 3};
}

#define GAS_AT(...) *gas = ((maxwellian){__VA_ARGS__, false})

/* ROW(name, code that also sets `gas`) */
// clang-format off
#define COVERAGE(ROW) \
    ROW("at-rest", GAS_AT(ESBGK_Y, 0, 1)) \
    ROW("hot-wall", RIGHT.temperature = 4 * T; GAS_AT(ESBGK_Y, 0, 4)) \
    ROW("cold-wall", LEFT.temperature = T / 4; GAS_AT(ESBGK_Y, 0, 0.25)) \
    ROW("hot-solid", c->solid_count = 1; SOLID.wall.temperature = 4 * T; GAS_AT(ESBGK_Y, 0, 4)) \
    ROW("sliding-wall", LEFT.velocity[ESBGK_Y] = -2 * C; GAS_AT(ESBGK_Y, -2, 1)) \
    ROW("friction", LEFT.velocity[ESBGK_Y] = -3 * C; RIGHT.velocity[ESBGK_Y] = 3 * C; GAS_AT(ESBGK_Y, 0, 1 + 9.0 / 3)) \
    ROW("swinging-wall", setup_swing(row, 0.7 * T, 9 / TRIAL_TIME); \
        c->end_time = TRIAL_TIME; GAS_AT(ESBGK_Y, 0, 0.31)) \
    ROW("heated-wall", *gas = beside_heated_wall(c, 2)) \
    ROW("cooled-wall", *gas = beside_heated_wall(c, 0.6)) \
    ROW("conducting-gas", *gas = across_conducting_gas(c, 2.5)) \
    ROW("insulated-gas", *gas = in_insulated_gas(c, 3)) \
    ROW("meeting-streams", *gas = where_streams_meet(c, 3)) \
    ROW("drift", c->initial.velocity[ESBGK_Y] = 2 * C; GAS_AT(ESBGK_Y, 2, 1)) \
    ROW("warm-gas", c->initial_function = warm_towards_right; GAS_AT(ESBGK_Y, 0, 1.46)) \
    ROW("hot-mode", MODEL("polyatomic-esbgk"); c->initial.temperature_internal = 5 * T; GAS_AT(ESBGK_Y, 0, 3)) \
    ROW("stress", c->initial.stress.yy = -0.7 * TRIAL_PRESSURE; c->initial.stress.zz = 0.7 * TRIAL_PRESSURE; GAS_AT(ESBGK_Y, 0, 0.3)) \
    ROW("force", c->end_time = TRIAL_TIME; c->acceleration[ESBGK_Y] = -2 * C / TRIAL_TIME; GAS_AT(ESBGK_Y, -2, 1)) \
    ROW("hot-inlet", setup_open(&LEFT, ESBGK_INLET); LEFT.temperature = 4 * T; GAS_AT(ESBGK_Y, 0, 4)) \
    ROW("shock", *gas = shocked(c, 5)) \
    ROW("weak-jet", *gas = in_shock_tube(c, 8, 0)) \
    ROW("strong-jet", *gas = in_shock_tube(c, 1000, 0)) \
    ROW("driven-shock", *gas = in_shock_tube(c, 1000, 1))
// clang-format on

static const char *const coverage_names[] = {COVERAGE(ROW_NAME) NULL};

const char *setup_coverage_at(int index) {
    return coverage_names[index];
}

static void set_coverage(int index, setup_row *row, esbgk_config *c, maxwellian *gas) {
    c->model = esbgk_model_named("bgk");
    c->velocity = (esbgk_velocity_grid){0};
#define APPLY_ALL(name, code) APPLY(name, code, 0)
    COVERAGE(APPLY_ALL)
}

static trial_gap quadrature_gap(esbgk_axis axis, maxwellian gas) {
    const double deviation = C * sqrt(gas.temperature);
    double mass = 0, momentum = 0, energy = 0;
    for (int k = 0; k < axis.count; k++) {
        const double xi = (axis.node[k] - C * gas.velocity) / deviation;
        const double f = axis.weight[k] * exp(-xi * xi / 2) / (sqrt(2 * M_PI) * deviation);
        mass += f;
        momentum += f * xi;
        energy += f * xi * xi;
    }
    trial_gap gap = {0};
    trial_widen(&gap, "the mass", mass - 1);
    trial_widen(&gap, "the momentum", momentum);
    trial_widen(&gap, "the energy", energy - 1);
    return gap;
}

esbgk_status setup_coverage(const check_variant *variant, check_outcome *outcome,
                            esbgk_error *error) {
    setup_row row;
    maxwellian gas = {0};
    set_coverage(variant->index, &row, setup_scene(&row), &gas);
    trial run;
    if (trial_open(&run, &row.config, error)) {
        const esbgk_axis axis = run.space.axis[gas.axis];
        outcome_gap(outcome, quadrature_gap(axis, gas));
        if (gas.roughly_known)
            outcome->tolerance = WARNING_ERROR;
        check_note(outcome, "on %d points", axis.count);
    }
    return trial_close(&run);
}

/* ---- The same choices for the images of each row of both tables ---- */

enum {
    DEFAULT_ROWS = CHECK_COUNT(default_names) - 1,
    ROWS = DEFAULT_ROWS + CHECK_COUNT(coverage_names) - 1
};

static void compare_choices(const esbgk_config *found, const esbgk_config *wanted, trial_gap *gap) {
    trial_widen(gap, "the time step", found->time_step / wanted->time_step - 1);
    trial_widen(gap, "the CFL number", found->cfl / wanted->cfl - 1);
    for (int axis = 0; axis < 2; axis++) {
        trial_widen(gap, "the velocities' points",
                    found->velocity.points[axis] - wanted->velocity.points[axis]);
        trial_widen(gap, "the fastest velocity",
                    found->velocity.max[axis] / wanted->velocity.max[axis] - 1);
    }
}

/* Resolving what is resolved must change nothing either. */
esbgk_status setup_images(const check_variant *variant, check_outcome *outcome,
                          esbgk_error *error) {
    const mapping m = mapping_at(variant->index);
    trial_gap gap = {0};
    int worst = 0;
    esbgk_status status = ESBGK_OK;
    for (int index = 0; index < ROWS && status == ESBGK_OK; index++) {
        setup_row row;
        mapped_problem image, wanted;
        if (index < DEFAULT_ROWS)
            set_default(index, &row, setup_scene(&row));
        else
            set_coverage(index - DEFAULT_ROWS, &row, setup_scene(&row), &(maxwellian){0});
        mapping_problem(m, &row.config, &image);
        for (int k = 0; k < 3 && status == ESBGK_OK; k++)
            status = esbgk_resolve(k ? &image.config : &row.config, NULL, NULL, error);
        mapping_problem(m, &row.config, &wanted);
        const double before = gap.size;
        compare_choices(&image.config, &wanted.config, &gap);
        worst = gap.size == before ? worst : index;
    }
    outcome_gap(outcome, gap);
    check_note(outcome, "largest in %s of the row %s", gap.field,
               worst < DEFAULT_ROWS ? default_names[worst] : coverage_names[worst - DEFAULT_ROWS]);
    return status;
}
