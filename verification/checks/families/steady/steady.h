/* The measurements of the steady family, whose records are in steady.c. */
#ifndef CHECKS_FAMILIES_STEADY_STEADY_H
#define CHECKS_FAMILIES_STEADY_STEADY_H

#include "checks/support/outcome.h"
#include "checks/support/trial.h"

/* regimes.c: one small flow for each part of the iteration, and for each regime that it knows. */
const char *steady_regime_at(int index); /* NULL past the end */
check_measure steady_cost, steady_symmetry, steady_shock;

/* safeguards.c: what the iteration promises besides its result. */
const char *steady_safeguard_at(int index);
check_measure steady_safeguard;

#endif
