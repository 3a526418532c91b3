/* The measurements of the solver family, whose records are in solver.c. */
#ifndef CHECKS_FAMILIES_SOLVER_SOLVER_H
#define CHECKS_FAMILIES_SOLVER_SOLVER_H

#include "checks/support/outcome.h"
#include "checks/support/trial.h"

/* fronts.c: flows that need repairs. */
#define FRONT_NAMES CHECK_NAMES("tube", "blast", "blast-in-a-box", "vacuum", "hypersonic")
check_measure solver_front_totals, solver_front_images, solver_front_parts, solver_front_back_ends;

/* spoilt.c: a cell that is spoilt by hand. */
#define BLOW_UP_NAMES CHECK_NAMES("not-a-number", "negative-density", "negative-temperature")
const char *solver_fallback_at(int index); /* NULL past the end */
check_measure solver_blow_up, solver_fallback;

/* extensions.c: what the library offers beyond its own models and rules. */
check_measure solver_own_mode, solver_own_closed_form, solver_own_rule, solver_phase_alone;

#endif
