/* What the steady iteration promises besides its result: to recover, to give up, to resume, and to
 * tell the truth about its error and its memory. */
#include "checks/families/solver/split_run.h"
#include "checks/families/steady/steady.h"
#include "checks/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TOLERANCE 1e-8
enum { COLUMNS = 8, ROWS = 6, MOST_CYCLES = 2000 };

typedef struct {
    trial run;
    esbgk_steady *steady;
    esbgk_steady_report report;
} iteration;

static esbgk_config cavity(double strength, int rows) {
    esbgk_config config = trial_config(esbgk_model_named("esbgk"), 2, 0.1);
    config.velocity =
        (esbgk_velocity_grid){.points = {6, 6}, .max = {2.6 * TRIAL_SPEED, 2.6 * TRIAL_SPEED}};
    config.cells[ESBGK_X] = COLUMNS;
    config.cells[ESBGK_Y] = rows;
    for (int side = 0; side < (rows > 1 ? ESBGK_SIDES : 2); side++)
        config.boundary[side] = (esbgk_boundary){ESBGK_WALL, .temperature = TRIAL_TEMPERATURE};
    config.boundary[ESBGK_RIGHT].velocity[ESBGK_Y] = strength * TRIAL_SPEED;
    return config;
}

static void begin(iteration *it, const esbgk_config *config, esbgk_steady_options options,
                  esbgk_error *error) {
    *it = (iteration){0};
    trace_run(config, TRAIT_STEADY);
    if (trial_open(&it->run, config, error))
        it->run.status = esbgk_steady_create(it->run.solver, &options, &it->steady, error);
    it->run.may_fall_back = true;
}

/* False once it has converged, stalled or failed. */
static bool cycle(iteration *it) {
    if (it->run.status == ESBGK_OK)
        it->run.status = esbgk_steady_advance(it->steady, &it->report, it->run.error);
    return it->run.status == ESBGK_OK && !it->report.converged && !it->report.stalled &&
           it->report.cycles < MOST_CYCLES;
}

static void finish(iteration *it) {
    while (cycle(it))
        continue;
}

static esbgk_status end(iteration *first, iteration *second) {
    esbgk_steady_destroy(first->steady);
    esbgk_steady_destroy(second->steady);
    return trial_close_both(&first->run, &second->run);
}

static double distance(const iteration *a, const iteration *b) {
    trial_gap gap = {0};
    if (a->run.status != ESBGK_OK || b->run.status != ESBGK_OK)
        return NAN;
    for (size_t cell = 0; cell < a->run.cells; cell++) {
        const esbgk_state first = trial_state(&a->run, cell), second = trial_state(&b->run, cell);
        trial_compare(&gap, &first, &second);
    }
    return gap.size;
}

static void scale_gas(iteration *it, double factor) {
    if (!trial_read(&it->run))
        return;
    for (size_t k = 0; k < it->run.cells * it->run.cell_size; k++)
        it->run.copies[0][k] *= factor;
    esbgk_write_cells(it->run.solver, 0, it->run.config->part, it->run.copies[0]);
}

static const esbgk_steady_options usual = {.tolerance = TOLERANCE};

/* The third iterate is ruined, and so are as many later ones as the iteration has ways to go on. */
static esbgk_status recover(check_outcome *outcome, esbgk_error *error) {
    const esbgk_config config = cavity(0.3, 1);
    iteration calm, upset;
    begin(&calm, &config, usual, error);
    finish(&calm);
    for (int ruins = 1; ruins <= 6; ruins++) {
        begin(&upset, &config, usual, NULL);
        while (cycle(&upset))
            if (upset.report.cycles % 2 == 0 && upset.report.cycles <= 2 * ruins)
                scale_gas(&upset, NAN);
        outcome_demand(outcome, (upset.run.status == ESBGK_FAILED) == (ruins == 6),
                       "it gives up when it is ruined for the sixth time");
        outcome_demand(outcome, ruins == 6 || distance(&calm, &upset) < TOLERANCE,
                       "a ruined run ends where a calm one does");
        outcome_demand(outcome, upset.report.accelerated == (ruins < 4),
                       "it falls back to time steps when it is ruined for the fourth time");
        end(&upset, &(iteration){0});
    }
    return end(&calm, &(iteration){0});
}

