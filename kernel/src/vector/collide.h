/* The vector back ends' loops over the velocities of a cell. */
#ifndef SL_COLLIDE_H
#define SL_COLLIDE_H

#include "gaussian.h"

#define ROUNDER 0x1.8p52 /* adding it rounds to a whole number, held in the lowest bits */

#if LANES == 8
/* 2^x to two units in the last place. A table in two registers gives 2^(j / 16), and a short Taylor
 * polynomial the rest. */
static inline pack power_of_two(pack x) {
    const pack low = {1.0,
                      1.0442737824274138,
                      1.0905077326652577,
                      1.1387886347566916,
                      1.189207115002721,
                      1.241857812073484,
                      1.2968395546510096,
                      1.3542555469368927};
    const pack high = {1.4142135623730951, 1.4768261459394993, 1.5422108254079407,
                       1.6104903319492543, 1.681792830507429,  1.7562521603732995,
                       1.8340080864093424, 1.9152065613971474};
    x = _mm512_max_pd(x, splat(LOWEST_EXPONENT * M_LOG2E));
    const pack rounded = x + ROUNDER / 16, sixteenths = rounded - ROUNDER / 16, t = x - sixteenths;
    const double c1 = M_LN2, c2 = c1 * c1 / 2, c3 = c2 * c1 / 3, c4 = c3 * c1 / 4, c5 = c4 * c1 / 5;
    const pack series =
        1 + t * (c1 + t * (c2 + t * (c3 + t * (c4 + t * (c5 + t * (c5 * c1 / 6))))));
    return _mm512_scalef_pd(series * _mm512_permutex2var_pd(low, (__m512i)rounded, high),
                            sixteenths);
}
#else
typedef int64_t bits __attribute__((vector_size(sizeof(pack))));

/* 2^x to two units in the last place: 2^round(x) goes into the exponent bits, and the rest is a
 * Taylor polynomial in Estrin's order. */
static inline pack power_of_two(pack x) {
    const double lowest = LOWEST_EXPONENT * M_LOG2E;
    const bits low = x < lowest;
    x = (pack)(((bits)splat(lowest) & low) | ((bits)x & ~low));
    const pack rounded = x + ROUNDER;
    const pack t = (x - (rounded - ROUNDER)) * M_LN2, t2 = t * t, t4 = t2 * t2;
    const pack a = (1 + t) + t2 * (1.0 / 2 + t * (1.0 / 6));
    const pack b = (1.0 / 24 + t * (1.0 / 120)) + t2 * (1.0 / 720 + t * (1.0 / 5040));
    const pack c = (1.0 / 40320 + t * (1.0 / 362880)) + t2 * (1.0 / 3628800 + t * (1.0 / 39916800));
    const pack series = a + t4 * (b + t4 * (c + t4 * (1.0 / 479001600)));
    return (pack)((bits)series + ((bits)rounded << 52));
}
#endif

/* A cell's planes lie on as many pages. The loops that touch the distributions therefore take a few
 * packs at a time, through all the cells of a batch. The number of packs is a multiple of this. */
enum { GROUP = 4 };

enum { MASS, X, Y, XX, XY, YY, ZZ, INTERNAL, FLUX_X, FLUX_Y, SUMS };

SPECIALISED void add_pack(pack total[SUMS], pack vx, pack vy, const pack *f, size_t stride,
                          const int distributions, const bool energy_flux) {
    const pack fx = f[0] * vx, fy = f[0] * vy, f3 = distributions == 3 ? f[2 * stride] : splat(0);
    total[MASS] += f[0];
    total[X] = multiply_add(f[0], vx, total[X]);
    total[Y] = multiply_add(f[0], vy, total[Y]);
    total[XX] += fx * vx;
    total[XY] += fx * vy;
    total[YY] += fy * vy;
    total[ZZ] += f[stride];
    if (distributions == 3)
        total[INTERNAL] += f3;
    if (energy_flux) {
        const pack energy = 0.5 * (fx * vx + fy * vy + f[stride]) + f3;
        total[FLUX_X] += energy * vx;
        total[FLUX_Y] += energy * vy;
    }
}

