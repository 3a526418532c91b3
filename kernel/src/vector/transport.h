/* Transport of the vector back ends. A plane streams through the cache once, row by row. A few
 * cells of both time levels are shifted along x in registers, and at once added into the running
 * sums of the rows whose stencils along y they belong to. The sum that is then complete goes
 * straight over the oldest level, in a row that is no longer read. */
#ifndef SL_TRANSPORT_H
#define SL_TRANSPORT_H

#include "shift.h"

typedef struct {
    const esbgk_solver *solver;
    shifter x[2], y[2];
    double *values[2]; /* the plane, in each level that is read */
    int levels;
    int lowest, lag; /* the offsets along y of all levels: a row is complete `lag` rows later */
} plane_job;

/* Where one row goes. The running sums of a column are those of the next `count` rows. */
typedef struct {
    const pack *weight; /* [1 + count][level] */
    pack *complete;     /* [column] */
    pack *running;      /* [count][width] */
    ptrdiff_t width;
    int count;
} row_sums;

SPECIALISED pack weigh(const pack *weight, pack shifted[2][BLOCK], int c, const int levels,
                       pack sum) {
    if (levels == 2)
        sum = multiply_add(weight[1], shifted[1][c], sum);
    return multiply_add(weight[0], shifted[0][c], sum);
}

/* Adds shifted cells of each level, and moves the running sums one row on. */
SPECIALISED void add_to_sums(const row_sums *sums, ptrdiff_t column, pack shifted[2][BLOCK],
                             const int columns, const int levels) {
    pack *to = sums->complete + column, *from = sums->running + column;
    const pack *weight = sums->weight;
#pragma GCC unroll 3
    for (int k = 0; k < sums->count; k++, weight += 2, to = from, from += sums->width) {
        const pack w[2] = {weight[0], weight[1]};
#pragma GCC unroll 8
        for (int c = 0; c < columns; c++)
            to[c] = weigh(w, shifted, c, levels, from[c]);
    }
    const pack w[2] = {weight[0], weight[1]};
#pragma GCC unroll 8
    for (int c = 0; c < columns; c++)
        to[c] = weigh(w, shifted, c, levels, splat(0));
}

/* From a row to the one read after it: the next, or from the top the bottom of the next plane. */
static inline ptrdiff_t step_ahead(const esbgk_solver *solver, int row) {
    const ptrdiff_t rows = (ptrdiff_t)solver->row_stride / LANES;
    if (row + 1 < solver->stored.max[ESBGK_Y])
        return rows;
    return (ptrdiff_t)solver->plane_stride / LANES - (row - solver->stored.min[ESBGK_Y]) * rows;
}

/* The columns from <= i < to of a row, whose stencils lie within the gas. */
typedef struct {
    const shifter *x;
    const pack *cells[2];
    ptrdiff_t ahead, from, to;
} bulk;

/* Takes as many whole blocks of `columns` as there are. */
SPECIALISED void add_blocks(bulk *b, row_sums sums, const int columns, const int levels) {
    const shifter x[2] = {b->x[0], b->x[levels - 1]};
    const pack *const tap[2] = {b->cells[0] + x[0].lowest, b->cells[levels - 1] + x[1].lowest};
    const ptrdiff_t ahead = b->ahead, last = b->to - columns;
    ptrdiff_t i = b->from;
    for (; i <= last; i += columns) {
        pack shifted[2][BLOCK];
#pragma GCC unroll 2
        for (int level = 0; level < levels; level++) {
            shift_inside(x[level].weight, x[level].weight_step, taps_of(&x[level]), tap[level] + i,
                         shifted[level], columns);
#pragma GCC unroll 8
            for (int c = 0; c < columns; c += 8 / LANES)
                prefetch(tap[level] + ahead + i + c);
        }
        add_to_sums(&sums, i, shifted, columns, levels);
    }
    b->from = i;
}

/* BDF2 below a CFL number of 1/2, where all sixteen weights stay in registers. A channel has one
 * running sum, and a flow in two dimensions three. */
SPECIALISED void add_cubic(bulk *b, row_sums sums, const int count) {
    pack x_weight[2][4], y_weight[8];
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) {
        x_weight[k / 4][k % 4] = b->x[k / 4].weight[k % 4 * b->x[k / 4].weight_step];
        y_weight[k] = sums.weight[sl_min(k, 2 * count + 1)];
    }
    sums.weight = y_weight;
    sums.count = count;
    const pack *const tap[2] = {b->cells[0] + b->x[0].lowest, b->cells[1] + b->x[1].lowest};
    const pack *const next[2] = {tap[0] + b->ahead, tap[1] + b->ahead};
    for (ptrdiff_t i = b->from, to = b->to; i < to; i++) {
        pack shifted[2][BLOCK];
#pragma GCC unroll 2
        for (int level = 0; level < 2; level++) {
            shift_inside(x_weight[level], 1, 4, tap[level] + i, shifted[level], 1);
            prefetch(next[level] + i);
        }
        add_to_sums(&sums, i, shifted, 1, 2);
    }
}

