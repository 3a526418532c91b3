/* Transport of the vector back ends. A plane streams through the cache once: each row is shifted
 * along x into a small ring, and the rows of the rings of both time levels are then combined along
 * y, straight over the oldest level. */
#ifndef SL_TRANSPORT_H
#define SL_TRANSPORT_H

#include "ghosts.h"

enum { MAX_TAPS = 8 };

/* out = (or +=) the sum of weight[t] source[t]. With a constant number of taps the weights stay in
 * registers. Meanwhile `ahead` is fetched from memory. */
SPECIALISED void weigh(pack *out, int count, const pack *const *source, const pack *weight,
                       const int taps, bool add, const pack *const ahead[2]) {
    pack w[MAX_TAPS];
    const pack *from[MAX_TAPS];
#pragma GCC unroll 8
    for (int t = 0; t < taps; t++) {
        w[t] = weight[t];
        from[t] = source[t];
    }
    const pack *const first = ahead ? ahead[0] : NULL, *const second = ahead ? ahead[1] : NULL;
    for (int i = 0; i < count; i++) {
        pack sum = add ? multiply_add(w[0], from[0][i], out[i]) : w[0] * from[0][i];
#pragma GCC unroll 8
        for (int t = 1; t < taps; t++)
            sum = multiply_add(w[t], from[t][i], sum);
        out[i] = sum;
        if (ahead) {
            __builtin_prefetch(first + i, 0, 2);
            __builtin_prefetch(second + i, 0, 2);
        }
    }
}

SPECIALISED void weigh_some(pack *out, int count, const pack *const *source, const pack *weight,
                            int taps, bool add, const pack *const ahead[2]) {
#define TAPS(n)                                                                                    \
    case n:                                                                                        \
        weigh(out, count, source, weight, n, add, ahead);                                          \
        break
    switch (taps) {
        TAPS(1);
        TAPS(2);
        TAPS(3);
        TAPS(4);
        TAPS(5);
        TAPS(6);
        TAPS(7);
        TAPS(8);
    default:
        break;
    }
#undef TAPS
}

/* A weighted sum of rows, taken MAX_TAPS at a time. */
typedef struct {
    pack weight[MAX_TAPS];
    const pack *source[MAX_TAPS];
    const pack *const *ahead;
    pack *out;
    int count, taps;
    bool started;
} row_sum;

static inline void begin_sum(row_sum *sum, pack *out, int count, const pack *const ahead[2]) {
    sum->out = out;
    sum->count = count;
    sum->ahead = ahead;
    sum->taps = 0;
    sum->started = false;
}

static void flush(row_sum *sum) {
    if (sum->started)
        weigh_some(sum->out, sum->count, sum->source, sum->weight, sum->taps, true, NULL);
    else if (sum->ahead)
        weigh_some(sum->out, sum->count, sum->source, sum->weight, sum->taps, false, sum->ahead);
    else
        weigh_some(sum->out, sum->count, sum->source, sum->weight, sum->taps, false, NULL);
    sum->started = true;
    sum->taps = 0;
}

static inline void add_tap(row_sum *sum, pack weight, const pack *source) {
    if (sum->taps == MAX_TAPS)
        flush(sum);
    sum->weight[sum->taps] = weight;
    sum->source[sum->taps++] = source;
}

/* All that the shift of one plane of one level along one axis needs. */
typedef struct {
    const pack *weight, *ghost;
    ptrdiff_t ghost_step;
    int taps, first, step; /* tap t reads the cell at offset first + t step */
    int lowest, highest;   /* of these offsets */
} shifter;

static inline shifter shifter_of(const esbgk_solver *solver, int level, int axis, int plane) {
    const int index = plane / solver->distributions, direction = sl_direction(solver, index, axis);
    const sl_stencil *stencil = sl_stencil_of(solver, level, axis, index);
    const int first = -direction * stencil->near, last = -direction * stencil->reach;
    return (shifter){.weight = packs_of(stencil->weight),
                     .ghost = packs_of(sl_ghost(solver, axis, level, plane, 0, 0)),
                     .ghost_step = solver->lines[axis].face_count,
                     .taps = stencil->reach - stencil->near + 1,
                     .first = first,
                     .step = -direction,
                     .lowest = sl_min(first, last),
                     .highest = sl_max(first, last)};
}

