/* Steady states: the fixed point of the time step, and an estimate of the distance left to it.
 *
 * A cycle takes some steps, each followed by a sweep where the gas is rarefied; then some plain
 * steps, whose change leads to a correction by the Navier-Stokes equations. Anderson's method
 * extrapolates from the last cycles. */
#include "anderson.h"
#include "correction.h"
#include "sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_TOLERANCE 1e-5
#define SMALL_HISTORY_BYTES 24e6 /* a history that fits in this may be longer than the least */
#define ROUND_OFF 1e-14          /* a relative change that is no change */
#define LEAST_DEPARTURE 1e-6     /* a smaller flow is judged as if it had this size */
#define SETTLED_RESIDUAL 1e-2    /* below it the flow as a whole is not surveyed again */
#define PROGRESS 0.7             /* times the least residual so far */
#define PLAIN_PROGRESS 0.9       /* likewise, for time stepping */
#define RUIN 1e3                 /* a gas that outgrows the first cycle's by this has blown up */
#define SAFETY 3                 /* the slowest decay is seldom seen in full */
enum { DEFAULT_MAX_STEPS = 10000000, LEAST_HISTORY = 5, LONGEST_DEFAULT_HISTORY = 30 };
enum { LONGEST_CYCLE = 1000, SHORTEST_PLAIN_CYCLE = 10, WINDOW = 16 };

/* A run is set back if it blows up, or makes no progress for so many cycles. Each time a cycle
 * takes twice the plain steps and its correction looks less far ahead, until time stepping alone is
 * left. */
enum { PATIENCE = 30, PLAIN_PATIENCE = 100 };
enum { SETBACKS_WITHOUT_SWEEPS = 3, SETBACKS_WITHOUT_ACCELERATION, MOST_SETBACKS };
#define HORIZON_CUT 40.0

/* The fewest steps of a cycle: the cheapest counts on cavities, orifices, shocks and channels. */
enum { SWEPT_STEPS = 6, STEPS_AFTER_SWEEPS = 2, SMOOTHING_STEPS = 4 };

/* The head of the block that esbgk_steady_memory hands out. The arrays follow it. */
typedef struct {
    sl_anderson_state anderson;
    int setbacks;
    long cycles, best_cycle, record_cycle;
    sl_flow start, flow;          /* the latter's departure is the largest so far */
    double first_image;           /* the length of the gas after the first cycle */
    double residual;              /* of the last cycle, relative to the gas */
    double best_residual;         /* the least since the last setback */
    double record_residual;       /* the least of all */
    double amplification[WINDOW]; /* of the last cycles: how far x moved per change of residual */
} memory;

struct esbgk_steady {
    esbgk_solver *solver;
    double tolerance;
    bool plain;
    memory *memory;
    size_t bytes;
    sl_anderson anderson;
    sl_correction *correction;
    double *sweep_work;
    double *previous; /* the state before a step, if the time rule keeps none by itself */
};

/* ---- Memory ---- */

static int history_length(const esbgk_config *config, const esbgk_steady_options *options) {
    if (options && (options->plain || options->history > 0))
        return options->plain ? 1 : options->history;
    const double fitting = SMALL_HISTORY_BYTES / (sizeof(double) * sl_domain_values(config));
    return (int)fmax(LEAST_HISTORY, fmin(LONGEST_DEFAULT_HISTORY, fitting));
}

static size_t whole_lines(size_t bytes) {
    return (bytes / SL_CACHE_LINE + 1) * SL_CACHE_LINE;
}

static size_t head_bytes(const esbgk_config *config) {
    return whole_lines(sizeof(memory)) + whole_lines(sl_correction_memory(config));
}

static size_t previous_size(const esbgk_config *config, const sl_layout *layout) {
    return config->time_rule->levels == 1 ? layout->level_size : 0;
}

double esbgk_steady_memory_need(const esbgk_config *resolved, const esbgk_steady_options *options) {
    const esbgk_config config = sl_with_rules(resolved);
    const sl_layout layout = sl_layout_for(&config);
    const size_t work = sl_sweep_work(&config, &layout) + previous_size(&config, &layout);
    return (double)(head_bytes(&config) + work * sizeof(double) +
                    sl_anderson_bytes(&layout, history_length(&config, options))) +
           sl_correction_bytes(&config);
}

