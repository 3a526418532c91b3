/* What the small checks of open boundaries, solids and accommodation add to trial.h. */
#ifndef CHECKS_SUPPORT_BOUNDARY_CASES_H
#define CHECKS_SUPPORT_BOUNDARY_CASES_H

#include "checks/check.h"
#include "checks/support/trial.h"

/* In the order of ESBGK_LEFT ... ESBGK_TOP, so that a variant's index is its side. */
#define EACH_SIDE CHECK_NAMES("left", "right", "bottom", "top")

/* The trial gas at rest, at a Knudsen number of 0.1, on the velocities that the kernel chooses.
 * It is polyatomic unless the variant names a model. */
esbgk_config resting_box(const check_variant *variant);

/* The box as one line of cells from `side`, where `near` stands, to `far` on the opposite side. */
esbgk_config line_from(const check_variant *variant, int side, int cells, esbgk_boundary near,
                       esbgk_boundary far);

/* Cell `depth` of such a line, counted from `side`. */
esbgk_state line_state(const trial *run, int side, int depth);

int axis_of(int side);
double inward_sign(int side); /* +1 where the gas lies towards larger x or y */

double internal_dof_of(const esbgk_config *config); /* zero for a monatomic model */
double gamma_of(const esbgk_config *config);

/* Runs to a steady state, like the calls of trial.h. */
bool trial_settle(trial *run, double tolerance);

/* The largest departure of any gas cell from one state. */
trial_gap departure_from(const trial *run, const esbgk_state *uniform);

/* Runs a case that starts uniform, with gas in its first cell, and should stay so. */
esbgk_status measure_stillness(const esbgk_config *config, long steps, check_outcome *outcome,
                               esbgk_error *error);

/* Reports a difference that should be zero. */
void report_gap(check_outcome *outcome, trial_gap gap);

#endif