/* The ghost of a span's first line that stands for a place outside it. */
static inline const pack *ghost_at(const shifter *s, const sl_span *span, int place) {
    return place < span->begin
               ? s->ghost + (span->begin - 1 - place) * s->ghost_step + span->face[0]
               : s->ghost + (place - span->end) * s->ghost_step + span->face[1];
}

/* A cell whose stencil reaches into ghosts. `cells` begins with the span. */
static inline pack shift_near_end(const shifter *s, const sl_span *span, const pack *cells, int i) {
    pack sum = splat(0);
    for (int t = 0, place = i + s->first; t < s->taps; t++, place += s->step) {
        const bool inside = place >= span->begin && place < span->end;
        sum = multiply_add(s->weight[t],
                           inside ? cells[place - span->begin] : *ghost_at(s, span, place), sum);
    }
    return sum;
}

static void shift_spans(const esbgk_solver *solver, const shifter *s, double *plane, int row,
                        int from, int to, pack *out) {
    for (const sl_span *span = sl_row_spans(solver, row); span < sl_row_spans(solver, row + 1);
         span++) {
        const int begin = sl_max(span->begin, from), end = sl_min(span->end, to);
        const int bulk_begin = sl_min(end, sl_max(begin, span->begin - s->lowest));
        const int bulk_end = sl_max(bulk_begin, sl_min(end, span->end - s->highest));
        const pack *cells = packs_of(sl_cell(solver, plane, span->begin, row));
        for (int i = begin; i < bulk_begin; i++)
            out[i - from] = shift_near_end(s, span, cells, i);
        if (bulk_begin < bulk_end) {
            row_sum sum;
            begin_sum(&sum, out + (bulk_begin - from), bulk_end - bulk_begin, NULL);
            for (int t = 0; t < s->taps; t++)
                add_tap(&sum, s->weight[t],
                        cells + (bulk_begin - span->begin + s->first + t * s->step));
            flush(&sum);
        }
        for (int i = bulk_end; i < end; i++)
            out[i - from] = shift_near_end(s, span, cells, i);
    }
}

static void shift_row(const esbgk_solver *solver, int level, int plane, int row, int from, int to,
                      pack *out) {
    const shifter s = shifter_of(solver, level, ESBGK_X, plane);
    shift_spans(solver, &s, solver->level[level] + (size_t)plane * solver->plane_stride, row, from,
                to, out);
}

/* The latest rows of one level of a plane, shifted along x. */
typedef struct {
    shifter x, y;
    double *plane;
    pack *rows;
    int size, width, next; /* the row that is shifted next */
} ring;

static inline pack *ring_row(const esbgk_solver *solver, const ring *r, int row) {
    return r->rows + (row - solver->stored.min[ESBGK_Y]) % r->size * r->width;
}

/* The ring runs ahead at least to the row that is about to be overwritten. */
static inline void fill_ring(const esbgk_solver *solver, ring *r, int row) {
    const esbgk_box part = solver->config.part;
    const int last = sl_min(row + sl_max(r->y.highest, 0), solver->stored.max[ESBGK_Y] - 1);
    for (; r->next <= last; r->next++)
        shift_spans(solver, &r->x, r->plane, r->next, part.min[ESBGK_X], part.max[ESBGK_X],
                    ring_row(solver, r, r->next));
}

/* Where a ring reads next: in its next row or, at the top, in the next plane. */
static inline const pack *upcoming(const esbgk_solver *solver, const ring *r, int column) {
    if (r->next < solver->stored.max[ESBGK_Y])
        return packs_of(sl_cell(solver, r->plane, column, r->next));
    return packs_of(sl_cell(solver, r->plane, column, solver->stored.min[ESBGK_Y]));
}

static inline void combine_rows(const esbgk_solver *solver, const ring *rings, int levels,
                                const sl_span *span, int row, double *out) {
    const int column = span->first - solver->config.part.min[ESBGK_X];
    const pack *const ahead[2] = {upcoming(solver, &rings[0], span->first),
                                  upcoming(solver, &rings[levels - 1], span->first)};
    row_sum sum;
    begin_sum(&sum, (pack *)sl_cell(solver, out, span->first, row), span->last - span->first,
              ahead);
    for (const ring *r = rings; r < rings + levels; r++)
        for (int t = 0, place = row + r->y.first; t < r->y.taps; t++, place += r->y.step)
            add_tap(&sum, r->y.weight[t],
                    place >= span->begin && place < span->end ? ring_row(solver, r, place) + column
                                                              : ghost_at(&r->y, span, place));
    flush(&sum);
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