static bool allocate(esbgk_steady *steady, int history) {
    const esbgk_solver *solver = steady->solver;
    const size_t head = head_bytes(&solver->config);
    steady->bytes = head + sl_anderson_bytes(&solver->layout, history);
    steady->memory = sl_allocate(steady->bytes);
    steady->sweep_work =
        sl_allocate(sl_sweep_work(&solver->config, &solver->layout) * sizeof(double));
    steady->previous =
        sl_allocate(previous_size(&solver->config, &solver->layout) * sizeof(double));
    return steady->memory && steady->sweep_work && steady->previous &&
           sl_anderson_create(solver, history, &steady->memory->anderson,
                              (char *)steady->memory + head, &steady->anderson);
}

static esbgk_status check_options(const esbgk_steady_options *options, esbgk_error *error) {
    if (options && !(options->tolerance >= 0 && options->tolerance < 1))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "steady.tolerance",
                          "the tolerance must be between 0 and 1, not %g", options->tolerance);
    if (options && (options->history < 0 || options->history > SL_MAX_HISTORY))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "steady.history",
                          "the history must be between 1 and %d, not %d", SL_MAX_HISTORY,
                          options->history);
    return ESBGK_OK;
}

esbgk_status esbgk_steady_create(esbgk_solver *solver, const esbgk_steady_options *options,
                                 esbgk_steady **steady, esbgk_error *error) {
    *steady = NULL;
    const esbgk_status status = check_options(options, error);
    if (status != ESBGK_OK)
        return status;
    esbgk_steady *created = calloc(1, sizeof *created);
    if (created)
        created->solver = solver;
    const bool allocated = created && allocate(created, history_length(&solver->config, options));
    if (!sl_in_any_part(solver, !allocated) && allocated)
        created->correction =
            sl_correction_create(solver, (char *)created->memory + whole_lines(sizeof(memory)));
    if (!allocated || !created->correction) {
        esbgk_steady_destroy(created);
        return esbgk_fail(error, ESBGK_NO_MEMORY, "steady.history",
                          "no memory for the %.3g GB of a steady run; a shorter history takes less",
                          esbgk_steady_memory_need(&solver->config, options) / 1e9);
    }
    created->tolerance = options && options->tolerance > 0 ? options->tolerance : DEFAULT_TOLERANCE;
    created->plain = options && options->plain;
    memory *m = created->memory;
    m->start = sl_survey_flow(solver);
    m->start.departure = fmax(m->start.departure, LEAST_DEPARTURE);
    m->flow = m->start;
    m->setbacks = created->plain ? MOST_SETBACKS : 0;
    m->residual = m->best_residual = m->record_residual = INFINITY;
    *steady = created;
    return ESBGK_OK;
}

void esbgk_steady_destroy(esbgk_steady *steady) {
    if (!steady)
        return;
    sl_correction_destroy(steady->correction);
    sl_anderson_free(&steady->anderson);
    free(steady->memory);
    free(steady->sweep_work);
    free(steady->previous);
    free(steady);
}

void *esbgk_steady_memory(esbgk_steady *steady, size_t *bytes) {
    *bytes = steady->bytes;
    return steady->memory;
}

/* ---- The plan of a cycle ---- */

typedef struct {
    int smoothing_steps, measured_steps;
    bool sweeps;    /* after each smoothing step */
    double time;    /* s: how far the steps advance the slow disturbances */
    double horizon; /* s: how far the correction does; zero without acceleration */
} cycle_plan;

static int steps_between(int least, double steps) {
    return (int)fmax(least, fmin(steps, LONGEST_CYCLE));
}

/* Far beyond the slowest decay, but finite: the steady state alone does not fix what is conserved.
 */
static double longest_horizon(const esbgk_solver *solver, const sl_flow *flow) {
    const esbgk_config *config = &solver->config;
    const double side = sl_longest_side(config);
    const double diffusion =
        side * side / (flow->speed * fmin(flow->free_path, sl_finest_cell(config)));
    return 10 * fmax(fmax(diffusion, sl_exchange_time(solver, flow)), config->time_step);
}

/* The steps must damp what the coarse cells cannot show, so sound crosses a good part of one. They
 * must also relax what the Navier-Stokes equations do not know, as sweeps do at once. Sweeps do not
 * conserve, so they need a steady state that is unique. */
