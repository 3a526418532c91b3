/* Steady runs, held to where plain time steps end. */
#include "checks/families/steady/steady.h"
#include "checks/support/mapping.h"

#include <math.h>
#include <string.h>

enum { MAX_CELLS = 36, MAX_STEPS = 200000 };
enum { RAREFIED, DENSE, BOX, DUCT, TWO_CHAMBERS, PERIODIC };
#define SCENES CHECK_NAMES("rarefied", "dense", "box", "duct", "two-chambers", "periodic")
#define STEADY_TOLERANCE 1e-6

static const esbgk_solid partition = {.min = {0.4 * TRIAL_LENGTH, 0},
                                      .max = {0.5 * TRIAL_LENGTH, TRIAL_LENGTH},
                                      .wall = {.temperature = 360}};

static esbgk_config scene(const check_variant *variant) {
    static const double knudsen[] = {[RAREFIED] = 1, [DENSE] = 0.01,       [BOX] = 0.3,
                                     [DUCT] = 0.3,   [TWO_CHAMBERS] = 0.3, [PERIODIC] = 0.1};
    int which = variant->index;
    bool plane = which == BOX || which == DUCT;
    esbgk_config config = trial_config(trial_model(variant), variant->order, knudsen[which]);
    config.velocity = (esbgk_velocity_grid){.points = {8, 8}};
    config.cells[ESBGK_X] = plane ? 6 : 12;
    config.cells[ESBGK_Y] = plane ? 5 : 1;
    config.initial_function = trial_stirred;
    for (int side = 0; which != PERIODIC && side < (plane ? ESBGK_SIDES : 2); side++) {
        config.boundary[side] = (esbgk_boundary){ESBGK_WALL, .temperature = 270 + 30 * side};
        config.boundary[side].velocity[1 - side / 2] = 40 * side;
    }
    if (which == DUCT) {
        config.boundary[ESBGK_LEFT] =
            (esbgk_boundary){ESBGK_INLET, 300, .pressure = 1.3 * TRIAL_PRESSURE};
        config.boundary[ESBGK_RIGHT] =
            (esbgk_boundary){ESBGK_OUTLET, 300, .pressure = TRIAL_PRESSURE};
    }
    config.solids = &partition;
    config.solid_count = which == TWO_CHAMBERS;
    return config;
}

typedef struct {
    esbgk_state cells[MAX_CELLS]; /* zeros in a solid */
    double mass_drift;
    long steps;
} steady_gas;

static void observe(const trial *run, steady_gas *gas) {
    esbgk_progress progress = esbgk_get_progress(run->solver);
    for (size_t cell = 0; cell < run->cells; cell++)
        if (trial_is_gas(run, cell))
            gas->cells[cell] = trial_state(run, cell);
    gas->mass_drift = esbgk_get_totals(run->solver).mass / progress.initial_mass - 1;
    gas->steps = progress.steps;
}

static double distance(const steady_gas *a, const steady_gas *b) {
    trial_gap gap = {0};
    for (int cell = 0; cell < MAX_CELLS; cell++)
        trial_compare(&gap, &a->cells[cell], &b->cells[cell]);
    return gap.size;
}

/* Without the kernel's steady solver: it steps until a quarter more steps change nothing. */
static esbgk_status step_to_the_end(const void *argument, void *result, esbgk_error *error) {
    esbgk_config config = scene(argument);
    steady_gas *now = result, before;
    trial run;
    for (bool ok = trial_open(&run, &config, error);
         ok && trial_advance(&run, 50 + now->steps / 4);) {
        before = *now;
        observe(&run, now);
        if (distance(now, &before) < 1e-2 * STEADY_TOLERANCE)
            break;
        if (now->steps > MAX_STEPS)
            run.status = esbgk_fail(error, ESBGK_FAILED, NULL, "time steps reach no steady state");
    }
    return trial_close(&run);
}

typedef struct {
    const check_variant *variant;
    bool plain;
} steady_request;

