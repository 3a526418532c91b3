/* The processes that mpirun or srun started. Without them there is one rank, and MPI is never
 * initialised. Call these from the main thread. All ranks must make the calls marked collective. */
#ifndef RUN_RANKS_H
#define RUN_RANKS_H

#include "esbgk.h"

bool ranks_built_in(void);
esbgk_status ranks_start(esbgk_error *error);
void ranks_stop(void);

int ranks_index(void);
int ranks_count(void);

/* Collective, and so a barrier. Gives all ranks the status and error of the first that failed. */
esbgk_status ranks_agree(esbgk_status status, esbgk_error *error);

/* Collective. Replaces each value by its sum over the ranks, the same bits on each. */
void ranks_sum(double *values, int count);

#endif
