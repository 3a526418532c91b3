/* The loops of the fast back end, in one width of register. */
#ifndef SL_LOOPS_H
#define SL_LOOPS_H

#include "look_ahead.h"
#include "row.h"

#define sl_shift_row WIDE(sl_shift_row)
#define sl_transport_limited WIDE(sl_transport_limited)
#define sl_transport_plane WIDE(sl_transport_plane)
#define sl_fill_edge WIDE(sl_fill_edge)
#define sl_sum_packs WIDE(sl_sum_packs)
#define sl_relax_packs WIDE(sl_relax_packs)

/* shift.c: shifts the gas cells from <= i < to of row j along x, to out[i - from]. Meanwhile it
 * asks the memory for the packs that lie `ahead` of each cell. */
void sl_shift_row(const plane_view *view, int j, int from, int to, pack *out, ptrdiff_t ahead);

/* transport.c and limited.c overwrite a plane of the oldest level with f~. The ghosts must be
 * filled. */
void sl_transport_plane(const esbgk_solver *solver, void *context, int plane, void *scratch);
void sl_transport_limited(const esbgk_solver *solver, void *context, int plane, void *scratch);

static inline double *sl_oldest_plane(const esbgk_solver *solver, int plane) {
    return solver->level[sl_level_count(solver) - 1] + (size_t)plane * solver->layout.plane_stride;
}

/* ghosts.c: fills the ghosts of an edge, and on request measures its faces. */
typedef struct {
    int axis;
    bool measure;
} sl_edge_job;

void sl_fill_edge(const esbgk_solver *solver, void *job, int edge, void *scratch);

/* sums.c and attractor.c take cells whose planes lie `stride` doubles apart. `place` is the cell's
 * in its batch, or zero. */
void sl_sum_packs(const esbgk_solver *solver, const double *cell, size_t stride, int place,
                  bool fluxes, sl_sums *sums);

/* Up to LANES cells to update. */
typedef struct {
    int count;
    double *cell[LANES];
    const sl_relaxation *relaxation[LANES];
    size_t stride;
    double largest_correction;
    bool carried[LANES]; /* the result: a cell whose attractor the grid cannot carry is untouched */
} sl_batch;

void sl_relax_packs(const esbgk_solver *solver, sl_batch *batch, void *scratch);

#endif
