/* The machinery that must not change a result: vector instructions, threads, parts and restarts.
 * And the guards against a result that is silently wrong. */
#include "checks/families/solver/solver.h"
#include "checks/families/solver/split_run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS = 4 };
enum { PERIODIC, LARGE_STEP, DEVICE };
#define SCENES CHECK_NAMES("periodic", "large-step", "device")

static const esbgk_solid block = {.min = {0.42 * TRIAL_LENGTH, 0.1 * TRIAL_LENGTH},
                                  .max = {0.58 * TRIAL_LENGTH, 0.4 * TRIAL_LENGTH},
                                  .wall = {.temperature = 340, .velocity = {20, -30}}};

static void make_device(esbgk_config *config) {
    config->boundary[ESBGK_LEFT] =
        (esbgk_boundary){ESBGK_INLET, 320, .pressure = 1.3 * TRIAL_PRESSURE};
    config->boundary[ESBGK_RIGHT] =
        (esbgk_boundary){ESBGK_RESERVOIR, 290, .pressure = TRIAL_PRESSURE};
    config->boundary[ESBGK_BOTTOM] =
        (esbgk_boundary){ESBGK_WALL, 280, .velocity = {40, 0}, .specular_fraction = 0.3};
    config->boundary[ESBGK_TOP].type = ESBGK_SPECULAR;
    config->solids = &block;
    config->solid_count = 1;
    config->acceleration[ESBGK_Y] = 0.3 * TRIAL_SPEED / TRIAL_TIME;
}

/* No count is a multiple of a vector's width, and a row exceeds the kernel's units of work. */
static esbgk_config scene(const check_variant *variant) {
    static const int cells[][2] = {
        [PERIODIC] = {67, 3}, [LARGE_STEP] = {13, 11}, [DEVICE] = {21, 14}};
    static const double cfl[] = {[PERIODIC] = 0.45, [LARGE_STEP] = 4.3, [DEVICE] = 0.8};
    const int *size = cells[variant->index];
    esbgk_config config =
        trial_stirred_config(trial_model(variant), variant->order, size[0], size[1]);
    trial_set_velocities(&config, ESBGK_X, 14, 5.5);
    trial_set_velocities(&config, ESBGK_Y, 10, 4.8);
    config.time_step = 0;
    config.cfl = cfl[variant->index];
    if (variant->index == DEVICE)
        make_device(&config);
    return config;
}

/* Widens `gap` to the difference of two runs, in their distributions and in what they report. */
static void compare_runs(trial_gap *gap, trial *run, trial *reference) {
    bool read = trial_read(run) && trial_read(reference);
    for (size_t cell = 0; read && cell < run->cells; cell++) {
        if (!trial_is_gas(reference, cell))
            continue;
        esbgk_state own = trial_state(run, cell), wanted = trial_state(reference, cell);
        trial_compare_cells(gap, &run->space, trial_cell(run, cell), trial_cell(reference, cell));
        trial_compare(gap, &own, &wanted);
    }
}

/* Steps another configuration beside the first. With `restart` it joins half way. */
static esbgk_status compare_with(const esbgk_config *first, const esbgk_config *second,
                                 bool restart, trial_gap *gap, esbgk_error *error) {
    trial reference, run = {0};
    long alone = restart ? STEPS / 2 : 0;
    if (trial_open(&reference, first, error) && trial_advance(&reference, alone) &&
        trial_open(&run, second, error)) {
        if (restart)
            trial_take_over(&run, &reference);
        if (trial_advance(&reference, STEPS - alone) && trial_advance(&run, STEPS - alone))
            compare_runs(gap, &run, &reference);
    }
    return trial_close_both(&reference, &run);
}

static esbgk_status measure_back_ends(const check_variant *variant, check_outcome *outcome,
                                      esbgk_error *error) {
    esbgk_config plain = scene(variant), fast = plain;
    plain.backend = ESBGK_PLAIN;
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    for (fast.backend = ESBGK_VECTOR_128; fast.backend <= ESBGK_VECTOR_512; fast.backend++)
        if (status == ESBGK_OK && esbgk_backend_available(fast.backend))
            status = compare_with(&plain, &fast, false, &gap, error);
    outcome_gap(outcome, gap);
    return status;
}

enum { MOMENTS, COLLISIONS, TRANSPORT, LIMITER, WALLS, OPENINGS, SOLIDS, HEATED, NARROW, COARSE };

static void vary_walls(void *context, int index, double x, double y, double t,
                       esbgk_boundary *wall) {
    (void)context;
    const double wave = sin(index + (3 * x + 5 * y) / TRIAL_LENGTH + 9 * t / TRIAL_TIME);
    wall->temperature *= 1 + 0.1 * wave;
    wall->heat_flux *= wave;
    wall->specular_fraction *= 1 - wave * wave;
}

