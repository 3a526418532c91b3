/* The way to the steady state. Most of the iteration only steers, so a mistake in it leaves the
 * result alone. It shows in the steps taken, or as a preference for an axis, a side or a unit. */
#include "checks/families/steady/steady.h"
#include "checks/support/mapping.h"
#include "checks/trace.h"

#include <math.h>

#define T TRIAL_TEMPERATURE
#define C TRIAL_SPEED
#define P TRIAL_PRESSURE
#define L TRIAL_LENGTH
#define SIDE(name) c->boundary[ESBGK_##name]

/* One of 17 cells wide, so that the coarse cells are of two widths. */
static const esbgk_solid block = {
    {L * 6 / 17, 0}, {L * 7 / 17, 0.35 * L}, {.temperature = 1.1 * T}};

static void walls(esbgk_config *c, double knudsen, int cells_x, int cells_y) {
    *c = trial_config(c->model, c->order, knudsen);
    c->velocity = (esbgk_velocity_grid){.points = {8, 8}};
    c->cells[ESBGK_X] = cells_x;
    c->cells[ESBGK_Y] = cells_y;
    for (int side = 0; side < (cells_y > 1 ? ESBGK_SIDES : 2); side++) {
        c->boundary[side] = (esbgk_boundary){ESBGK_WALL, .temperature = (0.9 + 0.1 * side) * T};
        c->boundary[side].velocity[1 - side / 2] = side % 2 * 0.3 * C;
    }
}

static void ends(esbgk_config *c, esbgk_boundary_type left, esbgk_boundary_type right,
                 double pressure_ratio) {
    SIDE(LEFT) = (esbgk_boundary){left, 1.1 * T, .pressure = P};
    SIDE(RIGHT) = (esbgk_boundary){right, T, .pressure = pressure_ratio * P};
}

static void obstruct(esbgk_config *c) {
    c->cells[ESBGK_X] = 17;
    c->solids = &block;
    c->solid_count = 1;
    SIDE(TOP) = (esbgk_boundary){.type = ESBGK_SPECULAR};
}

static void stir(esbgk_config *c, esbgk_boundary all_sides) {
    for (int side = 0; side < (c->cells[ESBGK_Y] > 1 ? ESBGK_SIDES : 2); side++)
        c->boundary[side] = all_sides;
    c->initial_function = trial_stirred;
}

static void blow(esbgk_config *c, double speed) {
    ends(c, ESBGK_RESERVOIR, ESBGK_RESERVOIR, 1);
    SIDE(LEFT).velocity[ESBGK_X] = SIDE(RIGHT).velocity[ESBGK_X] = speed;
    c->initial.velocity[ESBGK_X] = speed;
}

static void shocked_past_the_middle(void *context, double x, double y, esbgk_state *state) {
    (void)context, (void)y;
    const double fraction = (1 + tanh(8 * (x / L - 0.5))) / 2, compression = 1 + fraction * 9 / 7;
    state->density *= compression;
    state->velocity[ESBGK_X] /= compression;
    state->temperature_translational *= (1 + fraction * 3.75) / compression;
}

/* At Mach 2 a monatomic gas is compressed 16/7 times, to 4.75 times the pressure. */
static void hold_shock(esbgk_config *c) {
    const double speed = 2 * sqrt(5.0 / 3) * C;
    c->velocity.points[ESBGK_X] = 16;
    c->initial.velocity[ESBGK_X] = speed;
    c->initial_function = shocked_past_the_middle;
    SIDE(LEFT) = (esbgk_boundary){ESBGK_RESERVOIR, T, P, .velocity = {speed, 0}};
    SIDE(RIGHT) = (esbgk_boundary){ESBGK_RESERVOIR, T * 4.75 * 7 / 16, 4.75 * P,
                                   .velocity = {speed * 7 / 16, 0}};
}

#define MODEL(name) c->model = esbgk_model_named(name)
#define HEATED(flux) ((esbgk_boundary){ESBGK_WALL, .has_heat_flux = true, .heat_flux = (flux)})

