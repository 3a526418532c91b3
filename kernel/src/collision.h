/* The implicit collision step. The model finds the Gaussian's moments from those of the transported
 * distribution f~; the back end sums and updates. */
#ifndef SL_COLLISION_H
#define SL_COLLISION_H

#include "failure.h"

/* Collides the runs first <= run < last of level 0, over the time `step`. */
void sl_collide(const esbgk_solver *solver, int first, int last, double step, sl_failure *failure);

#endif
