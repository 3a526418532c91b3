/* Work shared among threads, and numbers shared among the parts of a split domain. */
#ifndef SL_PARALLEL_H
#define SL_PARALLEL_H

#include "solver.h"

typedef void sl_job(const esbgk_solver *solver, void *context, int index, void *scratch);
void sl_parallel(const esbgk_solver *solver, int count, sl_job *job, void *context);

void sl_sum_over_parts(const esbgk_solver *solver, double *values, int count);
bool sl_in_any_part(const esbgk_solver *solver, bool holds);

/* Makes a failure to set up in one part a failure in all. */
esbgk_status sl_agree(const esbgk_solver *solver, esbgk_status status, esbgk_error *error);

#endif
