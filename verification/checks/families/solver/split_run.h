/* A run cut into four parts, with threads where MPI would have ranks. */
#ifndef CHECKS_FAMILIES_SOLVER_SPLIT_RUN_H
#define CHECKS_FAMILIES_SOLVER_SPLIT_RUN_H

#include "esbgk.h"

/* Cuts before the cells `cut` along x and y, takes the steps, and leaves all cells in `values` as
 * esbgk_read_cells would. With `steady` it solves for the steady state, in at most those steps. */
esbgk_status split_run(const esbgk_config *config, const int cut[2], long steps,
                       const esbgk_steady_options *steady, double *values, esbgk_error *error);

#endif