/* Each scene adds one thing to a bare one, so that a difference has few places to come from. */
static esbgk_config phase_scene(const check_variant *variant, int order, double cfl) {
    const int phase = variant->index;
    const bool walled = phase == WALLS || phase == HEATED || phase == NARROW;
    esbgk_config config = trial_stirred_config(variant->model, order, phase > COLLISIONS ? 7 : 1,
                                               phase > COLLISIONS ? 6 : 1);
    trial_set_velocities(&config, ESBGK_X, 10, 4.9);
    trial_set_velocities(&config, ESBGK_Y, 8, 4.3);
    config.limiter = phase == LIMITER && order == 2;
    if (phase > COLLISIONS && phase != COARSE) {
        config.gas.relaxation_time = INFINITY;
        config.time_step = 0;
        config.cfl = cfl;
    }
    for (int side = 0; side < ESBGK_SIDES && walled; side++) {
        config.boundary[side] = (esbgk_boundary){side == ESBGK_TOP ? ESBGK_SPECULAR : ESBGK_WALL,
                                                 280 + 20 * side, .specular_fraction = 0.2 * side};
        config.boundary[side].velocity[1 - side / 2] = side == ESBGK_TOP ? 0 : 40;
        config.boundary[side].has_heat_flux = phase == HEATED && side < ESBGK_TOP;
        config.boundary[side].heat_flux = 0.02 * side * TRIAL_PRESSURE * TRIAL_SPEED;
    }
    config.boundary_function = phase == HEATED ? vary_walls : NULL;
    config.boundaries_change = phase == HEATED;
    if (phase == NARROW) /* the stencil spans the gap */
        config.cells[ESBGK_X] = config.cells[ESBGK_Y] = 2;
    for (int axis = 0; axis < 2 && phase == COARSE;
         axis++) /* at first order, the Gaussian is refitted */
        trial_set_velocities(&config, axis, 8, 6 - 0.4 * axis);
    for (int side = 0; side < ESBGK_SIDES && phase == OPENINGS; side++)
        config.boundary[side] = (esbgk_boundary){ESBGK_INLET + (unsigned)side % 3, 290 + 10 * side,
                                                 .pressure = (1.2 - 0.1 * side) * TRIAL_PRESSURE};
    config.solids = phase == SOLIDS ? &block : NULL;
    config.solid_count = phase == SOLIDS;
    return config;
}

static void compare_loads(trial_gap *gap, const trial *run, const trial *reference) {
    esbgk_flux own[ESBGK_SIDES + 1], wanted[ESBGK_SIDES + 1];
    const double force = TRIAL_PRESSURE * TRIAL_LENGTH;
    esbgk_get_fluxes(run->solver, own);
    esbgk_get_fluxes(reference->solver, wanted);
    for (int k = 0; k < ESBGK_SIDES + run->config->solid_count; k++) {
        for (int axis = 0; axis < 2; axis++)
            trial_widen(gap, "a boundary's force",
                        (own[k].force[axis] - wanted[k].force[axis]) / force);
        trial_widen(gap, "a boundary's heat rate",
                    (own[k].heat_rate - wanted[k].heat_rate) / (force * TRIAL_SPEED));
    }
}

/* Both start from the same bits, so that the sampling of the initial state plays no part. */
static esbgk_status compare_phase(esbgk_config config, long steps, trial_gap *gap,
                                  esbgk_error *error) {
    trial plain, fast = {0};
    config.backend = ESBGK_PLAIN;
    bool running = trial_open(&plain, &config, error);
    for (config.backend = ESBGK_VECTOR_512; !esbgk_backend_available(config.backend);)
        config.backend--;
    if (running && trial_open(&fast, &config, error)) {
        trial_take_over(&fast, &plain);
        if (trial_advance(&plain, steps) && trial_advance(&fast, steps)) {
            compare_runs(gap, &fast, &plain);
            compare_loads(gap, &fast, &plain);
        }
    }
    return trial_close_both(&plain, &fast);
}

static esbgk_status measure_phase(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    trial_gap gap = {0};
    esbgk_status status = ESBGK_OK;
    for (int k = 0; k < 4 && status == ESBGK_OK; k++)
        status = compare_phase(phase_scene(variant, 1 + k % 2, k / 2 ? 1.4 : 0.6),
                               variant->index == MOMENTS ? 0 : STEPS, &gap, error);
    outcome_gap(outcome, gap);
    return status;
}

static esbgk_status measure_threads(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    esbgk_config one = scene(variant), three = one;
    three.threads = 3;
    trial_gap gap = {0};
    esbgk_status status = compare_with(&one, &three, false, &gap, error);
    outcome_gap(outcome, gap);
    return status;
}

static esbgk_status measure_restart(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    esbgk_config config = scene(variant);
    trial_gap gap = {0};
    esbgk_status status = compare_with(&config, &config, true, &gap, error);
    outcome_gap(outcome, gap);
    return status;
}

