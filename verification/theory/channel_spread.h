/* The preconditioner of the channel solver. A sweep moves what collisions conserve by only one free
 * path, so its change is spread by a two-beam transport problem, which is solved directly. */
#ifndef THEORY_CHANNEL_SPREAD_H
#define THEORY_CHANNEL_SPREAD_H

#include "theory/channel_sweep.h"

/* The LU factors of 1 - kept K, where K is the two-beam sweep. */
typedef struct {
    double factors[MAX_NODES * MAX_NODES];
    size_t order[MAX_NODES];
} spreader;

typedef struct {
    spreader mass, conserved;
    spreader exchanged; /* for T_int / T_tr, which collisions wear down */
} channel_spreaders;

/* From the collision rates of the grid's last sweep. */
void channel_spread_prepare(const channel_grid *grid, channel_spreaders *spreaders);

/* Adds to the change that one sweep made to `now` those that all later sweeps would make. */
void channel_spread(const channel_grid *grid, channel_spreaders *spreaders,
                    const channel_unknowns *now, const channel_unknowns *change);

#endif
