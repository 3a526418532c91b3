/* The implicit collision step, f = (relaxation_time f~ + step G) / (relaxation_time + step).
 * The model finds G's moments from those of f~; the back end sums and updates. */
#include "gas.h"
#include "solver.h"

#include <math.h>

typedef enum { NOT_FINITE, DENSITY, TEMPERATURE, INTERNAL, COVARIANCE, GRID, CAUSES } cause;

typedef struct {
    int first;
    double step;
    sl_failure *failure;
} collision_job;

static void record(const esbgk_solver *solver, sl_failure *failure, int i, int j, cause why,
                   double value) {
    const double order = ((double)j * solver->config.cells[ESBGK_X] + i) * (int)CAUSES + (int)why;
#pragma omp critical(sl_failure)
    if (order < failure->order)
        *failure = (sl_failure){order, value};
}

static bool is_positive_definite(esbgk_tensor t) {
    return t.xx > 0 && t.zz > 0 && t.xx * t.yy > t.xy * t.xy;
}

/* Returns CAUSES if the moments are those of a gas. */
static cause inspect(const esbgk_gas *gas, const esbgk_moments *moments, double *value) {
    const double trace = sl_trace(moments->covariance);
    *value = moments->density;
    if (moments->density <= 0)
        return DENSITY;
    if (!isfinite(moments->density + trace + moments->internal_energy))
        return NOT_FINITE;
    if (trace <= 0) {
        *value = trace / (3 * gas->gas_constant);
        return TEMPERATURE;
    }
    *value = moments->internal_energy;
    return moments->internal_energy < 0 ? INTERNAL : CAUSES;
}

/* Seen from the kicked velocity, the gas drifts back with its enthalpy; that is no heat flux. */
static void kick_heat_flux(esbgk_moments *moments, const double kick[2]) {
    const esbgk_tensor t = moments->covariance;
    const double energy = sl_trace(t) / 2 + moments->internal_energy;
    moments->heat_flux[0] += moments->density * ((energy + t.xx) * kick[0] + t.xy * kick[1]);
    moments->heat_flux[1] += moments->density * ((energy + t.yy) * kick[1] + t.xy * kick[0]);
}

/* A body force acts within the implicit step. It moves the mean velocity, and hands its impulse on
 * the gas that does not collide to the Gaussian as well. */
static cause plan(const esbgk_config *config, const sl_sums *sums, double step, sl_relaxation *out,
                  double *value) {
    const double kick[2] = {step * config->acceleration[0], step * config->acceleration[1]};
    const double velocity[2] = {sums->x / sums->mass + kick[0], sums->y / sums->mass + kick[1]};
    esbgk_moments moments = sl_central_moments(sums, velocity);
    if (config->model->uses_heat_flux)
        kick_heat_flux(&moments, kick);
    const cause why = inspect(&config->gas, &moments, value);
    if (why != CAUSES)
        return why;
    const esbgk_target target = config->model->relax(&config->gas, &moments, step);
    const double keep = 1 / (1 + step * target.collision_rate);
    const double gain = 1 - keep;
    *out = (sl_relaxation){
        .keep = keep,
        .mass = gain * moments.density,
        .velocity = {velocity[0], velocity[1]},
        .covariance = target.covariance,
        .internal_energy = target.internal_energy,
        .impulse = {keep * moments.density * kick[0], keep * moments.density * kick[1]},
        .heat_flux = {gain * target.heat_flux[0], gain * target.heat_flux[1]},
    };
    *value = sl_trace(moments.covariance) / (3 * config->gas.gas_constant);
    return is_positive_definite(target.covariance) ? CAUSES : COVARIANCE;
}

static void collide_run(const esbgk_solver *solver, void *context, int index, void *scratch) {
    const collision_job *job = context;
    const esbgk_config *config = &solver->config;
    const sl_run *run = &solver->runs[job->first + index];
    for (int i = run->begin; i < run->end; i += SL_BATCH) {
        const sl_cells cells = sl_batch(solver, run, i);
        sl_sums sums[SL_BATCH];
        sl_relaxation plans[SL_BATCH];
        double value[SL_BATCH];
        solver->backend->sum(solver, cells, config->model->uses_heat_flux, sums);
        for (int c = 0; c < cells.count; c++) {
            const cause why = plan(config, &sums[c], job->step, &plans[c], &value[c]);
            if (why != CAUSES) {
                record(solver, job->failure, i + c, run->row, why, value[c]);
                return;
            }
            *sl_keep(solver, i + c, run->row) = plans[c].keep;
        }
        const int bad = solver->backend->relax(solver, cells, plans, scratch);
        if (bad >= 0)
            record(solver, job->failure, i + bad, run->row, GRID, value[bad]);
    }
}

void sl_collide(const esbgk_solver *solver, int first, int last, double step, sl_failure *failure) {
    collision_job job = {first, step, failure};
    sl_parallel(solver, last - first, collide_run, &job);
}

/* The first failure of all parts, found by bisection: parts share only sums. */
static sl_failure first_failure(const esbgk_solver *solver, sl_failure own) {
    double low = 0, high = (double)solver->config.cells[0] * solver->config.cells[1] * CAUSES;
    while (low < high) {
        const double middle = floor((low + high) / 2);
        if (sl_in_any_part(solver, own.order <= middle))
            high = middle;
        else
            low = middle + 1;
    }
    sl_failure first = {low, own.order == low ? own.value : 0};
    sl_sum_over_parts(solver, &first.value, 1);
    return first;
}

esbgk_status sl_report_failure(const esbgk_solver *solver, sl_failure failure, esbgk_error *error) {
    static const char *const words[CAUSES][2] = {
        [NOT_FINITE] = {"the distribution is not finite; its density is", "kg/m^3"},
        [DENSITY] = {"the density is", "kg/m^3; try a smaller step, order 1 or the limiter"},
        [TEMPERATURE] = {"the temperature is", "K; try a smaller step, order 1 or the limiter"},
        [INTERNAL] = {"the internal energy is", "J/kg; try a smaller step, order 1 or the limiter"},
        [COVARIANCE] = {"the Gaussian's covariance is not positive definite, at", "K"},
        [GRID] = {"the velocity grid cannot carry a Gaussian at", "K; refine or widen the grid"},
    };
    if (!sl_in_any_part(solver, isfinite(failure.order)))
        return ESBGK_OK;
    failure = first_failure(solver, failure);
    const esbgk_config *config = &solver->config;
    const long long cell = (long long)failure.order / CAUSES;
    const char *const *why = words[(long long)failure.order % CAUSES];
    const int i = (int)(cell % config->cells[ESBGK_X]), j = (int)(cell / config->cells[ESBGK_X]);
    return esbgk_fail(error, ESBGK_FAILED, NULL,
                      "the solution blew up in step %ld (t = %g s) in cell (%d, %d) at x = %g m, "
                      "y = %g m: %s %g %s",
                      solver->progress.steps, solver->progress.time, i, j,
                      esbgk_cell_centre(config, ESBGK_X, i), esbgk_cell_centre(config, ESBGK_Y, j),
                      why[0], failure.value, why[1]);
}
