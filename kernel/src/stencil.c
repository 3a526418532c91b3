/* Interpolation at the foot of a characteristic. On a uniform grid the weights depend on the
 * velocity alone. */
#include "solver.h"
#include "storage/sizes.h"

#include <math.h>
#include <stdlib.h>

/* Lagrange's weight of the cell u upwind, for a foot `shift` cells upwind: linear between the two
 * nearest cells, or cubic through four. */
static double lagrange_weight(int order, double shift, int u) {
    const int first = (int)shift - (order - 1), last = (int)shift + order;
    if (u < first || u > last)
        return 0;
    double weight = 1;
    for (int other = first; other <= last; other++)
        if (other != u)
            weight *= (shift - other) / (u - other);
    return weight;
}

/* Rounds to a multiple of 2^-51, so that sums of weights are exact. Weights that missed their sum
 * by one rounding would gain or lose that share of the mass in every step. */
static double on_lattice(double weight) {
    return ldexp(round(ldexp(weight, 51)), -51);
}

static void fill_lane(const sl_stencil *stencil, int order, double shift, double coefficient,
                      int lanes, double *weight, double *flux) {
    double missing = coefficient, farther = 0;
    for (int u = stencil->reach; u >= -1; u--) {
        const double share = lagrange_weight(order, shift, u);
        if (u >= stencil->near) {
            weight[(u - stencil->near) * lanes] = on_lattice(coefficient * share);
            missing -= weight[(u - stencil->near) * lanes];
        }
        /* A cell's gas crosses the face if it moves farther than the face is; downwind of the
         * face, what stays behind counts against the flux. */
        if (u < stencil->reach)
            flux[(u + 1) * lanes] = u < 0 ? -share : farther;
        farther += share;
    }
    weight[((int)shift - stencil->near) * lanes] += missing;
}

/* Returns the doubles of `numbers` that the stencil takes. */
static size_t make_stencil(const esbgk_solver *solver, int axis, int pack, int steps,
                           double coefficient, sl_stencil *stencil, double *numbers) {
    const esbgk_config *config = &solver->config;
    const int lanes = solver->backend->lanes;
    const bool active = sl_is_active(config, axis);
    const double time = active ? steps * config->time_step / sl_cell_width(config, axis) : 0;
    const double *speed = solver->velocity[axis] + pack * lanes;
    double slowest = INFINITY, fastest = 0;
    for (int lane = 0; lane < lanes; lane++) {
        slowest = fmin(slowest, speed[lane] * time);
        fastest = fmax(fastest, speed[lane] * time);
    }
    stencil->near = active ? (int)slowest - (config->order - 1) : 0;
    stencil->reach = active ? (int)fastest + config->order : 0;
    double *flux = numbers + (stencil->reach - stencil->near + 1) * lanes;
    for (int lane = 0; lane < lanes; lane++)
        fill_lane(stencil, config->order, speed[lane] * time, coefficient, lanes, numbers + lane,
                  flux + lane);
    stencil->weight = numbers;
    stencil->flux = flux;
    return (size_t)(flux + (stencil->reach + 1) * lanes - numbers);
}

static bool make_foot(esbgk_solver *solver, sl_foot *foot, int steps, double coefficient) {
    const size_t packs = (size_t)solver->packs / 4;
    const int reach = sl_reach(&solver->config, 0, steps) + sl_reach(&solver->config, 1, steps);
    foot->coefficient = coefficient;
    foot->numbers =
        sl_allocate(packs * (size_t)((2 * reach + 6) * solver->backend->lanes) * sizeof(double));
    double *numbers = foot->numbers;
    for (int axis = 0; axis < 2; axis++) {
        foot->stencil[axis] = calloc(packs, sizeof(sl_stencil));
        if (!foot->stencil[axis] || !numbers)
            return false;
        for (int pack = 0; pack < (int)packs; pack++)
            numbers += make_stencil(solver, axis, pack, steps, axis == ESBGK_Y ? coefficient : 1,
                                    &foot->stencil[axis][pack], numbers);
    }
    return true;
}

/* Implicit Euler: f~ = f(t, x - v dt). It also takes the first step of BDF2, which is
 * f~ = 4/3 f(t, x - v dt) - 1/3 f(t - dt, x - 2 v dt). */
bool sl_make_feet(esbgk_solver *solver) {
    const double third = on_lattice(1.0 / 3);
    if (!make_foot(solver, &solver->feet[SL_EULER_FOOT], 1, 1))
        return false;
    return solver->config.order == 1 ||
           (make_foot(solver, &solver->feet[SL_BDF2_NEAR_FOOT], 1, 1 + third) &&
            make_foot(solver, &solver->feet[SL_BDF2_FAR_FOOT], 2, -third));
}

/* Either then solves f = f~ + step (G - f) / relaxation time. */
double sl_implicit_step(const esbgk_solver *solver) {
    return solver->config.time_step * (solver->progress.levels == 1 ? 1 : 2.0 / 3);
}

void sl_free_feet(esbgk_solver *solver) {
    for (int i = 0; i < SL_FEET; i++) {
        free(solver->feet[i].stencil[ESBGK_X]);
        free(solver->feet[i].stencil[ESBGK_Y]);
        free(solver->feet[i].numbers);
    }
}
