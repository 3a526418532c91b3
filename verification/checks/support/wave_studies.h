/* Refinement studies of time-dependent flows, for the checks and for the paper's figures. The
 * caller chooses the resolution. */
#ifndef CHECKS_SUPPORT_WAVE_STUDIES_H
#define CHECKS_SUPPORT_WAVE_STUDIES_H

#include "checks/support/trial.h"
#include "theory/linear_wave.h"
#include "theory/order_fit.h"

enum { CURVE_POINTS = 12 };

/* Holds no pointers, so it can be cached as it is. */
typedef struct {
    int count;
    double step[CURVE_POINTS]; /* cell size over the domain's, or time step over the duration */
    double error[CURVE_POINTS];
    order_fit fit;
} convergence_curve;

/* ---- A small wave in the trial gas, against the exact linearised solution ---- */

typedef struct {
    const esbgk_model *model;
    int order;
    double knudsen; /* see trial_config */
    int cells[2];   /* the wave runs along each axis that has more than one */
    int steps;
    bool off_equilibrium; /* start with stress, and with T_int apart from T_tr */
    bool limiter;
    const esbgk_velocity_grid *velocity; /* optional */
} wave_problem;

/* The wave's amplitudes at the end, as shares of the largest initial one. */
esbgk_status wave_solve(const wave_problem *problem, wave_mode *mode, esbgk_error *error);
wave_mode wave_exact(const wave_problem *problem);
double wave_distance(const wave_mode *a, const wave_mode *b); /* the largest over all fields */

/* The same problem with these factors on its cells and its steps. */
wave_problem wave_refined(wave_problem problem, int cell_factor, int step_factor);

typedef struct {
    convergence_curve curve;
    double limit_error; /* after Richardson extrapolation to a zero step */
} wave_convergence;

/* Halves cells and steps together, `levels` - 1 times. */
esbgk_status wave_converge(const wave_problem *coarsest, int levels, wave_convergence *result,
                           esbgk_error *error);

/* The asymptotic-preserving study: wave_converge along x from `cells` cells at CFL 1.7, at any
 * Knudsen number. curve.error[0] is the error on a fixed grid, curve.fit the observed order. */
esbgk_status asymptotic_study(const esbgk_model *model, int order, double knudsen, int cells,
                              int levels, wave_convergence *result, esbgk_error *error);

/* ---- Any wave that has one period along each axis with more than one cell ---- */

/* An esbgk_initial that adds `mode` to a uniform state at the trial gas's scales. */
typedef struct {
    wave_mode mode;
    double wave_vector[2];
} wave_start;

/* Starts `config`, whose cells are set, from the wave. `start` must outlive the solver's creation.
 */
void wave_impose(esbgk_config *config, wave_start *start);

/* The amplitudes of that wave now, in the units of wave_mode. */
wave_mode wave_observe(const trial *run);

#endif
