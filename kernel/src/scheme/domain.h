/* The domain, its cells and its solids, as a configuration describes them. */
#ifndef SL_DOMAIN_H
#define SL_DOMAIN_H

#include "esbgk.h"

static inline int sl_min(int a, int b) {
    return a < b ? a : b;
}

static inline int sl_max(int a, int b) {
    return a > b ? a : b;
}

static inline int sl_extent(esbgk_box box, int axis) {
    return box.max[axis] - box.min[axis];
}

static inline size_t sl_cell_count(esbgk_box box) {
    return (size_t)sl_extent(box, ESBGK_X) * (size_t)sl_extent(box, ESBGK_Y);
}

static inline bool sl_is_empty(esbgk_box box) {
    return sl_extent(box, ESBGK_X) <= 0 || sl_extent(box, ESBGK_Y) <= 0;
}

static inline bool sl_holds(esbgk_box box, int i, int j) {
    return i >= box.min[0] && i < box.max[0] && j >= box.min[1] && j < box.max[1];
}

static inline bool sl_is_periodic(const esbgk_config *config, int axis) {
    return config->boundary[2 * axis].type == ESBGK_PERIODIC;
}

/* False for an axis of one periodic cell, along which nothing is transported. */
static inline bool sl_is_active(const esbgk_config *config, int axis) {
    return config->cells[axis] > 1 || !sl_is_periodic(config, axis);
}

static inline bool sl_is_open(const esbgk_boundary *boundary) {
    return boundary->type >= ESBGK_INLET;
}

static inline double sl_cell_width(const esbgk_config *config, int axis) {
    return config->length[axis] / config->cells[axis];
}

static inline double sl_cell_area(const esbgk_config *config) {
    return sl_cell_width(config, ESBGK_X) * sl_cell_width(config, ESBGK_Y);
}

/* Cells crossed per second by the velocity grid's edge; times the step, the CFL number. */
static inline double sl_crossing_rate(const esbgk_config *config, int axis) {
    return config->velocity.max[axis] / sl_cell_width(config, axis);
}

/* Among the active axes; zero for a uniform gas. */
static inline double sl_longest_side(const esbgk_config *config) {
    const double x = sl_is_active(config, ESBGK_X) ? config->length[ESBGK_X] : 0;
    const double y = sl_is_active(config, ESBGK_Y) ? config->length[ESBGK_Y] : 0;
    return x > y ? x : y;
}

/* Boundaries are numbered as in esbgk_get_fluxes: the sides, then the solids. */
static inline int sl_boundary_count(const esbgk_config *config) {
    return ESBGK_SIDES + config->solid_count;
}

/* A boundary's constant numbers, and those at a point and a time. */
esbgk_boundary sl_boundary(const esbgk_config *config, int index);
esbgk_boundary sl_boundary_values(const esbgk_config *config, int index, const double point[2],
                                  double time);

/* The solid that covers a cell, or -1. The indices may run on past a periodic side. */
int sl_solid_at(const esbgk_config *config, int i, int j);

/* The boundary that fills a place on a grid line along an axis, or SL_GAS. */
enum { SL_GAS = -1 };
int sl_boundary_at(const esbgk_config *config, int axis, int line, int place);

/* How many cells upwind the stencil of a foot `steps` time steps back reaches. */
int sl_reach(const esbgk_config *config, int axis, int steps);

#endif