static void shake_right_wall(void *context, int index, double x, double y, double t,
                             esbgk_boundary *wall) {
    (void)context, (void)x, (void)y;
    if (index == ESBGK_RIGHT)
        wall->velocity[ESBGK_Y] *= sin(30 * t / TRIAL_TIME);
}

static esbgk_status give_up(check_outcome *outcome, esbgk_error *error) {
    esbgk_config config = cavity(0.3, 1);
    config.boundary_function = shake_right_wall;
    config.boundaries_change = true;
    esbgk_status status = ESBGK_OK;
    for (int plain = 0; plain < 2 && status == ESBGK_OK; plain++) {
        trial run;
        if (trial_open(&run, &config, error)) {
            esbgk_steady_report report;
            esbgk_error said = {0};
            const esbgk_status found = esbgk_solve_steady(
                run.solver, &(esbgk_steady_options){.plain = plain}, 20000, &report, &said);
            outcome_demand(outcome, found == ESBGK_FAILED && report.stalled && report.stagnant,
                           "a flow that oscillates is given up");
            outcome_demand(outcome, !report.converged && !report.accelerated && report.cycles > 100,
                           "it first tries a hundred cycles of time steps");
            outcome_demand(outcome, report.place[ESBGK_X] > 0.7 * TRIAL_LENGTH,
                           "it finds the largest change at the wall that moves");
            char *place = report_format("x = %.4g m, y = %.4g m", report.place[0], report.place[1]);
            outcome_demand(outcome,
                           !*said.key && strstr(said.message, "stopped converging") &&
                               strstr(said.message, "tolerance 1e-05") &&
                               strstr(said.message, place),
                           "its message gives the cause, the tolerance and the place");
            free(place);
        }
        status = trial_close(&run);
    }
    return status;
}

/* The second run takes over the gas, the clock and the iteration's memory, on more threads. */
static esbgk_status resume(check_outcome *outcome, esbgk_error *error) {
    esbgk_config config = cavity(0.3, ROWS);
    iteration first, second;
    begin(&first, &config, usual, error);
    config.threads = 3;
    begin(&second, &config, usual, error);
    while (cycle(&first) && first.report.cycles < 3)
        continue;
    if (trial_read(&first.run) && second.run.status == ESBGK_OK) {
        const esbgk_progress progress = esbgk_get_progress(first.run.solver);
        size_t bytes;
        const void *memory = esbgk_steady_memory(first.steady, &bytes);
        trial_take_over(&second.run, &first.run);
        memcpy(esbgk_steady_memory(second.steady, &bytes), memory, bytes);
        outcome_demand(outcome, progress.steps > 0 && !first.report.stagnant, "it has begun well");
    }
    finish(&first);
    finish(&second);
    outcome_demand(outcome,
                   distance(&first, &second) == 0 && first.report.error == second.report.error,
                   "a resumed run on three threads gives the same bits");
    return end(&first, &second);
}

static esbgk_status split(check_outcome *outcome, esbgk_error *error) {
    const esbgk_config config = cavity(0.3, ROWS);
    iteration whole, parts;
    begin(&whole, &config, usual, error);
    begin(&parts, &config, usual, error);
    finish(&whole);
    if (whole.run.status == ESBGK_OK && trial_read(&parts.run)) {
        const long steps = 3 * esbgk_get_progress(whole.run.solver).steps / 2;
        parts.run.status =
            split_run(&config, (int[]){3, 4}, steps, &usual, parts.run.copies[0], error);
        trial_restart(&parts.run);
    }
    outcome_demand(outcome, distance(&whole, &parts) < TOLERANCE, "four parts find the same flow");
    return end(&whole, &parts);
}

