/* The machinery that must not change a result: vector instructions, threads, parts and restarts.
 * And the guards against a result that is silently wrong. */
#include "checks/check.h"
#include "checks/families/solver/split_run.h"
#include "checks/support/trial.h"

#include <math.h>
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

/* No count is a multiple of a vector's width, and a row is longer than the kernel's units of work.
 */
static esbgk_config scene(const check_variant *variant) {
    static const int cells[][2] = {
        [PERIODIC] = {67, 3}, [LARGE_STEP] = {13, 11}, [DEVICE] = {21, 14}};
    static const double cfl[] = {[PERIODIC] = 0.45, [LARGE_STEP] = 4.3, [DEVICE] = 0.8};
    const int *size = cells[variant->index];
    /* Without a model of its own, a check takes the one with the most distributions. */
    const esbgk_model *model =
        variant->model ? variant->model : esbgk_model_named("polyatomic-esbgk");
    esbgk_config config = trial_stirred_config(model, variant->order, size[0], size[1]);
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
    const double *a = trial_read(run), *b = trial_read(reference);
    size_t row = (size_t)reference->config->cells[ESBGK_X], size = reference->cell_size;
    for (size_t cell = 0; a && b && cell < run->cells; cell++) {
        if (!esbgk_is_gas(reference->solver, (int)(cell % row), (int)(cell / row)))
            continue;
        esbgk_state own = trial_state(run, cell), wanted = trial_state(reference, cell);
        trial_compare_cells(gap, &run->space, a + cell * size, b + cell * size);
        trial_compare(gap, &own, &wanted);
    }
}

/* Takes over both time levels and the clock. */
static void take_over(trial *run, trial *from) {
    esbgk_box all = {.max = {from->config->cells[0], from->config->cells[1]}};
    esbgk_progress progress = esbgk_get_progress(from->solver);
    double *values = trial_read(run);
    for (int level = 0; values && level < progress.levels; level++) {
        esbgk_read_cells(from->solver, level, all, values);
        esbgk_write_cells(run->solver, level, all, values);
    }
    esbgk_restart(run->solver, &progress);
}

/* Steps another configuration beside the first. With `restart` it joins half way. */
static esbgk_status compare_with(const esbgk_config *first, const esbgk_config *second,
                                 bool restart, trial_gap *gap, esbgk_error *error) {
    trial reference, run = {0};
    long alone = restart ? STEPS / 2 : 0;
    if (trial_open(&reference, first, error) && trial_advance(&reference, alone) &&
        trial_open(&run, second, error)) {
        if (restart)
            take_over(&run, &reference);
        if (trial_advance(&reference, STEPS - alone) && trial_advance(&run, STEPS - alone))
            compare_runs(gap, &run, &reference);
    }
    esbgk_status status = trial_close(&reference), other = trial_close(&run);
    return status != ESBGK_OK ? status : other;
}

static void conclude(check_outcome *outcome, const trial_gap *gap) {
    outcome->measured = gap->field ? gap->size : NAN;
    outcome->reference = 0;
    if (gap->size > 0)
        check_note(outcome, "Largest in %s.", gap->field);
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
    conclude(outcome, &gap);
    return status;
}

static esbgk_status measure_threads(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    esbgk_config one = scene(variant), three = one;
    three.threads = 3;
    trial_gap gap = {0};
    esbgk_status status = compare_with(&one, &three, false, &gap, error);
    conclude(outcome, &gap);
    return status;
}

static esbgk_status measure_restart(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    esbgk_config config = scene(variant);
    trial_gap gap = {0};
    esbgk_status status = compare_with(&config, &config, true, &gap, error);
    conclude(outcome, &gap);
    return status;
}

static esbgk_status measure_parts(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    esbgk_config config = scene(variant);
    const int cut[2] = {config.cells[ESBGK_X] / 2,
                        config.cells[ESBGK_Y] / 3}; /* through the block */
    trial_gap gap = {0};
    trial run;
    /* The first reading, of the initial gas, makes room for the parts. */
    if (trial_open(&run, &config, error) && trial_read(&run) && trial_advance(&run, STEPS) &&
        trial_read(&run))
        run.status = split_run(&config, cut, STEPS, run.copies[1], error);
    for (size_t k = 0; run.status == ESBGK_OK && k < run.cells * run.cell_size; k++)
        gap = (trial_gap){trial_max(gap.size, fabs(run.copies[1][k] - run.copies[0][k])), "f"};
    conclude(outcome, &gap);
    return trial_close(&run);
}

