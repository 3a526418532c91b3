/* Transport of the vector back ends. A plane streams through the cache once: each row is shifted
 * along x into a small ring, and the rows of the rings of both time levels are then combined along
 * y, straight over the oldest level. */
#ifndef SL_TRANSPORT_H
#define SL_TRANSPORT_H

#include "ghosts.h"

enum { MAX_TAPS = 12 };
#ifndef PX
#define PX 3
#endif

/* Compiles a statement for each constant number of taps, so that the weights stay in registers. */
#define CASE(n, statement)                                                                         \
    case n: {                                                                                      \
        const int taps = n;                                                                        \
        statement;                                                                                 \
    } break;
#define FOR_TAPS(count, statement)                                                                 \
    switch (count) {                                                                               \
        CASE(1, statement)                                                                         \
        CASE(2, statement) CASE(3, statement) CASE(4, statement) CASE(5, statement)                \
            CASE(6, statement) CASE(7, statement) CASE(8, statement) CASE(9, statement)            \
                CASE(10, statement) CASE(11, statement) default : CASE(12, statement)              \
    }

/* All that the shift of one plane of one level along one axis needs. */
typedef struct {
    const pack *weight, *ghost;
    ptrdiff_t ghost_step;
    int weight_step, taps;
    int lowest, highest; /* tap t reads the cell at offset lowest + t */
} shifter;

static inline shifter shifter_of(const esbgk_solver *solver, int level, int axis, int plane) {
    const int index = plane / solver->distributions;
    const sl_stencil *stencil = sl_stencil_of(solver, level, axis, index);
    const bool forward = sl_direction(solver, index, axis) > 0;
    const int last = stencil->reach - stencil->near;
    return (shifter){.weight = packs_of(stencil->weight) + (forward ? last : 0),
                     .weight_step = forward ? -1 : 1,
                     .ghost = packs_of(sl_ghost(solver, axis, level, plane, 0, 0)),
                     .ghost_step = solver->lines[axis].face_count,
                     .taps = last + 1,
                     .lowest = forward ? -stencil->reach : stencil->near,
                     .highest = forward ? -stencil->near : stencil->reach};
}

/* The ghost of a span's first line that stands for a place outside it. */
static inline const pack *ghost_at(const shifter *s, const sl_span *span, int place) {
    return place < span->begin
               ? s->ghost + (span->begin - 1 - place) * s->ghost_step + span->face[0]
               : s->ghost + (place - span->end) * s->ghost_step + span->face[1];
}

/* The row that will be read next is fetched from memory meanwhile, a share of it in each loop. */
SPECIALISED void prefetch(const pack *row, int i) {
    __builtin_prefetch(row + i, 0, 2);
}

/* out[i] = the sum over t of weight[t] cells[i + t] */
SPECIALISED void convolve(pack *out, int count, const pack *cells, const shifter *s, const int taps,
                          const pack *ahead) {
    pack w[MAX_TAPS];
#pragma GCC unroll 12
    for (int t = 0; t < taps; t++)
        w[t] = s->weight[t * s->weight_step];
    for (int i = 0; i < count; i++) {
        pack sum = w[0] * cells[i];
#pragma GCC unroll 12
        for (int t = 1; t < taps; t++)
            sum = multiply_add(w[t], cells[i + t], sum);
        out[i] = sum;
        if (PX == 6)
            prefetch(ahead, i);
        else if (PX == 3)
            __builtin_prefetch((const char *)ahead + (size_t)i * (sizeof(pack) / 2), 0, 2);
    }
}

/* Any cell, also one whose stencil reaches into ghosts. `cells` begins with the span. */
static inline pack shift_cell(const shifter *s, const sl_span *span, const pack *cells, int i) {
    pack sum = splat(0);
    for (int t = 0, place = i + s->lowest; t < s->taps; t++, place++) {
        const bool inside = place >= span->begin && place < span->end;
        sum = multiply_add(s->weight[t * s->weight_step],
                           inside ? cells[place - span->begin] : *ghost_at(s, span, place), sum);
    }
    return sum;
}

static void shift_spans(const esbgk_solver *solver, const shifter *s, double *plane, int row,
                        int from, int to, pack *out, ptrdiff_t ahead) {
    const sl_span *const stop = sl_row_spans(solver, row + 1);
    for (const sl_span *span = sl_row_spans(solver, row); span < stop; span++) {
        const int begin = sl_max(span->begin, from), end = sl_min(span->end, to);
        const int bulk_begin =
            s->taps > MAX_TAPS ? end : sl_min(end, sl_max(begin, span->begin - s->lowest));
        const int bulk_end = sl_max(bulk_begin, sl_min(end, span->end - s->highest));
        const pack *cells = packs_of(sl_cell(solver, plane, span->begin, row));
        const pack *bulk = cells + (bulk_begin - span->begin + s->lowest);
        for (int i = begin; i < bulk_begin; i++)
            out[i - from] = shift_cell(s, span, cells, i);
        if (bulk_begin < bulk_end)
            FOR_TAPS(s->taps, convolve(out + (bulk_begin - from), bulk_end - bulk_begin, bulk, s,
                                       taps, bulk + ahead))
        for (int i = bulk_end; i < end; i++)
            out[i - from] = shift_cell(s, span, cells, i);
    }
}

static void shift_row(const esbgk_solver *solver, int level, int plane, int row, int from, int to,
                      pack *out) {
    const shifter s = shifter_of(solver, level, ESBGK_X, plane);
    shift_spans(solver, &s, solver->level[level] + (size_t)plane * solver->plane_stride, row, from,
                to, out, (ptrdiff_t)(solver->plane_stride / LANES));
}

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
    const esbgk_box part = solver->config.part;
    const int last = sl_min(row + sl_max(r->y.highest, 0), solver->stored.max[ESBGK_Y] - 1);
    for (; r->next <= last; r->next++, r->slot = r->slot + 1 < r->size ? r->slot + 1 : 0)
        shift_spans(solver, &r->x, r->plane, r->next, part.min[ESBGK_X], part.max[ESBGK_X],
                    ring_row(r, r->next), step_ahead(solver, r->next));
}

/* A weighted sum of rows. */
typedef struct {
    const pack *weight[MAX_TAPS], *source[MAX_TAPS], *ahead[2];
    pack *out;
    int count, taps;
} row_sum;

SPECIALISED void add_rows(const row_sum *sum, const int taps) {
    pack w[MAX_TAPS], *out = sum->out;
    const pack *source[MAX_TAPS], *const ahead[2] = {sum->ahead[0], sum->ahead[1]};
#pragma GCC unroll 12
    for (int t = 0; t < taps; t++) {
        w[t] = *sum->weight[t];
        source[t] = sum->source[t];
    }
    for (int i = 0, count = sum->count; i < count; i++) {
        pack value = w[0] * source[0][i];
#pragma GCC unroll 12
        for (int t = 1; t < taps; t++)
            value = multiply_add(w[t], source[t][i], value);
        out[i] = value;
        if (PX == 0) {
            prefetch(ahead[0], i);
            prefetch(ahead[1], i);
        }
        if (PX == 3)
            prefetch(ahead[i & 1], (count + i) >> 1);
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
                           step_ahead(solver, r->next - 1);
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
