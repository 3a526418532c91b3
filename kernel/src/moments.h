/* Between the velocity sums of the Chu-reduced distributions and the state of the gas. */
#ifndef SL_MOMENTS_H
#define SL_MOMENTS_H

#include "solver.h"

/* The covariance and heat flux are taken about `velocity`. */
esbgk_moments sl_central_moments(const sl_sums *sums, const double velocity[2]);

esbgk_state sl_state_of(const esbgk_solver *solver, sl_cells cell);
sl_relaxation sl_gaussian_of(const esbgk_solver *solver, const esbgk_state *state);

/* Writes a Maxwellian to a packed cell of finite numbers. False if the grid cannot carry it. */
bool sl_write_maxwellian(const esbgk_solver *solver, double density, const double velocity[2],
                         double temperature, double *cell, void *scratch);

#endif
