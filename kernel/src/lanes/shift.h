/* The vector back ends' shift of a row along x. */
#ifndef SL_SHIFT_H
#define SL_SHIFT_H

#include "ghosts.h"

enum { MAX_TAPS = 12 };

/* Compiles a statement for each constant number of `taps`, so that weights stay in registers. */
#define WITH_TAPS(n, statement)                                                                    \
    case n: {                                                                                      \
        const int taps = n;                                                                        \
        statement;                                                                                 \
    } break;
#define THREE_CASES(n, s) WITH_TAPS(n, s) WITH_TAPS((n) + 1, s) WITH_TAPS((n) + 2, s)
#define FOR_TAPS(count, s)                                                                         \
    switch (count) {                                                                               \
    default:                                                                                       \
        THREE_CASES(1, s) THREE_CASES(4, s) THREE_CASES(7, s) THREE_CASES(10, s)                   \
    }

/* All that the shift of one plane of one level along one axis needs. */
typedef struct {
    const pack *weight, *ghost;
    ptrdiff_t ghost_step;
    int weight_step, taps;
    int lowest, highest; /* tap t reads the cell at offset lowest + t */
} shifter;

static inline shifter shifter_of(const esbgk_solver *solver, int level, int axis, int plane) {
    const int index = sl_pack_of(solver, plane);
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

/* out[i] = the sum over t of weight[t] cells[i + t]. Meanwhile half of the row `ahead` is fetched.
 */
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
        prefetch((const double *)ahead + (size_t)i * LANES / 2);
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

/* As shift_row. The row that is read next lies `ahead` of this one. */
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
                to, out, 2 * (ptrdiff_t)(solver->plane_stride / LANES));
}

#endif
