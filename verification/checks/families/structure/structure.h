/* The measurements of the structure family, whose records are in structure.c. */
#ifndef CHECKS_FAMILIES_STRUCTURE_STRUCTURE_H
#define CHECKS_FAMILIES_STRUCTURE_STRUCTURE_H

#include "checks/support/outcome.h"
#include "checks/support/trial.h"

/* invariants.c, bounds.c, entropy.c and covariance.c: what one run must keep. */
check_measure structure_conservation, structure_equilibrium, structure_stability;
check_measure structure_bounds, structure_positivity, structure_limiter;
check_measure structure_entropy, structure_covariance;

/* interface.c: what goes into the solver and what is read from it. */
check_measure structure_initial_state, structure_observers, structure_time_step, structure_force;

/* twins.c and symmetry.c: two runs that must agree. */
check_measure structure_galilean, structure_specular, structure_model_limit, structure_limited_bdf2;
check_measure structure_symmetry, structure_swapped_box;

const char *structure_needs_the_limit(const check_variant *variant);

enum { LIMIT_NU, LIMIT_THETA, LIMIT_DELTA };

/* Mass, momentum and energy of the last reading, in the scales of the trial gas and its domain. */
void structure_totals(const trial *run, double totals[4]);

typedef void twin_comparison(const trial *first, const trial *second, const void *context,
                             trial_gap *gap);

/* Takes both runs to their end_time, or else for TWIN_STEPS, reads them, and compares them. */
enum { TWIN_STEPS = 3 };
esbgk_status structure_run_twins(const esbgk_config configs[2], twin_comparison *compare,
                                 const void *context, trial_gap *gap, esbgk_error *error);

#endif