/* ROW(name, the steps that it may take, code that makes `c` and may change `options`) */
// clang-format off
#define REGIMES(ROW) \
    ROW("dense-channel", 192, walls(c, 0.003, 24, 1)) \
    ROW("rarefied-channel", 51, walls(c, 2, 24, 1)) \
    ROW("first-order-channel", 69, c->order = 1; walls(c, 0.02, 24, 1)) \
    ROW("partly-specular", 81, walls(c, 0.01, 24, 1); SIDE(LEFT).specular_fraction = 0.7; SIDE(RIGHT).specular_fraction = 0.9) \
    ROW("heated-wall", 87, walls(c, 0.01, 24, 1); SIDE(LEFT) = HEATED(0.01 * P * C)) \
    ROW("force", 104, walls(c, 0.02, 24, 1); c->acceleration[0] = 0.5 * C * C / L; c->acceleration[1] = 0.2 * C * C / L) \
    ROW("heat-flux-model", 93, MODEL("rykov"); walls(c, 0.01, 24, 1)) \
    ROW("slow-mode", 88, c->model = trial_vibrating_model(); walls(c, 0.01, 24, 1); c->gas.vibrational_collision_number = 500) \
    ROW("insulated", 286, walls(c, 0.02, 24, 1); stir(c, HEATED(0))) \
    ROW("periodic", 228, walls(c, 0.02, 24, 1); stir(c, (esbgk_boundary){0})) \
    ROW("shock", 98, MODEL("bgk"); walls(c, 0.015, 48, 1); hold_shock(c)) \
    ROW("expansion", 66, walls(c, 0.1, 24, 1); ends(c, ESBGK_RESERVOIR, ESBGK_RESERVOIR, 0); c->velocity.points[0] = 12) \
    ROW("limiter", 1200, walls(c, 0.1, 24, 1); c->limiter = true) \
    ROW("plain-steps", 2407, walls(c, 0.2, 12, 1); options->plain = true) \
    ROW("dense-cavity", 356, walls(c, 0.005, 16, 12)) \
    ROW("cavity", 73, walls(c, 0.1, 16, 12)) \
    ROW("rarefied-cavity", 78, walls(c, 3, 16, 12)) \
    ROW("long-steps", 123, walls(c, 1, 16, 12); c->cfl = 0.95) \
    ROW("first-order-cavity", 71, c->order = 1; walls(c, 0.3, 16, 12); c->cfl = 1.4) \
    ROW("duct", 117, walls(c, 0.02, 16, 8); ends(c, ESBGK_INLET, ESBGK_OUTLET, 0.8)) \
    ROW("orifice", 98, walls(c, 0.02, 16, 8); ends(c, ESBGK_RESERVOIR, ESBGK_RESERVOIR, 0.6); obstruct(c)) \
    ROW("vacuum", 91, walls(c, 0.3, 16, 8); ends(c, ESBGK_RESERVOIR, ESBGK_RESERVOIR, 0); obstruct(c)) \
    ROW("jet", 151, walls(c, 0.01, 16, 8); ends(c, ESBGK_RESERVOIR, ESBGK_OUTLET, 1e-4); obstruct(c); c->initial.density = 0; \
        SIDE(BOTTOM) = SIDE(TOP); c->velocity.points[0] = 12) \
    ROW("wake", 120, walls(c, 0.1, 16, 8); blow(c, 3 * C); obstruct(c); c->velocity.points[0] = 16; c->velocity.points[1] = 12)
// clang-format on

#define NAME(name, ...) name,
#define STEPS(name, steps, ...) steps,
static const char *const names[] = {REGIMES(NAME) NULL};
static const long allowed_steps[] = {REGIMES(STEPS)};

const char *steady_regime_at(int index) {
    return names[index];
}

/* The history is that of a large flow. A longer one would make up for much that is wrong. */
static void make_regime(int row, esbgk_config *c, esbgk_steady_options *options) {
    *c = (esbgk_config){.model = esbgk_model_named("polyatomic-esbgk"), .order = 2};
    *options = (esbgk_steady_options){.tolerance = 1e-9, .history = 5};
#define APPLY(name, steps, ...)                                                                    \
    if (row-- == 0) {                                                                              \
        __VA_ARGS__;                                                                               \
    }
    REGIMES(APPLY)
}

/* Stops after `cycles`, or once converged. Returns the steps at which the error reached the
 * tolerance, interpolated within the last cycle; if it has not, all that were taken. */
static double iterate(trial *run, const esbgk_steady_options *options, long cycles, long most_steps,
                      esbgk_steady_report *report) {
    esbgk_steady *steady;
    double steps = 0;
    *report = (esbgk_steady_report){.error = 1};
    trace_run(run->config, TRAIT_STEADY);
    run->may_fall_back = true;
    run->status = esbgk_steady_create(run->solver, options, &steady, run->error);
    while (run->status == ESBGK_OK && !report->converged && report->cycles < cycles &&
           steps <= (double)most_steps) {
        const double before = report->error;
        run->status = esbgk_steady_advance(steady, report, run->error);
        const double needed = log(before / options->tolerance) / log(before / report->error);
        steps += ((double)esbgk_get_progress(run->solver).steps - steps) *
                 (report->converged && needed > 0 && needed < 1 ? needed : 1);
    }
    esbgk_steady_destroy(steady);
    return steps;
}

esbgk_status steady_cost(const check_variant *variant, check_outcome *outcome, esbgk_error *error) {
    esbgk_config config;
    esbgk_steady_options options;
    esbgk_steady_report report;
    const long allowed = allowed_steps[variant->index];
    make_regime(variant->index, &config, &options);
    outcome->reference = (double)allowed;
    trial run;
    if (trial_open(&run, &config, error))
        outcome->measured = iterate(&run, &options, 2 * allowed, 2 * allowed, &report);
    return trial_close(&run);
}

