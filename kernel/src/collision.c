#include "collision.h"
#include "gas.h"
#include "moments.h"
#include "storage/parallel.h"

#include <math.h>

typedef struct {
    int first;
    double step;
    sl_failure *failure;
} collision_job;

static bool is_positive_definite(esbgk_tensor t) {
    return t.xx > 0 && t.zz > 0 && t.xx * t.yy > t.xy * t.xy;
}

/* Returns SL_SOUND if the moments are those of a gas. */
static sl_cause inspect(const esbgk_gas *gas, const esbgk_moments *moments, double *value) {
    const double trace = sl_trace(moments->covariance);
    *value = moments->density;
    if (moments->density <= 0)
        return SL_BAD_DENSITY;
    if (!isfinite(moments->density + trace + moments->internal_energy))
        return SL_NOT_FINITE;
    if (trace <= 0) {
        *value = sl_translational_temperature(gas, moments->covariance);
        return SL_BAD_TEMPERATURE;
    }
    *value = moments->internal_energy;
    return moments->internal_energy < 0 ? SL_BAD_INTERNAL_ENERGY : SL_SOUND;
}

/* Seen from the kicked velocity, the gas drifts back with its enthalpy; that is no heat flux. */
static void kick_heat_flux(esbgk_moments *moments, const double kick[2]) {
    const esbgk_tensor t = moments->covariance;
    const double energy = sl_trace(t) / 2 + moments->internal_energy;
    moments->heat_flux[0] += moments->density * ((energy + t.xx) * kick[0] + t.xy * kick[1]);
    moments->heat_flux[1] += moments->density * ((energy + t.yy) * kick[1] + t.xy * kick[0]);
}

/* The relaxation, f = (relaxation_time f~ + step G) / (relaxation_time + step), is
 * f = keep f~ + (1 - keep) G. */
static double share_kept(double step, double collision_rate) {
    return 1 / (1 + step * collision_rate);
}

/* By conservation, G has the density and velocity of f~. A body force acts within the implicit
 * step: it moves that velocity, and hands its impulse on the gas that does not collide to G too. */
static sl_cause plan(const esbgk_config *config, const sl_sums *sums, double step,
                     sl_relaxation *out, double *value) {
    const double kick[2] = {step * config->acceleration[0], step * config->acceleration[1]};
    const double velocity[2] = {sums->x / sums->mass + kick[0], sums->y / sums->mass + kick[1]};
    esbgk_moments moments = sl_central_moments(sums, velocity);
    if (config->model->uses_heat_flux)
        kick_heat_flux(&moments, kick);
    const sl_cause why = inspect(&config->gas, &moments, value);
    if (why != SL_SOUND)
        return why;
    const esbgk_target target = config->model->relax(&config->gas, &moments, step);
    const double keep = share_kept(step, target.collision_rate);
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
    *value = sl_translational_temperature(&config->gas, moments.covariance);
    return is_positive_definite(target.covariance) ? SL_SOUND : SL_BAD_COVARIANCE;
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
            const sl_cause why = plan(config, &sums[c], job->step, &plans[c], &value[c]);
            if (why != SL_SOUND) {
                sl_record_failure(solver, job->failure, i + c, run->row, why, value[c]);
                return;
            }
            *sl_keep(solver, i + c, run->row) = plans[c].keep;
        }
        const int bad = solver->backend->relax(solver, cells, plans, scratch);
        if (bad >= 0)
            sl_record_failure(solver, job->failure, i + bad, run->row, SL_OFF_GRID, value[bad]);
    }
}

void sl_collide(const esbgk_solver *solver, int first, int last, double step, sl_failure *failure) {
    collision_job job = {first, step, failure};
    sl_parallel(solver, last - first, collide_run, &job);
}