enum { SILENT, WARNS, REFUSES };
enum { GOOD_GRID, NARROW_GRID, COARSE_GRID, GAS_OFF_THE_GRID, LOW_PRANDTL, DOUBTFUL_PRANDTL };

static void count_warning(void *count, const char *key, const char *message) {
    (void)key, (void)message;
    ++*(int *)count;
}

static esbgk_config doubtful_config(int which) {
    esbgk_config config = trial_config(esbgk_model_named("polyatomic-esbgk"), 2, 0.1);
    trial_set_velocities(&config, ESBGK_X, which == COARSE_GRID ? 8 : 24, 8);
    trial_set_velocities(&config, ESBGK_Y, 24, which == NARROW_GRID ? 3 : 8);
    config.initial.velocity[ESBGK_X] = which == GAS_OFF_THE_GRID ? 40 * TRIAL_SPEED : 0;
    /* With theta = 1/6 and delta = 3, nu = -1/2 at Pr = 0.7059, and positivity ends at 0.6857. */
    config.gas.prandtl = which == LOW_PRANDTL ? 0.683 : which == DOUBTFUL_PRANDTL ? 0.703 : 0.709;
    return config;
}

static esbgk_status measure_guard(const check_variant *variant, check_outcome *outcome,
                                  esbgk_error *error) {
    static const int wanted[] = {SILENT, WARNS, WARNS, REFUSES, REFUSES, WARNS};
    esbgk_config config = doubtful_config(variant->index);
    esbgk_solver *solver = NULL;
    int before = 0, during = 0;
    esbgk_status status = esbgk_resolve(&config, count_warning, &before, error);
    if (status == ESBGK_OK)
        status = esbgk_create(&config, &solver, error);
    if (status == ESBGK_OK)
        esbgk_check_velocity_grid(solver, count_warning, &during);
    esbgk_destroy(solver);
    bool poor_grid = variant->index == NARROW_GRID || variant->index == COARSE_GRID;
    bool warned = poor_grid ? before > 0 && during > 0 : before + during > 0;
    outcome->measured = status == ESBGK_BAD_INPUT ? REFUSES : warned ? WARNS : SILENT;
    outcome->reference = wanted[variant->index];
    return status == ESBGK_BAD_INPUT ? ESBGK_OK : status;
}

static esbgk_status measure_blow_up(const check_variant *variant, check_outcome *outcome,
                                    esbgk_error *error) {
    enum { SPOILT_CELL = 5 };
    esbgk_config config = trial_stirred_config(variant->model, variant->order, 9, 1);
    config.time_step *= 1e-3; /* too short for the neighbours to heal the cell */
    trial run;
    if (trial_open(&run, &config, error) && trial_read(&run)) {
        double *cell = run.copies[0] + SPOILT_CELL * run.cell_size;
        size_t nodes = distribution_nodes(&run.space);
        if (variant->index == 0)
            cell[run.cell_size - nodes / 2] = NAN;
        for (size_t k = 0; variant->index == 1 && k < run.cell_size; k++)
            cell[k] = -cell[k];
        for (size_t k = nodes; variant->index == 2 && k < 2 * nodes; k++)
            cell[k] *= -10;
        trial_restart(&run);
        esbgk_error why = {0};
        bool stopped = esbgk_step(run.solver, &why) == ESBGK_FAILED;
        outcome->measured = stopped && strstr(why.message, "cell") != NULL;
        outcome->reference = 1;
        check_note(outcome, "%.250s", stopped ? why.message : "The step reported no failure.");
    }
    return trial_close(&run);
}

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
     .claim = "One spoilt cell stops the next step, with a message that names a cell.",
     .reference = "One for a step that stops",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It stops or it does not.",
     .each_model = true,
     .parameter = CHECK_NAMES("not-a-number", "negative-density", "negative-temperature"),
     .measure = measure_blow_up},
};

const check_family solver_family = {"solver", "Back ends, threads and restarts",
                                    "The other families judge the fastest back end on one thread. "
                                    "These checks carry their verdicts "
                                    "over to every other way of running.",
                                    CHECK_LIST(checks)};
