/* What the boundaries emit. ghosts.h turns this into ghost cells. */
#ifndef SL_BOUNDARY_H
#define SL_BOUNDARY_H

#include "solver.h"

/* The Maxwellians of the walls and reservoirs. */
esbgk_status sl_make_emission(esbgk_solver *solver, esbgk_error *error);

/* The Maxwellian that enters at an inlet or outlet; `inward` is +1 or -1 along the axis. */
esbgk_state sl_open_state(const esbgk_solver *solver, const esbgk_boundary *boundary, int axis,
                          int inward, const esbgk_state *inside, sl_crossing *flags);

/* Of all faces across an axis. Adds to `crossings` unless that is NULL. */
void sl_fill_ghosts(const esbgk_solver *solver, sl_crossing *crossings, int axis);

#endif
