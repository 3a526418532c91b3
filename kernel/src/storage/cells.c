/* Copies cells to and from the caller. */
#include "solver.h"

size_t esbgk_cell_size(const esbgk_solver *solver) {
    return (size_t)solver->distributions * (size_t)solver->axis[ESBGK_X].count *
           (size_t)solver->axis[ESBGK_Y].count;
}

/* Copies `width` cells of a row from the solver to `out`, or else from `in` to the solver. */
static void copy_cells(const esbgk_solver *solver, double *row, size_t width, const double *in,
                       double *out) {
    const size_t lanes = (size_t)solver->backend->lanes, size = esbgk_cell_size(solver);
    const size_t distributions = (size_t)solver->distributions, nodes = size / distributions;
    const size_t pack_stride = distributions * solver->plane_stride;
    const int lane_bits = __builtin_ctz((unsigned)lanes);
    for (size_t d = 0; d < distributions; d++)
        for (size_t node = 0; node < nodes; node++) {
            const size_t slot = (size_t)solver->slot[node], k = d * nodes + node;
            double *value = row + (slot >> lane_bits) * pack_stride + d * solver->plane_stride +
                            (slot & (lanes - 1));
            for (size_t i = 0; out && i < width; i++)
                out[k + i * size] = value[i * lanes];
            for (size_t i = 0; in && i < width; i++)
                value[i * lanes] = in[k + i * size];
        }
}

/* The planes of a piece lie far apart: ask for them all at once, rather than wait for each. */
static void fetch_cells(const esbgk_solver *solver, const double *row, size_t width) {
    for (int plane = 0; plane < solver->planes; plane++, row += solver->plane_stride)
        for (size_t i = 0; i < width * (size_t)solver->backend->lanes; i += 8)
            __builtin_prefetch(row + i, 0, 2);
    __asm__ volatile(""); /* or GCC drops a function that only prefetches */
}

static void copy_box(const esbgk_solver *solver, int level, esbgk_box box, const double *in,
                     double *out) {
    size_t done = 0;
    for (int j = box.min[ESBGK_Y]; j < box.max[ESBGK_Y]; j++)
        for (int i = box.min[ESBGK_X]; i < box.max[ESBGK_X]; i += SL_BATCH) {
            const size_t width = (size_t)sl_min(SL_BATCH, box.max[ESBGK_X] - i);
            double *row = sl_cell(solver, solver->level[level], i, j);
            fetch_cells(solver, row, width);
            copy_cells(solver, row, width, in ? in + done : NULL, out ? out + done : NULL);
            done += width * esbgk_cell_size(solver);
        }
}

void esbgk_read_cells(const esbgk_solver *solver, int level, esbgk_box box, double *values) {
    copy_box(solver, level, box, NULL, values);
}

void esbgk_write_cells(esbgk_solver *solver, int level, esbgk_box box, const double *values) {
    copy_box(solver, level, box, values, NULL);
}
