/* Samples a Gaussian on the tensor grid. It is a factor in v_x, a factor in v_y, and
 * exp(b v_x v_y): so one exponential and its reciprocal serve a velocity's four mirror images. */
#include "exponential.h"
#include "gaussians.h"

/* Past this exponent of the cross term, the factors could overflow where their product does not. */
#define LARGEST_CROSS_TERM (100 * M_LOG2E)

/* One cell's Gaussian along one axis, for each pack and sign. */
typedef struct {
    pack xi, factor;
    pack power[DEGREE - 1]; /* along y only: xi^2, xi^3, ... */
} axis_entry;

typedef struct {
    int packs[2];
    const pack *speed[2];
    axis_entry *entry[2];             /* [pack][sign] */
    double exponent[SL_BASIS], cross; /* the factor of v_x v_y in the exponent */
    bool factored;
    pack *values;
    look_ahead ahead[2]; /* of the sampling, and of the moments */
} sampler;

/* The factor is the weight times 2^(xi (linear + square xi) + constant). A pack holds each speed
 * `repeats` times, in lanes that lie `apart`. If twice or more, one exponential serves both signs.
 */
SPECIALISED void fill_axis(const sl_lines *lines, int packs, double scale, double centre,
                           const double exponent[3], axis_entry *entry, const int degree,
                           const int repeats, const int apart) {
    pack scales = splat(scale), both = {0};
#pragma GCC unroll 8
    for (int lane = 0; lane < LANES; lane++)
        scales[lane] = repeats > 1 && lane & apart ? -scale : scale;
    for (int k = 0; k < packs; k++)
#pragma GCC unroll 2
        for (int sign = 0; sign < 2; sign++, entry++) {
            const pack speed = packs_of(lines->speed)[k];
            if (sign == 0 || repeats == 1) {
                const pack xi = fused(speed, sign ? -scales : scales, splat(-centre));
                const pack slope = fused(xi, splat(exponent[2]), splat(exponent[1]));
                both =
                    packs_of(lines->weight)[k] * power_of_two(fused(xi, slope, splat(exponent[0])));
            }
            pack factor = both;
#pragma GCC unroll 8
            for (int lane = 0; lane < LANES; lane++)
                factor[lane] = both[repeats == 1 ? lane : sign ? lane | apart : lane & ~apart];
            const pack xi = fused(speed, splat(sign ? -scale : scale), splat(-centre));
            entry->xi = xi;
            entry->factor = factor;
            pack power = xi;
#pragma GCC unroll 4
            for (int n = 2; n <= degree; n++)
                entry->power[n - 2] = power *= xi;
        }
}

/* Near equilibrium the cross term is small, and a short polynomial gives its exponential. */
typedef enum { NO_CROSS, SMALL_CROSS, ANY_CROSS } cross_size;

SPECIALISED void multiply_factors(const sampler *s, double cross, const cross_size size) {
    pack *restrict value = s->values;
    look_ahead ahead = s->ahead[0];
    for (int a = 0; a < s->packs[ESBGK_X]; a++) {
        const pack right = s->entry[ESBGK_X][2 * a].factor,
                   left = s->entry[ESBGK_X][2 * a + 1].factor;
        const pack slope = cross * s->speed[ESBGK_X][a];
        for (int b = 0; b < s->packs[ESBGK_Y]; b++, value += 4) {
            const pack up = s->entry[ESBGK_Y][2 * b].factor,
                       down = s->entry[ESBGK_Y][2 * b + 1].factor;
            pack along = splat(1), against = splat(1);
            if (size == SMALL_CROSS)
                along = small_exp_and_reciprocal(slope * s->speed[ESBGK_Y][b], &against);
            else if (size == ANY_CROSS)
                along = power_and_reciprocal(slope * s->speed[ESBGK_Y][b], &against);
            ask_ahead(&ahead, MOST_IN_GROUP);
            value[0] = right * up * along;
            value[1] = left * up * against;
            value[2] = right * down * against;
            value[3] = left * down * along;
        }
    }
}

/* For a cold gas on a wide grid. The factors hold only the weights. */
static void sample_directly(const sampler *s) {
    const double *e = s->exponent;
    pack *value = s->values;
    for (int a = 0; a < s->packs[ESBGK_X]; a++)
        for (int b = 0; b < s->packs[ESBGK_Y]; b++)
            for (int quadrant = 0; quadrant < 4; quadrant++) {
                const axis_entry *x = &s->entry[ESBGK_X][2 * a + quadrant % 2];
                const axis_entry *y = &s->entry[ESBGK_Y][2 * b + quadrant / 2];
                *value++ = x->factor * y->factor *
                           power_of_two(x->xi * (e[1] + e[3] * x->xi + e[4] * y->xi) +
                                        y->xi * (e[2] + e[5] * y->xi));
            }
}