static esbgk_status measure_parts(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    esbgk_config config = scene(variant);
    /* Through the block. */
    const int cut[2] = {config.cells[ESBGK_X] / 2, config.cells[ESBGK_Y] / 3};
    trial_gap gap = {0};
    trial run;
    if (!trial_open(&run, &config, error) || !trial_advance(&run, STEPS) || !trial_read(&run))
        return trial_close(&run);
    size_t size = run.cells * run.cell_size;
    double *parts = report_allocate(size, sizeof *parts);
    run.status = split_run(&config, cut, STEPS, NULL, parts, error);
    for (size_t k = 0; k < size; k++)
        trial_widen(&gap, "f", parts[k] - run.copies[0][k]);
    free(parts);
    outcome_gap(outcome, gap);
    return trial_close(&run);
}

static esbgk_status measure_model(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    check_variant device = *variant;
    device.index = DEVICE;
    esbgk_status status = measure_restart(&device, outcome, error);
    return status == ESBGK_OK && outcome->measured == 0 ? measure_parts(&device, outcome, error)
                                                        : status;
}

enum { SILENT, WARNS, REFUSES };
enum { GOOD_GRID, NARROW_GRID, COARSE_GRID, GAS_OFF_THE_GRID, LOW_PRANDTL, DOUBTFUL_PRANDTL };

static void count_warning(void *count, const char *key, const char *message) {
    (void)key, (void)message;
    ++*(int *)count;
}

static esbgk_config doubtful_config(const check_variant *variant) {
    int which = variant->index;
    esbgk_config config = trial_config(trial_model(variant), variant->order, 0.1);
    trial_set_velocities(&config, ESBGK_X, which == COARSE_GRID ? 8 : 24, 8);
    trial_set_velocities(&config, ESBGK_Y, 24, which == NARROW_GRID ? 3 : 8);
    config.initial.velocity[ESBGK_X] = which == GAS_OFF_THE_GRID ? 40 * TRIAL_SPEED : 0;
    /* With theta = 1/6 and delta = 3, nu = -1/2 at Pr = 0.7059, and positivity ends at 0.6857. */
    config.gas.prandtl = which == LOW_PRANDTL ? 0.683 : which == DOUBTFUL_PRANDTL ? 0.703 : 0.709;
    return config;
}

/* A refusal counts only if it names the setting that is at fault. */
static esbgk_status measure_guard(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    static const int wanted[] = {SILENT, WARNS, WARNS, REFUSES, REFUSES, WARNS};
    const char *culprit = variant->index >= LOW_PRANDTL ? "gas.prandtl" : "velocity.";
    esbgk_config config = doubtful_config(variant);
    int before = 0, during = 0;
    trial run = {.status = esbgk_resolve(&config, count_warning, &before, error)};
    if (run.status == ESBGK_OK && trial_open(&run, &config, error))
        esbgk_check_velocity_grid(run.solver, count_warning, &during);
    esbgk_status status = trial_close(&run);
    bool refused = status == ESBGK_BAD_INPUT && strstr(error->key, culprit);
    bool poor_grid = variant->index == NARROW_GRID || variant->index == COARSE_GRID;
    bool warned = poor_grid ? before > 0 && during > 0 : before + during > 0;
    outcome->measured = refused ? REFUSES : warned ? WARNS : SILENT;
    outcome->reference = wanted[variant->index];
    return refused ? ESBGK_OK : status;
}

#define FRONT_ROUND_OFF                                                                            \
    .metric = METRIC_ABSOLUTE, .tolerance = 1e-10,                                                 \
    .tolerance_reason =                                                                            \
        "Round-off of the dense gas, in the temperature of one that is far thinner.",              \
    .parameter = FRONT_NAMES