static esbgk_status solve(const void *argument, void *result, esbgk_error *error) {
    const steady_request *request = argument;
    esbgk_config config = scene(request->variant);
    esbgk_steady_options options = {.tolerance = STEADY_TOLERANCE, .plain = request->plain};
    trial run;
    if (trial_open(&run, &config, error) && trial_settle(&run, options))
        observe(&run, result);
    return trial_close(&run);
}

static esbgk_status solved(const check_variant *variant, bool plain, steady_gas *gas,
                           esbgk_error *error) {
    return check_shared(solve, &(steady_request){variant, plain}, gas, sizeof *gas, error,
                        "%d %d %d", variant->index, variant->order, plain);
}

static esbgk_status measure_fixed_point(const check_variant *variant, check_outcome *outcome,
                                        esbgk_error *error) {
    steady_gas found, wanted;
    const bool *plain = variant->record->data;
    esbgk_status status = solved(variant, *plain, &found, error);
    if (status == ESBGK_OK)
        status = check_shared(step_to_the_end, variant, &wanted, sizeof wanted, error, "%d %d",
                              variant->index, variant->order);
    if (status != ESBGK_OK)
        return status;
    outcome->measured = distance(&found, &wanted);
    outcome->reference = 0;
    check_note(outcome, "After %ld steps; the reference took %ld.", found.steps, wanted.steps);
    return ESBGK_OK;
}

static esbgk_status measure_mass(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    steady_gas found;
    esbgk_status status = solved(variant, false, &found, error);
    outcome->measured = found.mass_drift;
    outcome->reference = 0;
    return status;
}

static const char *needs_closed_domain(const check_variant *variant) {
    return variant->index == DUCT ? "Gas enters and leaves." : NULL;
}

static esbgk_status measure_gain(const check_variant *variant, check_outcome *outcome,
                                 esbgk_error *error) {
    steady_gas fast, slow;
    esbgk_status status = solved(variant, false, &fast, error);
    if (status == ESBGK_OK)
        status = solved(variant, true, &slow, error);
    if (status == ESBGK_OK)
        outcome->measured = (double)slow.steps / (double)fast.steps;
    outcome->reference = 5;
    return status;
}

/* The internal energy settles so slowly that a step changes it by less than the tolerance. The
 * solver may find the true steady state or run out of steps, but may not fail in another way. */
static esbgk_status measure_slow_drift(const check_variant *variant, check_outcome *outcome,
                                       esbgk_error *error) {
    esbgk_config config = trial_config(trial_model(variant), variant->order, 0.1);
    config.gas.collision_number = 1e7;
    config.initial.temperature_internal = 0.9 * TRIAL_TEMPERATURE;
    config.initial.stress.xy = 0.1 * TRIAL_PRESSURE;
    esbgk_steady_options options = {.tolerance = 1e-3, .plain = variant->index == 1};
    trial run;
    if (!trial_open(&run, &config, error))
        return trial_close(&run);
    esbgk_steady_report report = {0};
    esbgk_error why = {0};
    esbgk_status status = esbgk_solve_steady(run.solver, &options, 3000, &report, &why);
    if (status != ESBGK_OK && strcmp(why.key, "steady.max_steps") != 0) {
        run.status = esbgk_fail(error, status, why.key, "%s", why.message);
        return trial_close(&run);
    }
    bool steady = status == ESBGK_OK || report.converged;
    esbgk_state state = trial_state(&run, 0);
    double gap = state.temperature_internal / state.temperature_translational - 1;
    outcome->measured = steady || !isfinite(gap) ? gap : 0;
    outcome->reference = 0;
    check_note(outcome, "%s, with T_{int}/T_{tr} − 1 = %.2g.", steady ? "Steady" : "Not steady",
               gap);
    return trial_close(&run);
}

