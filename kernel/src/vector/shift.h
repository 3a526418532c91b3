/* The vector back ends' shift of a row along x. */
#ifndef SL_SHIFT_H
#define SL_SHIFT_H

#include "storage/edges.h"

enum { BLOCK = LANES == 8 ? 8 : 4 }; /* columns in registers at once; they share each weight */

/* All that the shift of one plane of one level along one axis needs. */
typedef struct {
    const pack *weight, *ghost;
    ptrdiff_t weight_step, ghost_step;
    int lowest, highest; /* tap t reads the cell at offset lowest + t */
} shifter;

static inline shifter shifter_of(const esbgk_solver *solver, int level, int axis, int plane) {
    const int index = sl_pack_of(solver, plane);
    const sl_stencil *stencil = sl_stencil_of(solver, level, axis, index);
    const bool forward = sl_direction(solver, index, axis) > 0;
    return (shifter){.weight =
                         packs_of(stencil->weight) + (forward ? stencil->reach - stencil->near : 0),
                     .weight_step = forward ? -1 : 1,
                     .ghost = packs_of(sl_ghost(solver, axis, level, plane, 0, 0)),
                     .ghost_step = solver->lines[axis].face_count,
                     .lowest = forward ? -stencil->reach : stencil->near,
                     .highest = forward ? -stencil->near : stencil->reach};
}

static inline int taps_of(const shifter *s) {
    return s->highest - s->lowest + 1;
}

/* The ghost of a span's first line that stands for a place outside it. */
static inline const pack *ghost_at(const shifter *s, const sl_span *span, int place) {
    return place < span->begin
               ? s->ghost + (span->begin - 1 - place) * s->ghost_step + span->face[0]
               : s->ghost + (place - span->end) * s->ghost_step + span->face[1];
}

/* Shifts `columns` cells whose stencils lie within the gas. `tap` is the first cell read. */
SPECIALISED void shift_inside(const pack *weight, ptrdiff_t step, int taps, const pack *tap,
                              pack *out, const int columns) {
#pragma GCC unroll 8
    for (int c = 0; c < columns; c++)
        out[c] = *weight * tap[c];
#pragma GCC unroll 3
    for (int t = 1; t < taps; t++)
#pragma GCC unroll 8
        for (int c = 0; c < columns; c++)
            out[c] = multiply_add(weight[t * step], tap[t + c], out[c]);
}

/* Shifts cell i, whose stencil may reach into ghosts, with the same roundings. */
SPECIALISED pack shift_any(const shifter *s, const sl_span *span, const pack *cell, int i) {
    const pack *weight = s->weight;
    pack sum = splat(0);
    for (int offset = s->lowest; offset <= s->highest; offset++, weight += s->weight_step) {
        const bool inside = i + offset >= span->begin && i + offset < span->end;
        sum = multiply_add(*weight, inside ? cell[offset] : *ghost_at(s, span, i + offset), sum);
    }
    return sum;
}

static void shift_rows(const esbgk_solver *solver, int level, int plane, int row, int step,
                       int rows, int from, int to, pack *out) {
    const shifter s = shifter_of(solver, level, ESBGK_X, plane);
    double *values = solver->level[level] + (size_t)plane * solver->plane_stride;
    for (int k = 0; k < rows; k++, row += step) {
        const sl_span *span = sl_span_at(solver, from, row);
        const pack *cell = packs_of(sl_cell(solver, values, from, row));
        for (int i = from, count; i < to; i += count, cell += count, out += count) {
            const bool inside = i + s.lowest >= span->begin && i + 4 + s.highest <= span->end;
            count = inside && i + 4 <= to ? 4 : 1;
            pack block[4];
            if (count == 1) {
                *out = shift_any(&s, span, cell, i);
                continue;
            }
            shift_inside(s.weight, s.weight_step, taps_of(&s), cell + s.lowest, block, 4);
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++) {
                out[c] = block[c];
                prefetch(cell + c + 2 * solver->plane_stride / LANES);
            }
        }
    }
}

#endif