static __attribute__((noinline)) void add_bulk(bulk *b, const row_sums *sums, int levels) {
    const bool cubic =
        LANES == 8 && levels == 2 && taps_of(&b->x[0]) == 4 && taps_of(&b->x[1]) == 4;
    if (cubic && sums->count == 3) {
        add_cubic(b, *sums, 3);
    } else if (cubic && sums->count == 1) {
        add_cubic(b, *sums, 1);
    } else if (levels == 2) {
        add_blocks(b, *sums, BLOCK, 2);
        add_blocks(b, *sums, 1, 2);
    } else {
        add_blocks(b, *sums, BLOCK, 1);
        add_blocks(b, *sums, 1, 1);
    }
}

static inline void add_gas_row(const plane_job *job, const row_sums *sums, int from, int to,
                               int row) {
    const sl_span *span = sl_span_at(job->solver, from, row);
    const int last = job->levels - 1, width = to - from;
    const int lowest = sl_min(job->x[0].lowest, job->x[last].lowest);
    const int highest = sl_max(job->x[0].highest, job->x[last].highest);
    const int begin = sl_min(width, sl_max(0, span->begin - lowest - from));
    const int end = sl_max(begin, sl_min(width, span->end - highest - from));
    bulk b = {.x = job->x,
              .cells = {packs_of(sl_cell(job->solver, job->values[0], from, row)),
                        packs_of(sl_cell(job->solver, job->values[last], from, row))},
              .ahead = step_ahead(job->solver, row),
              .from = begin,
              .to = end};
    if (begin < end)
        add_bulk(&b, sums, job->levels);
    for (int n = 0; n < width - (end - begin); n++) {
        const int i = n < begin ? n : n + end - begin;
        pack shifted[2][BLOCK];
        shifted[0][0] = shift_any(&job->x[0], span, b.cells[0] + i, from + i);
        shifted[1][0] = last ? shift_any(&job->x[1], span, b.cells[1] + i, from + i) : splat(0);
        prefetch(b.cells[0] + b.ahead + i);
        prefetch(b.cells[1] + b.ahead + i);
        add_to_sums(sums, i, shifted, 1, 2);
    }
}

/* A row outside the gas holds ghosts as far as a level's stencil reaches, and else nothing. */
static inline void add_ghost_row(const plane_job *job, const row_sums *target, const sl_span *span,
                                 int row) {
    const row_sums sums = *target;
    const pack *ghosts[2] = {NULL, NULL};
    for (int level = 0; level < job->levels; level++) {
        const shifter *y = &job->y[level];
        if (row >= span->begin + y->lowest && row < span->end + y->highest)
            ghosts[level] = ghost_at(y, span, row);
    }
    pack shifted[2][BLOCK];
    for (int i = 0, count = span->last - span->first; i < count; i++) {
        shifted[0][0] = ghosts[0] ? ghosts[0][i] : splat(0);
        shifted[1][0] = ghosts[1] ? ghosts[1][i] : splat(0);
        add_to_sums(&sums, i, shifted, 1, 2);
    }
}

/* The weights along y, from the row that completes to the one that begins. */
static inline void line_up_weights(const plane_job *job, pack *weight) {
    for (int offset = job->lag; offset >= job->lowest; offset--)
        for (int level = 0; level < 2; level++) {
            const shifter *y = &job->y[level];
            const bool used = level < job->levels && offset >= y->lowest && offset <= y->highest;
            *weight++ = used ? y->weight[(offset - y->lowest) * y->weight_step] : splat(0);
        }
}

static inline plane_job plane_job_of(const esbgk_solver *solver, int plane) {
    plane_job job = {.solver = solver, .levels = solver->progress.levels == 1 ? 1 : 2, .lag = 1};
    for (int level = 0; level < job.levels; level++) {
        job.x[level] = shifter_of(solver, level, ESBGK_X, plane);
        job.y[level] = shifter_of(solver, level, ESBGK_Y, plane);
        job.values[level] = solver->level[level] + (size_t)plane * solver->plane_stride;
        job.lowest = sl_min(job.lowest, job.y[level].lowest);
        job.lag = sl_max(job.lag, job.y[level].highest);
    }
    return job;
}

/* Spans that lie above one another overlap in their ghost rows, so each has sums of its own. */
static void transport(const esbgk_solver *solver, int plane, void *scratch) {
    const plane_job job = plane_job_of(solver, plane);
    const sl_lines *columns = &solver->lines[ESBGK_Y];
    const esbgk_box part = solver->config.part;
    double *out = sl_oldest_level(solver) + (size_t)plane * solver->plane_stride;
    row_sums sums = {.weight = scratch, .count = job.lag - job.lowest};
    pack *const discard = (pack *)scratch + 2 * (sums.count + 1);
    line_up_weights(&job, scratch);
    for (int row = part.min[ESBGK_Y] + job.lowest; row < part.max[ESBGK_Y] + job.lag; row++) {
        sums.running = discard + sl_extent(part, ESBGK_X);
        for (int k = 0; k < columns->span_count; k++) {
            const sl_span *span = &columns->spans[k];
            const int begin = sl_max(span->begin, part.min[ESBGK_Y]), done = row - job.lag;
            sums.width = (span->last - span->first) | 1; /* odd, to spread over the cache sets */
            if (row >= begin + job.lowest && done < sl_min(span->end, part.max[ESBGK_Y])) {
                sums.complete =
                    done < begin ? discard : (pack *)sl_cell(solver, out, span->first, done);
                if (row < span->begin || row >= span->end)
                    add_ghost_row(&job, &sums, span, row);
                else
                    add_gas_row(&job, &sums, span->first, span->last, row);
            }
            sums.running += sums.width * sums.count;
        }
    }
}

#endif
