/* Finds the cells on both sides of each face of an edge, and has ghosts.h fill that face. */
#ifndef SL_EDGES_H
#define SL_EDGES_H

#include "ghosts.h"

/* The back end's own: shifts the gas cells from <= i < to of a plane along x, in `rows` rows that
 * begin with `row` and lie `step` apart, to out[row][i - from]. */
static void shift_rows(const esbgk_solver *solver, int level, int plane, int row, int step,
                       int rows, int from, int to, pack *out);

/* A boundary across y meets gas that the shift along x has already moved. Puts those cells of an
 * edge's lines into `cells`, and returns the room that they took. */
static inline ptrdiff_t gather_shifted(face *f, const sl_edge *edge, int row, pack *cells) {
    const esbgk_solver *solver = f->solver;
    f->cell = cells;
    f->cell_step = edge->last - edge->first;
    f->cell_plane = (f->cell_step * solver->lines[ESBGK_Y].depth[f->level]) | 1;
    for (int index = 0; index < solver->packs; index++) {
        const int depth = sl_min(f->cells, sl_stencil_of(solver, f->level, ESBGK_Y, index)->reach);
        for (int plane = index * solver->distributions; plane < (index + 1) * solver->distributions;
             plane++)
            shift_rows(solver, f->level, plane, row, f->inward, depth, edge->first, edge->last,
                       cells + plane * f->cell_plane);
    }
    return f->cell_plane * solver->planes;
}

/* Sets up the face of an edge's first line. Returns what is left of the scratch. */
static inline pack *open_face(face *f, const sl_edge *edge, int end, pack *scratch) {
    const esbgk_solver *solver = f->solver;
    const sl_lines *lines = &solver->lines[f->axis];
    const sl_span *span = &lines->spans[edge->span];
    const int place = end == 0 ? span->begin : span->end - 1;
    f->inward = end == 0 ? 1 : -1;
    f->index = span->boundary[end];
    f->cells = span->end - span->begin;
    f->narrow = f->cells < lines->depth[solver->config.order - 1];
    if (f->index < 0)
        return scratch;
    f->boundary = sl_boundary(&solver->config, f->index);
    choose_closure(f);
    f->ghost = (pack *)sl_ghost(solver, f->axis, f->level, 0, 0,
                                span->face[end] + edge->first - span->first);
    f->ghost_step = lines->face_count;
    f->ghost_plane = f->ghost_step * lines->depth[f->level];
    if (f->axis == ESBGK_Y)
        return scratch + gather_shifted(f, edge, place, scratch);
    f->cell = packs_of(sl_cell(solver, solver->level[f->level], place, edge->first));
    f->cell_step = f->inward;
    f->cell_plane = (ptrdiff_t)(solver->plane_stride / LANES);
    return scratch;
}

static inline void fill_line(const face ends[2], sl_crossing flags[2], pack *scratch) {
    if (ends->narrow)
        fill_gap(ends, flags, scratch);
    for (int end = 0; end < 2 && !ends->narrow; end++)
        if (ends[end].index >= 0)
            fill_face(&ends[end], &flags[end], scratch);
}

/* The older level goes first, so that the present one leaves the flags. */
static inline void fill_ghosts(const esbgk_solver *solver, int axis, const sl_edge *edge,
                               sl_crossing *crossings, void *scratch) {
    const sl_span *span = &solver->lines[axis].spans[edge->span];
    for (int level = solver->progress.levels - 1; level >= 0; level--) {
        face ends[2];
        pack *spare = scratch;
        for (int end = 0; end < 2; end++) {
            ends[end] =
                (face){.solver = solver, .level = level, .axis = axis, .opposite = &ends[1 - end]};
            spare = open_face(&ends[end], edge, end, spare);
        }
        for (int line = edge->first; line < edge->last; line++) {
            sl_crossing flags[2] = {0};
            fill_line(ends, flags, spare);
            for (int end = 0; end < 2 && crossings; end++)
                if (ends[end].index >= 0)
                    add_crossing(&ends[end], &flags[end],
                                 &crossings[span->face[end] + line - span->first]);
            for (int end = 0; end < 2; end++)
                if (ends[end].index >= 0) { /* only edges across y have a next line */
                    ends[end].cell++;
                    ends[end].ghost++;
                }
        }
    }
}

#endif