static cycle_plan plan_cycle(const esbgk_steady *steady) {
    const esbgk_solver *solver = steady->solver;
    const sl_flow *flow = &steady->memory->flow;
    const int setbacks = steady->memory->setbacks;
    const double step = solver->config.time_step;
    const double plain_time = sl_longest_side(&solver->config) / flow->speed / 7;
    if (setbacks >= SETBACKS_WITHOUT_ACCELERATION) {
        const int steps = steps_between(SHORTEST_PLAIN_CYCLE, plain_time / step);
        return (cycle_plan){.measured_steps = steps, .time = steps * step};
    }
    const double crossing = sl_correction_width(&solver->config) / flow->speed;
    /* Sweeps amplify a limiter's switching, so there they are the first thing to give up. */
    const bool sweeps = setbacks < (solver->config.limiter ? 1 : SETBACKS_WITHOUT_SWEEPS);
    cycle_plan plan = {.sweeps = sweeps && sl_is_anchored(steady->correction),
                       .horizon = longest_horizon(solver, flow) / pow(HORIZON_CUT, setbacks)};
    if (plan.sweeps && flow->relaxation_time > step) {
        plan.smoothing_steps =
            steps_between(SWEPT_STEPS, 0.4 * crossing / (step + flow->relaxation_time));
        plan.measured_steps = STEPS_AFTER_SWEEPS << setbacks;
        plan.time = plan.smoothing_steps * flow->relaxation_time;
    } else {
        const double time = fmax(0.7 * crossing, fmin(flow->relaxation_time, plain_time));
        plan.smoothing_steps = steps_between(SMOOTHING_STEPS, time / step / 3);
        plan.measured_steps = 2 * plan.smoothing_steps << setbacks;
    }
    plan.time += (plan.smoothing_steps + plan.measured_steps) * step;
    plan.horizon = fmax(plan.horizon, plan.measured_steps * step);
    return plan;
}

/* ---- A cycle ---- */

static void copy_plane(const esbgk_solver *solver, void *context, int plane, void *scratch) {
    (void)scratch;
    double *const *to_from = context;
    const size_t size = solver->layout.plane_stride, first = (size_t)plane * size;
    memcpy(to_from[0] + first, to_from[1] + first, size * sizeof(double));
}

static void copy_level(const esbgk_solver *solver, double *to, double *from) {
    sl_parallel(solver, solver->layout.planes, copy_plane, (double *[]){to, from});
}

/* In a steady state all time levels are the same. */
static void level_history(esbgk_solver *solver, int newest) {
    for (int level = newest + 1; level < sl_level_count(solver); level++)
        copy_level(solver, solver->level[level], solver->level[newest]);
    solver->progress.levels = sl_level_count(solver);
}

static bool has_swept_cell(const esbgk_solver *solver) {
    bool found = false;
    for (const sl_run *run = solver->runs; run < solver->runs + solver->run_count && !found; run++)
        for (int i = run->begin; i < run->end; i++)
            found |= solver->keep[sl_cell_index(&solver->grid, i, run->row)] > SL_LEAST_SWEPT_KEEP;
    return sl_in_any_part(solver, found);
}

static esbgk_status swept_step(esbgk_steady *steady, esbgk_error *error) {
    esbgk_solver *solver = steady->solver;
    const bool one_level = sl_level_count(solver) == 1;
    if (one_level)
        copy_level(solver, steady->previous, solver->level[0]);
    const esbgk_status status = esbgk_step(solver, error);
    if (status != ESBGK_OK || !has_swept_cell(solver))
        return status;
    sl_sweep(solver, one_level ? steady->previous : solver->level[1], steady->sweep_work);
    level_history(solver, 1);
    sl_refresh_halos(solver);
    return ESBGK_OK;
}

/* From equal levels, a multistep rule takes a few steps to gather speed. This follows a quantity
 * that grows at a unit rate. */
static double time_advanced(const esbgk_solver *solver, int steps) {
    const sl_step step = sl_coming_step(solver);
    double past[ESBGK_MAX_LEVELS] = {0};
    for (int n = 0; n < steps; n++) {
        double next = step.implicit_step;
        for (int level = 0; level < step.levels; level++)
            next += step.coefficient[level] * past[level];
        memmove(past + 1, past, (ESBGK_MAX_LEVELS - 1) * sizeof(double));
        past[0] = next;
    }
    return past[0];
}

