/* What the small checks of open boundaries, solids and accommodation add to trial.h. */
#ifndef CHECKS_SUPPORT_BOUNDARY_CASES_H
#define CHECKS_SUPPORT_BOUNDARY_CASES_H

#include "checks/support/outcome.h"
#include "checks/support/trial.h"

/* In the order of ESBGK_LEFT ... ESBGK_TOP, so that a variant's index is its side. */
#define EACH_SIDE CHECK_NAMES("left", "right", "bottom", "top")

/* The trial gas at rest, at a Knudsen number of 0.1, on the velocities that the kernel chooses. */
esbgk_config resting_box(const check_variant *variant);

/* The box as one line of cells from `side`, where `near` stands, to `far` on the opposite side. */
esbgk_config line_from(const check_variant *variant, int side, int cells, esbgk_boundary near,
                       esbgk_boundary far);

/* Cell `depth` of such a line, counted from `side`. */
esbgk_state line_state(const trial *run, int side, int depth);

int axis_of(int side);
double inward_sign(int side); /* +1 where the gas lies towards larger x or y */

/* The largest departure of any gas cell from one state. */
trial_gap departure_from(const trial *run, const esbgk_state *uniform);

/* Runs a case that starts uniform, with gas in its first cell, and should stay so. */
esbgk_status measure_stillness(const esbgk_config *config, long steps, check_outcome *outcome,
                               esbgk_error *error);

#endif
