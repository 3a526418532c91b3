/* The step of the fast back end: ghosts, transport, and collisions in batches of cells. */
#include "limiter.h"
#include "loops.h"
#include "scheme/gaussian.h"

#include <limits.h>

static void fill_ghosts(esbgk_solver *solver, bool measure) {
    const sl_fast *fast = solver->own;
    sl_fast_update_stencils(solver);
    for (int axis = 0; axis < 2; axis++) /* those across y need the ones across x */
        sl_parallel(solver, fast->lines[axis].edge_count, sl_fill_edge,
                    &(sl_edge_job){axis, measure});
}

static void transport(const esbgk_solver *solver) {
    const bool limited =
        is_limited(&solver->config, ESBGK_X) || is_limited(&solver->config, ESBGK_Y);
    sl_parallel(solver, solver->layout.planes, limited ? sl_transport_limited : sl_transport_plane,
                NULL);
}

static void collide_batch(const esbgk_solver *solver, int first, int count, int j, sl_tally *tally,
                          void *scratch) {
    const sl_grid *grid = &solver->grid;
    const sl_fast *fast = solver->own;
    const size_t stride = solver->layout.plane_stride;
    double *cells = sl_cell(solver, solver->level[0], first, j);
    double *keep = solver->keep + sl_cell_index(grid, first, j);
    sl_sums sums[LANES];
    sl_content content[LANES];
    sl_relaxation relaxation[LANES];
    sl_batch batch = {.stride = stride, .largest_correction = SL_LARGEST_CORRECTION};
    for (int c = 0; c < count; c++)
        sl_sum_packs(solver, cells + c * solver->layout.block, stride, c,
                     solver->config.model->uses_heat_flux, &sums[c]);
    for (int c = 0; c < count; c++) {
        content[c] = sl_content_of(grid, &sums[c]);
        keep[c] = 1;
        if (content[c] != SL_IS_GAS)
            continue;
        if (!sl_solve_implicit(grid, &sums[c], fast->step.implicit_step, &relaxation[c])) {
            tally->uncollided++;
        } else if (relaxation[c].attractor.count > 0) {
            batch.cell[batch.count] = cells + c * solver->layout.block;
            batch.relaxation[batch.count++] = &relaxation[c];
        }
    }
    sl_relax_packs(solver, &batch, scratch);
    for (int k = 0; k < batch.count; k++) {
        keep[batch.relaxation[k] - relaxation] = batch.carried[k] ? batch.relaxation[k]->keep : 1;
        tally->uncollided += !batch.carried[k];
    }
    for (int c = 0; c < count; c++)
        sl_tally_cell(grid, first + c, j, &sums[c], content[c], keep[c], tally);
}

typedef struct {
    int first_run;
    sl_tally *tally;
} collision_job;

static void collide_run(const esbgk_solver *solver, void *context, int index, void *scratch) {
    const collision_job *job = context;
    const sl_run *run = &solver->runs[job->first_run + index];
    sl_tally found = {.not_finite = LONG_MAX};
    for (int i = run->begin; i < run->end; i += LANES)
        collide_batch(solver, i, sl_min(LANES, run->end - i), run->row, &found, scratch);
    if (found.uncollided == 0 && !found.needs_repair && found.not_finite == LONG_MAX)
        return;
#pragma omp critical(sl_tally)
    {
        job->tally->uncollided += found.uncollided;
        job->tally->needs_repair |= found.needs_repair;
        if (found.not_finite < job->tally->not_finite)
            job->tally->not_finite = found.not_finite;
    }
}

static void collide(const esbgk_solver *solver, int first, int last, sl_tally *tally) {
    sl_parallel(solver, last - first, collide_run, &(collision_job){first, tally});
}

static void step(esbgk_solver *solver, sl_tally *tally) {
    fill_ghosts(solver, false);
    transport(solver);
    sl_rotate_levels(solver);
    /* The cells that other parts need go first, and travel while the others collide. */
    collide(solver, 0, solver->rim_count, tally);
    sl_start_halos(solver, 0);
    collide(solver, solver->rim_count, solver->run_count, tally);
}

static void measure_faces(esbgk_solver *solver) {
    fill_ghosts(solver, true);
}

static void run_phase(esbgk_solver *solver, esbgk_phase phase) {
    sl_fast_update_stencils(solver);
    if (phase == ESBGK_PHASE_WALLS)
        fill_ghosts(solver, false);
    else if (phase == ESBGK_PHASE_TRANSPORT)
        transport(solver);
    else
        collide(solver, 0, solver->run_count, &(sl_tally){0});
}

static void sum(const esbgk_solver *solver, const double *cell, size_t stride, bool fluxes,
                sl_sums *sums) {
    sl_sum_packs(solver, cell, stride, 0, fluxes, sums);
}

static bool relax(const esbgk_solver *solver, double *cell, size_t stride,
                  const sl_relaxation *relaxation, double largest_correction, void *scratch) {
    sl_batch batch = {1, {cell}, {relaxation}, stride, largest_correction, {false}};
    sl_relax_packs(solver, &batch, scratch);
    return batch.carried[0];
}

const sl_backend WIDE(sl_fast) = {.tile = {TILE_X, TILE_Y},
                                  .memory_need = sl_fast_memory_need,
                                  .scratch_need = sl_fast_scratch_need,
                                  .prepare = sl_fast_prepare,
                                  .release = sl_fast_release,
                                  .faces_changed = sl_fast_make_emissions,
                                  .step = step,
                                  .measure_faces = measure_faces,
                                  .run_phase = run_phase,
                                  .sum = sum,
                                  .relax = relax};