/* Both flows are linear, so one is a multiple of the other in every cycle. */
static esbgk_status weak_flow(check_outcome *outcome, esbgk_error *error) {
    const esbgk_config weak = cavity(1e-3, ROWS), weaker = cavity(1e-5, ROWS);
    iteration first, second;
    begin(&first, &weak, (esbgk_steady_options){0}, error);
    begin(&second, &weaker, (esbgk_steady_options){0}, error);
    while (cycle(&first) && cycle(&second) && first.report.cycles < 4)
        outcome_demand(outcome, fabs(first.report.error / second.report.error - 1) < 0.01,
                       "the error is relative to the flow's strength");
    return end(&first, &second);
}

/* A weak stress s adds s c_x c_y M to a Maxwellian M, whose norm is s / 2 times that of M. It is
 * also the gas's departure from rest, and one cycle removes it. */
static esbgk_status first_residual(check_outcome *outcome, esbgk_error *error) {
    esbgk_config config = trial_config(esbgk_model_named("bgk"), 1, 1e-6);
    config.initial.stress.xy = 1e-3 * TRIAL_PRESSURE;
    config.cfl = 0.45;
    iteration it;
    begin(&it, &config, (esbgk_steady_options){.plain = true}, error);
    cycle(&it);
    outcome_demand(
        outcome, fabs(it.report.residual - 0.5) < 1e-4,
        "the residual is the cycle's relative change of f, over the departure from rest");
    return end(&it, &(iteration){0});
}

static esbgk_status plain_steps(check_outcome *outcome, esbgk_error *error) {
    const esbgk_config config = cavity(0.3, 1);
    iteration cycled, stepped;
    begin(&cycled, &config, (esbgk_steady_options){.plain = true}, error);
    begin(&stepped, &config, usual, error);
    cycle(&cycled);
    if (cycle(&cycled))
        trial_advance(&stepped.run, esbgk_get_progress(cycled.run.solver).steps);
    outcome_demand(outcome, distance(&cycled, &stepped) == 0,
                   "without acceleration the cycles are plain time steps");
    return end(&cycled, &stepped);
}

static esbgk_status at_rest(check_outcome *outcome, esbgk_error *error) {
    const esbgk_config config = cavity(0, ROWS);
    iteration it;
    begin(&it, &config, usual, error);
    finish(&it);
    outcome_demand(outcome, it.report.converged && it.report.cycles == 1,
                   "a gas in equilibrium is steady after one cycle");
    return end(&it, &(iteration){0});
}

/* In copies of a time level: one for the iterate, two halves for its residual and the first
 * iterate, two halves for each cycle of the history, and at first order one for the sweep. The
 * coarse equations are held to 300 MB, which is little beside this flow. */
static esbgk_status estimate_memory(check_outcome *outcome, esbgk_error *error) {
    esbgk_status status = ESBGK_OK;
    for (int k = 0; k < 4 && status == ESBGK_OK; k++) {
        const esbgk_steady_options options[] = {usual, {.history = 64}, {.plain = true}, usual};
        const double copies[] = {2 + 5, 2 + 64, 2 + 1, 3 + 5};
        esbgk_config config = cavity(0.3, 2000);
        config.cells[ESBGK_X] = 3000;
        config.velocity.points[ESBGK_X] = config.velocity.points[ESBGK_Y] = 16;
        config.order = k == 3 ? 1 : 2;
        status = esbgk_resolve(&config, NULL, NULL, error);
        const double level = sizeof(double) * 2 * 16 * 16 * 2000 * 3000.0;
        const double more = status == ESBGK_OK
                                ? esbgk_steady_memory_need(&config, &options[k]) - copies[k] * level
                                : NAN;
        outcome_demand(outcome, more > 3e8 && more < 7e8,
                       "the estimate of memory counts every copy");
    }
    return status;
}

static const demands safeguards[] = {{"recovery", recover},       {"stall", give_up},
                                     {"restart", resume},         {"parts", split},
                                     {"weak-flow", weak_flow},    {"residual", first_residual},
                                     {"plain", plain_steps},      {"at-rest", at_rest},
                                     {"memory", estimate_memory}, {0}};

const char *steady_safeguard_at(int index) {
    return safeguards[index].name;
}

esbgk_status steady_safeguard(const check_variant *variant, check_outcome *outcome,
                              esbgk_error *error) {
    return safeguards[variant->index].make(outcome, error);
}