static esbgk_status run_cycle(esbgk_steady *steady, const cycle_plan *plan, double place[2],
                              esbgk_error *error) {
    esbgk_solver *solver = steady->solver;
    memory *m = steady->memory;
    esbgk_status status = ESBGK_OK;
    memset(solver->repaired, 0, sl_cell_count(solver->grid.window) * sizeof(bool));
    sl_anderson_advance(solver, &steady->anderson, plan->horizon > 0);
    if (plan->horizon > 0)
        level_history(solver, 0);
    for (int n = 0; n < plan->smoothing_steps && status == ESBGK_OK; n++)
        status = plan->sweeps ? swept_step(steady, error) : esbgk_step(solver, error);
    sl_correction_begin(steady->correction);
    for (int n = 0; n < plan->measured_steps && status == ESBGK_OK; n++)
        status = esbgk_step(solver, error);
    if (status != ESBGK_OK)
        return status;
    sl_correction_end(steady->correction, place);
    const double departure = m->flow.departure;
    if (m->residual > SETTLED_RESIDUAL * departure)
        m->flow = sl_survey_flow(solver);
    m->flow.departure = fmax(m->flow.departure, departure);
    if (steady->plain)
        return ESBGK_OK;
    const double measured = plan->sweeps && has_swept_cell(solver)
                                ? time_advanced(solver, plan->measured_steps)
                                : plan->measured_steps * solver->config.time_step;
    const double fraction = sl_correct(steady->correction, &m->flow, measured, plan->horizon);
    if (fraction < 0)
        return esbgk_fail(error, ESBGK_FAILED, NULL, "the coarse equations cannot be factorised");
    if (fraction < 1) /* so far from the steady state, earlier iterates would mislead */
        m->anderson.recorded = 0;
    return ESBGK_OK;
}

/* ---- Judging ---- */

/* The cycles that the slowest mode takes to decay, by theory. */
static double predicted_decay(const esbgk_steady *steady, const cycle_plan *plan) {
    const memory *m = steady->memory;
    double time = sl_diffusion_time(&steady->solver->config, &m->flow), cycles = 0;
    if (!sl_is_anchored(steady->correction)) {
        time = fmax(time, sl_exchange_time(steady->solver, &m->flow));
        cycles = isfinite(m->flow.relaxation_time) ? m->flow.relaxation_time / plan->time : 0;
    }
    return fmax(fmax(cycles, 1), time / (plan->time + plan->horizon));
}

/* The error is the residual times the number of cycles that the slowest mode takes to decay. That
 * number is observed, but a slow mode can hide beneath fast ones: so theory sets a lower bound. */
static double slowest_decay(const esbgk_steady *steady, const cycle_plan *plan) {
    double cycles = predicted_decay(steady, plan);
    for (int i = 0; i < WINDOW; i++)
        cycles = fmax(cycles, steady->memory->amplification[i]);
    return plan->horizon > 0 ? SAFETY * cycles : cycles;
}

/* False if the gas has blown up. */
static bool judge(esbgk_steady *steady, const cycle_plan *plan, esbgk_steady_report *report) {
    memory *m = steady->memory;
    const sl_anderson_norms norms = sl_anderson_record(steady->solver, &steady->anderson);
    if (m->first_image == 0)
        m->first_image = norms.image;
    m->residual = norms.residual == 0 ? 0 : norms.residual / norms.image;
    m->amplification[m->cycles % WINDOW] =
        norms.start_step > 0 ? norms.start_step / (norms.residual_step + 1e-7 * norms.residual) : 0;
    report->residual = m->residual / m->flow.departure;
    report->error = report->residual * slowest_decay(steady, plan);
    report->converged = m->residual <= ROUND_OFF ||
                        (report->error <= steady->tolerance && m->anderson.recorded > 2);
    const double progress = plan->horizon > 0 ? PROGRESS : PLAIN_PROGRESS;
    if (m->residual < progress * m->record_residual) {
        m->record_residual = m->residual;
        m->record_cycle = m->cycles;
    }
    report->stagnant = m->cycles - m->record_cycle > (steady->plain ? PLAIN_PATIENCE : PATIENCE);
    if (m->residual < progress * m->best_residual) {
        m->best_residual = m->residual;
        m->best_cycle = m->cycles;
    }
    return report->converged || norms.image <= RUIN * m->first_image;
}

