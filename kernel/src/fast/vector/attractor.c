/* Fits the discrete Gaussians of a batch, all its cells at once, and adds them to the cells. */
#include "gaussians.h"

static const int power_x[SL_BASIS] = {0, 1, 0, 2, 1, 0}, power_y[SL_BASIS] = {0, 0, 1, 0, 1, 2};

/* G1 = E (quadratic + cubic), where the cubic's terms are x^3, x^2 y, x y^2 and y^3. */
typedef struct {
    gaussians g;
    pack form[3]; /* Q = xi . shape^-1 xi: its x^2, x y and y^2 */
    pack quadratic[SL_BASIS], cubic[4];
    double skew[LANES][2];
} fitted_term;

/* A cell that has fewer terms than others in its batch repeats its last, but does not add it. */
static const esbgk_term *term_of(const sl_batch *batch, int lane, int t) {
    const esbgk_attractor *attractor =
        &batch->relaxation[sl_min(lane, batch->count - 1)]->attractor;
    return &attractor->term[sl_min(t, attractor->count - 1)];
}

static bool is_skewed(const esbgk_term *term, int modes) {
    double size = fabs(term->heat_flux[0]) + fabs(term->heat_flux[1]) + fabs(term->stress.zz);
    for (int m = 0; m < modes; m++)
        size += fabs(term->mode[m].heat_flux[0]) + fabs(term->mode[m].heat_flux[1]);
    return size != 0;
}

static void describe(const sl_batch *batch, int t, int modes, fitted_term *f) {
    gaussians *g = &f->g;
    pack xx = {0}, xy = {0}, yy = {0}, scale = {0}, u_x = {0}, u_y = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++) {
        const esbgk_term *term = term_of(batch, lane, t);
        const double *u = batch->relaxation[sl_min(lane, batch->count - 1)]->velocity;
        xx[lane] = term->covariance.xx;
        xy[lane] = term->covariance.xy;
        yy[lane] = term->covariance.yy;
        u_x[lane] = u[ESBGK_X];
        u_y[lane] = u[ESBGK_Y];
        g->skewed[lane] = is_skewed(term, modes);
    }
    const pack square = 2 / (xx + yy);
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        scale[lane] = sqrt(square[lane]);
    g->scale = scale;
    g->shape[0] = splat(1);
    g->shape[3] = scale * scale * xx;
    g->shape[4] = scale * scale * xy;
    g->shape[5] = scale * scale * yy;
    const pack inverse = 1 / (g->shape[3] * g->shape[5] - g->shape[4] * g->shape[4]);
    f->form[0] = g->shape[5] * inverse;
    f->form[1] = -2 * g->shape[4] * inverse;
    f->form[2] = g->shape[3] * inverse;
    for (int axis = 0; axis < 2; axis++) {
        g->centre[axis] = scale * (axis == ESBGK_X ? u_x : u_y);
        g->shape[1 + axis] = g->exponent[1 + axis] = splat(0);
    }
    for (int k = 0; k < 3; k++)
        g->exponent[3 + k] = -M_LOG2E / 2 * f->form[k];
}

/* The symmetric matrix of the moments of E as L D L^T, with 1 / D on the diagonal. */
typedef struct {
    pack a[SL_BASIS][SL_BASIS];
} factors;

SPECIALISED void factorise(const gaussians *g, factors *f) {
#pragma GCC unroll 6
    for (int i = 0; i < SL_BASIS; i++)
#pragma GCC unroll 6
        for (int j = i; j < SL_BASIS; j++)
            f->a[i][j] = g->moment[power_x[i] + power_x[j]][power_y[i] + power_y[j]];
#pragma GCC unroll 6
    for (int k = 0; k < SL_BASIS; k++) {
        f->a[k][k] = 1 / f->a[k][k];
#pragma GCC unroll 6
        for (int i = k + 1; i < SL_BASIS; i++) {
            f->a[i][k] = -f->a[k][i] * f->a[k][k];
#pragma GCC unroll 6
            for (int j = i; j < SL_BASIS; j++)
                f->a[i][j] = fused(f->a[i][k], f->a[k][j], f->a[i][j]);
        }
    }
}

/* Finds the quadratic whose product with E has the six moments `x`, in place. */
SPECIALISED void solve(const factors *f, pack x[SL_BASIS]) {
#pragma GCC unroll 6
    for (int k = 0; k < SL_BASIS; k++)
#pragma GCC unroll 6
        for (int i = k + 1; i < SL_BASIS; i++)
            x[i] = fused(f->a[i][k], x[k], x[i]);
#pragma GCC unroll 6
    for (int k = SL_BASIS - 1; k >= 0; k--) {
        x[k] *= f->a[k][k];
#pragma GCC unroll 6
        for (int j = SL_BASIS - 1; j > k; j--)
            x[k] = fused(f->a[j][k], x[j], x[k]);
    }
}