SPECIALISED void sum_batch(const esbgk_solver *solver, sl_cells cells, sl_sums *sums,
                           const int distributions, const bool energy_flux) {
    const pack *vx = packs_of(solver->velocity[ESBGK_X]), *vy = packs_of(solver->velocity[ESBGK_Y]);
    const size_t stride = cells.plane_stride / LANES, step = (size_t)distributions * stride;
    pack total[SL_BATCH][SUMS];
    for (int cell = 0; cell < cells.count; cell++)
#pragma GCC unroll 10
        for (int k = 0; k < SUMS; k++)
            total[cell][k] = splat(0);
    for (size_t first = 0; first < (size_t)solver->packs; first += GROUP)
        for (int cell = 0; cell < cells.count; cell++)
#pragma GCC unroll 4
            for (size_t k = 0; k < GROUP; k++)
                add_pack(total[cell], vx[first + k], vy[first + k],
                         packs_of(cells.values) + (first + k) * step + cell, stride, distributions,
                         energy_flux);
    for (int cell = 0; cell < cells.count; cell++) {
        const pack *t = total[cell];
        sums[cell] = (sl_sums){.mass = lane_sum(t[MASS]),
                               .x = lane_sum(t[X]),
                               .y = lane_sum(t[Y]),
                               .xx = lane_sum(t[XX]),
                               .xy = lane_sum(t[XY]),
                               .yy = lane_sum(t[YY]),
                               .zz = lane_sum(t[ZZ]),
                               .internal = lane_sum(t[INTERNAL])};
        for (int axis = 0; axis < 2 && energy_flux; axis++)
            sums[cell].energy_flux[axis] = lane_sum(t[FLUX_X + axis]);
    }
}

static void sum(const esbgk_solver *solver, sl_cells cells, bool energy_flux, sl_sums *sums) {
    if (energy_flux)
        sum_batch(solver, cells, sums, solver->distributions, true);
    else if (solver->distributions == 3)
        sum_batch(solver, cells, sums, 3, false);
    else
        sum_batch(solver, cells, sums, 2, false);
}

/* The scaled velocities xi of one cell. */
typedef struct {
    const pack *velocity[2];
    double scale, centre[2];
} frame;

static inline frame frame_of(const esbgk_solver *solver, const gaussians *g, int cell) {
    return (frame){{packs_of(solver->velocity[ESBGK_X]), packs_of(solver->velocity[ESBGK_Y])},
                   g->scale[cell],
                   {g->centre[ESBGK_X][cell], g->centre[ESBGK_Y][cell]}};
}

static inline pack xi(const frame *at, int axis, int index) {
    return multiply_add(at->velocity[axis][index], splat(at->scale), splat(-at->centre[axis]));
}

/* While a batch collides, the next one is fetched from memory. Each of a cell's three loops over
 * the packs fetches one distribution of the cell a batch further on. */
typedef struct {
    const pack *address;
    size_t step;
} fetcher;

static inline fetcher fetcher_of(const esbgk_solver *solver, const gaussians *g, int cell,
                                 int distribution) {
    const size_t stride = g->cells.plane_stride / LANES;
    return (fetcher){packs_of(g->cells.values) + SL_BATCH + cell + (size_t)distribution * stride,
                     (size_t)solver->distributions * stride};
}

SPECIALISED void fetch(const fetcher *next, int p) {
    prefetch(next->address + (size_t)p * next->step);
}

/* The sums of E xi_x^a xi_y^b, for lowest <= a + b <= highest. */
SPECIALISED void sum_moments(const esbgk_solver *solver, gaussians *g, int cell, const pack *values,
                             const int lowest, const int highest) {
    const frame at = frame_of(solver, g, cell);
    const fetcher next = fetcher_of(solver, g, cell, 1);
    pack total[BASIS][BASIS] = {{{0}}};
    for (int p = 0; p < solver->packs; p++) {
        const pack x = xi(&at, ESBGK_X, p), y = xi(&at, ESBGK_Y, p), yy = y * y;
        const pack y_power[BASIS] = {splat(1), y, yy, yy * y, yy * yy, yy * yy * y};
        pack term = values[p];
        fetch(&next, p);
#pragma GCC unroll 6
        for (int a = 0; a <= highest; a++) {
#pragma GCC unroll 6
            for (int b = sl_max(lowest - a, 0); a + b <= highest; b++)
                total[a][b] += term * y_power[b];
            term *= x;
        }
    }
#pragma GCC unroll 6
    for (int a = 0; a <= highest; a++)
#pragma GCC unroll 6
        for (int b = sl_max(lowest - a, 0); a + b <= highest; b++)
            g->moment[a][b][cell] = lane_sum(total[a][b]);
}

