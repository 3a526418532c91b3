/* Shock tubes in the Euler limit, against the exact solution of Riemann's problem. */
#ifndef CHECKS_SHOCK_TUBE_H
#define CHECKS_SHOCK_TUBE_H

#include "checks/trial.h"

typedef struct {
    const esbgk_model *model;
    int order, cells;
    bool limiter;
    bool strong; /* a pressure ratio of 1000 at one temperature, in place of Sod's data */
} shock_tube;

enum { TUBE_SAMPLES = 100 };

/* All in the units of the trial gas, which fills the left half. */
typedef struct {
    double mean_error;     /* L1, of the density */
    double plateau_error;  /* the largest relative one, midway along the two inner states */
    double overshoot;      /* of the velocity past either end of its exact range, over that range */
    double lowest_density; /* over that of the right half at the start */
    double x[TUBE_SAMPLES], velocity[TUBE_SAMPLES], exact_velocity[TUBE_SAMPLES];
} shock_tube_result;

/* Shares its run through check_shared. */
esbgk_status shock_tube_solve(const shock_tube *tube, shock_tube_result *result,
                              esbgk_error *error);

#endif