/* Moves the correction into the exponent, in the cells where it could be negative somewhere on the
 * grid; the last time, gives that up. False if there is no such cell. */
static bool refit(const esbgk_solver *solver, fitted_term *f, bool last) {
    gaussians *g = &f->g;
    factors lu;
    pack c[SL_BASIS], size[SL_BASIS], far[2];
    memcpy(c, g->shape, sizeof c);
    factorise(g, &lu);
    solve(&lu, c);
    for (int k = 0; k < SL_BASIS; k++)
        size[k] = greatest(c[k], -c[k]);
    for (int axis = 0; axis < 2; axis++)
        far[axis] = solver->config.velocity.max[axis] * g->scale +
                    greatest(g->centre[axis], -g->centre[axis]);
    const pack_bits positive = c[0] > far[0] * (size[1] + size[3] * far[0] + size[4] * far[1]) +
                                          far[1] * (size[2] + size[5] * far[1]);
    for (int k = 1; k < SL_BASIS; k++) {
        const pack first = k < 3 ? splat(0) : -M_LOG2E / 2 * f->form[k - 3];
        const pack moved = g->exponent[k] + M_LOG2E * c[k] * g->moment[0][0];
        g->exponent[k] = choose(positive, g->exponent[k], last ? first : moved);
    }
    return lane_sum(choose(positive, splat(0), splat(1))) > 0;
}

/* l, such that E (l . xi) stands for N (c . t^-1 flux) / rho times `weight`. */
static void find_slope(const gaussians *g, int cell, esbgk_tensor t, const double flux[2],
                       double weight, double l[2]) {
    const double factor =
        weight / ((t.xx * t.yy - t.xy * t.xy) * g->scale[cell] * g->moment[0][0][cell]);
    l[ESBGK_X] = factor * (t.yy * flux[ESBGK_X] - t.xy * flux[ESBGK_Y]);
    l[ESBGK_Y] = factor * (t.xx * flux[ESBGK_Y] - t.xy * flux[ESBGK_X]);
}

static double weight_of(const sl_batch *batch, int cell, int t) {
    return (1 - batch->relaxation[sl_min(cell, batch->count - 1)]->keep) *
           term_of(batch, cell, t)->weight;
}

/* Grad's cubic is (skew . xi) Q. The quadratic need not supply the moments that this has. */
static void find_cubic(const sl_batch *batch, int t, fitted_term *f) {
    pack skew[2] = {{0}};
    for (int cell = 0; cell < batch->count; cell++) {
        const esbgk_term *term = term_of(batch, cell, t);
        const esbgk_tensor c = term->covariance;
        const double trace = c.xx + c.yy + c.zz, xy2 = 2 * c.xy * c.xy;
        const esbgk_tensor carrier = {.xx = c.xx * (trace + 2 * c.xx) + xy2,
                                      .xy = c.xy * (trace + 2 * (c.xx + c.yy)),
                                      .yy = c.yy * (trace + 2 * c.yy) + xy2};
        find_slope(&f->g, cell, carrier, term->heat_flux, weight_of(batch, cell, t), f->skew[cell]);
        skew[ESBGK_X][cell] = f->skew[cell][ESBGK_X];
        skew[ESBGK_Y][cell] = f->skew[cell][ESBGK_Y];
    }
    f->cubic[0] = skew[ESBGK_X] * f->form[0];
    f->cubic[1] = skew[ESBGK_X] * f->form[1] + skew[ESBGK_Y] * f->form[0];
    f->cubic[2] = skew[ESBGK_X] * f->form[2] + skew[ESBGK_Y] * f->form[1];
    f->cubic[3] = skew[ESBGK_Y] * f->form[2];
#pragma GCC unroll 6
    for (int k = 0; k < SL_BASIS; k++)
#pragma GCC unroll 4
        for (int n = 0; n < 4; n++)
            f->quadratic[k] -= f->cubic[n] * f->g.moment[power_x[k] + 3 - n][power_y[k] + n];
}

