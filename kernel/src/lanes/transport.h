/* Transport of the vector back ends. A plane streams through the cache once: each row is shifted
 * along x into a small ring, and the rings of both time levels are then combined along y, straight
 * over the oldest level. */
#ifndef SL_TRANSPORT_H
#define SL_TRANSPORT_H

#include "shift.h"

/* The latest rows of one level of a plane, shifted along x. */
typedef struct {
    shifter x, y;
    double *plane;
    pack *rows;
    int size, width;
    int next, slot; /* the row that is shifted next, and its place in the ring */
} ring;

static inline pack *ring_row(const ring *r, int row) {
    const int slot = r->slot - (r->next - row);
    return r->rows + (slot < 0 ? slot + r->size : slot) * r->width;
}

/* From a row to the one read after it: the next, or from the top the bottom of the next plane. */
static inline ptrdiff_t step_ahead(const esbgk_solver *solver, int row) {
    const ptrdiff_t rows = (ptrdiff_t)solver->row_stride / LANES;
    if (row + 1 < solver->stored.max[ESBGK_Y])
        return rows;
    return (ptrdiff_t)solver->plane_stride / LANES - (row - solver->stored.min[ESBGK_Y]) * rows;
}

/* The ring runs ahead at least to the row that is about to be overwritten. */
static inline void fill_ring(const esbgk_solver *solver, ring *r, int row) {
    const esbgk_box *part = &solver->config.part;
    const int last = sl_min(row + sl_max(r->y.highest, 0), solver->stored.max[ESBGK_Y] - 1);
    for (; r->next <= last; r->next++, r->slot = r->slot + 1 < r->size ? r->slot + 1 : 0)
        shift_spans(solver, &r->x, r->plane, r->next, part->min[ESBGK_X], part->max[ESBGK_X],
                    ring_row(r, r->next), step_ahead(solver, r->next));
}

/* A weighted sum of rows. */
typedef struct {
    const pack *weight[MAX_TAPS], *source[MAX_TAPS];
    const pack *ahead[2]; /* the second halves of the rows that are read next */
    pack *out;
    int count, taps;
} row_sum;

SPECIALISED void add_rows(const row_sum *sum, const int taps) {
    pack w[MAX_TAPS], *out = sum->out;
    const pack *source[MAX_TAPS];
    const double *first = (const double *)sum->ahead[0], *second = (const double *)sum->ahead[1];
#pragma GCC unroll 12
    for (int t = 0; t < taps; t++) {
        w[t] = *sum->weight[t];
        source[t] = sum->source[t];
    }
    for (size_t i = 0, count = (size_t)sum->count; i < count; i++) {
        pack value = w[0] * source[0][i];
#pragma GCC unroll 12
        for (int t = 1; t < taps; t++)
            value = multiply_add(w[t], source[t][i], value);
        out[i] = value;
        prefetch((i % 2 ? second : first) + i * LANES / 2);
    }
}

static void finish_sum(const row_sum *sum) {
    FOR_TAPS(sum->taps, add_rows(sum, taps))
}

/* A full sum is written out, and goes on as the first tap of the next. */
static inline void add_tap(row_sum *sum, const pack *weight, const pack *source, const pack *one) {
    if (sum->taps == MAX_TAPS) {
        finish_sum(sum);
        sum->weight[0] = one;
        sum->source[0] = sum->out;
        sum->taps = 1;
    }
    sum->weight[sum->taps] = weight;
    sum->source[sum->taps++] = source;
}

static inline void combine_rows(const esbgk_solver *solver, const ring *rings, int levels,
                                const sl_span *span, int row, double *out) {
    const int column = span->first - solver->config.part.min[ESBGK_X];
    const pack one = splat(1);
    row_sum sum;
    sum.out = (pack *)sl_cell(solver, out, span->first, row);
    sum.count = span->last - span->first;
    sum.taps = 0;
    for (int level = 0; level < 2; level++) {
        const ring *r = &rings[sl_min(level, levels - 1)];
        sum.ahead[level] = packs_of(sl_cell(solver, r->plane, span->first, r->next - 1)) +
                           step_ahead(solver, r->next - 1) + sum.count / 2;
    }
    for (const ring *r = rings; r < rings + levels; r++)
        for (int t = 0, place = row + r->y.lowest; t < r->y.taps; t++, place++)
            add_tap(&sum, r->y.weight + t * r->y.weight_step,
                    place >= span->begin && place < span->end ? ring_row(r, place) + column
                                                              : ghost_at(&r->y, span, place),
                    &one);
    finish_sum(&sum);
}

static void transport(const esbgk_solver *solver, int plane, void *scratch) {
    const esbgk_box part = solver->config.part;
    const sl_lines *columns = &solver->lines[ESBGK_Y];
    const size_t offset = (size_t)plane * solver->plane_stride;
    const int levels = solver->progress.levels == 1 ? 1 : 2;
    ring rings[2];
    pack *rows = scratch;
    for (int level = 0; level < levels; level++) {
        ring *r = &rings[level];
        r->x = shifter_of(solver, level, ESBGK_X, plane);
        r->y = shifter_of(solver, level, ESBGK_Y, plane);
        r->plane = solver->level[level] + offset;
        r->rows = rows;
        r->size = sl_max(r->y.highest, 0) - r->y.lowest + 1;
        r->width = sl_extent(part, ESBGK_X) | 1;
        r->next = sl_max(part.min[ESBGK_Y] + r->y.lowest, solver->stored.min[ESBGK_Y]);
        r->slot = 0;
        rows += r->size * r->width;
    }
    for (int row = part.min[ESBGK_Y]; row < part.max[ESBGK_Y]; row++) {
        for (int level = 0; level < levels; level++)
            fill_ring(solver, &rings[level], row);
        for (const sl_span *span = columns->spans; span < columns->spans + columns->span_count;
             span++)
            if (row >= span->begin && row < span->end)
                combine_rows(solver, rings, levels, span, row, sl_oldest_level(solver) + offset);
    }
}

#endif
