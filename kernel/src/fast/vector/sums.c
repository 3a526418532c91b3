/* The velocity sums of a cell. The four mirror images of a velocity are first combined into parts
 * that are even or odd along each axis. Each moment needs only one of those, and is summed over v_y
 * before it is weighted by v_x. */
#include "loops.h"

typedef struct {
    pack even, odd_x, odd_y, odd_both;
} parities;

SPECIALISED parities parities_of(const pack *up, const pack *down, const int distributions) {
    const pack right = up[0] + down[0], left = up[distributions] + down[distributions];
    const pack right_odd = up[0] - down[0], left_odd = up[distributions] - down[distributions];
    return (parities){right + left, right - left, right_odd + left_odd, right_odd - left_odd};
}

SPECIALISED pack negative_part(const pack *block, const int distributions) {
    return least(block[0], splat(0)) + least(block[distributions], splat(0));
}

SPECIALISED void sum_cell(const esbgk_solver *solver, const pack *up, ptrdiff_t stride,
                          look_ahead ahead, sl_sums *sums, const bool fluxes,
                          const int distributions) {
    static const sl_sums nothing = {0};
    const sl_fast *fast = solver->own;
    const pack *speed_x = packs_of(fast->lines[ESBGK_X].speed);
    const pack *speed_y = packs_of(fast->lines[ESBGK_Y].speed);
    const int rows = solver->layout.packs[ESBGK_X], columns = solver->layout.packs[ESBGK_Y];
    const ptrdiff_t down = stride * rows * columns;
    pack x = {0}, y = {0}, xx = {0}, xy = {0}, yy = {0}, negative = {0};
    pack total[SL_MAX_DISTRIBUTIONS] = {{0}}, flux[SL_MAX_DISTRIBUTIONS][2] = {{{0}}};
    for (int a = 0; a < rows; a++) {
        const pack vx = speed_x[a];
        pack row = {0}, row_x = {0}, row_xy = {0};
        for (int b = 0; b < columns; b++, up += stride) {
            const pack vy = speed_y[b], vy2 = vy * vy;
            ask_ahead(&ahead, distributions);
            const parities f1 = parities_of(up, up + down, distributions);
            negative += negative_part(up, distributions) + negative_part(up + down, distributions);
            row += f1.even;
            row_x += f1.odd_x;
            row_xy = fused(f1.odd_both, vy, row_xy);
            y = fused(f1.odd_y, vy, y);
            yy = fused(f1.even, vy2, yy);
#pragma GCC unroll 5
            for (int d = SL_F2; d < distributions; d++) {
                parities f = parities_of(up + d, up + down + d, distributions);
                total[d] += f.even;
                if (fluxes && d == SL_F2) { /* twice the energy of translation */
                    f.odd_x = fused(fused(vx, vx, vy2), f1.odd_x, f.odd_x);
                    f.odd_y = fused(fused(vx, vx, vy2), f1.odd_y, f.odd_y);
                }
                if (fluxes) {
                    flux[d][ESBGK_X] = fused(f.odd_x, vx, flux[d][ESBGK_X]);
                    flux[d][ESBGK_Y] = fused(f.odd_y, vy, flux[d][ESBGK_Y]);
                }
            }
        }
        total[SL_F1] += row;
        x = fused(row_x, vx, x);
        xx = fused(row, vx * vx, xx);
        xy = fused(row_xy, vx, xy);
    }
    *sums = nothing;
    sums->mass = lane_sum(total[SL_F1]);
    sums->x = lane_sum(x);
    sums->y = lane_sum(y);
    sums->xx = lane_sum(xx);
    sums->xy = lane_sum(xy);
    sums->yy = lane_sum(yy);
    sums->zz = lane_sum(total[SL_F2]);
    sums->negative = -lane_sum(negative);
#pragma GCC unroll 4
    for (int d = SL_F3; d < distributions; d++)
        sums->energy[d - SL_F3] = lane_sum(total[d]);
#pragma GCC unroll 2
    for (int axis = 0; axis < 2 && fluxes; axis++) {
        sums->flux[axis] = lane_sum(flux[SL_F2][axis]) / 2;
#pragma GCC unroll 4
        for (int d = SL_F3; d < distributions; d++)
            sums->mode_flux[d - SL_F3][axis] = lane_sum(flux[d][axis]);
    }
}

void sl_sum_packs(const esbgk_solver *solver, const double *cell, size_t stride, int place,
                  bool fluxes, sl_sums *sums) {
    const int distributions = solver->layout.distributions;
    const ptrdiff_t step = (ptrdiff_t)(stride / LANES);
    const look_ahead ahead = look_ahead_of(&solver->layout, cell, stride, place, SUMS_PASS);
    if (fluxes)
        WITH_DISTRIBUTIONS(distributions, sum_cell, solver, packs_of(cell), step, ahead, sums,
                           true);
    else
        WITH_DISTRIBUTIONS(distributions, sum_cell, solver, packs_of(cell), step, ahead, sums,
                           false);
}
