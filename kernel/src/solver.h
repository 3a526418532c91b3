/* The solver's private state.
 *
 * Velocities come in packs of `lanes`, the doubles of one vector register. A pack lies within one
 * quadrant, so its lanes all move the same way, and its mirror image is the same pack of another
 * quadrant. A plane is one distribution of one pack over all cells. A time level is laid out as
 * [row][plane][column][lane], and holds f times the quadrature weights. */
#ifndef SL_SOLVER_H
#define SL_SOLVER_H

#include "backend.h"
#include "config.h"
#include "quadrature.h"
#include "stencil.h"

struct esbgk_solver {
    esbgk_config config;
    esbgk_solid *solids; /* config.solids */
    esbgk_progress progress;
    const sl_backend *backend;

    sl_quadrature axis[2];
    int distributions, packs, planes;
    double *velocity[2], *weight; /* [pack][lane]; a spare lane has no weight */
    int *slot;                    /* [v_x][v_y]: the place of a node in those arrays */
    sl_foot feet[SL_FEET];

    esbgk_box stored;
    size_t plane_stride, row_stride, level_size; /* in doubles */
    double *level[2];                            /* now, and a step ago (order 2) */
    double *keep;                                /* per owned cell, from its last collision */

    sl_lines lines[2];
    int *row_spans; /* per stored row, and one more: its first span along x */
    sl_run *runs;   /* first those that other parts store as halo */
    int run_count, rim_count;
    double *emission; /* [boundary][axis][plane][lane]: a wall's or reservoir's Maxwellian */

    char *scratch;
    size_t scratch_size; /* per thread */
};

static inline double *sl_cell(const esbgk_solver *solver, double *level, int i, int j) {
    return level + (size_t)(j - solver->stored.min[ESBGK_Y]) * solver->row_stride +
           (size_t)(i - solver->stored.min[ESBGK_X]) * (size_t)solver->backend->lanes;
}

static inline sl_cells sl_one_cell(const esbgk_solver *solver, int i, int j) {
    return (sl_cells){sl_cell(solver, solver->level[0], i, j), solver->plane_stride, 1};
}

/* The batch of level 0 that begins at column i of a run. */
static inline sl_cells sl_batch(const esbgk_solver *solver, const sl_run *run, int i) {
    return (sl_cells){sl_cell(solver, solver->level[0], i, run->row), solver->plane_stride,
                      sl_min(SL_BATCH, run->end - i)};
}

static inline double *sl_keep(const esbgk_solver *solver, int i, int j) {
    const esbgk_box part = solver->config.part;
    return solver->keep + (size_t)(j - part.min[ESBGK_Y]) * (size_t)sl_extent(part, ESBGK_X) +
           (i - part.min[ESBGK_X]);
}

/* Doubles in a cell, spare lanes included. */
static inline size_t sl_packed_size(const esbgk_solver *solver) {
    return (size_t)solver->planes * (size_t)solver->backend->lanes;
}

/* +1 or -1: the way that a pack moves along an axis. */
static inline int sl_direction(const esbgk_solver *solver, int pack, int axis) {
    const int quarter = solver->packs / 4;
    const bool lower = pack >= 2 * quarter;
    return (axis == ESBGK_Y ? lower : pack - (lower ? 2 * quarter : 0) >= quarter) ? -1 : 1;
}

/* This and the next avoid a division by a variable, which would rule on short rows. */
static inline int sl_pack_of(const esbgk_solver *solver, int plane) {
    return solver->distributions == 3 ? plane / 3 : plane / 2;
}

static inline int sl_within_quadrant(const esbgk_solver *solver, int pack) {
    const int quarter = solver->packs / 4;
    pack -= pack >= 2 * quarter ? 2 * quarter : 0;
    return pack >= quarter ? pack - quarter : pack;
}

/* The foot that reads a time level in the coming step. */
static inline const sl_foot *sl_foot_of(const esbgk_solver *solver, int level) {
    return &solver->feet[solver->progress.levels == 1 ? SL_EULER_FOOT : SL_BDF2_NEAR_FOOT + level];
}

static inline const sl_stencil *sl_stencil_of(const esbgk_solver *solver, int level, int axis,
                                              int pack) {
    return &sl_foot_of(solver, level)->stencil[axis][sl_within_quadrant(solver, pack)];
}

/* The level that the coming step overwrites. */
static inline double *sl_oldest_level(const esbgk_solver *solver) {
    return solver->level[solver->config.order - 1];
}

/* The spans along x of a row run from this to that of the next row. */
static inline const sl_span *sl_row_spans(const esbgk_solver *solver, int row) {
    return solver->lines[ESBGK_X].spans + solver->row_spans[row - solver->stored.min[ESBGK_Y]];
}

/* The span along x that holds a gas cell of an owned column. */
static inline const sl_span *sl_span_at(const esbgk_solver *solver, int i, int row) {
    const sl_span *span = sl_row_spans(solver, row);
    while (span->end <= i)
        span++;
    return span;
}

/* The ghost cell `depth` cells behind a face. */
static inline double *sl_ghost(const esbgk_solver *solver, int axis, int level, int plane,
                               int depth, int face) {
    const sl_lines *lines = &solver->lines[axis];
    const size_t layer = (size_t)plane * (size_t)lines->depth[level] + (size_t)depth;
    return lines->ghost[level] +
           (layer * (size_t)lines->face_count + (size_t)face) * (size_t)solver->backend->lanes;
}

static inline double *sl_emission(const esbgk_solver *solver, int boundary, int axis) {
    return solver->emission + (size_t)(2 * boundary + axis) * sl_packed_size(solver);
}

#endif
