/* Fills the halo: from other parts through the exchange, and across periodic sides. */
#ifndef SL_HALOS_H
#define SL_HALOS_H

#include "solver.h"

void sl_start_halos(esbgk_solver *solver, int level);
void sl_finish_halos(esbgk_solver *solver, int level);
void sl_refresh_halos(esbgk_solver *solver); /* both, for all levels in use */

#endif
