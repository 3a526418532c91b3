#include "halos.h"
#include "parallel.h"

#include <string.h>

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