/* The moments that G1 must have. */
static void find_moments(const sl_batch *batch, int t, fitted_term *f) {
    const gaussians *g = &f->g;
    pack mass = {0}, extra[SL_BASIS] = {{0}};
    bool skewed = false;
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++) {
        const sl_relaxation *relaxation = batch->relaxation[sl_min(lane, batch->count - 1)];
        const esbgk_term *term = term_of(batch, lane, t);
        const double weight = weight_of(batch, lane, t);
        mass[lane] = term->grad_only ? 0 : weight * relaxation->density;
        extra[1][lane] = t == 0 ? relaxation->impulse[ESBGK_X] : 0;
        extra[2][lane] = t == 0 ? relaxation->impulse[ESBGK_Y] : 0;
        extra[3][lane] = weight * term->stress.xx;
        extra[4][lane] = weight * term->stress.xy;
        extra[5][lane] = weight * term->stress.yy;
        skewed |= g->skewed[lane];
    }
#pragma GCC unroll 6
    for (int k = 0; k < SL_BASIS; k++)
        f->quadratic[k] =
            fused(mass, g->shape[k], extra[k] * (k < 3 ? g->scale : g->scale * g->scale));
    if (skewed)
        find_cubic(batch, t, f);
}

static void fit(sl_batch *batch, int t, fitted_term *f) {
    const gaussians *g = &f->g;
    const pack sum = g->moment[0][0];
    factors lu;
    pack unit[SL_BASIS], condition = {0}, variance = splat(-1);
    memcpy(unit, g->shape, sizeof unit);
    factorise(g, &lu);
    find_moments(batch, t, f);
    solve(&lu, f->quadratic);
    solve(&lu, unit);
#pragma GCC unroll 6
    for (int k = 0; k < SL_BASIS; k++) {
        condition = fused(lu.a[k][k] * sum, lu.a[k][k] * sum, condition);
        variance = fused(unit[k] * sum, g->shape[k], variance);
    }
    const pack_bits carried = (sum > SL_LEAST_SUM) & (condition < SL_WORST_CONDITION) &
                              (variance < batch->largest_correction);
    for (int cell = 0; cell < batch->count; cell++)
        batch->carried[cell] &= carried[cell] != 0;
}

/* Distribution d becomes keep f + factor[d] G1 + E (linear[d] . (1, x, y)). */
typedef struct {
    double keep, factor[SL_MAX_DISTRIBUTIONS], linear[SL_MAX_DISTRIBUTIONS][3];
} update;

static void find_linear_terms(const fitted_term *f, int cell, const esbgk_term *term, double weight,
                              int distributions, update *u) {
    const gaussians *g = &f->g;
    const double over_sum = 1 / g->moment[0][0][cell];
    for (int d = SL_F2; d < distributions; d++) {
        double *l = u->linear[d];
        for (int axis = 0; axis < 2 && d == SL_F2; axis++)
            l[1 + axis] = 2 * term->covariance.zz * f->skew[cell][axis];
        if (d > SL_F2)
            find_slope(g, cell, term->covariance, term->mode[d - SL_F3].heat_flux, weight, l + 1);
        l[0] = ((d == SL_F2 ? weight * term->stress.zz : 0) - l[1] * g->moment[1][0][cell] -
                l[2] * g->moment[0][1][cell]) *
               over_sum;
    }
}

/* The polynomial of one v_x, in powers of y; and its linear terms without y. */
typedef struct {
    pack power[3], linear[SL_MAX_DISTRIBUTIONS];
} row_polynomial;

SPECIALISED row_polynomial along_row(const fitted_term *f, int cell, const update *u, pack x,
                                     const bool skewed, const int distributions) {
    const pack *c = f->quadratic;
    pack xx = splat(c[3][cell]), xy = splat(c[4][cell]);
    row_polynomial row = {.power[2] = splat(c[5][cell])};
    if (skewed) {
        xx = fused(x, splat(f->cubic[0][cell]), xx);
        xy = fused(x, splat(f->cubic[1][cell]), xy);
        row.power[2] = fused(x, splat(f->cubic[2][cell]), row.power[2]);
#pragma GCC unroll 5
        for (int d = SL_F2; d < distributions; d++)
            row.linear[d] = fused(x, splat(u->linear[d][1]), splat(u->linear[d][0]));
    }
    row.power[0] = fused(x, fused(x, xx, splat(c[1][cell])), splat(c[0][cell]));
    row.power[1] = fused(x, xy, splat(c[2][cell]));
    return row;
}

SPECIALISED void update_pack(const row_polynomial *row, const update *u, pack y, pack yyy, pack e,
                             pack *restrict f, const bool skewed, const int distributions) {
    const pack yy = skewed ? fused(y, yyy, row->power[2]) : row->power[2];
    const pack g1 = e * fused(y, fused(y, yy, row->power[1]), row->power[0]);
    f[SL_F1] = fused(splat(u->keep), f[SL_F1], g1);
#pragma GCC unroll 5
    for (int d = SL_F2; d < distributions; d++) {
        pack g = u->factor[d] * g1;
        if (skewed)
            g = fused(e, fused(y, splat(u->linear[d][2]), row->linear[d]), g);
        f[d] = fused(splat(u->keep), f[d], g);
    }
}