/* Sums over v_y first, and weights by v_x afterwards. `total` is [a][b][cell]. */
SPECIALISED void sum_moments(const sampler *s, pack total[][DEGREE + 1][LANES], int cell,
                             const int degree) {
    const pack *value = s->values;
    pack sum[DEGREE + 1][DEGREE + 1];
    look_ahead ahead = s->ahead[1];
#pragma GCC unroll 6
    for (int m = 0; m <= DEGREE; m++)
#pragma GCC unroll 6
        for (int n = 0; m + n <= DEGREE; n++)
            sum[m][n] = splat(0);
    for (int a = 0; a < s->packs[ESBGK_X]; a++) {
        pack row[2][DEGREE + 1] = {{{0}}};
        const axis_entry *y = s->entry[ESBGK_Y];
        for (int k = 0; k < 2 * s->packs[ESBGK_Y]; k++, y++, value += 2) {
            if (k % 2)
                ask_ahead(&ahead, MOST_IN_GROUP);
#pragma GCC unroll 2
            for (int sign = 0; sign < 2; sign++) {
                row[sign][0] += value[sign];
#pragma GCC unroll 5
                for (int n = 1; n <= degree; n++)
                    row[sign][n] =
                        fused(value[sign], n == 1 ? y->xi : y->power[n - 2], row[sign][n]);
            }
        }
        const pack right = s->entry[ESBGK_X][2 * a].xi, left = s->entry[ESBGK_X][2 * a + 1].xi;
        pack right_power = splat(1), left_power = splat(1);
#pragma GCC unroll 6
        for (int m = 0; m <= degree; m++) {
#pragma GCC unroll 6
            for (int n = 0; m + n <= degree; n++)
                sum[m][n] =
                    m == 0 ? sum[m][n] + (row[0][n] + row[1][n])
                           : fused(right_power, row[0][n], fused(left_power, row[1][n], sum[m][n]));
            right_power *= right;
            left_power *= left;
        }
    }
#pragma GCC unroll 6
    for (int m = 0; m <= DEGREE; m++)
#pragma GCC unroll 6
        for (int n = 0; m + n <= DEGREE; n++)
            total[m][n][cell] = sum[m][n];
}

/* With s v = xi + centre, the cross term e4 xi_x xi_y is e4 s^2 v_x v_y, less terms along each
 * axis. */
SPECIALISED void fill_axes(const esbgk_solver *solver, const gaussians *g, int cell, sampler *s,
                           const int degree) {
    const sl_fast *fast = solver->own;
    const double scale = g->scale[cell], cx = g->centre[ESBGK_X][cell],
                 cy = g->centre[ESBGK_Y][cell];
    const double *max = solver->config.velocity.max, *e = s->exponent;
    for (int k = 1; k < SL_BASIS; k++)
        s->exponent[k] = g->exponent[k][cell];
    s->cross = e[4] * scale * scale;
    s->factored =
        fabs(e[4]) * (scale * max[0] + fabs(cx)) * (scale * max[1] + fabs(cy)) < LARGEST_CROSS_TERM;
    const double along_x[3] = {-e[4] * cx * cy, e[1] - e[4] * cy, e[3]};
    const double along_y[3] = {0, e[2] - e[4] * cx, e[5]}, flat[3] = {0};
    fill_axis(&fast->lines[ESBGK_X], s->packs[ESBGK_X], scale, cx, s->factored ? along_x : flat,
              s->entry[ESBGK_X], 1, TILE_Y, 1);
    fill_axis(&fast->lines[ESBGK_Y], s->packs[ESBGK_Y], scale, cy, s->factored ? along_y : flat,
              s->entry[ESBGK_Y], degree, TILE_X, TILE_Y);
}

static void fill_values(const esbgk_solver *solver, const sampler *s) {
    const double *max = solver->config.velocity.max;
    if (!s->factored)
        sample_directly(s);
    else if (s->cross == 0)
        multiply_factors(s, 0, NO_CROSS);
    else if (fabs(s->cross) * max[ESBGK_X] * max[ESBGK_Y] < SMALL_EXPONENT * M_LOG2E)
        multiply_factors(s, s->cross * M_LN2, SMALL_CROSS);
    else
        multiply_factors(s, s->cross, ANY_CROSS);
}

/* The axes of all cells come first, so that their exponentials do not wait for one another. Lanes
 * past the batch's count repeat the last cell. */
void sl_sample_gaussians(const esbgk_solver *solver, const sl_batch *batch, gaussians *g,
                         pack *tables) {
    const sl_fast *fast = solver->own;
    const sl_layout *layout = &solver->layout;
    axis_entry *entries = (axis_entry *)tables;
    sampler samplers[LANES];
    for (int cell = 0; cell < batch->count; cell++) {
        sampler *s = &samplers[cell];
        for (int axis = 0; axis < 2; axis++) {
            s->packs[axis] = layout->packs[axis];
            s->speed[axis] = packs_of(fast->lines[axis].speed);
            s->entry[axis] = entries;
            entries += 2 * layout->packs[axis];
        }
        s->values = g->values + cell * 2 * layout->planes;
        for (int k = 0; k < 2; k++)
            s->ahead[k] =
                look_ahead_of(layout, batch->cell[cell], batch->stride, cell, SAMPLE_PASS + k);
        if (g->skewed[cell])
            fill_axes(solver, g, cell, s, DEGREE);
        else
            fill_axes(solver, g, cell, s, DEGREE - 1);
    }
    pack total[DEGREE + 1][DEGREE + 1][LANES];
    int degree = DEGREE - 1;
    for (int cell = 0; cell < batch->count; cell++) {
        fill_values(solver, &samplers[cell]);
        if (g->skewed[cell])
            sum_moments(&samplers[cell], total, cell, DEGREE);
        else
            sum_moments(&samplers[cell], total, cell, DEGREE - 1);
        degree = g->skewed[cell] ? DEGREE : degree;
    }
    for (int m = 0; m <= degree; m++)
        for (int n = 0; m + n <= degree; n++) {
            for (int cell = batch->count; cell < LANES; cell++)
                total[m][n][cell] = total[m][n][cell - 1];
            g->moment[m][n] = lane_sums(total[m][n]);
        }
}