#define FIXED_POINT                                                                                \
    .reference = "Time steps, taken until they change nothing", .metric = METRIC_ABSOLUTE,         \
    .tolerance = 3 * STEADY_TOLERANCE,                                                             \
    .tolerance_reason = "The run is asked for a mean error of 1e-6; the worst cell and field may " \
                        "have three times that.",                                                  \
    .each_order = true, .parameter = SCENES, .measure = measure_fixed_point

static const check checks[] = {
    {.id = "steady/accelerated",
     .claim = "An accelerated run ends where time steps end, within the error asked for.",
     .data = &(const bool){false},
     FIXED_POINT},
    {.id = "steady/plain",
     .claim = "Without acceleration the run also stops within the error asked for.",
     .data = &(const bool){true},
     FIXED_POINT},
    {.id = "steady/mass",
     .claim = "Acceleration keeps the mass of a closed domain.",
     .reference = "The initial mass",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-12,
     .tolerance_reason = "Round-off over a few thousand steps.",
     .each_order = true,
     .parameter = SCENES,
     .excuse = needs_closed_domain,
     .measure = measure_mass},
    {.id = "steady/gain",
     .claim = "With acceleration a channel needs at most a fifth of the steps.",
     .reference = "The steps of the run without it, over those with it",
     .metric = METRIC_AT_LEAST,
     .tolerance_reason = "Steps are counted, not timed. A broken accelerator falls back to time "
                         "steps, and gains nothing.",
     .each_order = true,
     .parameter = CHECK_NAMES("rarefied", "dense"),
     .measure = measure_gain},
    {.id = "steady/slow-drift",
     .claim = "A slow drift is not taken for a steady state.",
     .reference = "In a uniform gas that is steady, T_{int} = T_{tr}",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-3,
     .tolerance_reason = "The error asked for. The drift, at a collision number of 1e7, starts 100 "
                         "times as far away.",
     .each_order = true,
     .parameter = CHECK_NAMES("accelerated", "plain"),
     .measure = measure_slow_drift},
    {.id = "steady/cost",
     .claim = "In each regime the iteration takes no more steps than it is known to need.",
     .reference = "A bound on the steps to an error of 1e-9",
     .metric = METRIC_AT_MOST,
     .tolerance_reason = ONLY_A_GUARD
     "The bounds lie 5% above the steps taken, on which the back ends agree to four digits. With "
     "the limiter round-off decides them, and the bound is twice as high.",
     .parameter = {"", "", .name_at = steady_regime_at},
     .measure = steady_cost},
    {.id = "steady/symmetry",
     .claim = "The iteration takes the same way in a mirror, in other units, and in a channel also "
              "along the other axis.",
     .reference = "The fields, loads and report after four cycles, before the change",
     .metric = METRIC_ABSOLUTE,
     .tolerance = 1e-6,
     .tolerance_reason = "The history is kept in single precision.",
     .parameter = {"", "", .name_at = steady_regime_at},
     .measure = steady_symmetry},
    {.id = "steady/shock",
     .claim = "The domain's mass is held between ends that meet the Rankine–Hugoniot conditions, "
              "and only there.",
     .reference = "A shock at Mach 2, and ends that just miss it",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It is a count.",
     .parameter = MAPPING_NAMES,
     .measure = steady_shock},
    {.id = "steady/safeguard",
     .claim = "The iteration recovers from a ruined iterate, gives up on a flow that oscillates, "
              "resumes bit for bit, runs in parts, and knows its error and its memory.",
     .reference = "No broken promise of docs/method.md and esbgk.h",
     .metric = METRIC_ABSOLUTE,
     .tolerance_reason = "It is a count.",
     .parameter = {"", "", .name_at = steady_safeguard_at},
     .measure = steady_safeguard},
};

const check_family steady_family = {
    "steady", "Steady states",
    "Small polyatomic flows, solved by the steady solver and by time steps alone. Two chambers and "
    "a periodic gas have many steady states, and only one that keeps what the start held.",
    CHECK_LIST(checks)};