static const check checks[] = {
    {.id = "solver/back-ends",
     .claim =
         "Every vector back end of this processor gives the plain one's distributions and fields.",
     .reference = "The plain back end, four steps from a stirred gas on grids of odd sizes",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-12,
     .tolerance_reason =
         "Round-off: sums of 140 terms in another order, through a 6 × 6 solve, in four steps.",
     .each_model = true,
     .each_order = true,
     .parameter = SCENES,
     .measure = measure_back_ends},
    {.id = "solver/phases",
     .claim =
         "The fastest back end agrees with the plain one in each phase of a step, taken alone.",
     .reference = "The plain back end, at both orders, below and above CFL 1",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-12,
     .tolerance_reason = "Round-off, as for the whole step.",
     .each_model = true,
     .parameter = CHECK_NAMES("moments", "collisions", "transport", "limiter", "walls", "openings",
                              "solids", "heated-walls", "narrow-gap", "coarse-velocities"),
     .measure = measure_phase},
    {.id = "solver/threads",
     .claim = "Three threads give the same bits as one.",
     .reference = "The same run on one thread",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "No sum depends on how the work is split.",
     .each_model = true,
     .parameter = SCENES,
     .measure = measure_threads},
    {.id = "solver/restart",
     .claim = "A run copied into a new solver goes on bit for bit.",
     .reference = "The run left alone",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "The time levels and the clock are the whole state.",
     .each_order = true,
     .parameter = SCENES,
     .measure = measure_restart},
    {.id = "solver/parts",
     .claim =
         "A domain cut into four parts, also through a solid, gives the same bits as the whole.",
     .reference = "The same run in one part",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "Each cell sees the same neighbours in the same order.",
     .each_order = true,
     .parameter = SCENES,
     .measure = measure_parts},
    {.id = "solver/every-model",
     .claim = "With each model's distributions, a restart and a cut into parts change no bit.",
     .reference = "The run left alone, in one part",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "As for the paper's model.",
     .each_model = true,
     .measure = measure_model},
    {.id = "solver/guards",
     .claim = "A poor velocity grid or a doubtful gas draws a warning, and an impossible one is "
              "refused.",
     .reference = "0 for silence, 1 for a warning, 2 for a refusal",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "Each case lies clearly on one side of its limit.",
     .parameter = CHECK_NAMES("good-grid", "narrow-grid", "coarse-grid", "gas-off-the-grid",
                              "low-prandtl", "doubtful-prandtl"),
     .measure = measure_guard},
    {.id = "solver/blow-up",
     .claim = "One spoilt cell never goes unnoticed. A NaN stops the next step, with a message "
              "that names a cell. A cell that is no gas is counted as repaired, with its mass and "
              "energy kept.",
     .reference = "One for a step that does so",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It does or it does not.",
     .each_model = true,
     .parameter = BLOW_UP_NAMES,
     .measure = solver_blow_up},
    {.id = "solver/fallback",
     .claim = "A repair is local, just cures its cell, and is followed by its collisions. What "
              "cannot be repaired is counted, or stops the run with its cause and its place.",
     .reference = "No broken promise of docs/method.md and esbgk.h",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It is a count.",
     .parameter = {"", "", .name_at = solver_fallback_at},
     .measure = solver_fallback},
    {.id = "solver/front-totals",
     .claim =
         "At a steep front, repairs keep mass, momentum and energy, and leave every cell a gas.",
     .reference = "The totals at the start",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-12,
     .tolerance_reason = "Round-off.",
     .parameter = FRONT_NAMES,
     .measure = solver_front_totals},
    {.id = "solver/front-images",
     .claim = "Repairs are the same in a mirror, along the other axis and in other units.",
     .reference = "The same run before the change",
     FRONT_ROUND_OFF,
     .measure = solver_front_images},
    {.id = "solver/front-back-ends",
     .claim = "Every back end makes the same repairs.",
     .reference = "The plain back end",
     FRONT_ROUND_OFF,
     .measure = solver_front_back_ends},
    {.id = "solver/front-parts",
     .claim = "Repairs give the same bits in four parts as on three threads.",
     .reference = "The same run in one part",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "Each part decides from the same values.",
     .parameter = FRONT_NAMES,
     .measure = solver_front_parts},
    {.id = "solver/own-mode",
     .claim = "A mode of a model's own, known only by its energy, gives the flow of the built-in "
              "mode with that energy.",
     .reference = "Rotation and vibration, whose heat capacity and temperature are closed forms",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-9,
     .tolerance_reason = "The heat capacity of such a mode is a finite difference.",
     .measure = solver_own_mode},
    {.id = "solver/own-closed-form",
     .claim = "A model that is only a closed form is given the heat flux of all modes, and its "
              "attractor carries the one that it returns.",
     .reference = "One implicit step towards half of the heat flux",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-9,
     .tolerance_reason = "The quadrature of Grad's term.",
     .measure = solver_own_closed_form},
    {.id = "solver/own-rule",
     .claim = "A caller's own time rule of three levels starts accurately enough to keep its third "
              "order.",
     .reference = "The exponential decay of a stress",
     .metric = METRIC_AT_LEAST,
     .tolerance = ORDER_TOLERANCE,
     .tolerance_reason = ORDER_REASON,
     .measure = solver_own_rule},
    {.id = "solver/phase-alone",
     .claim = "Each phase that the benchmarks time does its part of a step, and no other.",
     .reference = "A step without collisions, and a step without transport",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-12,
     .tolerance_reason = "Round-off.",
     .parameter = CHECK_NAMES("fastest", "plain"),
     .measure = solver_phase_alone},
};

const check_family solver_family = {
    "solver", "Back ends, threads and restarts",
    "The other families judge the fastest back end on one thread. These checks carry their "
    "verdicts over to every other way of running.",
    CHECK_LIST(checks)};
