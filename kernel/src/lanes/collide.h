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

SPECIALISED sl_sums sum_cell(const esbgk_solver *solver, const pack *f, size_t stride,
                             const int distributions, const bool energy_flux) {
    const pack *vx = packs_of(solver->velocity[ESBGK_X]), *vy = packs_of(solver->velocity[ESBGK_Y]);
    pack mass = {0}, x = {0}, y = {0}, xx = {0}, xy = {0}, yy = {0}, zz = {0}, internal = {0};
    pack flux_x = {0}, flux_y = {0};
    for (int p = 0; p < solver->packs; p++, f += (size_t)distributions * stride) {
        const pack fx = f[0] * vx[p], fy = f[0] * vy[p];
        const pack f3 = distributions == 3 ? f[2 * stride] : splat(0);
        mass += f[0];
        x += fx;
        y += fy;
        xx += fx * vx[p];
        xy += fx * vy[p];
        yy += fy * vy[p];
        zz += f[stride];
        internal += f3;
        if (energy_flux) {
            const pack energy = 0.5 * (fx * vx[p] + fy * vy[p] + f[stride]) + f3;
            flux_x += energy * vx[p];
            flux_y += energy * vy[p];
        }
    }
    return (sl_sums){lane_sum(mass),
                     lane_sum(x),
                     lane_sum(y),
                     lane_sum(xx),
                     lane_sum(xy),
                     lane_sum(yy),
                     lane_sum(zz),
                     lane_sum(internal),
                     {energy_flux ? lane_sum(flux_x) : 0, energy_flux ? lane_sum(flux_y) : 0}};
}

static void sum(const esbgk_solver *solver, sl_cells cells, bool energy_flux, sl_sums *sums) {
    const size_t stride = cells.plane_stride / LANES;
    for (int cell = 0; cell < cells.count; cell++) {
        const pack *f = packs_of(cells.values) + cell;
        sums[cell] = energy_flux ? sum_cell(solver, f, stride, solver->distributions, true)
                     : solver->distributions == 3 ? sum_cell(solver, f, stride, 3, false)
                                                  : sum_cell(solver, f, stride, 2, false);
    }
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

SPECIALISED void update_cell(const esbgk_solver *solver, const gaussians *g, int cell,
                             const pack *values, const sl_relaxation *plan, pack *f, size_t stride,
                             const int distributions, const bool skewed) {
    const frame at = frame_of(solver, g, cell);
    const fetcher next = fetcher_of(solver, g, cell, 2);
    const pack keep = splat(plan->keep);
    const double zz = plan->covariance.zz, internal = plan->internal_energy;
    double c[BASIS];
    for (int k = 0; k < BASIS; k++)
        c[k] = g->factor[k][cell];
    for (int p = 0, packs = solver->packs; p < packs; p++, f += (size_t)distributions * stride) {
        const pack x = xi(&at, ESBGK_X, p), y = xi(&at, ESBGK_Y, p);
        pack g1 = values[p] * (c[0] + x * (c[1] + c[3] * x + c[4] * y) + y * (c[2] + c[5] * y));
        pack g2 = g1;
        fetch(&next, p);
        if (skewed) {
            const pack skew = g->skew[ESBGK_X][cell] * x + g->skew[ESBGK_Y][cell] * y;
            g1 += values[p] * skew * (x * x + y * y - 4);
            g2 = g1 + 2 * values[p] * (skew - g->skew_mean[cell]);
        }
        f[0] = multiply_add(keep, f[0], g1);
        f[stride] = multiply_add(keep, f[stride], zz * g2);
        if (distributions == 3)
            f[2 * stride] = multiply_add(keep, f[2 * stride], internal * g1);
    }
}

static void update(const esbgk_solver *solver, const gaussians *g, int cell, const pack *values,
                   const sl_relaxation *plan, pack *f, size_t plane_stride) {
    if (plan->heat_flux[ESBGK_X] != 0 || plan->heat_flux[ESBGK_Y] != 0)
        update_cell(solver, g, cell, values, plan, f, plane_stride, solver->distributions, true);
    else if (solver->distributions == 3)
        update_cell(solver, g, cell, values, plan, f, plane_stride, 3, false);
    else
        update_cell(solver, g, cell, values, plan, f, plane_stride, 2, false);
}

#endif
