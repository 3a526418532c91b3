/* The time integrator, and the interpolation at the feet of its characteristics. */
#ifndef SL_STENCIL_H
#define SL_STENCIL_H

#include "esbgk.h"

/* Interpolation along one axis for one pack, by the distance u upwind, in cells. */
typedef struct {
    int near, reach;
    const double *weight; /* [u - near][lane], near <= u <= reach: the value at the foot */
    /* [u + 1][lane], -1 <= u < reach: what crosses a face, with u = 0 the cell upwind of it */
    const double *flux;
} sl_stencil;

/* One term of the time integrator: coefficient f(t - steps dt, x - steps v dt). */
typedef struct {
    double coefficient;     /* folded into the weights along y, but not into the fluxes */
    sl_stencil *stencil[2]; /* [axis][pack of a quadrant] */
    double *numbers;        /* the stencils' storage */
} sl_foot;

enum { SL_EULER_FOOT, SL_BDF2_NEAR_FOOT, SL_BDF2_FAR_FOOT, SL_FEET };

bool sl_make_feet(esbgk_solver *solver);
void sl_free_feet(esbgk_solver *solver);

/* The time over which the coming step's collisions act. */
double sl_implicit_step(const esbgk_solver *solver);

#endif
