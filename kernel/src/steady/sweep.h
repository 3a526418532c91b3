/* The preconditioner of steady runs. A step moves a slow molecule by a sliver of a cell. Solving
 *   (1 - keep + keep h v . grad) correction = the step's change
 * by one upwind sweep carries the change a whole free path instead. The correction vanishes only
 * with the change, so the fixed point stays that of the time step. */
#ifndef SL_SWEEP_H
#define SL_SWEEP_H

#include "pack.h"

/* Next to a wall the true step is over three times as stiff as the upwind difference, at worst for
 * a molecule that crosses nearly a whole cell. Unless the sweep overstates transport by more than
 * half of that, the corrections there overshoot and grow. */
#define SWEEP_CAUTION 2.5

typedef struct {
    pack courant[2];
    const esbgk_solver *solver;
    pack *upwind; /* [column][distribution]: the corrections of the row before */
    double *previous;
    int index;
} sweeper;

SPECIALISED void sweep_span(const sweeper *s, int row, int from, int to, int distributions) {
    const esbgk_solver *solver = s->solver;
    const ptrdiff_t stride = (ptrdiff_t)(solver->plane_stride / LANES);
    const ptrdiff_t offset = (ptrdiff_t)s->index * distributions * stride;
    pack *stepped = (pack *)sl_cell(solver, solver->level[0], from, row) + offset;
    pack *previous = (pack *)sl_cell(solver, s->previous, from, row) + offset;
    pack *upwind = s->upwind + (from - solver->config.part.min[ESBGK_X]) * distributions;
    const double *keep = sl_keep(solver, from, row);
    const int direction = sl_direction(solver, s->index, ESBGK_X);
    const pack courant_x = s->courant[ESBGK_X], courant_y = s->courant[ESBGK_Y];
    const ptrdiff_t ahead =
        sl_direction(solver, s->index, ESBGK_Y) * (ptrdiff_t)(solver->row_stride / LANES);
    pack behind[3] = {splat(0), splat(0), splat(0)};
    for (int n = 0, i = direction > 0 ? 0 : to - from - 1; n < to - from; n++, i += direction) {
        const pack along_x = keep[i] * courant_x, along_y = keep[i] * courant_y;
        const pack inverse = 1 / (1 - keep[i] + along_x + along_y);
#pragma GCC unroll 3
        for (int d = 0; d < distributions; d++) {
            prefetch(stepped + d * stride + i + ahead);
            prefetch(previous + d * stride + i + ahead);
            const pack old = previous[d * stride + i];
            const pack source =
                stepped[d * stride + i] - old + along_y * upwind[i * distributions + d];
            behind[d] = upwind[i * distributions + d] = (source + along_x * behind[d]) * inverse;
            stepped[d * stride + i] = previous[d * stride + i] = old + behind[d];
        }
    }
}

static inline void sweep_row(const sweeper *s, int row) {
    const esbgk_solver *solver = s->solver;
    const int first = solver->config.part.min[ESBGK_X], last = solver->config.part.max[ESBGK_X];
    const size_t column_bytes = (size_t)solver->distributions * sizeof(pack);
    int done = first; /* nothing comes out of a solid */
    for (const sl_span *span = sl_row_spans(solver, row); span < sl_row_spans(solver, row + 1);
         span++) {
        const int from = sl_max(span->begin, first), to = sl_min(span->end, last);
        memset(s->upwind + (done - first) * solver->distributions, 0,
               (size_t)(from - done) * column_bytes);
        if (solver->distributions == 3)
            sweep_span(s, row, from, to, 3);
        else
            sweep_span(s, row, from, to, 2);
        done = to;
    }
    memset(s->upwind + (done - first) * solver->distributions, 0,
           (size_t)(last - done) * column_bytes);
}

static inline void sweep(const esbgk_solver *solver, int index, double *previous, void *scratch) {
    const esbgk_config *config = &solver->config;
    sweeper s = {.solver = solver, .upwind = scratch, .previous = previous, .index = index};
    for (int axis = 0; axis < 2; axis++) {
        const double time =
            sl_is_active(config, axis) ? SWEEP_CAUTION * sl_implicit_step(solver) : 0;
        s.courant[axis] = packs_of(solver->velocity[axis])[index] *
                          (sl_direction(solver, index, axis) * time / sl_cell_width(config, axis));
    }
    memset(scratch, 0,
           (size_t)(sl_extent(config->part, ESBGK_X) * solver->distributions) * sizeof(pack));
    const bool rising = sl_direction(solver, index, ESBGK_Y) > 0;
    for (int n = 0; n < sl_extent(config->part, ESBGK_Y); n++)
        sweep_row(&s, rising ? config->part.min[ESBGK_Y] + n : config->part.max[ESBGK_Y] - 1 - n);
}

#endif