/* ---- The same cycles in a mirror, along the other axis and in other units ---- */

static bool take_cycles(trial *run, const esbgk_steady_options *options,
                        esbgk_steady_report *report) {
    iterate(run, options, 4, trace_budget(), report);
    return run->status == ESBGK_OK;
}

static esbgk_status compare_image(const trial *source, const esbgk_steady_report *wanted,
                                  const mapped_problem *image, const esbgk_steady_options *options,
                                  trial_gap *gap) {
    esbgk_steady_report found;
    trial run;
    if (trial_open(&run, &image->config, source->error) && take_cycles(&run, options, &found)) {
        mapping_compare(source, &run, &image->map, gap);
        mapping_vector(&image->map, found.place, 1 / image->map.length);
        trial_widen(gap, "the residual", found.residual - wanted->residual);
        trial_widen(gap, "the estimate of the error",
                    (found.error / wanted->error - 1) * wanted->residual);
        trial_widen(gap, "the place of the largest change",
                    hypot(found.place[0] - wanted->place[0], found.place[1] - wanted->place[1]) /
                        L);
    }
    return trial_close(&run);
}

/* In a plane the step itself tells the axes apart: see structure/swapped-box. */
esbgk_status steady_symmetry(const check_variant *variant, check_outcome *outcome,
                             esbgk_error *error) {
    esbgk_config config;
    esbgk_steady_options options;
    esbgk_steady_report report;
    make_regime(variant->index, &config, &options);
    trial_gap gap = {0};
    trial run;
    if (trial_open(&run, &config, error) && take_cycles(&run, &options, &report))
        for (int k = config.cells[ESBGK_Y] > 1; k < MAPPINGS && run.status == ESBGK_OK; k++) {
            mapped_problem image;
            mapping_problem(mapping_at(k), &config, &image);
            run.status = compare_image(&run, &report, &image, &options, &gap);
        }
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

/* ---- Which ends hold a shock ---- */

/* The first four do. The next three miss a Rankine-Hugoniot condition by just more than is allowed.
 */
enum {
    RESERVOIR,
    OUTLET,
    FROZEN,
    MIRRORS,
    PRESSURE,
    TEMPERATURE,
    SPEED,
    AT_REST,
    INLET,
    WALLS,
    SOLID,
    ENDS
};

static void make_shock(int ends, esbgk_config *c) {
    *c = (esbgk_config){.model = esbgk_model_named(ends == FROZEN ? "polyatomic-esbgk" : "bgk"),
                        .order = 2};
    walls(c, 0.05, 17, 1);
    hold_shock(c);
    SIDE(LEFT).type = ends == INLET ? ESBGK_INLET : ESBGK_RESERVOIR;
    SIDE(RIGHT).type = ends == OUTLET || ends == PRESSURE ? ESBGK_OUTLET : ESBGK_RESERVOIR;
    SIDE(RIGHT).pressure *= ends == PRESSURE ? 1.01 : 1.001;
    SIDE(RIGHT).temperature *= ends == TEMPERATURE ? 1.022 : ends == OUTLET ? 2 : 1.019;
    SIDE(RIGHT).velocity[ESBGK_X] *= ends == SPEED ? 0.978 : 0.982;
    SIDE(LEFT).velocity[ESBGK_X] *= ends == AT_REST ? 0 : 1;
    if (ends == MIRRORS || ends == WALLS)
        SIDE(BOTTOM).type = SIDE(TOP).type = ESBGK_SPECULAR;
    if (ends == WALLS)
        SIDE(TOP) = (esbgk_boundary){ESBGK_WALL, .temperature = T};
    if (ends == SOLID) {
        c->cells[ESBGK_Y] = 4;
        c->solids = &block;
        c->solid_count = 1;
    }
}

esbgk_status steady_shock(const check_variant *variant, check_outcome *outcome,
                          esbgk_error *error) {
    static const char *const what[] = {"the mass is free where the ends hold no plane shock",
                                       "the mass is held where the ends hold a shock"};
    const esbgk_steady_options options = {0};
    esbgk_status status = ESBGK_OK;
    for (int ends = 0; ends < ENDS && status == ESBGK_OK; ends++) {
        esbgk_config config;
        mapped_problem image;
        make_shock(ends, &config);
        mapping_problem(mapping_at(variant->index), &config, &image);
        trial run;
        if (trial_open(&run, &image.config, error) &&
            take_cycles(&run, &options, &(esbgk_steady_report){0})) {
            const double change =
                esbgk_get_totals(run.solver).mass / esbgk_get_progress(run.solver).initial_mass - 1;
            outcome_demand(outcome, (fabs(change) < 1e-9) == (ends < PRESSURE),
                           what[ends < PRESSURE]);
        }
        status = trial_close(&run);
    }
    return status;
}
