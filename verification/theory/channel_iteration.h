/* Iterates sweeps to their fixed point. Anderson mixing removes the few slow modes that the
 * preconditioner leaves. */
#ifndef THEORY_CHANNEL_ITERATION_H
#define THEORY_CHANNEL_ITERATION_H

#include "theory/channel_sweep.h"

/* `values` (see channel_unknowns_in) holds a guess, and is left at the best iterate. */
esbgk_status channel_converge(channel_grid *grid, double *values, esbgk_error *error);

#endif
