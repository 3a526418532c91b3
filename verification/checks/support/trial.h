/* A run of a configuration made in C, beside the theory of its gas. The check owns the loop, and
 * may read and alter the distributions between steps. No other file here creates a solver.
 *
 *     trial run;
 *     if (trial_open(&run, &config, error) && trial_advance(&run, 10))
 *         outcome->measured = ...;
 *     return trial_close(&run);
 */
#ifndef CHECKS_SUPPORT_TRIAL_H
#define CHECKS_SUPPORT_TRIAL_H

#include "checks/support/trial_gap.h"
#include "checks/support/trial_gas.h"

typedef struct {
    esbgk_solver *solver;
    const esbgk_config *config; /* resolved */
    model_equation gas;
    velocity_space space;
    size_t cells, cell_size;
    double *copies[3];  /* see trial_read */
    bool may_fall_back; /* see trial_close; set it after trial_open */
    esbgk_status status;
    esbgk_error *error;
} trial;

/* ---- Running. After a failure each of these does nothing, and returns false. ---- */

bool trial_open(trial *run, const esbgk_config *config, esbgk_error *error);
bool trial_advance(trial *run, long steps);
bool trial_finish(trial *run); /* advances to the configuration's end_time */
bool trial_settle(trial *run, esbgk_steady_options options); /* to a steady state */

/* Copies the distributions of all cells into copies[0]. Earlier readings move down the list. */
bool trial_read(trial *run);

/* Makes copies[0], as changed by the caller, the initial state. */
void trial_restart(trial *run);

/* Copies the time levels and the clock of another run of the same grid. */
void trial_take_over(trial *run, const trial *from);

/* Frees a run, which may be all zeros, and returns its first failure. A cell that was repaired or
 * skipped its collisions is one, unless may_fall_back is set or the trace is lenient: the run did
 * not solve the equation. */
esbgk_status trial_close(trial *run);
esbgk_status trial_close_both(trial *first, trial *second);

/* ---- Cells, counted along x first ---- */

bool trial_is_gas(const trial *run, size_t cell);
esbgk_state trial_state(const trial *run, size_t cell); /* as the solver reports it */
void trial_centre(const trial *run, size_t cell, double centre[2]);

/* A cell of the last reading, and its moments summed from their definitions. */
double *trial_cell(const trial *run, size_t cell);
esbgk_state trial_moments(const trial *run, size_t cell);

#endif
