/* One time step: boundaries, transport along the characteristics, collisions. */
#include "boundary.h"
#include "collision.h"
#include "storage/halos.h"
#include "storage/parallel.h"

#include <math.h>

static void fill_all_ghosts(const esbgk_solver *solver) {
    sl_fill_ghosts(solver, NULL, ESBGK_X);
    sl_fill_ghosts(solver, NULL, ESBGK_Y); /* from rows already shifted along x */
}

static void transport_plane(const esbgk_solver *solver, void *context, int plane, void *scratch) {
    (void)context;
    solver->backend->transport(solver, plane, scratch);
}

/* The level just written becomes the present. */
static void advance_clock(esbgk_solver *solver) {
    if (solver->config.order == 2) {
        double *newest = solver->level[1];
        solver->level[1] = solver->level[0];
        solver->level[0] = newest;
    }
    solver->progress.levels = solver->config.order;
    solver->progress.steps++;
    solver->progress.time = (double)solver->progress.steps * solver->config.time_step;
}

esbgk_status esbgk_step(esbgk_solver *solver, esbgk_error *error) {
    const double implicit_step = sl_implicit_step(solver);
    fill_all_ghosts(solver);
    sl_parallel(solver, solver->planes, transport_plane, NULL);
    advance_clock(solver);

    /* The cells that other parts need go first, and travel while the others collide. */
    sl_failure failure = {.order = INFINITY};
    sl_collide(solver, 0, solver->rim_count, implicit_step, &failure);
    sl_start_halos(solver, 0);
    sl_collide(solver, solver->rim_count, solver->run_count, implicit_step, &failure);
    sl_finish_halos(solver, 0);
    return sl_report_failure(solver, failure, error);
}

esbgk_status esbgk_advance_to(esbgk_solver *solver, double time, esbgk_error *error) {
    if (!isfinite(time))
        return esbgk_fail(error, ESBGK_BAD_INPUT, "time.end", "cannot run to the time %g", time);
    esbgk_status status = ESBGK_OK;
    while (status == ESBGK_OK && solver->progress.time + solver->config.time_step / 2 < time)
        status = esbgk_step(solver, error);
    return status;
}

esbgk_progress esbgk_get_progress(const esbgk_solver *solver) {
    return solver->progress;
}

void esbgk_restart(esbgk_solver *solver, const esbgk_progress *progress) {
    solver->progress =
        progress ? *progress : (esbgk_progress){.initial_mass = esbgk_get_totals(solver).mass};
    solver->progress.levels = sl_max(1, sl_min(solver->progress.levels, solver->config.order));
    sl_refresh_halos(solver);
}

static void sum_run(const esbgk_solver *solver, void *context, int index, void *scratch) {
    (void)context;
    const sl_run *run = &solver->runs[index];
    sl_sums sums[SL_BATCH];
    (void)scratch;
    for (int i = run->begin; i < run->end; i += SL_BATCH)
        solver->backend->sum(solver, sl_batch(solver, run, i), false, sums);
}

void esbgk_run_phase(esbgk_solver *solver, esbgk_phase phase) {
    sl_failure ignored = {.order = INFINITY};
    if (phase == ESBGK_PHASE_WALLS)
        fill_all_ghosts(solver);
    else if (phase == ESBGK_PHASE_TRANSPORT)
        sl_parallel(solver, solver->planes, transport_plane, NULL);
    else if (phase == ESBGK_PHASE_MOMENTS)
        sl_parallel(solver, solver->run_count, sum_run, NULL);
    else
        sl_collide(solver, 0, solver->run_count, sl_implicit_step(solver), &ignored);
}
