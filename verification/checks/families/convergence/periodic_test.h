/* Self-convergence of non-linear periodic flows, the paper's convergence test among them. */
#ifndef CHECKS_FAMILIES_CONVERGENCE_PERIODIC_TEST_H
#define CHECKS_FAMILIES_CONVERGENCE_PERIODIC_TEST_H

#include "checks/support/outcome.h"

/* Two rings of velocity on [-1, 1]^2, with R T = p = 1 and a relaxation time of 0.1, up to time
 * 0.1. The paper has 30 velocities and CFL 0.45; they need a `max_speed` of about 10, not its 1. */
esbgk_config periodic_test_config(const esbgk_model *model, int order, int velocities,
                                  double max_speed, double cfl);

typedef enum { NORM_L1, NORM_MAX } error_norm;

/* Density, both velocities and T_tr at the end of a run, on the scales of config->initial. The
 * samples lie at origin + index * cell size, so a grid's are among those of its multiples. */
typedef struct {
    int cells[2];
    double (*sample)[4]; /* [j * cells[0] + i]; the caller frees it */
} periodic_field;

/* Runs `config`, which has an end_time, with `cells` along each axis on which it has more than one.
 * A time_step in it is that of its own cells, and shrinks with them. */
esbgk_status periodic_field_solve(const esbgk_config *config, int cells, periodic_field *field,
                                  esbgk_error *error);

/* The mean or the largest sum of the four differences. NaN unless `fine` is a multiple of `coarse`.
 */
double periodic_field_distance(const periodic_field *coarse, const periodic_field *fine,
                               error_norm norm);

/* The error on each of `count` grids against `reference`. Without one (NULL) each grid is compared
 * with the next, and the curve has a point less. */
esbgk_status periodic_converge(const esbgk_config *config, const int *cells, int count,
                               const periodic_field *reference, error_norm norm,
                               convergence_curve *curve, esbgk_error *error);

/* Measurements of the convergence family, whose records are in convergence.c. */
trial_measure periodic_test_fine, periodic_test_coarse, periodic_test_smooth;

#endif
