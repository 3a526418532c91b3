/* The discrete Gaussian. Sampled on the velocity grid, a Gaussian misses its own moments by the
 * quadrature error. It is therefore multiplied by the quadratic that restores density, momentum and
 * covariance exactly: collisions then conserve to round-off, and make no spurious stress.
 *
 * With xi = (v - U) / sigma and phi = (1, xi_x, xi_y, xi_x^2, xi_x xi_y, xi_y^2),
 *   E  = weight exp(exponent . phi)
 *   G1 = E (factor . phi + (skew . xi) (xi^2 - 4))
 *   G2 = zz (G1 + 2 E (skew . xi - skew_mean))
 *   G3 = internal G1
 * are the attractors of the Chu reduction. The skew is Grad's term, for a target with a heat flux.
 * Here each lane is one CELL. */
#ifndef SL_GAUSSIAN_H
#define SL_GAUSSIAN_H

#include "pack.h"

/* E is held above exp(LOWEST_EXPONENT), to keep slow subnormal numbers out. A Gaussian whose sum is
 * below FLOOR lies off the grid. */
#define LOWEST_EXPONENT (-200.0)
#define FLOOR 1e-40

enum { BASIS = 6, MAX_REFITS = 8 };
static const int power_x[BASIS] = {0, 1, 0, 2, 1, 0}, power_y[BASIS] = {0, 0, 1, 0, 1, 2};

typedef struct {
    pack scale, centre[2]; /* xi = scale v - centre */
    pack exponent[BASIS], factor[BASIS];
    pack skew[2], skew_mean;
    pack moment[BASIS][BASIS]; /* the sums of E xi_x^a xi_y^b: a + b <= 4, or 5 if skewed */
    pack shape[BASIS];         /* the exact means of phi */
    pack mass, impulse[2], heat_flux[2];
    bool skewed;
    sl_cells cells;
} gaussians;

/* Each back end has its own loops over the velocities. The first stores E of one cell and sums its
 * moments; the second applies f <- keep f + G to all the cells. */
static void sample(const esbgk_solver *solver, gaussians *g, int cell, pack *values);
static void update(const esbgk_solver *solver, const gaussians *g, const pack *values,
                   const sl_relaxation *plans);

/* That of the Gaussian itself: -xi . covariance^-1 xi / 2. */
static inline void set_exponent(gaussians *g) {
    const pack half_inverse = 0.5 / (g->shape[3] * g->shape[5] - g->shape[4] * g->shape[4]);
    g->exponent[0] = g->exponent[1] = g->exponent[2] = splat(0);
    g->exponent[3] = -g->shape[5] * half_inverse;
    g->exponent[4] = 2 * g->shape[4] * half_inverse;
    g->exponent[5] = -g->shape[3] * half_inverse;
}

/* Lanes past `count` repeat the last cell. */
static inline void describe(gaussians *g, const sl_relaxation *plans, int count) {
    g->skewed = false;
    for (int lane = 0; lane < LANES; lane++) {
        const sl_relaxation *plan = &plans[sl_min(lane, count - 1)];
        LANE(g->scale, lane) = sqrt(2 / (plan->covariance.xx + plan->covariance.yy));
        LANE(g->shape[3], lane) = plan->covariance.xx;
        LANE(g->shape[4], lane) = plan->covariance.xy;
        LANE(g->shape[5], lane) = plan->covariance.yy;
        LANE(g->mass, lane) = plan->mass;
        for (int axis = 0; axis < 2; axis++) {
            LANE(g->centre[axis], lane) = plan->velocity[axis];
            LANE(g->impulse[axis], lane) = plan->impulse[axis];
            LANE(g->heat_flux[axis], lane) = plan->heat_flux[axis];
            g->skewed |= plan->heat_flux[axis] != 0;
        }
    }
    g->shape[0] = splat(1);
    for (int axis = 0; axis < 2; axis++) {
        g->shape[1 + axis] = splat(0);
        g->centre[axis] *= g->scale;
    }
    for (int k = 3; k < BASIS; k++)
        g->shape[k] *= g->scale * g->scale;
    set_exponent(g);
}

/* Finds the quadratic whose product with E has the moments `x`, in place, by elimination in the
 * symmetric Gram matrix. Returns a number that is finite if that worked. */
static inline pack solve_moments(const gaussians *g, pack x[BASIS]) {
    pack a[BASIS][BASIS], check = splat(0);
#pragma GCC unroll 6
    for (int i = 0; i < BASIS; i++)
#pragma GCC unroll 6
        for (int j = i; j < BASIS; j++)
            a[i][j] = g->moment[power_x[i] + power_x[j]][power_y[i] + power_y[j]];
#pragma GCC unroll 6
    for (int k = 0; k < BASIS; k++) {
        a[k][k] = 1 / a[k][k];
#pragma GCC unroll 6
        for (int i = k + 1; i < BASIS; i++) {
            const pack multiple = a[k][i] * a[k][k];
            x[i] -= multiple * x[k];
#pragma GCC unroll 6
            for (int j = i; j < BASIS; j++)
                a[i][j] -= multiple * a[k][j];
        }
    }
#pragma GCC unroll 6
    for (int k = BASIS - 1; k >= 0; k--) {
#pragma GCC unroll 6
        for (int j = k + 1; j < BASIS; j++)
            x[k] -= a[k][j] * x[j];
        x[k] *= a[k][k];
        check += a[k][k] * a[k][k];
    }
    return check * g->moment[0][0] * g->moment[0][0];
}