static void sample(const esbgk_solver *solver, gaussians *g, int cell, pack *values) {
    const frame at = frame_of(solver, g, cell);
    const fetcher next = fetcher_of(solver, g, cell, 0);
    const pack *weight = packs_of(solver->weight);
    double e[BASIS];
    for (int k = 0; k < BASIS; k++)
        e[k] = g->exponent[k][cell] * M_LOG2E;
    for (int p = 0, packs = solver->packs; p < packs; p++) {
        const pack x = xi(&at, ESBGK_X, p), y = xi(&at, ESBGK_Y, p);
        fetch(&next, p);
        values[p] =
            weight[p] * power_of_two(x * (e[1] + e[3] * x + e[4] * y) + y * (e[2] + e[5] * y));
    }
    sum_moments(solver, g, cell, values, 0, 4);
    if (g->skewed)
        sum_moments(solver, g, cell, values, 5, 5);
}

/* Updates the packs from `first` on, a group of them, in one cell. */
SPECIALISED void update_group(const esbgk_solver *solver, const gaussians *g, int cell, int first,
                              const pack *restrict values, const sl_relaxation *plan,
                              const int distributions, const bool skewed) {
    const frame at = frame_of(solver, g, cell);
    const size_t stride = g->cells.plane_stride / LANES, step = (size_t)distributions * stride;
    const pack keep = splat(plan->keep);
    const double zz = plan->covariance.zz, internal = plan->internal_energy;
    pack *f = (pack *)g->cells.values + (size_t)first * step + cell;
    double c[BASIS];
#pragma GCC unroll 6
    for (int k = 0; k < BASIS; k++)
        c[k] = g->factor[k][cell];
#pragma GCC unroll 4
    for (int k = 0; k < GROUP; k++, f += step) {
        const pack x = xi(&at, ESBGK_X, first + k), y = xi(&at, ESBGK_Y, first + k);
        const pack e = values[first + k];
        pack g1 = e * (c[0] + x * (c[1] + c[3] * x + c[4] * y) + y * (c[2] + c[5] * y));
        pack g2 = g1;
        if (skewed) {
            const pack skew = g->skew[ESBGK_X][cell] * x + g->skew[ESBGK_Y][cell] * y;
            g1 += e * skew * (x * x + y * y - 4);
            g2 = g1 + 2 * e * (skew - g->skew_mean[cell]);
        }
        f[0] = multiply_add(keep, f[0], g1);
        f[stride] = multiply_add(keep, f[stride], zz * g2);
        if (distributions == 3) {
            f[2 * stride] = multiply_add(keep, f[2 * stride], internal * g1);
            prefetch(f + 2 * stride + SL_BATCH);
        }
    }
}

SPECIALISED void update_batch(const esbgk_solver *solver, const gaussians *g, const pack *values,
                              const sl_relaxation *plans, const int distributions,
                              const bool skewed) {
    for (int first = 0, packs = solver->packs; first < packs; first += GROUP)
        for (int cell = 0, count = g->cells.count; cell < count; cell++)
            update_group(solver, g, cell, first, values + cell * packs, &plans[cell], distributions,
                         skewed);
}

static void update(const esbgk_solver *solver, const gaussians *g, const pack *values,
                   const sl_relaxation *plans) {
    if (g->skewed)
        update_batch(solver, g, values, plans, solver->distributions, true);
    else if (solver->distributions == 3)
        update_batch(solver, g, values, plans, 3, false);
    else
        update_batch(solver, g, values, plans, 2, false);
}

#endif
