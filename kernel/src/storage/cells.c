/* Copies cells: to and from the caller, and into the halo. */
#include "solver.h"

#include <string.h>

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

/* Continues `count` blocks of `size` doubles periodically by `halo` blocks at both ends. */
static void wrap(double *first, size_t size, int count, int halo) {
    for (int done = 0; done < halo; done += count) {
        const size_t length = (size_t)sl_min(count, halo - done) * size;
        const size_t period = (size_t)count * size, before = (size_t)done * size;
        memcpy(first + period + before, first, length * sizeof(double));
        memcpy(first - before - length, first + period - length, length * sizeof(double));
    }
}

static void wrap_row(const esbgk_solver *solver, void *level, int index, void *scratch) {
    (void)scratch;
    double *row = sl_cell(solver, level, 0, solver->stored.min[ESBGK_Y] + index);
    const int columns = solver->config.cells[ESBGK_X], halo = -solver->stored.min[ESBGK_X];
    const int lanes = solver->backend->lanes;
    for (int plane = 0; plane < solver->planes; plane++, row += solver->plane_stride) {
        const double *later = row + 4 * solver->plane_stride; /* or the loop waits on each plane */
        for (int i = -halo * lanes; i < halo * lanes; i += 8) {
            __builtin_prefetch(later + i, 0, 2);
            __builtin_prefetch(later + columns * lanes + i, 0, 2);
        }
        wrap(row, (size_t)lanes, columns, halo);
    }
}

static void copy_halo_row(const esbgk_solver *solver, void *level, int index, void *scratch) {
    (void)scratch;
    const int rows = solver->config.cells[ESBGK_Y], halo = -solver->stored.min[ESBGK_Y];
    const int j = index < halo ? index - halo : rows + index - halo;
    const int i = solver->stored.min[ESBGK_X];
    memcpy(sl_cell(solver, level, i, j), sl_cell(solver, level, i, (j % rows + rows) % rows),
           solver->row_stride * sizeof(double));
}

static bool wraps(const esbgk_solver *solver, int axis) {
    return solver->stored.min[axis] < 0 &&
           sl_extent(solver->config.part, axis) == solver->config.cells[axis];
}

void sl_start_halos(esbgk_solver *solver, int level) {
    const esbgk_exchange *exchange = solver->config.exchange;
    if (exchange)
        exchange->start_halos(exchange->context, solver, level);
}

void sl_finish_halos(esbgk_solver *solver, int level) {
    const esbgk_exchange *exchange = solver->config.exchange;
    if (exchange)
        exchange->finish_halos(exchange->context, solver, level);
    if (wraps(solver, ESBGK_X))
        sl_parallel(solver, sl_extent(solver->stored, ESBGK_Y), wrap_row, solver->level[level]);
    if (wraps(solver, ESBGK_Y))
        sl_parallel(solver, -2 * solver->stored.min[ESBGK_Y], copy_halo_row, solver->level[level]);
}

void sl_refresh_halos(esbgk_solver *solver) {
    for (int level = 0; level < solver->progress.levels; level++) {
        sl_start_halos(solver, level);
        sl_finish_halos(solver, level);
    }
}