/* The sum of E (xi^2 - 4) xi_x^a xi_y^b. */
static inline pack cubic_moment(const gaussians *g, int a, int b) {
    return g->moment[a + 2][b] + g->moment[a][b + 2] - 4 * g->moment[a][b];
}

/* Returns the squared condition of the fit, which is about one on a good grid. */
static inline pack fit(gaussians *g) {
    for (int k = 0; k < BASIS; k++)
        g->factor[k] = g->mass * g->shape[k];
    for (int axis = 0; axis < 2; axis++)
        g->factor[1 + axis] = g->impulse[axis] * g->scale;
    if (g->skewed) {
        for (int axis = 0; axis < 2; axis++)
            g->skew[axis] =
                g->heat_flux[axis] * g->scale * g->scale * g->scale / (5 * g->moment[0][0]);
        g->skew_mean =
            (g->skew[0] * g->moment[1][0] + g->skew[1] * g->moment[0][1]) / g->moment[0][0];
        for (int k = 0; k < BASIS; k++)
            g->factor[k] -= g->skew[0] * cubic_moment(g, power_x[k] + 1, power_y[k]) +
                            g->skew[1] * cubic_moment(g, power_x[k], power_y[k] + 1);
    }
    return solve_moments(g, g->factor);
}

static inline void sample_all(const esbgk_solver *solver, gaussians *g, int count, pack *values) {
    for (int cell = 0; cell < count; cell++)
        sample(solver, g, cell, values + cell * solver->packs);
    for (int lane = count; lane < LANES; lane++)
        for (int a = 0; a < BASIS; a++)
            for (int b = 0; a + b < (g->skewed ? 6 : 5); b++)
                LANE(g->moment[a][b], lane) = LANE(g->moment[a][b], count - 1);
}

/* Whether a quadratic is sure to be positive all over the velocity grid. */
static inline bool stays_positive(const esbgk_solver *solver, const gaussians *g, int lane,
                                  const pack quadratic[BASIS]) {
    double xi[2];
    for (int axis = 0; axis < 2; axis++)
        xi[axis] = solver->config.velocity.max[axis] * LANE(g->scale, lane) +
                   fabs(LANE(g->centre[axis], lane));
    const double bound[BASIS] = {1, xi[0], xi[1], xi[0] * xi[0], xi[0] * xi[1], xi[1] * xi[1]};
    double least = LANE(quadratic[0], lane);
    for (int k = 1; k < BASIS; k++)
        least -= fabs(LANE(quadratic[k], lane)) * bound[k];
    return least > 0;
}

/* The first-order scheme promises f >= 0, and on a coarse grid the quadratic can change sign in the
 * tails. Newton's method then moves it into the exponent. Where no positive discrete Gaussian is
 * found, conservation comes first. */
static inline void keep_positive(const esbgk_solver *solver, gaussians *g, int count,
                                 pack *values) {
    const gaussians first = *g;
    for (int refit = 0; refit <= MAX_REFITS; refit++) {
        pack quadratic[BASIS];
        memcpy(quadratic, g->shape, sizeof quadratic);
        solve_moments(g, quadratic);
        bool changed = false;
        for (int lane = 0; lane < count; lane++) {
            if (stays_positive(solver, g, lane, quadratic))
                continue;
            changed = true;
            for (int k = 1; k < BASIS; k++)
                LANE(g->exponent[k], lane) =
                    refit == MAX_REFITS
                        ? LANE(first.exponent[k], lane)
                        : LANE(g->exponent[k], lane) +
                              LANE(quadratic[k], lane) * LANE(g->moment[0][0], lane);
        }
        if (!changed)
            return;
        sample_all(solver, g, count, values);
    }
}

static inline int relax(const esbgk_solver *solver, sl_cells cells, const sl_relaxation *plans,
                        void *scratch) {
    const double worst_condition = 1e20; /* squared: ten of the sixteen digits are lost */
    pack *values = scratch;
    for (int first = 0; first < cells.count; first += LANES) {
        const int count = sl_min(LANES, cells.count - first);
        gaussians g;
        describe(&g, plans + first, count);
        g.cells = (sl_cells){cells.values + first * LANES, cells.plane_stride, count};
        sample_all(solver, &g, count, values);
        if (solver->config.order == 1)
            keep_positive(solver, &g, count, values);
        const pack condition = fit(&g);
        for (int cell = 0; cell < count; cell++)
            if (!(LANE(condition, cell) < worst_condition && LANE(g.moment[0][0], cell) > FLOOR))
                return first + cell;
        update(solver, &g, values, plans + first);
    }
    return -1;
}

#endif
