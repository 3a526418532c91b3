/* Says where and why a solution blew up: in the first such cell, whatever the threads and parts. */
#ifndef SL_FAILURE_H
#define SL_FAILURE_H

#include "solver.h"

typedef enum {
    SL_NOT_FINITE,
    SL_BAD_DENSITY,
    SL_BAD_TEMPERATURE,
    SL_BAD_INTERNAL_ENERGY,
    SL_BAD_COVARIANCE,
    SL_OFF_GRID,
    SL_SOUND /* no failure; also the number of causes */
} sl_cause;

typedef struct {
    double order; /* of the cell and the cause; INFINITY if nothing failed */
    double value; /* to quote */
} sl_failure;

/* Keeps the first. Several threads may call it at once. */
void sl_record_failure(const esbgk_solver *solver, sl_failure *failure, int i, int j, sl_cause why,
                       double value);

/* ESBGK_OK if no part has failed. */
esbgk_status sl_report_failure(const esbgk_solver *solver, sl_failure failure, esbgk_error *error);

#endif