SPECIALISED void update_cell(const esbgk_solver *solver, const sl_batch *batch,
                             const fitted_term *f, int cell, const update *given, const bool skewed,
                             const int distributions) {
    const update u = *given; /* no store to the cell can change a local */
    const sl_fast *fast = solver->own;
    const pack *speed_x = packs_of(fast->lines[ESBGK_X].speed);
    const pack *speed_y = packs_of(fast->lines[ESBGK_Y].speed);
    const int rows = solver->layout.packs[ESBGK_X], columns = solver->layout.packs[ESBGK_Y];
    const ptrdiff_t stride = (ptrdiff_t)(batch->stride / LANES), down = stride * rows * columns;
    const pack scale = splat(f->g.scale[cell]), yyy = splat(skewed ? f->cubic[3][cell] : 0);
    const pack cx = splat(-f->g.centre[ESBGK_X][cell]), cy = splat(-f->g.centre[ESBGK_Y][cell]);
    const pack *e = f->g.values + cell * 4 * rows * columns;
    pack *block = (pack *)batch->cell[cell];
    look_ahead ahead =
        look_ahead_of(&solver->layout, batch->cell[cell], batch->stride, cell, UPDATE_PASS);
    for (int a = 0; a < rows; a++) {
        const row_polynomial right =
            along_row(f, cell, &u, fused(speed_x[a], scale, cx), skewed, distributions);
        const row_polynomial left =
            along_row(f, cell, &u, fused(-speed_x[a], scale, cx), skewed, distributions);
        for (int b = 0; b < columns; b++, e += 4, block += stride) {
            const pack y_up = fused(speed_y[b], scale, cy), y_down = fused(-speed_y[b], scale, cy);
            ask_ahead(&ahead, distributions);
            update_pack(&right, &u, y_up, yyy, e[0], block, skewed, distributions);
            update_pack(&left, &u, y_up, yyy, e[1], block + distributions, skewed, distributions);
            update_pack(&right, &u, y_down, yyy, e[2], block + down, skewed, distributions);
            update_pack(&left, &u, y_down, yyy, e[3], block + down + distributions, skewed,
                        distributions);
        }
    }
}

static void add_term(const esbgk_solver *solver, const sl_batch *batch, const fitted_term *f,
                     int cell, int t) {
    const int distributions = solver->layout.distributions;
    const esbgk_term *term = term_of(batch, cell, t);
    update u;
    u.keep = t == 0 ? batch->relaxation[cell]->keep : 1;
    u.factor[SL_F2] = term->covariance.zz;
    for (int m = 0; m < ESBGK_MAX_MODES; m++)
        u.factor[SL_F3 + m] = term->mode[m].energy;
    if (f->g.skewed[cell]) {
        find_linear_terms(f, cell, term, weight_of(batch, cell, t), distributions, &u);
        WITH_DISTRIBUTIONS(distributions, update_cell, solver, batch, f, cell, &u, true);
    } else {
        WITH_DISTRIBUTIONS(distributions, update_cell, solver, batch, f, cell, &u, false);
    }
}

void sl_relax_packs(const esbgk_solver *solver, sl_batch *batch, void *scratch) {
    const int values = batch->count * 2 * solver->layout.planes;
    fitted_term fitted[ESBGK_MAX_TERMS];
    int terms = 0;
    for (int cell = 0; cell < batch->count; cell++) {
        terms = sl_max(terms, batch->relaxation[cell]->attractor.count);
        batch->carried[cell] = true;
    }
    pack *tables = (pack *)scratch + terms * values;
    for (int t = 0; t < terms; t++) {
        fitted_term *f = &fitted[t];
        f->g.values = (pack *)scratch + t * values;
        describe(batch, t, solver->layout.distributions - SL_F3, f);
        sl_sample_gaussians(solver, batch, &f->g, tables);
        for (int k = 0; solver->config.order == 1 && k <= SL_MAX_REFITS &&
                        refit(solver, f, k == SL_MAX_REFITS);
             k++)
            sl_sample_gaussians(solver, batch, &f->g, tables);
        fit(batch, t, f);
    }
    for (int cell = 0; cell < batch->count; cell++)
        for (int t = 0; batch->carried[cell] && t < batch->relaxation[cell]->attractor.count; t++)
            add_term(solver, batch, &fitted[t], cell, t);
}