/* Goes on more cautiously, with a clear history. A ruined run begins again. */
static void set_back(esbgk_steady *steady, bool ruined) {
    memory *m = steady->memory;
    if (ruined) {
        sl_anderson_copy_first(steady->solver, &steady->anderson, true);
        level_history(steady->solver, 0);
        m->flow = m->start;
        m->first_image = 0;
    }
    m->setbacks++;
    m->anderson.recorded = 0;
    m->best_cycle = m->cycles;
    m->residual = m->best_residual = INFINITY;
    memset(m->amplification, 0, sizeof m->amplification);
}

/* Time steps alone may need a good part of the slowest decay, or of the run so far, to progress.
 * Where acceleration has failed, a decay that is slower than theory's is taken for a drift. */
static bool has_stopped_gaining(const esbgk_steady *steady, const cycle_plan *plan) {
    const memory *m = steady->memory;
    const double plain_patience = fmax(
        PLAIN_PATIENCE, steady->plain ? fmax((double)m->best_cycle, slowest_decay(steady, plan) / 2)
                                      : predicted_decay(steady, plan) / 4);
    return (double)(m->cycles - m->best_cycle) > (plan->horizon > 0 ? PATIENCE : plain_patience);
}

esbgk_status esbgk_steady_advance(esbgk_steady *steady, esbgk_steady_report *report,
                                  esbgk_error *error) {
    memory *m = steady->memory;
    sl_anderson_scale(steady->solver, m->start.density, m->start.speed * m->start.speed,
                      &steady->anderson);
    if (m->cycles == 0)
        sl_anderson_copy_first(steady->solver, &steady->anderson, false);
    const cycle_plan plan = plan_cycle(steady);
    *report = (esbgk_steady_report){.accelerated = plan.horizon > 0,
                                    .cycles = ++m->cycles,
                                    .residual = INFINITY,
                                    .error = INFINITY};
    const esbgk_status status = run_cycle(steady, &plan, report->place, error);
    if (status != ESBGK_OK && (m->setbacks == MOST_SETBACKS || status != ESBGK_FAILED))
        return status;
    const bool ruined = status != ESBGK_OK || !judge(steady, &plan, report);
    if (ruined && m->setbacks < MOST_SETBACKS)
        set_back(steady, true);
    else if (has_stopped_gaining(steady, &plan) && report->accelerated && !report->converged)
        set_back(steady, false);
    else
        report->stalled = has_stopped_gaining(steady, &plan);
    return ESBGK_OK;
}

static esbgk_status explain(const esbgk_steady *steady, const esbgk_steady_report *report,
                            esbgk_error *error) {
    return esbgk_fail(error, ESBGK_FAILED, report->stalled ? NULL : "steady.max_steps",
                      "no steady state after %ld steps%s: the error is about %.2g, and the "
                      "tolerance %.2g; the residual is largest at x = %.4g m, y = %.4g m",
                      steady->solver->progress.steps,
                      report->stalled ? ", and the run has stopped converging" : "", report->error,
                      steady->tolerance, report->place[ESBGK_X], report->place[ESBGK_Y]);
}

esbgk_status esbgk_solve_steady(esbgk_solver *solver, const esbgk_steady_options *options,
                                long max_steps, esbgk_steady_report *report, esbgk_error *error) {
    const long last_step = solver->progress.steps + (max_steps > 0 ? max_steps : DEFAULT_MAX_STEPS);
    esbgk_steady_report latest = {0};
    esbgk_steady *steady;
    esbgk_status status = esbgk_steady_create(solver, options, &steady, error);
    while (steady && status == ESBGK_OK && !latest.converged && !latest.stalled &&
           solver->progress.steps < last_step)
        status = esbgk_steady_advance(steady, &latest, error);
    if (steady && status == ESBGK_OK && !latest.converged)
        status = explain(steady, &latest, error);
    esbgk_steady_destroy(steady);
    if (report)
        *report = latest;
    return status;
}
